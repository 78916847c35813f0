"""Short ways to fill, ask and serve a catalogue."""

import io
import json
import socket
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

from click.testing import CliRunner
from waitress import wasyncore
from werkzeug.serving import make_server

from benchmarks.waiting import wait_until
from renming.cli import main
from renming.service.access import OPERATOR, Identity, Role
from renming.service.exchange.imports.loading import ImportOptions
from renming.service.records.item import Collection
from renming.service.search.request import search_request
from renming.serving.server import create_server

ADMIN = Identity("admin", "Admin", Role.ADMIN)
CATALOGER = Identity("cataloger", "Cataloger", Role.CATALOGER)
VIEWER = Identity("viewer", "Viewer", Role.VIEWER)

# How long a test waits for what is sure to come. A busy machine is no failure.
PATIENCE_SECONDS = 120


def record(name, **more):
    """The least that can be entered."""
    return {"name": name, "native_place": {"original": "[不詳]"}, **more}


def import_bytes(catalogue, content, **options):
    """Returns the tally and the remarks."""
    job = catalogue.imports.start(OPERATOR, "people", ImportOptions(**options))
    remarks = list(catalogue.imports.run(job, io.BufferedReader(io.BytesIO(content))))
    return job.tally, remarks


def uploaded(catalogue, content):
    """Import as the upload page does, and wait for the end. Returns the upload's token."""
    token = catalogue.uploads.receive(OPERATOR, "people.csv", io.BytesIO(content))
    id = catalogue.uploads.start(OPERATOR, token, ImportOptions(), "")
    wait_until(lambda: catalogue.imports.get(OPERATOR, id).state != "running")
    return token


def add(catalogue, *people):
    """Import records, or bare names, duplicates too. They get serials in order."""
    records = [{"name": each} if isinstance(each, str) else each for each in people]
    content = "\n".join(map(json.dumps, records)).encode()
    tally, remarks = import_bytes(catalogue, content, on_duplicate="add")
    assert tally.added == len(people), remarks


def load_items(catalogue, *items, key="1001", type="document"):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "items.jsonl").write_text("\n".join(map(json.dumps, items)))
        collection = Collection(key, f"Collection {key}", type, [])
        return catalogue.collections.load(OPERATOR, Path(folder), collection, print)


def search(catalogue, q="", **parameters):
    return catalogue.search.search(search_request({"q": q, **parameters}))


def names(answer):
    return [hit["name"] for hit in answer["hits"]]


def variables(catalogue):
    """The environment that points a command at this catalogue."""
    settings = catalogue.settings
    return {
        "RENMING_HOME": str(settings.home),
        "RENMING_INDEX_PREFIX": settings.index_prefix,
        "RENMING_BACKUP_FOLDER": str(settings.backup_folder or ""),
        "RENMING_ELASTICSEARCH_TIMEOUT": str(settings.elasticsearch_timeout),
    }


def run(catalogue, *arguments, **options):
    """Run a `renming` command in this process."""
    runner = CliRunner(env=variables(catalogue), catch_exceptions=False)
    return runner.invoke(main, [str(argument) for argument in arguments], **options)


@contextmanager
def serving_as_deployed(app, settings):
    """Yields the site's own server, with its few threads, and the address that it listens at."""
    listener = socket.create_server(("127.0.0.1", 0))
    server = create_server(app, listener, settings)
    loop = threading.Thread(target=server.run)
    loop.start()
    try:
        yield server, listener.getsockname()
        wait_until(lambda: not server.active_channels)
    finally:
        server.task_dispatcher.shutdown(timeout=PATIENCE_SECONDS)
        server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
        loop.join()


@contextmanager
def serving(app):
    """Yields the address at which a browser finds the app."""
    server = make_server("127.0.0.1", 0, app, threaded=True)
    thread = threading.Thread(target=server.serve_forever)
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        thread.join()
        server.server_close()
