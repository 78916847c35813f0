"""Each command that is killed: what it starts from, and what must hold half-way and at the end."""

import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.workbench import load_records
from renming.config.settings import load_settings
from renming.indexer.characters import fold
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue, open_backups, open_catalogue
from renming.service.errors import LostError
from renming.service.records.item import TextSearch
from renming.service.records.tie import ties_in
from renming.service.store.first_ties import FIRST_WITH_TIES
from renming.service.store.lifecycle.migrations import FORMAT_VERSION, migrated
from renming.service.store.people import from_source
from renming.service.store.ties import TIE_DERIVATION, to_source
from renming.service.upkeep.backup_file import format_of, read_backup
from tests.releases.installing import FIRST, formats, install, remove

Documents = dict[tuple[str, str], dict[str, Any]]
# No two are variants of one character, or two people would have one name.
_CHARACTERS = [each for each in map(chr, range(0x4E00, 0x5400)) if fold(each) == each]


def chain(count: int, surname: str = "王") -> list[dict[str, Any]]:
    """Made-up people. Each links to the next, and the last to the first."""

    def name(id: int) -> str:
        return surname + _CHARACTERS[id // 100] + _CHARACTERS[-1 - id % 100]

    def person(id: int, next_id: int) -> dict[str, Any]:
        link = {"name": name(next_id), "relation": "子", "person_id": next_id}
        return {"id": id, "name": name(id), "relations": [link]}

    return [person(id, id % count + 1) for id in range(1, count + 1)]


def broken_chain(catalogue: Catalogue, count: int, held_before: int = 0) -> Iterator[str]:
    everyone = catalogue.exports.everyone()
    people = {each.id: each.record for each in everyone if each.id > held_before}
    if not len(people) == len({each["name"] for each in people.values()}) == count:
        yield f"{len(people)} people where the file has {count}"
    links = [each.get("relations", [{"name": ""}])[0] for each in people.values()]
    if lost := sum(people.get(e.get("person_id"), {}).get("name") != e["name"] for e in links):
        yield f"{lost} links are missing or wrong"


class Trial:
    """Has a catalogue of its own."""

    name: str
    arguments: list[object]

    def __init__(self, variables: dict[str, str], home: Path, number: int, people: int) -> None:
        self.number, self.people, self.is_done = number, people, False
        self.variables = variables | {"RENMING_INDEX_PREFIX": f"{self.name}-{number}"}
        self.settings, self.file = load_settings(self.variables), home / f"{self.name}.in"
        self.set_up()

    def set_up(self) -> None:
        raise NotImplementedError

    def audit_halfway(self) -> Iterator[str]:
        raise NotImplementedError

    def audit_end(self) -> Iterator[str]:
        raise NotImplementedError

    def stored(self) -> Documents:
        path = self.file.with_suffix(".out")
        with open_backups(self.settings) as backups:
            backups.take(path, replace=True)
        return _documents(path)


class Import(Trial):
    name = "import"

    def set_up(self) -> None:
        self.file.write_text("\n".join(map(json.dumps, chain(self.people))))
        self.arguments = ["import", self.file, "--on-duplicate", ("report", "add")[self.number % 2]]
        with open_catalogue(self.settings):
            pass

    def audit_halfway(self) -> Iterator[str]:
        """It may have finished, and been killed on its way out. Then it is not run again."""
        with open_catalogue(self.settings) as catalogue:
            self.is_done = any(
                (each.file, each.state) == (self.file.name, "done")
                for each in catalogue.imports.recent(OPERATOR)
            )
            names = [each.record["name"] for each in catalogue.exports.everyone()]
        if len(names) != len(set(names)):
            yield "someone was saved twice"

    def audit_end(self) -> Iterator[str]:
        with open_catalogue(self.settings) as catalogue:
            yield from broken_chain(catalogue, self.people)
            entries = catalogue.imports.recent(OPERATOR)
        if (added := sum(each.tally.added for each in entries)) != self.people:
            yield f"the log says that {added} were added"
        if any(each.state == "running" and each.tally.added for each in entries):
            yield "the log says that one is running"


class Merge(Import):
    """Of a file that is mostly new, and whose doubtful rows would seem surer the second time."""

    name = "merging-import"

    def set_up(self) -> None:
        rows = chain(self.people)
        born = {"birth": {"western": "1811"}}  # without which they would pass for strangers
        namesakes = [{"name": each["name"]} | born for each in chain(self.people, "李")[::100]]
        for at, each in enumerate(namesakes):
            rows.insert(at * 101, each | {"specialties": ["待查"]})
        self.file.write_text("\n".join(map(json.dumps, rows)))
        self.arguments = ["import", self.file, "--on-duplicate", "merge"]
        self._doubtful = len(namesakes)
        with open_catalogue(self.settings) as catalogue:
            load_records(catalogue, namesakes)

    def audit_end(self) -> Iterator[str]:
        with open_catalogue(self.settings) as catalogue:
            imports = (each.id for each in catalogue.imports.recent(OPERATOR))
            waiting = sum(catalogue.waiting.rows(OPERATOR, id)[0] for id in imports)
            if waiting != self._doubtful:
                yield f"{waiting} rows wait, where a whole run leaves {self._doubtful}"
            yield from broken_chain(catalogue, self.people, held_before=self._doubtful)


class Restore(Trial):
    """Over another catalogue, or every other time in place of a lost one."""

    name = "restore"

    def set_up(self) -> None:
        self.arguments = ["restore", self.file, "--replace"]
        with open_catalogue(self.settings) as catalogue:
            load_records(catalogue, chain(self.people // 10, "李"))
            if not self.file.exists():
                load_records(catalogue, chain(self.people))
                catalogue.backups.take(self.file)
        self._before: Documents | None = self.stored()
        if self.number % 2:
            remove(self.settings)
            self._before = None

    def audit_halfway(self) -> Iterator[str]:
        try:
            stored = self.stored()
        except LostError:
            stored = None
        if stored not in (self._before, _documents(self.file)):
            yield "the catalogue is neither as it was nor as the backup has it"

    def audit_end(self) -> Iterator[str]:
        if self.stored() != _documents(self.file):
            yield "the catalogue is not what the backup holds"


class Migration(Trial):
    name = "migration"

    def set_up(self) -> None:
        def more(index: str, documents: dict[str, Any]) -> dict[str, Any]:
            ids = range(1001, 1001 + self.people) if index == "people" else ()
            return {str(id): documents[str(id % 100 + 1)] | {"id": id} for id in ids}

        self.arguments = ["search", "劉基"]
        install(FIRST, self.settings, more)
        self._before = self.stored()

    def audit_halfway(self) -> Iterator[str]:
        if len(found := formats(self.settings)) > 1:
            yield f"the indices are in the formats {found}"
        if self.stored() != self._before:
            yield "something stored has changed"

    def audit_end(self) -> Iterator[str]:
        if formats(self.settings) != {FORMAT_VERSION} or self.stored() != self._before:
            yield "it is not migrated whole"
        backups = (self.settings.home / "backups").glob(f"{self.settings.index_prefix}-*.gz")
        if [_documents(each) for each in backups] != [self._before]:
            yield "there is not just one backup of what was there before"


KINDS = (Import, Merge, Restore, Migration)


def _documents(path: Path) -> Documents:
    """As the present format has them, so that a migration may be compared with what it had."""
    file = io.BytesIO(path.read_bytes())
    format = format_of(file)
    sources = {
        (index, id): migrated(index, id, each, format) for index, id, each in read_backup(file)
    }
    if format < FIRST_WITH_TIES:
        everyone = [from_source(each) for (index, _), each in sources.items() if index == "people"]
        for id, tie in (each for person in everyone for each in ties_in(person).items()):
            sources["ties", id] = TIE_DERIVATION.essence(to_source(tie))
    for (index, _), each in sources.items():
        if index == "items" and "mentions" in each:  # what an earlier format left unsaid
            each.setdefault("text_search", TextSearch.PENDING)
            each["mentions"] = [{"spans": [], "ruling": None} | e for e in each["mentions"]]
    # Empty values are not stored, format 1 derived `imports`, a stored item has no mark, and a
    # person's ties are counted afterwards, which moves the time that an earlier format lacks.
    passing = ("imports", "old_lettering", "ties", "modified")
    return {
        key: {name: value for name, value in source.items() if value and name not in passing}
        for key, source in sources.items()
    }
