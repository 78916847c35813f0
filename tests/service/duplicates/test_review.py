import pytest

from renming.service.duplicates import review
from renming.service.errors import ForbiddenError, InvalidError, NotFoundError
from tests.support import CATALOGER, VIEWER, add, record

ZENG = record("曾國藩", birth={"western": "1811"})


def queue(catalogue):
    total, pairs = catalogue.review.pairs(CATALOGER)
    assert total == len(pairs)
    return {tuple(sorted((pair.first["id"], pair.second.id))) for pair in pairs}


@pytest.fixture
def twice(catalogue):
    add(catalogue, ZENG, ZENG | {"name": "曾国藩"}, "曾國荃")
    catalogue.review.refresh()
    assert queue(catalogue) == {(1, 2)}
    return catalogue


def test_a_later_refresh_checks_only_what_has_changed(twice):
    assert twice.review.refresh().checked == 0
    twice.editing.create(CATALOGER, ZENG, confirm=True)
    assert twice.review.refresh_now(CATALOGER).checked == 1
    assert queue(twice) == {(1, 2), (1, 4), (2, 4)}


def test_a_refresh_that_is_stopped_resumes(catalogue, monkeypatch):
    monkeypatch.setattr(review, "_BATCH", 2)
    add(catalogue, "王一", "李二", "張三", ZENG, ZENG)
    assert catalogue.review.refresh(lambda: False) == review.Refreshed(checked=2, waiting=3)
    assert catalogue.review.refresh() == review.Refreshed(checked=3, waiting=0)
    assert queue(catalogue) == {(4, 5)}


@pytest.mark.parametrize("id", [1, 2])
@pytest.mark.parametrize(
    "change",
    [
        lambda c, id: c.merging.merge(CATALOGER, id, 3 - id),
        lambda c, id: c.editing.delete(CATALOGER, id, 1),
        lambda c, id: c.editing.update(CATALOGER, id, ZENG | {"birth": {"western": "1511"}}, 1),
    ],
)
def test_a_pair_that_was_dealt_with_leaves_at_once(twice, change, id):
    change(twice, id)
    assert queue(twice) == set()


def test_a_dismissal_outlasts_edits_until_it_is_taken_back(twice):
    twice.review.dismiss(CATALOGER, 2, 1)
    twice.editing.update(CATALOGER, 1, ZENG | {"dynasty": "清"}, 1)
    twice.review.refresh()
    assert queue(twice) == set()
    assert twice.duplicates.candidates(twice.records.get(1).record, 1) == []
    twice.review.undismiss(CATALOGER, 1, 2)
    assert queue(twice) == {(1, 2)}


def test_a_dismissal_follows_a_merge_and_its_undoing(twice):
    twice.review.dismiss(CATALOGER, 1, 2)
    add(twice, ZENG)
    twice.merging.merge(CATALOGER, 2, 4)
    twice.review.refresh()
    assert queue(twice) == set()
    twice.merging.undo(CATALOGER, 2)
    twice.review.refresh()
    assert queue(twice) == {(1, 4), (2, 4)}


def test_what_cannot_be_done_is_refused(twice):
    with pytest.raises(InvalidError):
        twice.review.dismiss(CATALOGER, 1, 1)
    with pytest.raises(NotFoundError):
        twice.review.dismiss(CATALOGER, 1, 99)
    with pytest.raises(InvalidError):
        twice.review.pairs(CATALOGER, offset=10_000)
    with pytest.raises(ForbiddenError):
        twice.review.dismiss(VIEWER, 1, 2)
