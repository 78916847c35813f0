"""A program written against the first release. It is never changed: each release must run it.

It takes the address of a site and a folder to write in. The environment names the site's
catalogue, which is the recorded one.
"""

import io
import json
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from renming.config.settings import load_settings
from renming.indexer.characters import fold
from renming.indexer.dates import convert
from renming.service.access import OPERATOR
from renming.service.catalogue import open_catalogue
from renming.service.errors import DeletedError, DuplicateError, NotFoundError, StaleError
from renming.service.exchange.exporting import ExportOptions
from renming.service.exchange.importing import ImportOptions
from renming.service.exchange.log import State, Undone
from renming.service.records.person import Action
from renming.service.search.request import search_request

site, folder = sys.argv[1], Path(sys.argv[2])
PLACE = {"native_place": {"original": "[不詳]"}}


def command(*words, status=0):
    done = subprocess.run([sys.executable, "-m", "renming", *map(str, words)], capture_output=True)
    assert done.returncode == status, (words, done.stderr.decode())
    return done.stdout.decode()


def ask(method, path, body=None, **headers):
    data = body if isinstance(body, bytes | None) else json.dumps(body).encode()
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    try:
        answer = build_opener(ProxyHandler({})).open(
            Request(site + path, data, named, method=method)
        )
    except HTTPError as refusal:
        answer = refusal
    with answer:
        return answer.status, json.loads(answer.read() or "null"), answer.headers


def raises(kind, work, *arguments):
    try:
        work(*arguments)
    except kind:
        return True
    return False


def through_commands():
    assert json.loads(command("search", "Tseng Kuo-fan", "--json"))["hits"][0]["name"] == "曾國藩"
    (folder / "people.csv").write_text("姓名,字,朝代\n柳宗元,子厚,唐\n", "utf-8")
    command("import", folder / "people.csv", "--on-duplicate", "skip")
    id, _, state, added, *_ = command("imports", "list").splitlines()[0].split("\t")
    assert (state, added) == ("done", "1")
    assert json.loads(command("export", "--format", "jsonl", "-q", "柳子厚"))["name"] == "柳宗元"
    command("backup", folder / "all.gz")
    command("imports", "undo", id)
    command("backup", folder / "all.gz")
    command("restore", folder / "all.gz", status=1)
    command("reindex")
    assert "EX-3" in command("collection", "dump", "9001")
    return command("staff", "token", "cataloger").strip()


def through_routes(token):
    staff = {"Authorization": f"Bearer {token}"}
    assert ask("GET", "/health")[:2] == (200, {"status": "ok"})
    assert ask("POST", "/api/persons", {"name": "韓愈", **PLACE})[0] == 401
    status, person, headers = ask("POST", "/api/persons", {"name": "韓愈", **PLACE}, **staff)
    address, seen = f"/api/persons/{person['id']}", {"If_Match": headers["ETag"], **staff}
    assert status == 201
    assert ask("PUT", address, person | {"dynasty": "唐"}, **seen)[1]["revision"] == 2
    assert ask("DELETE", address, **seen)[0] == 412
    assert "dynasty" not in ask("POST", f"{address}/restore", {"revision": 1}, **staff)[1]
    assert ask("GET", "/api/persons?" + urlencode({"q": "han yu"}))[1]["hits"][0]["name"] == "韓愈"
    queries = urlencode({"queries": json.dumps({"a": {"query": "曾國藩"}})}).encode()
    assert ask("POST", "/reconcile", queries)[1]["a"]["result"][0]["name"] == "曾國藩"
    assert ask("GET", "/reconcile")[1]["view"]["url"] == site + "/persons/{{id}}"
    item = {"If_Match": ask("GET", "/api/items/4")[2]["ETag"], **staff}
    assert [ask(method, "/api/items/4", **item)[0] for method in ("DELETE", "GET")] == [204, 404]


def through_python():
    assert (fold("國"), convert("康熙五十年八月十三日").candidates[0].years.first) == ("国", 1711)
    with open_catalogue(load_settings()) as catalogue:
        hit = catalogue.search.search(search_request({"q": "劉伯溫"}))["hits"][0]
        person = catalogue.records.get(hit["id"])
        assert [each.action for each in person.updates] == [Action.EDITED] * 2
        assert raises(DuplicateError, catalogue.editing.create, OPERATOR, person.record)
        assert raises(StaleError, catalogue.editing.delete, OPERATOR, person.id, 1)
        assert raises(DeletedError, catalogue.records.get, 3)
        assert raises(NotFoundError, catalogue.items.get, 2)
        assert [each.by for each in catalogue.items.get(1).stamps][1:] == ["cataloger"] * 2

        job = catalogue.imports.start(OPERATOR, "names", ImportOptions(False, False, "add"))
        content = io.BufferedReader(io.BytesIO("姓名\n白居易\n".encode()))
        assert (list(catalogue.imports.run(job, content)), job.tally.added) == ([], 1)
        assert catalogue.imports.get(OPERATOR, job.id).state is State.DONE
        assert catalogue.imports.undo(OPERATOR, job.id) == Undone(1, 0, [])

        assert catalogue.exports.write([person], io.BytesIO(), ExportOptions("marcxml")) == 1
        assert catalogue.backups.take(folder / "again.gz")["people"] > 100
        with (folder / "again.gz").open("rb") as file:
            assert catalogue.backups.restore(file, replace=True).exists()


through_routes(through_commands())
through_python()
print("It all works.")
