"""The connection to Elasticsearch, and its failures put into words."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import orjson
from elastic_transport import ConnectionTimeout, TlsError, TransportError
from elasticsearch import ApiError, Elasticsearch
from elasticsearch.serializer import NdjsonSerializer, OrjsonSerializer

from renming.config.settings import Settings, SettingsError
from renming.engine import Node
from renming.message import Message
from renming.service.errors import UnansweredError, UnavailableError
from renming.service.store.loopback import LoopbackNode

Source = dict[str, Any]

SLOW_SECONDS = 120  # for upkeep and bulk work, where nobody is waiting on a page

_CONNECTIONS = 32
_PROBE_WAIT_SECONDS = 0.5
_TOO_SLOW = Message("Elasticsearch did not answer in time.")


class Cluster:
    def __init__(self, connect: Callable[[], Elasticsearch], *, moves: bool) -> None:
        self._connect, self._moves = connect, moves
        self._client: Elasticsearch | None = None
        self._stalled = False
        self._probing = threading.RLock()

    @classmethod
    def existing(cls, settings: Settings) -> "Cluster":
        options: dict[str, Any] = {}
        if settings.elasticsearch_api_key:
            options["api_key"] = settings.elasticsearch_api_key
        elif password := settings.elasticsearch_password:
            options["basic_auth"] = (settings.elasticsearch_username, password)
        if ca_file := settings.elasticsearch_ca_file:
            if not ca_file.is_file():
                raise SettingsError(f"RENMING_ELASTICSEARCH_CA_FILE: {ca_file} is not a file.")
            options["ca_certs"] = str(ca_file)

        def connect() -> Elasticsearch:
            try:
                return _client(str(settings.elasticsearch_url).split(","), settings, **options)
            except ValueError as error:
                raise SettingsError(f"Cannot use RENMING_ELASTICSEARCH_URL: {error}") from None

        return cls(connect, moves=False)

    @classmethod
    def private(cls, node: Node, settings: Settings) -> "Cluster":
        def connect() -> Elasticsearch:
            endpoint = node.endpoint()
            if endpoint is None:
                raise UnavailableError(
                    Message(
                        "Elasticsearch is not running. `renming serve` starts it again by itself; "
                        "otherwise run `renming engine start`."
                    )
                )
            login = (endpoint.username, endpoint.password)
            return _client([endpoint.url], settings, basic_auth=login, node_class=LoopbackNode)

        return cls(connect, moves=True)

    @contextmanager
    def client(
        self, timeout: float | None = None, *, writing: bool = False
    ) -> Iterator[Elasticsearch]:
        """The client. Failures that the block does not handle leave as UnavailableError."""
        client = self._client = self._client or self._connect()
        if timeout:
            client = client.options(request_timeout=timeout)
        if writing:  # only the caller knows whether a write with no answer can be sent again
            client = client.options(max_retries=0)
        with self._one_at_a_time_while_stalled():
            try:
                yield client
            except ApiError as error:
                raise refusal(error.status_code, str(error)) from error
            except TransportError as error:
                self._stalled = isinstance(error, ConnectionTimeout)
                if self._moves and not self._stalled:
                    self.close()  # a private node may come back on another port
                raise _no_answer(error, writing) from error
            self._stalled = False

    def close(self) -> None:
        client, self._client = self._client, None
        if client:
            client.close()

    @contextmanager
    def _one_at_a_time_while_stalled(self) -> Iterator[None]:
        """After a timeout, one request waits on the engine and the rest are told at once."""
        probing = self._stalled and self._probing.acquire(timeout=_PROBE_WAIT_SECONDS)
        if self._stalled and not probing:
            raise UnavailableError(_TOO_SLOW)
        try:
            yield
        finally:
            if probing:
                self._probing.release()


def whole(answer: Source) -> Source:
    """The answer, unless part of an index had no say in it."""
    if answer.get("timed_out") or answer["_shards"].get("failed"):
        raise UnavailableError(Message("Elasticsearch gave only part of the answer."))
    return answer


def refusal(status: int, reason: str) -> UnavailableError:
    if "disk usage" in reason:
        message = Message(
            "Elasticsearch is read-only because its disk is full. Nothing was saved. "
            "Saving resumes when there is room."
        )
    elif status == 403 and "block" in reason:
        message = Message(
            "Elasticsearch is read-only. Nothing was saved. ({reason})", reason=reason
        )
    elif status in (401, 403):
        message = Message(
            "Elasticsearch refused the credentials. Check RENMING_ELASTICSEARCH_API_KEY, or "
            "RENMING_ELASTICSEARCH_USERNAME and RENMING_ELASTICSEARCH_PASSWORD."
        )
    else:
        message = Message("Elasticsearch could not do this: {reason}", reason=reason)
    return UnavailableError(message)


def _no_answer(error: TransportError, writing: bool) -> UnavailableError:
    if isinstance(error, ConnectionTimeout):
        cause = _TOO_SLOW
    elif isinstance(error, TlsError):
        cause = Message(
            "Elasticsearch's certificate is not trusted, or it does not speak TLS. "
            "Check RENMING_ELASTICSEARCH_URL and RENMING_ELASTICSEARCH_CA_FILE."
        )
    else:
        cause = Message(
            "Elasticsearch cannot be reached. Check that it is running, "
            "and RENMING_ELASTICSEARCH_URL if that is set."
        )
    if writing:
        return UnansweredError(
            Message("{cause} The change may or may not have been saved.", cause=cause)
        )
    return UnavailableError(cause)


class _LinesSerializer(NdjsonSerializer):
    def json_dumps(self, data: Any) -> bytes:
        try:
            return orjson.dumps(data)
        except orjson.JSONEncodeError:  # it is stricter than the standard library
            return super().json_dumps(data)


def _client(urls: list[str], settings: Settings, **options: Any) -> Elasticsearch:
    return Elasticsearch(
        [_with_port(url.strip()) for url in urls],
        serializers={each.mimetype: each for each in (OrjsonSerializer(), _LinesSerializer())},
        request_timeout=settings.elasticsearch_timeout,
        connections_per_node=_CONNECTIONS,
        max_retries=len(urls) - 1,  # a read goes on to the next node
        retry_on_timeout=False,
        meta_header=False,
        **options,
    )


def _with_port(url: str) -> str:
    """The client insists on a port, where a browser would assume one."""
    parts = urlsplit(url)
    if parts.port:
        return url
    port = 443 if parts.scheme == "https" else 80
    return parts._replace(netloc=f"{parts.netloc}:{port}").geturl()
