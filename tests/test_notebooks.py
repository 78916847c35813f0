"""The code of docs/notebooks.md, as it stands there, against a served site."""

import re
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from renming.service.catalogue import Catalogue
from renming.service.linking.pasting import MOST_ROWS
from renming.web import create_app
from tests.support import serving

PAGE = (Path(__file__).parent.parent / "docs/notebooks.md").read_text("utf-8")
CELLS = re.findall(r"```python\n(.*?)\n```", PAGE, re.DOTALL)


@pytest.fixture(scope="module")
def site(demo):
    with serving(create_app(demo)) as address:
        yield address


def run(cells, address):
    """Returns the names that they define."""
    names = {}
    for cell in cells:
        exec(cell.replace("http://127.0.0.1:8000", address), names)
    names["site"].close()
    return SimpleNamespace(**names)


def test_the_page_links_a_frame_and_fetches_its_people(site, capsys):
    notebook = run(CELLS, site)
    assert list(notebook.found["verdict"]) == ["likely", "likely", "possible", "none"]
    assert "李鴻章" in capsys.readouterr().out
    assert list(notebook.joined["name"].fillna("")) == ["曾國藩", "胡適", "李鴻章", ""]
    assert notebook.joined["death.western"][0] == "1872-03-12"
    assert notebook.missing == []


def test_a_frame_longer_than_a_request_keeps_its_index_and_its_gaps(site):
    names = ["曾國藩", None, "胡適", None] * (MOST_ROWS // 4 + 1)
    frame = pd.DataFrame({0: names}, index=range(len(names), 0, -1))
    notebook = run(CELLS[:1], site)
    found = notebook.link(frame, {0: "name"})
    assert found["name"].fillna("").equals(frame[0].fillna(""))
    with pytest.raises(RuntimeError, match=f"{MOST_ROWS} rows at most"):
        notebook.link(frame, {0: "name"}, size=len(frame))


def test_timestamps_and_their_gaps_are_read(site):
    frame = pd.DataFrame({"who": ["胡適", "曾國藩"], "on": pd.to_datetime(["1891-12-17", None])})
    found = run(CELLS[:1], site).link(frame, {"who": "name", "on": "birth"})
    assert list(found["name"]) == ["胡適", "曾國藩"]
    assert "1891-12-17" in found["candidates"][0][0]["reasons_for"][-1]


def test_the_session_waits_out_a_429(demo, monkeypatch):
    clock = SimpleNamespace(now=0)

    def wait(seconds):
        clock.now += seconds

    monkeypatch.setattr("renming.web.limits.time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr("renming.web.limits._client", lambda: "a visitor")
    monkeypatch.setattr("urllib3.util.retry.time", SimpleNamespace(sleep=wait))
    limited = Catalogue(replace(demo.settings, requests_per_minute=1), demo.store)
    with serving(create_app(limited)) as address:
        assert len(run(CELLS, address).people) == 3
    assert clock.now == 60
