"""Who is in a file and how they are tied, kept on disk until all of it has been read."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from renming.indexer.identifiers import AUTHORITIES
from renming.message import Message
from renming.record import Identifier, JsonObject
from renming.service.codes.genders import FEMALE, MALE
from renming.service.exchange.rows import Notice, TieEnd, TieRow
from renming.service.records.comparing import pruned
from renming.service.records.schema import MOST_ENTRIES
from renming.service.spool import scratch_database

# These have no code. They become one where the genders are known, and otherwise a tie's note.
PARENT, CHILD, SPOUSE, SIBLING, RELATIVE = "父母", "子女", "配偶", "兄弟姊妹", "親屬"
_PARENTS = {MALE: "父", FEMALE: "母"}
_CHILDREN = {MALE: "子", FEMALE: "女"}
_TURNED = {"學生": "師", "夫": "妻"}
_MUTUAL = ("友", SPOUSE, SIBLING, RELATIVE)
_MOST_NAMED = 40


class StatedTie(NamedTuple):
    """That `other` is the `relation` of `person`. Both are ids as the file writes them."""

    line: int
    person: str
    other: str
    relation: str
    is_coded: bool = True  # otherwise the relation is the file's own word
    is_mutual: bool = False
    years: str = ""
    note: str = ""
    name: str = ""  # the other's, if the statement gives it


class Listed(NamedTuple):
    name: str
    gender: str
    is_person: bool


class Roster:
    """It is kept in a scratch database, since a dump has more entities than memory holds."""

    def __init__(self) -> None:
        self._scratch = scratch_database()
        self._scratch.executescript(
            f"""CREATE TABLE listed (id PRIMARY KEY, name, gender, is_person) WITHOUT ROWID;
            CREATE TABLE stated ({", ".join(StatedTie._fields)});
            CREATE TABLE settled ({", ".join(StatedTie._fields)});
            CREATE INDEX by_person ON stated (person);"""
        )
        self._unmet = 0  # statements with an end that is not in the file, and has no name

    def close(self) -> None:
        self._scratch.close()

    def enter(self, id: str, listed: Listed) -> bool:
        """False if the id has been entered before."""
        insert = "INSERT OR IGNORE INTO listed VALUES (?, ?, ?, ?)"
        return bool(self._scratch.execute(insert, (id, *listed)).rowcount)

    def find(self, id: str) -> Listed:
        select = "SELECT name, gender, is_person FROM listed WHERE id = ?"
        return Listed(*self._scratch.execute(select, (id,)).fetchone() or ("", "", False))

    def state(self, tie: StatedTie) -> None:
        self._insert("stated", tie)

    def settle(self, scheme: str) -> int:
        """Once all has been entered, pairs the two statements of each tie, and counts the ties.

        By an authority's id, someone who is not in the file may be found in the catalogue.
        """
        pattern = AUTHORITIES[scheme].pattern if scheme in AUTHORITIES else None
        for tie in map(StatedTie._make, self._scratch.execute("SELECT * FROM stated")):
            person, other = self.find(tie.person), self.find(tie.other)
            may_be_held = pattern and re.fullmatch(pattern, tie.other)
            if person.is_person and (other.is_person or may_be_held):
                self._insert("settled", _one_way(tie, person.gender, other.gender))
            elif not (person.is_person and (tie.name or other.name)):
                self._unmet += 1
        count = "SELECT count(*) FROM (SELECT DISTINCT person, other, relation FROM settled)"
        return int(self._scratch.execute(count).fetchone()[0])

    def with_outsiders(self, id: str, data: JsonObject) -> JsonObject:
        """The person's data, with the relations who are named but are not among the people."""
        stated = self._scratch.execute("SELECT * FROM stated WHERE person = ?", (id,))
        relations = []
        for tie in map(StatedTie._make, stated):
            other = self.find(tie.other)
            if not other.is_person and (name := tie.name or other.name):
                relations.append({"name": name, "relation": tie.relation})
        self._unmet += len(relations[MOST_ENTRIES:])
        return data | {"relations": relations[:MOST_ENTRIES]} if relations else data

    def ties(self, scheme: str) -> Iterator[TieRow | Notice]:
        select = "SELECT * FROM settled ORDER BY person, other, relation, line"
        settled = map(StatedTie._make, self._scratch.execute(select))
        for _, group in groupby(settled, lambda tie: (tie.person, tie.other, tie.relation)):
            statements = list(group)
            tie = statements[0]
            is_coded = tie.is_coded and tie.relation not in (CHILD, SPOUSE, SIBLING, RELATIVE)
            notes = ["" if is_coded else self._in_words(tie), *(each.note for each in statements)]
            facts = {
                "relation": tie.relation if is_coded else "",
                "years": max(each.years for each in statements),
                "note": "\n".join(dict.fromkeys(filter(None, notes))),
            }
            person, other = (
                TieEnd(
                    identifier=Identifier(scheme=scheme, value=id),
                    is_outside=not self.find(id).is_person,
                )
                for id in (tie.person, tie.other)
            )
            yield TieRow(tie.line, person, other, pruned(facts))
        if self._unmet:
            said = Message(
                "Relations left out, since the file does not have both people: {count}.",
                count=self._unmet,
            )
            yield Notice(said, is_on_keeping=True)

    def _insert(self, table: str, tie: StatedTie) -> None:
        self._scratch.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(tie))})", tie)

    def _in_words(self, tie: StatedTie) -> str:
        """A relation that has no code, with whose it is."""
        name = self.find(tie.other).name or tie.name or tie.other
        return tie.relation if tie.is_mutual else f"{tie.relation}：{name}"


def on_untaken(untaken: Counter[str]) -> Iterator[Notice]:
    if untaken:
        said = Message("Not taken, and of how many people: {named}.", named=commonest(untaken))
        yield Notice(said, is_on_keeping=True)


def commonest(counts: Counter[str]) -> str:
    """Such as `P18 (12), P40 (3)`."""
    ordered = sorted(counts, key=lambda name: (-counts[name], name))
    named = [f"{name} ({counts[name]})" for name in ordered[:_MOST_NAMED]]
    return ", ".join(named + ["…"] * (len(counts) > _MOST_NAMED))


def _one_way(tie: StatedTie, gender: str, others_gender: str) -> StatedTie:
    """The form that a tie has, whichever of its two people it was stated of."""

    def turned(relation: str) -> StatedTie:
        return tie._replace(person=tie.other, other=tie.person, relation=relation, name="")

    relation = tie.relation if tie.is_coded else ""
    if relation == PARENT:
        return _one_way(turned(CHILD), others_gender, gender)
    if relation in (CHILD, *_CHILDREN.values()) and gender in _PARENTS:
        return turned(_PARENTS[gender])
    if relation == CHILD:
        return tie._replace(relation=_CHILDREN.get(others_gender, CHILD))
    if relation == SPOUSE and {gender, others_gender} == {MALE, FEMALE}:
        return tie._replace(relation="妻") if gender == MALE else turned("妻")
    if relation in _TURNED:
        return turned(_TURNED[relation])
    if tie.is_mutual or relation in _MUTUAL:
        return (tie if tie.person < tie.other else turned(tie.relation))._replace(is_mutual=True)
    return tie
