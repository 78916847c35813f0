"""The time of a person's last change, and the feed that lists those changes."""

import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone
from types import SimpleNamespace

import pytest

from renming.service.access import OPERATOR
from renming.service.cursors import packed
from renming.service.errors import UnansweredError
from renming.service.merging.splitting import Parting
from renming.service.records.credits import Credit
from renming.service.store import ripples
from renming.service.store.documents import clock, writing
from tests.support import ADMIN, CATALOGER, add, import_bytes, record


@pytest.fixture
def feed(api_as):
    public = api_as(None)
    return lambda **parameters: public.get("/api/changes", query_string=parameters).json


def ids(page):
    return [each["id"] for each in page["changes"]]


def edit(catalogue, id, **changes):
    person = catalogue.records.get(id)
    return catalogue.editing.update(CATALOGER, id, person.record | changes, person.revision)


def test_every_answer_has_the_time_that_was_stored_and_each_write_moves_it(api_as):
    staff, public = api_as("cataloger"), api_as(None)
    answer, times = staff.post("/api/persons", json=record("曾國藩")), []
    for specialty in "詩文":
        times.append(answer.json["modified"])
        assert public.get("/api/persons/1").json["modified"] == times[-1]
        sent = answer.json | {"specialties": [specialty]}
        answer = staff.put(
            "/api/persons/1", json=sent, headers={"If-Match": answer.headers["ETag"]}
        )
    assert times[0] < times[1] < answer.json["modified"]
    assert "cataloger" not in public.get("/api/changes").text


def test_a_purge_and_a_reindex_are_no_change(new_catalogue):
    with new_catalogue() as catalogue:
        add(catalogue, "曾國藩")
        modified = edit(catalogue, 1, specialties=["古文"]).modified
        cursor = catalogue.feed.page().next_cursor
        assert catalogue.history.purge(ADMIN, date(9000, 1, 1)) == 1
        catalogue.store.reindex()
        assert catalogue.records.get(1).modified == modified
        assert catalogue.feed.page(cursor=cursor).changes == []


def test_each_person_is_listed_once_at_their_last_change_with_what_became_of_them(catalogue, feed):
    add(catalogue, "甲一", "乙二", "丙三", "丁四", "戊五")
    catalogue.editing.delete(CATALOGER, 1, 1)
    catalogue.merging.merge(CATALOGER, 2, 3)
    catalogue.merging.merge(CATALOGER, 3, 4)
    listed = [(e["id"], e["status"], e.get("merged_into")) for e in feed()["changes"]]
    assert listed == [
        (5, "live", None),
        (1, "deleted", None),
        (3, "merged", 4),
        (4, "live", None),
        (2, "merged", 4),
    ]


def test_a_cursor_goes_on_among_people_of_one_time_and_then_waits_for_more(catalogue, feed):
    add(catalogue, "甲一", "乙二", "丙三")
    first = feed(size=2)
    last = feed(size=2, cursor=first["next_cursor"])
    assert [(ids(each), each["more"]) for each in (first, last)] == [([1, 2], True), ([3], False)]
    assert feed(cursor=last["next_cursor"])["next_cursor"] is None
    edit(catalogue, 2, specialties=["詩"])
    assert ids(feed(cursor=last["next_cursor"], since="2001-01-01")) == [2]


def test_since_is_included_however_it_is_written(catalogue, feed, api_as):
    add(catalogue, "甲一", "乙二")
    moment = edit(catalogue, 1, specialties=["詩"]).modified
    in_taipei = datetime.fromisoformat(moment).astimezone(timezone(timedelta(hours=8)))
    for since in (moment, moment[:-1], in_taipei.isoformat(), str(in_taipei)):
        assert ids(feed(since=since)) == [1]
    assert ids(api_as(None).get(f"/api/changes?since={in_taipei.isoformat()}").json) == [1]
    assert ids(feed(since="0001-01-01")) == ids(feed(since="")) == [2, 1]
    assert ids(feed(since="9999-12-31")) == []


@pytest.mark.parametrize(
    "given",
    [
        {"since": "yesterday"},
        {"since": "0001-01-01T00:00:00+08:00"},
        {"size": 0},
        {"cursor": "宋"},
        {"cursor": packed("", "now", 1)},
        {"cursor": packed("", "2001-10-09T08:30:00.000Z", 2**70)},
    ],
)
def test_a_bad_parameter_is_named(feed, given):
    answer = feed(**given)
    assert (answer["code"], list(answer["errors"])) == (400, list(given))


def test_a_tie_modifies_both_its_ends_and_nobody_else(catalogue, feed):
    add(catalogue, "甲一", "乙二", "丙三")
    cursor = feed()["next_cursor"]
    tie = catalogue.ties.add(CATALOGER, 1, 2, {})
    assert ids(page := feed(cursor=cursor)) == [1, 2]
    catalogue.ties.correct(CATALOGER, tie.id, tie.revision, 1, 2, {"note": "同年"})
    assert ids(feed(cursor=page["next_cursor"])) == [1, 2]


def test_whatever_changes_how_a_tie_reads_modifies_the_person_at_its_other_end(catalogue, api_as):
    add(catalogue, record("甲一", dynasty="清"), "乙二", "丙三")
    catalogue.ties.add(CATALOGER, 1, 2, {"relation": "師"})
    codes, public = catalogue.code_editing, api_as(None)

    def read():
        modified = catalogue.records.get(1).modified
        return modified, public.get("/persons/1.eac.xml").text.replace(modified[:19], "")

    for change in (
        lambda: edit(catalogue, 2, name="乙貳", forename="貳"),
        lambda: catalogue.merging.merge(CATALOGER, 2, 3),
        lambda: catalogue.editing.delete(CATALOGER, 3, 2),
        lambda: catalogue.history.restore(CATALOGER, 3),
        lambda: catalogue.merging.undo(CATALOGER, 2),
        lambda: codes.change(ADMIN, "relation", "師", {"value": "業師"}),
        lambda: codes.change(ADMIN, "dynasty", "清", {"value": "清", "english": "Ch'ing"}),
    ):
        before = read()
        change()
        assert all(old != new for old, new in zip(before, read(), strict=True))


def test_a_credit_reaches_survivors_and_halves_and_a_wide_one_waits_for_the_job(
    catalogue, feed, monkeypatch
):
    add(catalogue, record("甲一", specialties=["詩"]), "乙二")
    add(catalogue, "丙三", "丁四")
    catalogue.merging.merge(CATALOGER, 1, 3)
    half = catalogue.splitting.split(CATALOGER, 3, 2, Parting(moved=["specialties.0"]))
    cursor = feed()["next_cursor"]
    monkeypatch.setattr(ripples, "MOST_AT_ONCE", 2)
    catalogue.imports.set_credit(OPERATOR, 1, Credit("名錄"))
    assert ids(feed(cursor=cursor)) == []
    assert [catalogue.store.people.ripples.spread_all() for _ in range(2)] == [3, 0]
    assert ids(feed(cursor=cursor)) == [2, 3, half.id]


def test_another_systems_modified_is_kept_as_a_note_and_ours_is_passed_over(catalogue):
    rows = [
        {"name": "甲一", "modified": "2001-10-09"},
        {"name": "乙二", "modified": "2001-10-09T08:30:00.000Z"},
    ]
    import_bytes(catalogue, "\n".join(map(json.dumps, rows)).encode())
    one, other = (catalogue.records.get(id) for id in (1, 2))
    assert [each["text"] for each in one.record["notes"]] == ["2001-10-09"]
    assert "notes" not in other.record
    assert other.modified > "2002"


def later_by(seconds):
    return SimpleNamespace(time=lambda: time.time() + seconds, sleep=time.sleep)


class HeldWrite:
    """Keeps the next write of a person from landing, after it has taken its time."""

    def __init__(self, monkeypatch):
        self.is_held, self.may_land = threading.Event(), threading.Event()
        request = writing._request

        def held(cluster, batch, *arguments):
            if b"-people" in batch[0].partition(b"\n")[0] and not self.is_held.is_set():
                self.is_held.set()
                self.may_land.wait()
            return request(cluster, batch, *arguments)

        monkeypatch.setattr(writing, "_request", held)
        monkeypatch.setattr("renming.service.harvesting.feed.PATIENCE", timedelta())


@pytest.mark.parametrize("lapses", [False, True])
def test_a_write_that_lands_after_a_later_one_is_not_missed(catalogue, feed, monkeypatch, lapses):
    """Either its notice holds the feed back, or it finds that it has lapsed."""
    add(catalogue, "甲一", "乙二")
    cursor, slow = feed()["next_cursor"], HeldWrite(monkeypatch)
    monkeypatch.setattr(clock, "NOTICE_SECONDS", 600)
    with ThreadPoolExecutor(1) as pool:
        saving = pool.submit(edit, catalogue, 1, specialties=["詩"])
        slow.is_held.wait()
        try:
            edit(catalogue, 2, specialties=["文"])
            with monkeypatch.context() as later:
                later.setattr(clock, "time", later_by(601 if lapses else 0))
                meanwhile = feed(cursor=cursor)
                slow.may_land.set()
                saving.result()
        finally:
            slow.may_land.set()
    assert ids(meanwhile) == ([2] if lapses else [])
    assert 1 in ids(feed(cursor=meanwhile["next_cursor"] or cursor))


def test_a_write_with_no_answer_holds_the_feed_back_until_its_notice_lapses(catalogue, monkeypatch):
    add(catalogue, "甲一")
    monkeypatch.setattr(clock, "NOTICE_SECONDS", 600)
    with suppress(UnansweredError), catalogue.store.people.ripples.clock.writing() as stamp:
        moment = stamp()
        raise UnansweredError("No answer.")
    assert catalogue.store.timeline.horizon() <= moment
    monkeypatch.setattr(clock, "time", later_by(601))
    assert catalogue.store.timeline.horizon() > moment
