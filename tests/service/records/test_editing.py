from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from renming.service.access import PUBLIC
from renming.service.comparisons import Difference
from renming.service.errors import (
    DeletedError,
    DuplicateError,
    ForbiddenError,
    InvalidError,
    LoginRequiredError,
    StaleError,
)
from tests.support import CATALOGER, VIEWER, names, record, search

ZENG = record("曾國藩", dynasty="清", alternate_names=[{"type": "字", "name": "伯涵"}])


def test_every_change_is_searchable_when_it_returns(catalogue):
    person = catalogue.editing.create(CATALOGER, record("曾國藩", sources=["0"]))
    assert (person.id, person.record_number, person.created.by) == (1, "0230-1-0", "cataloger")
    assert names(search(catalogue, "曾国藩")) == ["曾國藩"]

    edited = catalogue.editing.update(CATALOGER, 1, record("左宗棠", sources=["d"]), 1)
    assert (edited.record_number, edited.created) == (person.record_number, person.created)
    assert names(search(catalogue)) == ["左宗棠"]

    catalogue.editing.delete(CATALOGER, 1, 2)
    assert search(catalogue)["total"] == 0
    with pytest.raises(DeletedError):
        catalogue.records.get(1)
    assert catalogue.editing.create(CATALOGER, record("李鴻章")).id == 2


@pytest.mark.parametrize(("who", "error"), [(PUBLIC, LoginRequiredError), (VIEWER, ForbiddenError)])
def test_only_catalogers_write(catalogue, who, error):
    with pytest.raises(error):
        catalogue.editing.create(who, ZENG)
    assert catalogue.records.count() == 0


def test_every_fault_is_reported_at_once(catalogue):
    faulty = {"name": "王一", "dynasty": "火星", "birth": {"western": "soon"}}
    with pytest.raises(InvalidError) as refused:
        catalogue.editing.create(CATALOGER, faulty)
    assert set(refused.value.fields) == {"dynasty", "birth.western", "native_place.original"}


def test_the_second_save_from_one_revision_is_told_what_differs(catalogue):
    catalogue.editing.create(CATALOGER, ZENG)
    catalogue.editing.update(CATALOGER, 1, ZENG | {"specialties": ["古文"]}, 1)
    with pytest.raises(StaleError) as stale:
        catalogue.editing.update(CATALOGER, 1, ZENG | {"specialties": ["理學"]}, 1)
    assert stale.value.differences == [Difference("specialties", ["古文"], ["理學"])]
    with pytest.raises(StaleError):
        catalogue.editing.delete(CATALOGER, 1, 1)


def test_of_simultaneous_saves_exactly_one_wins(catalogue):
    catalogue.editing.create(CATALOGER, ZENG)
    together = Barrier(6)

    def save(number):
        together.wait()
        try:
            return catalogue.editing.update(CATALOGER, 1, ZENG | {"uri": f"urn:{number}"}, 1)
        except StaleError:
            return None

    with ThreadPoolExecutor(6) as pool:
        (winner,) = filter(None, pool.map(save, range(6)))
    assert catalogue.records.get(1) == winner


def test_saving_what_stands_makes_no_revision(catalogue):
    person = catalogue.editing.create(CATALOGER, ZENG)
    assert catalogue.editing.update(CATALOGER, 1, person.staff_view() | {"uri": ""}, 1) == person


@pytest.mark.parametrize("change", [{"forename": "國荃"}, {"name": "曾國荃"}])
def test_the_name_may_be_changed_whole_or_in_parts(catalogue, change):
    person = catalogue.editing.create(CATALOGER, ZENG)
    edited = catalogue.editing.update(CATALOGER, 1, person.public_view() | change, 1).record
    assert (edited["name"], edited["forename"]) == ("曾國荃", "國荃")


def test_a_likely_duplicate_stops_a_save_until_it_is_confirmed(catalogue):
    catalogue.editing.create(CATALOGER, ZENG)
    with pytest.raises(DuplicateError) as stopped:
        catalogue.editing.create(CATALOGER, ZENG | {"name": "曾国藩"})
    assert [each.id for each in stopped.value.candidates] == [1]
    assert catalogue.editing.create(CATALOGER, ZENG, confirm=True).id == 2
    # Having been confirmed, the pair does not stop every later edit.
    assert catalogue.editing.update(CATALOGER, 2, ZENG | {"uri": "urn:2"}, 1).revision == 2


def test_an_edit_that_makes_a_duplicate_is_stopped(catalogue):
    catalogue.editing.create(CATALOGER, ZENG)
    catalogue.editing.create(CATALOGER, record("左宗棠"))
    with pytest.raises(DuplicateError):
        catalogue.editing.update(CATALOGER, 2, ZENG, 1)


def test_a_request_sent_again_makes_no_second_record(catalogue):
    sent = [catalogue.editing.create(CATALOGER, ZENG, confirm=True, request_key="k") for _ in "12"]
    assert sent[0] == sent[1]
    assert catalogue.editing.create(CATALOGER, record("左宗棠"), request_key="k").id == 2


def son_of(id):
    return record("曾紀澤", relations=[{"name": "曾國藩", "relation": "父", "person_id": id}])


def test_a_link_is_seen_from_both_sides(catalogue):
    father = catalogue.editing.create(CATALOGER, ZENG)
    son = catalogue.editing.create(CATALOGER, son_of(1))
    seen = [catalogue.records.relatives(each) for each in (son, father)]
    assert [(each.person["name"], each.reversed) for (each,) in seen] == [
        ("曾國藩", False),
        ("曾紀澤", True),
    ]


def test_a_new_link_must_lead_to_someone_else_but_an_old_one_may_stay(catalogue):
    catalogue.editing.create(CATALOGER, ZENG)
    catalogue.editing.create(CATALOGER, son_of(1))
    for target in (2, 99):
        with pytest.raises(InvalidError, match=r"relations\.0\.person_id"):
            catalogue.editing.update(CATALOGER, 2, son_of(target), 1)
    catalogue.editing.delete(CATALOGER, 1, 1)
    son = catalogue.editing.update(CATALOGER, 2, son_of(1) | {"dynasty": "清"}, 1)
    assert son.record["relations"][0]["person_id"] == 1
    assert catalogue.records.relatives(son) == []
