"""The dashboard of a large catalogue may lag by a minute, and says so. Nothing else does."""

import itertools
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from benchmarks.waiting import wait_until
from renming.service.access import OPERATOR
from renming.service.codes.tables import CodeTables
from renming.service.errors import UnavailableError
from renming.web import create_app
from renming.web.pages.statistics import overview
from tests.staff import enrol, logged_in
from tests.support import PATIENCE_SECONDS, add, record

NOTICE = "may be up to a minute old"


@pytest.fixture
def site(catalogue, tmp_path, monkeypatch):
    """Two workers on two people, who pass for many. Their clock moves with `seconds`."""
    add(catalogue, {"name": "王一", "dynasty": "清"}, {"name": "李二", "dynasty": "清"})
    count, ticks = catalogue.statistics.count, itertools.count(step=0.001)
    site = SimpleNamespace(counts=[], may_count=threading.Event(), seconds=0, failure=None)
    site.workers = [create_app(catalogue, tmp_path) for _ in range(2)]
    site.may_count.set()

    def counted(*arguments, **options):
        site.counts.append(threading.current_thread())
        assert site.may_count.wait(PATIENCE_SECONDS)
        if site.failure:
            raise site.failure
        return count(*arguments, **options)

    monkeypatch.setattr(catalogue.statistics, "count", counted)
    monkeypatch.setattr(overview, "FEWEST_TO_LAG", 2)
    clock = SimpleNamespace(monotonic=lambda: site.seconds + next(ticks))
    monkeypatch.setattr(overview, "time", clock)
    return site


def shown(site, worker=0, path="/stats"):
    """The total, and whether the page says that it may be old."""
    page = site.workers[worker].test_client().get(path).text
    return int(re.search(r'stats-total"><strong>(\d+)', page)[1]), NOTICE in page


def save(catalogue):
    catalogue.editing.create(OPERATOR, record("張三", dynasty="清"), confirm=True)


def test_after_a_save_only_the_whole_dashboard_lags_and_it_says_so(site, catalogue):
    assert shown(site) == (2, False)
    save(catalogue)
    assert [shown(site, worker) for worker in (0, 1)] == [(2, True)] * 2
    assert len(site.counts) == 1
    public = site.workers[0].test_client()
    assert "一分鐘" in public.get("/stats", headers={"Accept-Language": "zh-TW"}).text
    assert (
        shown(site, path="/stats?dynasty=清")
        == shown(site, path="/stats?rows=gender")
        == (3, False)
    )
    assert public.get("/api/stats").json["total"] == public.get("/api/persons").json["total"] == 3
    assert re.search(r"清,3\b", public.get("/stats.csv?chart=dynasty").text)


def test_figures_are_never_a_minute_old_and_no_worker_goes_back(site, catalogue):
    assert shown(site, 0) == shown(site, 1) == (2, False)
    save(catalogue)
    site.seconds += 59
    assert shown(site, 1) == shown(site, 0) == (3, False)
    assert len(site.counts) == 2


def test_ageing_figures_are_counted_once_again_while_no_reader_waits(site, catalogue):
    shown(site)
    save(catalogue)
    site.seconds += 31
    site.may_count.clear()
    assert {shown(site, at % 2) for at in range(6)} == {(2, True)}
    site.may_count.set()
    wait_until(lambda: shown(site, 0) == (3, False))
    assert shown(site, 1) == (3, False)
    wait_until(lambda: not any(e.extensions["overview"]._renewing.locked() for e in site.workers))
    assert len(site.counts) == 2


def test_a_renewal_that_fails_is_tried_again_and_old_figures_are_not_served(site, catalogue):
    shown(site)
    save(catalogue)
    site.seconds, site.failure = 31, UnavailableError("down")
    wait_until(lambda: shown(site) == (2, True) and len(site.counts) > 2)
    site.seconds = 59
    assert site.workers[0].test_client().get("/stats").status_code == 503
    site.failure = None
    assert shown(site) == (3, False)


def test_many_readers_of_a_cold_dashboard_cause_one_count(site):
    with ThreadPoolExecutor(12) as pool:
        assert set(pool.map(lambda at: shown(site, at % 2), range(12))) == {(2, False)}
    assert len(site.counts) == 1


def test_while_nothing_changes_nothing_is_counted_or_called_old(site):
    shown(site)
    site.seconds += 3600
    assert (shown(site), len(site.counts)) == ((2, False), 1)


def test_the_engines_own_upkeep_is_no_change(site, catalogue):
    """It merges segments when it likes, and then refreshes."""
    shown(site)
    with catalogue.store.cluster.client() as client:
        client.indices.forcemerge(index=catalogue.store.people.index.alias, max_num_segments=1)
    catalogue.store.people.index.refresh()
    assert (shown(site), len(site.counts)) == ((2, False), 1)


def test_a_count_has_the_writes_that_searches_did_not_see_yet(site, catalogue):
    index = catalogue.store.people.index
    index.delete("1", index.get("1").version, refresh=False)
    assert shown(site) == (1, False)


def test_a_small_catalogue_never_lags(site, catalogue, monkeypatch):
    monkeypatch.setattr(overview, "FEWEST_TO_LAG", 3)
    shown(site)
    save(catalogue)
    assert shown(site) == (3, False)


def test_a_restore_shows_at_once(site, catalogue, tmp_path):
    catalogue.backups.take(tmp_path / "two.gz")
    save(catalogue)
    assert shown(site) == (3, False)
    with (tmp_path / "two.gz").open("rb") as backup:
        catalogue.backups.restore(backup, replace=True)
    assert shown(site) == (2, False)


def test_a_change_to_a_code_table_shows_at_once(site, catalogue):
    def relabelled(tables):
        codes = [
            e | {"label": "大清國"} if e["value"] == "清" else e
            for e in tables.to_json()["dynasty"]
        ]
        return CodeTables.from_json(tables.to_json() | {"dynasty": codes})

    shown(site)
    catalogue.codes.change(relabelled)
    assert "大清國" in site.workers[1].test_client().get("/stats").text


def test_what_a_cataloger_had_counted_is_what_the_public_would_get(site, catalogue, api_as):
    staff, _ = logged_in(site.workers[0], enrol(catalogue, "cataloger"))
    staff.get("/stats")
    kept = site.workers[1].extensions["overview"]._latest().answer
    assert kept == api_as(None).get("/api/stats").json


def test_a_worker_that_cannot_share_its_figures_keeps_its_own(site, catalogue, tmp_path):
    (tmp_path / "overview").mkdir()
    assert shown(site) == (2, False)
    save(catalogue)
    assert (shown(site), len(site.counts)) == ((2, True), 1)
