"""The connection to the private node, against a server that says exactly what it is told to."""

import socket
import threading
from contextlib import closing, contextmanager

import pytest
from elastic_transport import ConnectionError, ConnectionTimeout, HttpHeaders, NodeConfig

from renming.service.store.loopback import LoopbackNode

OK = b"HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n{}"
CHUNKED = b"HTTP/1.1 404 No\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n[\r\n2\r\n1]\r\n0\r\n\r\n"


@contextmanager
def answering(*conversations, pieces=1 << 20):
    """One conversation for each connection: the answers to give before hanging up."""
    heard, hung_up = [], threading.Semaphore(0)

    def serve():
        for answers in conversations:
            with listener.accept()[0] as connection:
                for answer in answers:
                    heard.append(connection.recv(1 << 16))
                    for at in range(0, len(answer), pieces):
                        connection.sendall(answer[at : at + pieces])
            hung_up.release()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(10)
        thread = threading.Thread(target=serve)
        thread.start()
        with closing(LoopbackNode(NodeConfig("http", *listener.getsockname()))) as node:
            yield node, heard, hung_up
        thread.join()


@pytest.mark.parametrize("pieces", [1, 1000])
def test_requests_share_a_connection_and_answers_are_read_whole(pieces):
    with answering([OK, CHUNKED], pieces=pieces) as (node, heard, _):
        first = node.perform_request("POST", "/a?b", "王".encode(), HttpHeaders({"x-y": "z"}))
        second = node.perform_request("GET", "/c")
    assert (first.meta.status, first.meta.mimetype, first.body) == (200, "application/json", b"{}")
    assert (second.meta.status, second.body) == (404, b"[1]")
    assert heard[0].startswith(b"POST /a?b HTTP/1.1\r\nhost: 127.0.0.1:")
    assert heard[0].endswith("x-y: z\r\ncontent-length: 3\r\n\r\n王".encode())


def test_an_answer_to_head_has_no_body_to_wait_for():
    with answering([OK.removesuffix(b"{}"), OK]) as (node, _, _):
        assert node.perform_request("HEAD", "/").body == b""
        assert node.perform_request("GET", "/").body == b"{}"


def test_a_connection_that_the_node_closed_while_idle_is_not_used():
    with answering([OK], [OK]) as (node, _, hung_up):
        node.perform_request("GET", "/")
        assert hung_up.acquire(timeout=10)
        assert node.perform_request("POST", "/", b"{}").body == b"{}"


@pytest.mark.parametrize("answer", [b"", OK[:-1], CHUNKED[:-5], b"SSH-2.0\r\n"])
def test_half_an_answer_is_no_answer_and_the_request_is_not_sent_again(answer):
    with answering([answer]) as (node, heard, _), pytest.raises(ConnectionError):
        node.perform_request("POST", "/", b"{}")
    assert len(heard) == 1


def test_a_late_answer_is_not_taken_for_the_next_request_s():
    with answering([b"", b""], [CHUNKED]) as (node, _, _):
        with pytest.raises(ConnectionTimeout):
            node.perform_request("GET", "/slow", request_timeout=0.05)
        assert node.perform_request("GET", "/next").body == b"[1]"
