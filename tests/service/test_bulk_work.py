"""Bulk work gives the same results, however many processes do it."""

import io
from dataclasses import replace

import pytest

from renming.service import crew
from renming.service.annotation.results import Passage
from renming.service.catalogue import open_catalogue
from renming.service.demo import load_demo
from renming.service.duplicates import screening
from renming.service.exchange.imports import loading
from renming.service.matching import candidates
from renming.service.store.documents.clauses import EVERYTHING
from tests.support import import_bytes

# People of the demo, slips in their names, strangers, and rows that repeat an earlier one.
LIST = """姓名,朝代,生年,卒年,籍貫,字
曾國藩,清,1811,1872,湖南湘鄉,伯涵
曾國蕃,清,,,湖南湘鄉,
邵洪,清,1743,1811,浙江鄞縣,
苏轼,宋,1037,,,子瞻
蘇東坡,,,,,
邵洪,清,1743,,浙江鄞縣,海度
邵洪,明,,,,
王氏,唐,,,,
(富察)傅鼐,清,1677,1738,滿洲鑲白旗,
刁承祖,清,1672,1739,直隸祁州,
刁承祖,清,1672,1739,直隸祁州,
Li Hongzhang,清,1823,,,
傅鼐,清,1677,1738,滿洲鑲白旗,
孫蘭,清,,,,
孙兰,清,,,,
""".encode()


@pytest.fixture
def both(catalogue, monkeypatch, caplog):
    """What a job gives in this process alone, and with a crew that does every task."""
    monkeypatch.setattr(crew, "SECONDS_ALONE", 0)
    monkeypatch.setattr(candidates, "BATCH", 4)
    monkeypatch.setattr(screening, "_ROWS_A_TASK", 2)
    monkeypatch.setattr(loading, "BATCH", 6)
    done_elsewhere, do = [], crew._Hand.do

    def noted(hand, work, task):
        done_elsewhere.append(done := do(hand, work, task))
        return done

    def run(job):
        results = []
        for processes in (1, 3):
            prefix = f"{catalogue.settings.index_prefix}-{processes}"
            settings = replace(catalogue.settings, index_prefix=prefix, processes=processes)
            with open_catalogue(settings) as opened:
                try:
                    load_demo(opened)
                    with monkeypatch.context() as patched:
                        patched.setattr(crew._Hand, "do", noted)
                        results.append(job(opened))
                finally:
                    opened.store.drop()
        assert done_elsewhere
        assert all(done_elsewhere)
        assert "does all the work" not in caplog.text
        return results

    return run


def documents(catalogue):
    timeless = ("id", "record", "keys", "standing")
    people = catalogue.store.people.index.scan(EVERYTHING, sort="id")
    return [[each[field] for field in timeless] for each in people]


def test_a_list(both):
    def linked(catalogue):
        written = io.BytesIO()
        with catalogue.linking.link(io.BufferedReader(io.BytesIO(LIST))) as rows:
            outcomes = rows.write(written, "csv")
        return outcomes, written.getvalue()

    alone, spread = both(linked)
    assert alone == spread
    assert alone[0]["likely"] >= 2


@pytest.mark.parametrize("on_duplicate", ["report", "add", "merge"])
def test_an_import(both, on_duplicate):
    def imported(catalogue):
        tally, remarks = import_bytes(catalogue, LIST, on_duplicate=on_duplicate)
        waiting = list(catalogue.store.pairs.scan({"term": {"kind": "waiting"}}, sort="line"))
        return tally, remarks, waiting, documents(catalogue)

    alone, spread = both(imported)
    assert alone == spread
    assert alone[0].added >= 5
    assert bool(alone[2]) == (on_duplicate != "add")


def test_a_text(both):
    texts = ["曾國藩致李鴻章書", "東坡先生與子由書。" * 300, "", "左宗棠"] * 3
    passages = [Passage(each, date="1870", author="曾國藩") for each in texts]
    alone, spread = both(lambda catalogue: list(catalogue.annotation.annotate(passages)))
    assert alone == spread
    assert [each.candidates[0].person["name"] for each in alone[0].names] == ["曾國藩", "李鴻章"]


def test_a_reindex(both):
    def reindexed(catalogue):
        before = documents(catalogue)
        assert catalogue.store.reindex()["people"] == len(before)
        assert documents(catalogue) == before
        return before

    alone, spread = both(reindexed)
    assert alone == spread
