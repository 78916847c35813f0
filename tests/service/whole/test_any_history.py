"""A stateful property test: any operations, alone or two at a time, and cut off at any write."""

import os
import random
from collections import Counter

import pytest

from renming.service.records.person import linked_ids
from tests.interleaving import CUT, DONE, REFUSED
from tests.service.whole.operations import ANYONE, Drawing
from tests.service.whole.world import World

SEEDS = range(int(os.environ.get("RENMING_TEST_SEEDS", "4")))
STEPS = 40


def faults(before, after, ended, drawing):
    """What is wrong after one step. `ended` has each of its operations with how it ended."""
    begun = [each for each, ending in ended if ending.how != REFUSED]
    done = [(each, ending.result) for each, ending in ended if ending.how == DONE]
    yield from _unasked_changes(before, after, begun)
    yield from _half_merges(after)
    yield from _misplaced_facts(before, after, begun, done, drawing.facts)
    yield from _lost_links(before, after, done, drawing.linked)
    yield from _wrong_circles(after)
    yield from _wrong_ties(before, after, begun, done)
    yield from _unannounced_changes(before, after)
    claims = Counter(claim for each, _ in done for claim in each.claims)
    yield from (f"both have used up {claim}" for claim, count in claims.items() if count > 1)


def _unasked_changes(before, after, begun):
    """So a refusal changes nothing."""
    if len(after.people.keys() - before.people.keys()) > sum(each.makes for each in begun):
        yield "someone was added unasked"
    if any(each.touches is None for each in begun):
        return
    asked = set().union(*(each.touches for each in begun))
    for was, now in ((before.people, after.people), (before.rows, after.rows)):
        yield from (f"{k} was changed unasked" for k in was.keys() - asked if was[k] != now.get(k))


def _unannounced_changes(before, after):
    for id, (modified, content) in before.mirrored.items():
        later, now = after.mirrored[id]
        if later < modified or (later == modified and now != content):
            yield f"{id} reads differently, and its time has not moved on"


def _half_merges(world):
    taken_in = {(each.id, id) for id, person in world.people.items() for each in person.absorbed}
    gone = {(id, e.merged_into) for id, e in world.people.items() if e.status == "merged"}
    yield from (f"{id} is half merged into {into}" for id, into in taken_in ^ gone)


def _misplaced_facts(before, after, begun, done, facts):
    takes, moves, repeats = (
        set().union(*(getattr(each, name) for each in begun))
        for name in ("takes", "moves", "repeats")
    )
    was, now, waiting = before.holders(facts), after.holders(facts), after.waiting(facts)
    owed = [(fact, id) for fact in facts for id in was[fact]]
    owed += [(fact, ANYONE) for fact in before.waiting(facts)]
    for operation, result in done:
        reported = operation.reported(result)
        owed += [each for each in operation.gives.items() if each[0] not in reported]
    # Whom a fact belongs to is moot if its person has just been taken apart, or has gone.
    is_moot = len(begun) > 1 and any(each.moves or each.takes for each in begun)
    for fact, id in owed:
        if fact in takes or (fact in waiting and not was[fact]):
            continue
        if not now[fact]:
            yield f"{fact} is lost"
        elif id and fact not in moves and not is_moot and after.survivor(id) not in now[fact]:
            yield f"{fact} is not in the record of {id}"
    given = {fact: id for each in begun for fact, id in each.gives.items()}
    for fact in facts - repeats:
        elsewhere = now[fact] - {after.survivor(given[fact])} if given.get(fact) else now[fact]
        if len(elsewhere) > max(len(was[fact]), given.get(fact) == ANYONE):
            yield f"{fact} is in {len(now[fact])} records, and was in {len(was[fact])}"


def _lost_links(before, after, done, linked):
    """Only a link that would lead to its own record may go."""
    given = {fact for each, _ in done for fact in each.gives}
    had = {each["name"] for _, each in _relations(before) if "person_id" in each}
    lacked = {each["name"] for _, each in _relations(before) if "person_id" not in each}
    entries = list(_relations(after))
    for fact in (given | had) - lacked:
        found = [(id, each) for id, each in entries if each["name"] == fact]
        if found and not any(
            "person_id" in each or id in (linked[fact], after.survivor(linked[fact]))
            for id, each in found
        ):
            yield f"{fact} has lost its link"


def _wrong_circles(world):
    """Both ends see each tie, wherever merges have taken them. Each linked relation is one."""
    expected = set()
    for id, tie in world.ties.items():
        one, other = (world.survivor(end) if end in world.people else None for end in tie.ends)
        if not tie.now.removed and one != other and {one, other} <= world.live.keys():
            expected |= {(one, other, id), (other, one, id)}
    yield from (f"the tie {each} is wrongly seen or unseen" for each in expected ^ world.circles)
    linked = Counter((id, to) for id, e in world.live.items() for to in linked_ids(e.record))
    if linked != Counter(each.ends for each in world.ties.values() if each.in_record):
        yield "the linked relations and their ties differ"


def _wrong_ties(before, after, begun, done):
    was, now = before.ties_outside_records(), after.ties_outside_records()
    asked = set().union(*(each.reties for each in begun))
    notes = {note for each in begun for note in each.ties}
    for id in was.keys() | now.keys():
        said = {version.facts["note"] for version in (now.get(id) or was[id]).versions}
        if was.get(id) != now.get(id) and not said & (asked | notes):
            yield f"the tie {said} was changed unasked"
    for note, ends in (each for operation, _ in done for each in operation.ties.items()):
        found = [each for each in now.values() if each.facts["note"] == note]
        if len(begun) == 1 and [tuple(map(after.survivor, each.ends)) for each in found] != [ends]:
            yield f"the tie {note} is not once between {ends}"


def _relations(world):
    records = {id: each.record for id, each in world.live.items()} | world.rows
    return ((id, each) for id, record in records.items() for each in record.get("relations", ()))


class History:
    def __init__(self, catalogue, workers, seed):
        self.catalogue, (self.one, self.other) = catalogue, workers
        self.chance = random.Random(seed)
        self.drawing, self.world = Drawing(self.chance), World.of(catalogue)
        self.log, self.endings = [], Counter()

    def step(self):
        operation = self.drawing.operation(self.world)
        self.chance.choice([self.alone, self.undone, self.undone, self.cut, self.two, self.two])(
            operation
        )

    def alone(self, operation):
        ending = self.one.run(operation.run)
        self.check((operation, ending))
        return ending

    def cut(self, operation):
        """It is then asked for again, perhaps after someone has set a record back."""
        before = self.world
        ending = self.one.run_until(operation.run, self.moment())
        self.check((operation, ending))
        if ending.how != CUT:
            return ending
        restoring = self.drawing.restore_before(before, self.world)
        if restoring and operation.name.startswith("merge"):
            self.alone(restoring)
        return self.alone(operation)

    def undone(self, operation):
        if operation.name.startswith("import") and self.chance.random() < 0.5:
            self.alone(operation)  # so that it is the second import of its file that is undone
        before = self.world
        ending = self.alone(operation)
        if operation.undo and ending.how == DONE:
            self.chance.choice([self.alone, self.cut])(operation.undo(ending.result))
            assert self.world.as_read() == before.as_read(), self.story("the undo has not restored")

    def two(self, first):
        second = self.drawing.rival(self.world, first)
        moment = self.moment()
        cut_at = moment + self.chance.randrange(6) if self.chance.random() < 0.3 else None
        endings = self.one.run_beside(first.run, moment, self.other, second.run, cut_at=cut_at)
        self.check(*zip((first, second), endings, strict=True))

    def moment(self):
        return self.chance.randrange(self.chance.choice([4, 16, 28]))

    def check(self, *ended):
        before, self.world = self.world, World.of(self.catalogue)
        self.log.append((" | ".join(f"{e.name}: {ending.how}" for e, ending in ended), self.world))
        self.endings.update(ending.how for _, ending in ended)
        found = list(faults(before, self.world, ended, self.drawing))
        assert not found, self.story(*found)

    def story(self, *found):
        """Each step, with who then had the facts that are named in what was found."""
        facts = [each for each in self.drawing.facts if each in str(found)][:2]
        steps = (f"{step}  {world.holders(facts) or ''}" for step, world in self.log)
        return "\n".join((*steps, "FOUND:", *found))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_refusal_changes_nothing_no_fact_is_lost_and_an_undo_restores(catalogue, workers, seed):
    history = History(catalogue, workers, seed)
    for _ in range(STEPS):
        history.step()
    assert history.endings[DONE] > STEPS / 2
    catalogue.store.people.index.refresh()
    assert {each.id: each for each in catalogue.store.people.all()} == history.world.live
