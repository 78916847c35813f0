from dataclasses import replace

import pytest

from renming.service.access import PUBLIC
from renming.service.errors import ForbiddenError, InvalidError, LoginRequiredError
from renming.service.records.person import Action, Person, Stamp, Status, Update
from renming.service.statistics.workload import Work
from renming.service.store.people import to_source
from tests.support import CATALOGER, VIEWER

OCTOBER = {"first": "2001-10-01", "last": "2001-10-31"}
LONG_AGO = ("lin", "2000-01-01T00:00")


def person(id, created=LONG_AGO, *updates, **more):
    """Stamps are a login and a minute in UTC, which is eight hours behind the catalogue."""
    (by, at), *edits = [(by, f"{at}:00.000+00:00") for by, at in (created, *updates)]
    entries = tuple(Update(number, Action.EDITED, *each) for number, each in enumerate(edits, 2))
    record = {"name": "王一", "surname": "王", "forename": "一"}
    return Person(id, record, f"0230-{id}", Stamp(by, at), updates=entries, **more)


def keep(catalogue, *people):
    catalogue.store.people.index.create_many({str(each.id): to_source(each) for each in people})


def workload(catalogue, **given):
    return catalogue.reports.workload(CATALOGER, given)


def serials(catalogue, first, last):
    run = catalogue.reports.proofs(CATALOGER, {"from": first, "to": last})
    return [each.id for each in run.people]


def test_records_updated_are_counted_apart_from_edits(catalogue):
    edits = [("liu", "2001-10-02T01:00"), ("liu", "2001-10-03T01:00"), ("wu", "2001-10-03T02:00")]
    keep(catalogue, person(1, LONG_AGO, *edits))
    found = workload(catalogue, period="day", **OCTOBER)
    assert found.catalogers == {"liu": Work(0, 1, 2), "wu": Work(0, 1, 1)}
    assert found.periods["liu"] == {"2001-10-02": Work(0, 1, 1), "2001-10-03": Work(0, 1, 1)}
    assert found.total == Work(0, 1, 3)


def test_who_and_when_must_be_true_of_one_entry(catalogue):
    keep(catalogue, person(1, LONG_AGO, ("liu", "2001-09-02T01:00"), ("wu", "2001-10-03T01:00")))
    assert workload(catalogue, by="liu", **OCTOBER).total == Work()
    assert workload(catalogue, by="wu", **OCTOBER).total == Work(0, 1, 1)


def test_both_days_are_included_and_follow_the_time_zone(catalogue):
    edges = ["2001-09-30T15:59", "2001-09-30T16:00", "2001-10-31T15:59", "2001-10-31T16:00"]
    keep(catalogue, *(person(id, ("liu", at), ("liu", at)) for id, at in enumerate(edges, 1)))
    days = workload(catalogue, period="day", **OCTOBER).periods["liu"]
    assert days == {"2001-10-01": Work(1, 1, 1), "2001-10-31": Work(1, 1, 1)}
    months = workload(catalogue, period="month", kind="created").periods["liu"]
    assert months == {"2001-09": Work(1), "2001-10": Work(2), "2001-11": Work(1)}
    assert workload(catalogue, kind="updated").total == Work(0, 4, 4)


def test_work_is_counted_past_one_page_and_whatever_became_of_the_record(catalogue, monkeypatch):
    monkeypatch.setattr("renming.service.statistics.work_log._PAGE", 2)
    for id, status in enumerate([*Status, *Status], 1):
        stamp = ("liu", f"2001-10-0{id}T01:00")
        keep(catalogue, person(id, stamp, stamp, status=status))
    assert workload(catalogue).total == Work(6, 6, 6)


@pytest.mark.parametrize(
    ("report", "given", "field"),
    [
        ("workload", {"first": "2001-02-30"}, "first"),
        ("workload", {"last": "9999-12-31"}, "last"),
        ("workload", {"first": "2001-10-02", "last": "2001-10-01"}, "last"),
        ("workload", {"kind": "x"}, "kind"),
        ("workload", {"period": "x"}, "period"),
        ("proofs", {"from": "0"}, "from"),
        ("proofs", {"from": "1-20"}, "from"),
        ("proofs", {"from": "56-1d"}, "from"),
        ("proofs", {"to": "9" * 20}, "to"),
        ("proofs", {"from": "5", "to": "4"}, "to"),
    ],
)
def test_a_bad_condition_is_named(demo, report, given, field):
    with pytest.raises(InvalidError) as refusal:
        getattr(demo.reports, report)(CATALOGER, given)
    assert list(refusal.value.fields) == [field]


@pytest.mark.parametrize("report", ["workload", "proofs"])
def test_reports_are_for_catalogers(demo, report):
    for identity, error in ((PUBLIC, LoginRequiredError), (VIEWER, ForbiddenError)):
        with pytest.raises(error):
            getattr(demo.reports, report)(identity, {})


def test_a_range_is_given_in_record_numbers_or_serials(catalogue):
    keep(catalogue, *map(person, (1, 2, 9, 10)), replace(person(11), record_number="OLD-11"))
    assert serials(catalogue, "0230-2-1d", "１０") == [2, 9, 10]
    assert serials(catalogue, "", "0230-2") == [1, 2]
    assert serials(catalogue, "OLD-11", "") == [11]
