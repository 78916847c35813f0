"""Reading goes on when the disk is full, and /health says that it is."""

import errno
import os
import sqlite3
import tempfile
from dataclasses import replace
from types import SimpleNamespace

import pytest
from filelock import FileLock

from renming.service.catalogue import Catalogue
from renming.serving.workers import _scratch_folder
from renming.web import create_app, limits

FAR = {"REMOTE_ADDR": "192.0.2.1"}


def no_room(*_, **__):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.fixture
def full_disk(monkeypatch):
    """No file can be made, and a database in a file cannot grow. Undone with `undo()`."""
    connect = sqlite3.connect

    def connect_without_room(file, **options):
        connection = connect(file, **options)
        if file != ":memory:":
            connection.execute("PRAGMA max_page_count = 1")
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", connect_without_room)
        patch.setattr(tempfile, "TemporaryFile", no_room)
        patch.setattr(FileLock, "acquire", no_room)
        yield patch


def site_on(demo, folder, **settings):
    settings = replace(demo.settings, **settings)
    return create_app(Catalogue(settings, demo.store), folder).test_client()


def test_reading_goes_on_within_the_allowance(demo, tmp_path, full_disk, monkeypatch, caplog):
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: 0))
    client = site_on(demo, tmp_path, requests_per_minute=3)
    paths = ("/", "/persons/1", "/api/export", "/")
    answers = [client.get(each, environ_base=FAR, buffered=True) for each in paths]
    assert [each.status_code for each in answers] == [200, 200, 200, 429]
    assert caplog.text.count("database or disk is full") == 1


def test_workers_count_together_again_once_there_is_room(tmp_path, full_disk):
    first, second = (limits.RequestAllowance(1, tmp_path / "requests") for _ in range(2))
    assert [first.take("a", 0), second.take("a", 0)] == [0, 0]
    full_disk.undo()
    assert [first.take("b", 0), second.take("b", 0)] == [0, 60]


def test_a_file_that_fills_in_use_loses_no_request(tmp_path):
    allowance = limits.RequestAllowance(1, tmp_path / "requests")
    assert not allowance.is_file_failing(0)
    allowance._shared.execute("PRAGMA max_page_count = 1")  # that is, as many as it has
    assert {allowance.take(f"client {at}", 0) for at in range(1000)} == {0}
    assert allowance.take("client 999", 0) == 60


def test_health_names_each_fault_while_it_lasts(demo, tmp_path, full_disk):
    client = site_on(demo, tmp_path, elasticsearch_url="http://cluster.example")
    faults = {"status": "degraded", "home": "full", "request_counter": "unshared"}
    assert client.get("/health").json == faults
    full_disk.undo()
    assert client.get("/health").json == {"status": "ok"}


def test_health_does_not_wait_for_a_private_node_on_a_full_disk(demo, tmp_path, full_disk):
    answer = site_on(demo, tmp_path).get("/health")
    assert (answer.status_code, "RENMING_HOME is full" in answer.json["message"]) == (503, True)


def test_what_needs_the_disk_is_refused_with_the_cause(client, full_disk):
    answer = client.get("/api/export?format=gexf", buffered=True)
    assert (answer.status_code, "disk is full" in answer.json["message"]) == (503, True)


def test_another_failure_of_the_system_is_not_taken_for_a_full_disk(client, demo, monkeypatch):
    monkeypatch.setattr(demo.exports, "download", lambda *_: os.close(-1))
    assert client.get("/api/export").status_code == 500


def test_a_site_can_start_in_a_full_home_and_with_no_room_anywhere(tmp_path, full_disk):
    with _scratch_folder(tmp_path) as folder:
        assert not folder.startswith(str(tmp_path))
    full_disk.setattr(tempfile, "mkdtemp", no_room)
    with _scratch_folder(tmp_path) as folder:
        assert folder is None
