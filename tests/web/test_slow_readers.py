"""What clients who do not read can hold of the real server."""

import socket
from contextlib import ExitStack
from http.client import HTTPResponse
from types import SimpleNamespace

import pytest
from flask import request

from benchmarks.waiting import wait_until
from renming.serving import server as serving
from renming.web import create_app, downloads
from renming.web.streaming import PIECE
from tests.support import PATIENCE_SECONDS, serving_as_deployed

MB = 2**20


@pytest.fixture
def site(demo, tmp_path, monkeypatch):
    """Its exports, and the answer at /large, have as many bytes as `?bytes=` says."""
    made = SimpleNamespace(pieces=[], downloads=[], answers=[])

    def download(identity, selection, file, options):
        for _ in range(request.args.get("bytes", type=int) // PIECE):
            made.pieces.append(file.write(b"a" * PIECE))
        made.downloads.append(request.url)

    def large():
        made.answers.append(request.url)
        return b"a" * request.args.get("bytes", type=int)

    monkeypatch.setattr(demo.exports, "download", download)
    monkeypatch.setattr(serving, "LONGEST_STALL_SECONDS", PATIENCE_SECONDS)
    app = create_app(demo, tmp_path)
    app.add_url_rule("/large", view_func=large)

    def ask(*paths, version="1.1"):
        """Sends all the requests at once, on a connection with little room for their answers."""
        client = clients.enter_context(socket.socket())
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, PIECE)
        client.settimeout(PATIENCE_SECONDS)
        client.connect(address)
        requests = (f"GET {each} HTTP/{version}\r\nHost: site\r\n\r\n" for each in paths)
        client.sendall("".join(requests).encode())
        return client

    def answer(path, **options):
        """Only its headers have been read. Closing it closes the connection."""
        with ask(path, **options) as client:
            response = clients.enter_context(HTTPResponse(client))
        response.begin()
        return response

    def unsent():
        return [each.unsent for each in list(server.active_channels.values()) if each.unsent]

    with serving_as_deployed(app, demo.settings) as (server, address), ExitStack() as clients:
        yield SimpleNamespace(ask=ask, answer=answer, unsent=unsent, made=made)


def fill_the_places(site, size):
    unread = [
        site.answer(f"/api/export?bytes={size}") for _ in range(downloads.PLACES_FOR_THE_PUBLIC)
    ]
    assert {each.status for each in unread} == {200}
    return unread


def has_a_place(site):
    with site.answer("/api/export?bytes=0") as answer:
        return answer.status == 200


@pytest.mark.parametrize("ending", ["read", "close"])
def test_a_download_that_has_been_made_keeps_its_place_until_it_has_gone(site, ending):
    unread = fill_the_places(site, MB)
    wait_until(lambda: len(site.made.downloads) == len(unread))
    assert not has_a_place(site)
    getattr(unread[0], ending)()
    wait_until(lambda: has_a_place(site))


def test_a_download_is_made_only_as_fast_as_it_is_read(site):
    unread = fill_the_places(site, 32 * MB)
    wait_until(lambda: sum(each > MB for each in site.unsent()) == len(unread))
    assert site.answer("/persons/1").status == 200
    assert sum(site.made.pieces) < 2 * MB * len(unread)
    assert len(unread[0].read()) == 32 * MB


def test_a_client_who_stalls_is_dropped_and_cannot_take_that_for_the_end(site, monkeypatch):
    stalled = site.answer(f"/api/export?bytes={32 * MB}", version="1.0")
    wait_until(lambda: sum(site.unsent()) > MB)
    monkeypatch.setattr(serving, "LONGEST_STALL_SECONDS", 0)
    wait_until(lambda: not site.unsent())
    with pytest.raises(ConnectionResetError):
        stalled.read()


def test_those_who_are_dropped_give_up_their_places(site, monkeypatch):
    fill_the_places(site, 32 * MB)
    assert not has_a_place(site)
    monkeypatch.setattr(serving, "LONGEST_STALL_SECONDS", 0)
    wait_until(lambda: has_a_place(site))


def test_requests_sent_ahead_hold_one_answer_and_no_thread_and_are_all_answered(site):
    clients = [site.ask(*[f"/large?bytes={2 * MB}"] * 5) for _ in range(30)]
    wait_until(lambda: len(site.unsent()) == len(clients))
    assert site.answer("/persons/1").status == 200
    assert len(site.made.answers) == len(clients)
    with clients[0].makefile("rb") as answers:
        for _ in range(5):
            assert answers.readline() == b"HTTP/1.1 200 OK\r\n"
            while answers.readline().strip():
                pass
            assert answers.read(2 * MB) == b"a" * 2 * MB


def test_when_too_much_waits_the_largest_answers_go(site, monkeypatch):
    large, small, middling = (site.answer(f"/large?bytes={size * MB}") for size in (8, 2, 4))
    wait_until(lambda: sum(each > MB for each in site.unsent()) == 3)
    monkeypatch.setattr(serving, "MOST_UNSENT", 3 * MB)
    wait_until(lambda: len(site.unsent()) == 2)
    assert (len(small.read()), len(middling.read())) == (2 * MB, 4 * MB)
    with pytest.raises(ConnectionResetError):
        large.read()
