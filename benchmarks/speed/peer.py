"""The peer: Datasette with datasette-reconcile, given every help that it can take."""

import json
import os
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from benchmarks.baselines import ALTERNATE_COLUMNS, fold, syllables
from benchmarks.speed.servers import running

PATH = "/people/names/-/reconcile"


@contextmanager
def datasette(program: str, people: Sequence[dict[str, str]]) -> Iterator[int]:
    """Its port. It serves an immutable database, with a full-text row for each form of a name."""
    with tempfile.TemporaryDirectory() as folder:
        database, metadata = Path(folder, "people.db"), Path(folder, "metadata.json")
        with closing(sqlite3.connect(database)) as connection, connection:
            connection.execute("create table names (id, name)")
            rows = ((person["CBDB ID"], form) for person in people for form in name_forms(person))
            connection.executemany("insert into names values (?, ?)", rows)
            connection.execute("create virtual table names_fts using fts5(name, content='names')")
            for command in ("rebuild", "optimize"):
                connection.execute("insert into names_fts(names_fts) values (?)", [command])
        plugin = {"id_field": "id", "name_field": "name", "fts_table": "names_fts"}
        tables = {"names": {"plugins": {"datasette-reconcile": plugin}}}
        metadata.write_text(json.dumps({"databases": {"people": {"tables": tables}}}))
        command = [program, "serve", "-i", str(database), "-m", str(metadata)]
        with running(command, "/-/versions.json", os.environ) as server:
            yield server.port


def name_forms(person: dict[str, str]) -> set[str]:
    """Both scripts, the forename, the surname with each alternate name, and pinyin."""
    name = person["姓名"]
    alternates = [
        each for column in ALTERNATE_COLUMNS for each in person[column].split("、") if each
    ]
    han = [name, name[1:], *alternates, *(name[0] + each for each in alternates)]
    surname, *forename = syllables(name)
    return {*han, *map(fold, han), f"{surname} {''.join(forename)}"}
