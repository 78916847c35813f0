"""All that a catalogue holds at one moment, and where each fact is in it.

A fact is a text that was made up for one use, so it can be sought in any field of any record.
"""

import json
from dataclasses import dataclass

from renming.service.store.documents.clauses import EVERYTHING
from tests.support import CATALOGER


def text_of(value):
    return json.dumps(value, ensure_ascii=False)


def _mirrored(catalogue):
    catalogue.store.people.ripples.spread_all()  # as the site's job would
    people = list(catalogue.store.people.matching(EVERYTHING))
    return {
        each.id: (each.modified, each.record if each.is_live else (each.status, each.merged_into))
        for each in catalogue.records.all_with_links_followed(people)
    }


@dataclass
class World:
    people: dict  # by serial, whatever their status
    rows: dict  # the records of the rows that wait, by import and line
    ties: dict  # by id, as they are stored
    circles: set  # each live person with another and a tie between them, as they are read
    mirrored: dict  # by serial: the time of last change, and what a mirror would take

    @classmethod
    def of(cls, catalogue):
        store = catalogue.store
        serials = store.state.get("serial")
        people = store.people.get_many(range(1, serials.source["last"] + 1 if serials else 0))
        store.pairs.refresh()
        waiting = store.pairs.search({"query": {"term": {"kind": "waiting"}}, "size": 1000})
        rows = {
            (id, row.line): row.record
            for id in {hit["_source"]["import"] for hit in waiting["hits"]["hits"]}
            for row in catalogue.waiting.rows(CATALOGER, id, size=100)[1]
        }
        store.ties.index.refresh()
        store.people.index.refresh()
        ties = {each.id: each for each in store.ties.matching(EVERYTHING)}
        contacts = catalogue.circles.of_each([id for id, each in people.items() if each.is_live])
        circles = {
            (e.person, e.other, id) for circle in contacts.values() for e in circle for id in e.ties
        }
        return cls(people, rows, ties, circles, _mirrored(catalogue))

    @property
    def live(self):
        return {id: each for id, each in self.people.items() if each.is_live}

    def survivor(self, id):
        while self.people[id].status == "merged":
            id = self.people[id].merged_into
        return id

    def ties_outside_records(self):
        return {id: each for id, each in self.ties.items() if not each.in_record}

    def holders(self, facts):
        """For each fact, the live people who have it."""
        texts = {id: text_of(each.record) for id, each in self.live.items()}
        return {fact: {id for id, text in texts.items() if fact in text} for fact in facts}

    def waiting(self, facts):
        text = text_of(list(self.rows.values()))
        return {fact for fact in facts if fact in text}

    def as_read(self):
        """What an undo must bring back: the records, and not their histories."""
        ties = {(a, b, text_of(self.ties[id].facts)) for a, b, id in self.circles}
        return {id: each.record for id, each in self.live.items()}, self.rows, ties
