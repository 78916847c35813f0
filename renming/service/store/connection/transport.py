"""Which node a request goes to, and when it is sent again.

The client's own pool takes the nodes in turn and gives a failed one another chance every few
seconds, so one that hangs goes on catching requests, writes among them. Here requests stay with
one node until it fails.
"""

import time
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from elastic_transport import NodeConfig, Transport, TransportApiResponse, TransportError
from elastic_transport.client_utils import resolve_default
from urllib3.exceptions import ConnectTimeoutError

GATEWAY_FAILURES = (502, 503, 504)

_LONGEST_PATIENCE_SECONDS = 60
_SHARE_BEFORE_MOVING_ON = 4  # a read waits a quarter of its time for a node, if there is another


class Failover(Transport):
    """Sends a request to the current node, and to the next if that fails.

    A request with `max_retries=0` is a write, and goes to the next node only if it was never sent.
    """

    def __init__(self, node_configs: list[NodeConfig], **options: Any) -> None:
        super().__init__(node_configs, **options)
        self._nodes = [Transport([each], **options) for each in node_configs]
        self._current = 0

    def perform_request(self, method: str, target: str, **options: Any) -> TransportApiResponse:
        seconds = resolve_default(options.pop("request_timeout"), None) or _LONGEST_PATIENCE_SECONDS
        is_write = options.get("max_retries") == 0
        request = options | {"method": method, "target": target}
        request |= {"max_retries": 0, "retry_on_status": ()}
        for _ in patiently(seconds):
            answer = self._ask_in_turn(request, seconds, is_write)
            if not is_busy(answer.meta.status, answer.body):
                break
        return answer

    def close(self) -> None:
        super().close()
        for node in self._nodes:
            node.close()

    def _ask_in_turn(
        self, request: dict[str, Any], seconds: float, is_write: bool
    ) -> TransportApiResponse:
        count, first = len(self._nodes), self._current
        *earlier, last = ((first + step) % count for step in range(count))
        brief = seconds if is_write else seconds / _SHARE_BEFORE_MOVING_ON
        for at in earlier:
            try:
                answer = self._ask(at, request, brief)
            except TransportError as error:
                if is_write and not was_never_sent(error):
                    raise
            else:
                if is_write or answer.meta.status not in GATEWAY_FAILURES:
                    return answer
        return self._ask(last, request, seconds)

    def _ask(self, at: int, request: dict[str, Any], seconds: float) -> TransportApiResponse:
        has_failed = True
        try:
            answer = self._nodes[at].perform_request(**request, request_timeout=seconds)
            has_failed = answer.meta.status in GATEWAY_FAILURES
            return answer
        finally:
            if has_failed and self._current == at:
                self._current = (at + 1) % len(self._nodes)


def was_never_sent(error: TransportError) -> bool:
    """Whether no connection was made. urllib3 counts a refusal as a kind of timeout."""
    return isinstance(error.__cause__, ConnectTimeoutError)


def is_busy(status: int, error: object) -> bool:
    """Whether waiting may help. A full disk is a 429 too, but waiting does not end that."""
    return status == HTTPStatus.TOO_MANY_REQUESTS and "disk usage" not in str(error)


def patiently(seconds: float) -> Iterator[None]:
    """Yields for each try, with longer and longer pauses, until the time is up."""
    deadline, pause = time.monotonic() + min(seconds, _LONGEST_PATIENCE_SECONDS), 0.05
    yield
    while time.monotonic() + pause < deadline:
        time.sleep(pause)
        pause = min(2 * pause, 4)
        yield
