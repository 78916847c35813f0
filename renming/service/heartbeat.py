"""Repeats an action in the background during long work, such as renewing its lease."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from renming.service.errors import UnavailableError


@contextmanager
def repeating(action: Callable[[], object], seconds: float) -> Iterator[None]:
    """Calls `action` in another thread until the block ends, and carries on after an outage."""
    done = threading.Event()

    def repeat() -> None:
        while not done.wait(seconds):
            with suppress(UnavailableError):
                action()

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
