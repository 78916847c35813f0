"""The connection to Elasticsearch, and its failures put into words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

from elastic_transport import ConnectionTimeout, TlsError, TransportError
from elasticsearch import ApiError, Elasticsearch
from elasticsearch.serializer import OrjsonSerializer

from renming.config.settings import Settings, SettingsError
from renming.engine import Node
from renming.service.errors import UnavailableError

_TIMEOUT_SECONDS = 10
_CONNECTIONS = 32


class Cluster:
    def __init__(self, connect: Callable[[], Elasticsearch]) -> None:
        self._connect = connect
        self._client: Elasticsearch | None = None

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
                return _client(str(settings.elasticsearch_url), **options)
            except ValueError as error:
                raise SettingsError(f"Cannot use RENMING_ELASTICSEARCH_URL: {error}") from None

        return cls(connect)

    @classmethod
    def private(cls, node: Node) -> "Cluster":
        def connect() -> Elasticsearch:
            endpoint = node.endpoint()
            if endpoint is None:
                raise UnavailableError(
                    "Elasticsearch is not running. `renming serve` starts it again by itself; "
                    "otherwise run `renming engine start`."
                )
            return _client(endpoint.url, basic_auth=(endpoint.username, endpoint.password))

        return cls(connect)

    @contextmanager
    def client(self) -> Iterator[Elasticsearch]:
        """The client. Failures that the block does not handle leave as UnavailableError."""
        client = self._client = self._client or self._connect()
        try:
            yield client
        except ConnectionTimeout as error:
            raise UnavailableError("Elasticsearch did not answer in time.") from error
        except TlsError as error:
            raise UnavailableError(
                "Elasticsearch's certificate is not trusted, or it does not speak TLS. "
                "Check RENMING_ELASTICSEARCH_URL and RENMING_ELASTICSEARCH_CA_FILE."
            ) from error
        except TransportError as error:
            self.close()  # a private node may come back on another port
            raise UnavailableError(
                "Elasticsearch cannot be reached. Check that it is running, "
                "and RENMING_ELASTICSEARCH_URL if that is set."
            ) from error
        except ApiError as error:
            raise refusal(error.status_code, str(error)) from error

    def close(self) -> None:
        client, self._client = self._client, None
        if client:
            client.close()


def refusal(status: int, reason: str) -> UnavailableError:
    if "disk usage" in reason:
        return UnavailableError(
            "Elasticsearch is read-only because its disk is full. Nothing was saved. "
            "Saving resumes when there is room."
        )
    if status == 401 or (status == 403 and "block" not in reason):
        return UnavailableError(
            "Elasticsearch refused the credentials. Check RENMING_ELASTICSEARCH_API_KEY, or "
            "RENMING_ELASTICSEARCH_USERNAME and RENMING_ELASTICSEARCH_PASSWORD."
        )
    return UnavailableError(f"Elasticsearch could not do this: {reason}")


def _client(url: str, **options: Any) -> Elasticsearch:
    return Elasticsearch(
        _with_port(url),
        serializer=OrjsonSerializer(),
        request_timeout=_TIMEOUT_SECONDS,
        connections_per_node=_CONNECTIONS,
        # Only the caller knows whether a write that got no answer is safe to send again.
        max_retries=0,
        **options,
    )


def _with_port(url: str) -> str:
    """The client insists on a port, where a browser would assume one."""
    parts = urlsplit(url)
    if parts.port:
        return url
    port = 443 if parts.scheme == "https" else 80
    return parts._replace(netloc=f"{parts.netloc}:{port}").geturl()
