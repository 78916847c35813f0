"""The connection to Elasticsearch."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from ctypes import c_double
from functools import lru_cache
from typing import Any
from urllib.parse import urlsplit

from elastic_transport import ConnectionTimeout, TransportError
from elasticsearch import ApiError, Elasticsearch
from elasticsearch.serializer import OrjsonSerializer

from renming.config.settings import Settings, SettingsError
from renming.engine import Node
from renming.message import Message
from renming.service.errors import UnavailableError
from renming.service.store.connection import failures
from renming.service.store.connection.transport import Failover

Source = dict[str, Any]

SLOW_SECONDS = 120  # for upkeep and bulk work, where nobody is waiting on a page

_CONNECTIONS = 32
_TIMEOUTS_FOR_HEAVY_WORK = 6
_RECENT_SECONDS = 1.0
_PROBE_WAIT_SECONDS = 0.5


class Cluster:
    def __init__(
        self, connect: Callable[[], Elasticsearch], settings: Settings, *, moves: bool
    ) -> None:
        self.timeout, self._prefix = settings.elasticsearch_timeout, settings.index_prefix
        self._connect, self._may_change_port = connect, moves
        self._client: Elasticsearch | None = None
        self._settings = settings
        # When this process last wrote, by the monotonic clock. A site's workers share one.
        self.written_at = c_double()
        self._stalled, self._answered_at = False, 0.0
        self._probing = threading.Lock()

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

        return cls(connect, settings, moves=False)

    @classmethod
    def private(cls, node: Node, settings: Settings) -> "Cluster":
        def connect() -> Elasticsearch:
            endpoint = node.endpoint()
            if endpoint is None:
                raise failures.out_of_reach(
                    "Elasticsearch is not running. `renming serve` starts it again by itself; "
                    "otherwise run `renming engine start`."
                )
            login = (endpoint.username, endpoint.password)
            return _client([endpoint.url], settings, basic_auth=login)

        return cls(connect, settings, moves=True)

    def __reduce__(self) -> tuple[Any, ...]:
        """A crew's copy makes a connection of its own."""
        if self._may_change_port:
            return _to_running_node, (self._settings,)
        return Cluster.existing, (self._settings,)

    @contextmanager
    def client(
        self, timeout: float | None = None, *, writing: bool = False
    ) -> Iterator[Elasticsearch]:
        """The client. Failures that the block does not handle leave as UnavailableError."""
        self.require_unstalled()
        with self._client_at_once(timeout, writing=writing) as client:
            yield client

    def patient_client(self) -> AbstractContextManager[Elasticsearch]:
        """A client for one heavy read, which gets longer if Elasticsearch is answering at all."""
        self.require_unstalled()
        self._probe()
        return self.client(self.timeout * _TIMEOUTS_FOR_HEAVY_WORK)

    @property
    def is_stalled(self) -> bool:
        """Whether a request has timed out, and no other has been answered since it was sent."""
        return self._stalled

    def require_unstalled(self) -> None:
        """While it is stalled, one request waits for a sign of life, and the rest fail at once."""
        if self._stalled and self._probing.acquire(timeout=_PROBE_WAIT_SECONDS):
            try:
                if self._stalled:
                    self._probe()
            finally:
                self._probing.release()
        if self._stalled:
            raise UnavailableError(failures.TOO_SLOW)

    def is_recent(self, read_at: float) -> bool:
        """Whether what was read then may still be used: not after a second, nor after a write."""
        return read_at > max(time.monotonic() - _RECENT_SECONDS, self.written_at.value)

    def close(self) -> None:
        client, self._client = self._client, None
        if client:
            client.close()

    def _probe(self) -> None:
        """Asks what takes no work, so that a slow request is not taken for a frozen engine."""
        with self._client_at_once() as client, suppress(ApiError):  # a refusal is an answer too
            client.cluster.health(local=True)

    @contextmanager
    def _client_at_once(
        self, timeout: float | None = None, *, writing: bool = False
    ) -> Iterator[Elasticsearch]:
        plain = client = self._client = self._client or self._connect()
        if timeout or writing:
            client = _variant(plain, timeout, writing)
        sent_at = time.monotonic()
        try:
            yield client
        except (ApiError, failures.ShardError) as error:
            failure = failures.api_failure(error, writing) if isinstance(error, ApiError) else error
            if isinstance(failure, failures.ShardError):
                failure = failures.diagnosed(plain, self._prefix) or failure
            raise failure from error
        except ConnectionTimeout as error:
            if timeout and timeout > self.timeout:  # it has waited long, and can wait for this too
                with suppress(UnavailableError):
                    self._probe()
            if self._answered_at < sent_at:
                self._stalled = True
            raise failures.too_late(error, writing, is_alone=not self._stalled) from error
        except TransportError as error:
            self._stalled = False
            if self._may_change_port:
                self.close()  # a private node may come back on another port
            raise failures.no_answer(error, writing) from error
        finally:
            if writing:
                self.written_at.value = time.monotonic()
        self._stalled, self._answered_at = False, time.monotonic()


def _to_running_node(settings: Settings) -> Cluster:
    return Cluster.private(Node(settings), settings)


def whole(answer: Source) -> Source:
    """Returns the answer. Raises UnavailableError if it timed out or a shard failed."""
    if answer.get("timed_out") or answer["_shards"].get("failed"):
        raise UnavailableError(Message("Elasticsearch gave only part of the answer."))
    return answer


@lru_cache(maxsize=16)  # making one builds every part of the client anew
def _variant(client: Elasticsearch, timeout: float | None, writing: bool) -> Elasticsearch:
    client = client.options(request_timeout=timeout) if timeout else client
    # Only the caller knows whether a write with no answer can be sent again.
    return client.options(max_retries=0) if writing else client


def _client(urls: list[str], settings: Settings, **options: Any) -> Elasticsearch:
    return Elasticsearch(
        [_with_port(url.strip()) for url in urls],
        serializer=OrjsonSerializer(),
        request_timeout=settings.elasticsearch_timeout,
        connections_per_node=_CONNECTIONS,
        transport_class=Failover,
        meta_header=False,
        **options,
    )


def _with_port(url: str) -> str:
    """Adds the scheme's usual port, since the Elasticsearch client requires one."""
    parts = urlsplit(url)
    if parts.port:
        return url
    port = 443 if parts.scheme == "https" else 80
    return parts._replace(netloc=f"{parts.netloc}:{port}").geturl()
