"""Reads the facts that a list has in with its names, as a search reads them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from renming.indexer.identifiers import SCHEMES
from renming.indexer.written import clan_in_brackets
from renming.record import JsonObject, Record
from renming.service.batches import in_lists
from renming.service.codes.tables import CodeTables
from renming.service.errors import InvalidError
from renming.service.matching.candidates import ListRow
from renming.service.records import rules
from renming.service.search.beside import taken_apart
from renming.service.search.interpreter import Interpreter
from renming.service.search.parts import Reading

_BATCH = 100
_A_BREAK = re.compile(r"[\s,，(（\[〔【:]")


def with_facts_apart(
    rows: Iterable[tuple[int, Record]],
    beside: Mapping[int, str],
    interpreter: Interpreter,
    tables: CodeTables,
) -> Iterator[ListRow]:
    """Each row, read anew if its name holds facts. `beside` has more words for some, by line."""
    for batch in map(dict, in_lists(rows, _BATCH)):
        worded = {
            line: f"{each['name']} {beside[line]}" if line in beside else each["name"]
            for line, each in batch.items()
            if line in beside or _may_hold_facts(each)
        }
        readings = interpreter.understood(list(worded.values()), tables)
        read = {line: ListRow(line, record) for line, record in batch.items()}
        for (line, text), reading in zip(worded.items(), readings, strict=True):
            with suppress(InvalidError):  # then it stays as it was written
                read[line] = _reread(read[line], text, reading)
        yield from read.values()


def _may_hold_facts(record: Record) -> bool:
    """Whether the name has a break in it, in a row that has no native place of its own."""
    name = record["name"]
    return (
        "native_place" not in record and bool(_A_BREAK.search(name)) and not clan_in_brackets(name)
    )


def _reread(row: ListRow, words: str, reading: Reading) -> ListRow:
    record = row.record
    name, beside, active = taken_apart(words, reading)
    if not name or name == words:
        return row
    if len(name) > len(record["name"]):  # a word that stood beside it was not understood
        name = record["name"]
    found: JsonObject = {}
    for property, text in reversed(beside):  # the first of each kind stands
        if property in SCHEMES:
            found["identifiers"] = [{"scheme": property, "value": text}]
        elif property == "place":
            found["native_place"] = {"original": text}
        elif property == "dynasty":
            found["dynasty"] = text
        else:
            found[property.removesuffix("_year")] = {"western": text}
    written = {key: each for key, each in record.items() if key not in ("surname", "forename")}
    return ListRow(row.line, rules.load(found | written | {"name": name}), active)
