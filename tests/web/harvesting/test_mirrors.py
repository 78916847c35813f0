"""A mirror kept by OAI-PMH, and one kept by the feed, end as the catalogue is."""

import json
import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from renming.service.access import OPERATOR
from renming.service.errors import RenmingError
from renming.service.harvesting import lists
from renming.service.merging.splitting import Parting
from renming.service.records.credits import Credit
from renming.web import create_app
from tests.support import ADMIN, CATALOGER, add, import_bytes, record, run, serving
from tests.web.harvesting.mirrors import MARC, FeedMirror, OaiMirror

PEOPLE = 40
NAMES = [
    surname + forename for surname in "趙錢孫李周吳鄭王" for forename in "甲乙丙丁戊己庚辛壬癸"
]


@pytest.fixture
def kept(new_catalogue, tmp_path, monkeypatch):
    """A served catalogue, whose people link to one another, and its two mirrors."""
    monkeypatch.setattr(lists, "PAGE_SIZE", 9)
    with new_catalogue(RENMING_BACKUP_FOLDER=str(tmp_path)) as catalogue:
        add(catalogue, *(record(name, dynasty="清") for name in NAMES[:PEOPLE]))
        for id in range(2, PEOPLE, 3):
            edit(catalogue, id, relations=[{"name": NAMES[id], "person_id": id + 1}])
        with serving(create_app(catalogue)) as site:
            yield catalogue, [OaiMirror(site), FeedMirror(site)]


def edit(catalogue, id, **changes):
    person = catalogue.records.get(id)
    return catalogue.editing.update(
        CATALOGER, id, person.record | changes, person.revision, confirm=True
    )


def assert_current(catalogue, mirrors):
    for mirror in mirrors:
        mirror.catch_up()
        assert mirror.records == mirror.expected(catalogue)


def work_at_random(catalogue, seed):
    """Returns what was done. Much is refused, since others work on the same people."""
    chance, done = random.Random(seed), Counter()

    def edited(id):
        edit(catalogue, id, specialties=[f"{seed}-{chance.random()}", "古文"])

    def merged(id):
        catalogue.merging.merge(CATALOGER, id, chance.randint(1, PEOPLE))

    def unmerged(id):
        merged(id)
        catalogue.merging.undo(CATALOGER, id)

    def split(id):
        person = edit(catalogue, id, works=[{"title": f"{chance.random()}集"}])
        catalogue.splitting.split(CATALOGER, id, person.revision, Parting(moved=["works.0"]))

    def deleted(id):
        catalogue.editing.delete(CATALOGER, id, catalogue.records.get(id).revision)

    for operation in [edited, edited, merged, edited, unmerged, split, deleted] * 3:
        with suppress(RenmingError):
            operation(chance.randint(1, PEOPLE))
            done[operation.__name__] += 1
    return done


def import_undo_and_reindex(catalogue):
    content = "\n".join(json.dumps({"name": name}) for name in NAMES[PEOPLE:]).encode()
    import_bytes(catalogue, content, on_duplicate="add", credit=Credit("名錄"))
    catalogue.store.reindex()
    assert catalogue.imports.undo(OPERATOR, 2).removed == len(NAMES) - PEOPLE


def test_mirrors_that_run_beside_all_kinds_of_work_end_as_the_catalogue_is(kept):
    catalogue, mirrors = kept
    is_over = threading.Event()

    def follow(mirror):
        while not is_over.is_set():
            mirror.catch_up()

    with ThreadPoolExecutor(6) as pool:
        following = [pool.submit(follow, each) for each in mirrors]
        try:
            working = [pool.submit(work_at_random, catalogue, seed) for seed in range(3)]
            import_undo_and_reindex(catalogue)
            done = sum((each.result() for each in working), Counter())
        finally:
            is_over.set()
        for each in following:
            each.result()
    assert done.keys() == {"edited", "merged", "unmerged", "split", "deleted"}
    assert_current(catalogue, mirrors)


def test_mirrors_learn_of_what_changes_a_record_from_outside(kept):
    catalogue, mirrors = kept
    changes = [
        lambda: catalogue.merging.merge(CATALOGER, 3, 10),  # 2 links to 3
        lambda: catalogue.merging.merge(CATALOGER, 10, 13),
        lambda: catalogue.merging.undo(CATALOGER, 10),
        lambda: catalogue.code_editing.change(ADMIN, "dynasty", "清", {"value": "大清"}),
        lambda: catalogue.imports.set_credit(OPERATOR, 1, Credit("名錄", terms="CC0")),
    ]
    assert_current(catalogue, mirrors)
    for change in changes:
        change()
        assert_current(catalogue, mirrors)


def test_two_edits_in_one_second_both_reach_a_harvester_that_came_between_them(kept):
    catalogue, (mirror, _) = kept
    for number in range(3):
        edit(catalogue, 1, specialties=[str(number)])
        mirror.catch_up()
        assert (f"{MARC}subfield", {"code": "a"}, str(number)) in mirror.records[1]


def test_mirrors_follow_a_restore_back_and_forth(kept, tmp_path):
    catalogue, mirrors = kept
    catalogue.backups.take(tmp_path / "earlier")
    edit(catalogue, 1, specialties=["古文"])
    catalogue.merging.merge(CATALOGER, 3, 10)
    catalogue.editing.delete(CATALOGER, 4, 1)
    new = catalogue.editing.create(CATALOGER, record("曾國藩")).id
    catalogue.backups.take(tmp_path / "later")
    untouched = catalogue.records.get(7).modified
    assert_current(catalogue, mirrors)
    for backup in ("earlier", "earlier", "later"):
        assert run(catalogue, "restore", tmp_path / backup, "--replace").exit_code == 0
        assert_current(catalogue, mirrors)
        assert all((new in each.records) == (backup == "later") for each in mirrors)
    assert catalogue.records.get(7).modified == untouched


@pytest.mark.parametrize("has_read_what_is_lost", [False, True])
def test_a_mirror_of_a_lost_catalogue_starts_again_only_if_it_must(
    kept, tmp_path, has_read_what_is_lost
):
    catalogue, (_, mirror) = kept
    mirror.catch_up()
    catalogue.backups.take(tmp_path / "backup")
    if has_read_what_is_lost:
        edit(catalogue, 1, specialties=["古文"])
        catalogue.editing.create(CATALOGER, record("曾國藩"))
    cursor = catalogue.feed.page().next_cursor
    mirror.catch_up()
    catalogue.store.drop()
    assert run(catalogue, "restore", tmp_path / "backup").exit_code == 0
    page = catalogue.feed.page(cursor=cursor)
    assert (page.restarted, len(page.changes)) == (
        (True, PEOPLE) if has_read_what_is_lost else (False, 0)
    )
    edit(catalogue, 5, specialties=["詩"])
    assert_current(catalogue, [mirror])


@pytest.mark.parametrize("recovery", ["restored twice", "restored over someone", "loaded anew"])
def test_a_mirror_that_has_read_what_is_lost_starts_again_after_any_recovery(
    kept, tmp_path, recovery
):
    catalogue, (_, mirror) = kept
    mirror.catch_up()
    catalogue.backups.take(tmp_path / "backup")
    catalogue.editing.create(CATALOGER, record("曾國藩"))
    mirror.catch_up()
    catalogue.store.drop()
    catalogue.store.establish(list)
    if recovery != "restored twice":
        add(catalogue, "左宗棠")
    if recovery != "loaded anew":
        assert run(catalogue, "restore", tmp_path / "backup", "--replace").exit_code == 0
    if recovery == "restored twice":
        edit(catalogue, 1, specialties=["詩"])
        catalogue.backups.take(tmp_path / "second")
        catalogue.store.drop()
        assert run(catalogue, "restore", tmp_path / "second").exit_code == 0
    assert_current(catalogue, [mirror])


def test_marking_everyone_changed_gives_a_harvester_every_record_again(kept):
    catalogue, _ = kept
    cursor = catalogue.feed.page().next_cursor
    assert f"Marked {PEOPLE} records" in run(catalogue, "mark-changed").output
    assert len(catalogue.feed.page(cursor=cursor).changes) == PEOPLE
