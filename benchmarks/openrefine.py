"""How many Ming graduates a real OpenRefine links to the CBDB people, and how many wrongly.

python -m benchmarks.openrefine DATA [--prefix LOADED]
"""

import argparse
import csv
import io
import json
import os
import random
import signal
import socket
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlencode, urlsplit

import urllib3
from werkzeug.serving import make_server

from benchmarks.workbench import CBDB, load_file, print_table, read_csv, scratch_catalogue
from renming.config.settings import load_settings
from renming.service.catalogue import Catalogue, open_catalogue
from renming.web import create_app

SEED, NAMES = 1, 200
_PATIENCE_SECONDS = 240
_LIFE = {"dynasty": "dynasty", "birth_year": "birth_year", "native_place": "place"}
# For each run, the columns that are sent and the property of each.
RUNS = {
    "name alone": {},
    "with dynasty, birth year and place": _LIFE,
    "with those, 字 and 號": _LIFE | {"zi": "zi", "hao": "hao"},
}
Case = dict[str, str]


class OpenRefine:
    def __init__(self, address: str) -> None:
        self._commands = f"{address}/command/core"
        self._http = urllib3.PoolManager(retries=False)

    def get(self, command: str, **query: str) -> Any:
        return self._http.request("GET", f"{self._commands}/{command}", fields=query).json()

    def post(self, command: str, project: str, **fields: Any) -> urllib3.BaseHTTPResponse:
        query = urlencode({"project": project, "csrf_token": self.get("get-csrf-token")["token"]})
        address, uploads = f"{self._commands}/{command}?{query}", "upload" in command
        return self._http.request("POST", address, fields=fields, encode_multipart=uploads)

    def new_project(self, cases: list[Case]) -> str:
        table = io.StringIO()
        writer = csv.DictWriter(table, cases[0])
        writer.writeheader()
        writer.writerows(cases)
        fields = {
            "project-file": ("names.csv", table.getvalue().encode()),
            "format": "text/line-based/*sv",
            "options": json.dumps({"encoding": "UTF-8", "separator": ","}),
        }
        created = self.post("create-project-from-upload", "", **fields)
        return parse_qs(urlsplit(created.headers["Location"]).query)["project"][0]

    def reconcile(self, cases: list[Case], service: str, columns: dict[str, str]) -> list[Any]:
        """What OpenRefine holds about each name afterwards."""
        project = self.new_project(cases)
        manifest = self._http.request("GET", service).json()
        config = {
            "mode": "standard-service",
            "service": service,
            "identifierSpace": manifest["identifierSpace"],
            "schemaSpace": manifest["schemaSpace"],
            "type": manifest["defaultTypes"][0],
            "autoMatch": True,
            "columnDetails": [
                {"column": column, "propertyName": id, "propertyID": id}
                for column, id in columns.items()
            ],
        }
        fields = {"columnName": "name", "config": json.dumps(config), "engine": "{}"}
        if (started := self.post("reconcile", project, **fields).json())["code"] == "error":
            raise SystemExit(f"OpenRefine refused: {started}")
        for _ in _patiently("finish reconciling"):
            if not self.get("get-processes", project=project)["processes"]:
                break
        answer = self.get("get-rows", project=project, start="0", limit=str(len(cases)))
        return [answer["pool"]["recons"][str(row["cells"][0]["r"])] for row in answer["rows"]]


def _patiently(goal: str) -> Iterator[None]:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < deadline:
        time.sleep(0.5)
        yield
    raise SystemExit(f"OpenRefine did not {goal} in {_PATIENCE_SECONDS} seconds.")


@contextmanager
def running_openrefine() -> Iterator[OpenRefine]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        command = ["openrefine", "-i", "127.0.0.1", "-p", str(port), "-d", folder]
        command += ["-x", "refine.headless=true"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True) as server:
            try:
                refine = OpenRefine(f"http://127.0.0.1:{port}")
                for _ in _patiently("start"):
                    with suppress(urllib3.exceptions.HTTPError, ValueError):
                        print("OpenRefine", refine.get("get-version")["full_version"])
                        break
                yield refine
            finally:
                os.killpg(server.pid, signal.SIGKILL)  # its workspace is thrown away


@contextmanager
def serving(catalogue: Catalogue) -> Iterator[str]:
    server = make_server("127.0.0.1", 0, create_app(catalogue), threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}/reconcile"
    finally:
        server.shutdown()


def tally(catalogue: Catalogue, cases: list[Case], cells: list[Any]) -> list[int]:
    def is_right(case: Case, candidate: dict[str, Any]) -> bool:
        identifiers = catalogue.records.get(int(candidate["id"])).record.get("identifiers", ())
        return {"scheme": "cbdb", "value": case["same_as_cbdb_id"]} in identifiers

    pairs = list(zip(cases, cells, strict=True))
    linked = [is_right(case, cell["m"]) for case, cell in pairs if cell.get("m")]
    offered = [is_right(case, c["c"][0]) for case, c in pairs if not c.get("m") and c.get("c")]
    return [len(linked), linked.count(False), sum(offered)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data sets")
    parser.add_argument("--prefix", help="an index prefix that holds the CBDB people already")
    arguments = parser.parse_args()
    cases = random.Random(SEED).sample(read_csv(arguments.data / "checks/duplicates.csv"), NAMES)
    with ExitStack() as stack:
        if arguments.prefix:
            settings = replace(load_settings(), index_prefix=arguments.prefix)
            catalogue = stack.enter_context(open_catalogue(settings))
        else:
            catalogue = stack.enter_context(scratch_catalogue())
            load_file(catalogue, arguments.data / CBDB)
        service = stack.enter_context(serving(catalogue))
        refine = stack.enter_context(running_openrefine())
        held = sum(bool(case["same_as_cbdb_id"]) for case in cases)
        print_table(
            f"{NAMES} names, {held} of them among the catalogue's {catalogue.records.count():,}",
            ["sent", "linked", "of those, wrongly", "not linked, right one first"],
            (
                [name, *tally(catalogue, cases, refine.reconcile(cases, service, columns))]
                for name, columns in RUNS.items()
            ),
        )


if __name__ == "__main__":
    main()
