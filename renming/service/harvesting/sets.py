"""OAI-PMH's sets: the people of each source and of each dynasty."""

import re
from collections.abc import Iterator
from functools import lru_cache

from renming.record import Record
from renming.service.codes.tables import CodeTables
from renming.service.records.rules import code_key

_TABLES = {"source": "主要資料來源 Any source", "dynasty": "朝代 Any dynasty"}
_BEYOND_A_SPEC = re.compile("[^A-Za-z0-9]")


def all_sets(tables: CodeTables) -> Iterator[tuple[str, str]]:
    """Each set's spec and name."""
    for table, name in _TABLES.items():
        yield table, name
        for code in tables[table]:
            names = dict.fromkeys(filter(None, (code.label or code.value, code.english)))
            yield _spec(table, code.value), " ".join(names)


def sets_of(record: Record) -> list[str]:
    sources = [_spec("source", each) for each in record.get("sources", ())]
    return [*sources, _spec("dynasty", record["dynasty"])] if record.get("dynasty") else sources


def codes_in(spec: str, tables: CodeTables) -> list[str]:
    """The keys of the codes that put a person in a set. A renamed code's old spec still serves."""
    table = spec.partition(":")[0]
    codes = tables[table] if table in _TABLES else ()
    spellings = ((code.value, *code.formerly) for code in codes)
    chosen = (e for e in spellings if spec == table or spec in (_spec(table, name) for name in e))
    return [code_key(table, name) for names in chosen for name in names]


@lru_cache(maxsize=1000)
def _spec(table: str, value: str) -> str:
    """A spec must be ASCII, so 宋 is written by its code point, as `dynasty:~5B8B`."""
    return f"{table}:" + _BEYOND_A_SPEC.sub(lambda found: f"~{ord(found[0]):04X}", value)
