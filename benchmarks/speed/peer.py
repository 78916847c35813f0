"""Reconciling against Datasette with datasette-reconcile, given every help that it can take."""

import json
import os
import sqlite3
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from pypinyin import lazy_pinyin

from benchmarks.baselines import ALTERNATE_COLUMNS, fold
from benchmarks.speed.servers import Client, milliseconds, running

BATCH = 10  # as OpenRefine sends them
PATH = "/people/names/-/reconcile"
_FORM = "application/x-www-form-urlencoded"


class Reconciled(NamedTuple):
    per_second: float
    right: float  # the share with a right person first


def reconcile_all(
    client: Client, path: str, cases: Sequence[dict[str, str]], cbdb_id: Callable[[str], str]
) -> Reconciled:
    """Twice over; the first time is to warm it up."""
    batches = [cases[at : at + BATCH] for at in range(0, len(cases), BATCH)]
    forms = [
        urlencode(
            {
                "queries": json.dumps(
                    {f"q{n}": {"query": case["query"], "limit": 3} for n, case in enumerate(batch)}
                )
            }
        ).encode()
        for batch in batches
    ]
    answers = [json.loads(client.ask(path, form, _FORM)) for form in forms]
    seconds = sum(milliseconds(client.ask, path, form, _FORM) for form in forms) / 1000
    right = sum(
        cbdb_id(first["id"]) in case["fair_first_cbdb_ids"].split()
        for batch, answer in zip(batches, answers, strict=True)
        for n, case in enumerate(batch)
        for first in answer[f"q{n}"]["result"][:1]
    )
    return Reconciled(len(cases) / seconds, right / len(cases))


@contextmanager
def datasette(program: str, people: Sequence[dict[str, str]]) -> Iterator[Client]:
    """An immutable database with a row for each form of each name, under a full-text index."""
    with tempfile.TemporaryDirectory() as folder:
        database, metadata = Path(folder, "people.db"), Path(folder, "metadata.json")
        with closing(sqlite3.connect(database)) as connection, connection:
            connection.execute("create table names (id, name)")
            rows = ((person["CBDB ID"], form) for person in people for form in _forms(person))
            connection.executemany("insert into names values (?, ?)", rows)
            connection.execute("create virtual table names_fts using fts5(name, content='names')")
            for command in ("rebuild", "optimize"):
                connection.execute("insert into names_fts(names_fts) values (?)", [command])
        plugin = {"id_field": "id", "name_field": "name", "fts_table": "names_fts"}
        tables = {"names": {"plugins": {"datasette-reconcile": plugin}}}
        metadata.write_text(json.dumps({"databases": {"people": {"tables": tables}}}))
        command = [program, "serve", "-i", str(database), "-m", str(metadata)]
        with running(command, "/-/versions.json", os.environ) as server:
            yield Client(server.port)


def _forms(person: dict[str, str]) -> set[str]:
    """Both scripts, the forename, the surname with each alternate name, and pinyin."""
    name = person["姓名"]
    alternates = [
        each for column in ALTERNATE_COLUMNS for each in person[column].split("、") if each
    ]
    han = [name, name[1:], *alternates, *(name[0] + each for each in alternates)]
    surname, *forename = lazy_pinyin(name)
    return {*han, *map(fold, han), f"{surname} {''.join(forename)}"}
