"""Keeps the node alive for as long as the site is served."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from renming.engine.errors import EngineError
from renming.engine.node import Node
from renming.engine.state import Endpoint

CHECK_SECONDS = 0.5
LONGEST_PAUSE_SECONDS = 60.0
# A node that has run this long is no longer counted as crashing over and over.
STEADY_SECONDS = 60.0

log = logging.getLogger(__name__)


@contextmanager
def supervised(node: Node) -> Iterator[Endpoint]:
    """Start the node and restart it when it dies.

    On exit it is stopped, if it was launched here or by a site that has left it to this one,
    and nobody else is using it.
    """
    launched_before = node.launched_pid
    closing = threading.Event()
    watcher = threading.Thread(target=_watch, args=(node, closing), name="engine", daemon=True)
    try:
        with node.in_use():
            endpoint = node.start()
            watcher.start()
            yield endpoint
    finally:
        closing.set()
        if watcher.is_alive():
            watcher.join()
        node.stop_unless_used(node.launched_pid if node.launched_pid != launched_before else None)


def _watch(node: Node, closing: threading.Event) -> None:
    pause, last_restart = 0.0, time.monotonic()
    while not closing.wait(CHECK_SECONDS):
        try:
            if node.endpoint():
                if time.monotonic() - last_restart > STEADY_SECONDS:
                    pause = 0.0
                continue
            log.warning("Elasticsearch has stopped. Starting it again.")
            if closing.wait(pause):
                return
            node.start(cancel=closing)
        except EngineError as error:
            if not closing.is_set():
                log.error("%s", error)
        pause, last_restart = min(max(2 * pause, 1.0), LONGEST_PAUSE_SECONDS), time.monotonic()
