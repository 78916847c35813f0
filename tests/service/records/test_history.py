from datetime import datetime, timedelta

import pytest

from renming.service.comparisons import Difference
from renming.service.errors import ForbiddenError, NotFoundError, StaleError
from tests.support import ADMIN, CATALOGER, names, record, search


@pytest.fixture
def history(catalogue):
    catalogue.editing.create(CATALOGER, record("王一", dynasty="明"))
    catalogue.editing.update(ADMIN, 1, record("王一", dynasty="清"), 1)
    catalogue.editing.update(CATALOGER, 1, record("王二", dynasty="清"), 2)
    return catalogue.history


def entries(history):
    return [(each.revision, each.action, each.by) for each in history.revisions(CATALOGER, 1)]


def test_every_revision_is_kept(history):
    assert entries(history) == [
        (3, "edited", "cataloger"),
        (2, "edited", "admin"),
        (1, "created", "cataloger"),
    ]
    assert history.compare(CATALOGER, 1, 1, 2) == [Difference("dynasty", "明", "清")]
    with pytest.raises(NotFoundError):
        history.record_at(CATALOGER, 1, 4)


def test_restoring_adds_a_revision_and_loses_none(history):
    with pytest.raises(StaleError):
        history.restore(CATALOGER, 1, wanted=1, revision=2)
    restored = history.restore(CATALOGER, 1, wanted=1, revision=3)
    assert (restored.revision, restored.record) == (4, history.record_at(CATALOGER, 1, 1))
    assert history.record_at(CATALOGER, 1, 3)["name"] == "王二"


def test_a_deleted_record_can_be_brought_back(catalogue, history):
    catalogue.editing.delete(CATALOGER, 1, 3)
    assert [person.id for person in history.deleted(CATALOGER)] == [1]
    history.restore(CATALOGER, 1)
    assert names(search(catalogue)) == ["王二"]
    assert history.deleted(CATALOGER) == []


def test_purging_forgets_who_and_when_but_not_the_creator_or_the_content(catalogue, history):
    today = datetime.now(catalogue.settings.time_zone).date()
    later = today + timedelta(days=2)
    with pytest.raises(ForbiddenError):
        history.purge(CATALOGER, later)
    assert history.purge(ADMIN, today - timedelta(days=1)) == 0
    assert history.purge(ADMIN, later, by="admin") == 1
    assert entries(history) == [
        (3, "edited", "cataloger"),
        (2, None, None),
        (1, "created", "cataloger"),
    ]
    assert history.record_at(CATALOGER, 1, 2)["dynasty"] == "清"
