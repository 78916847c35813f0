"""A sign of life that goes on however long the work takes."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from renming.service.errors import UnavailableError


@contextmanager
def repeating(action: Callable[[], object], seconds: float) -> Iterator[None]:
    """In another thread, until the block ends. An outage costs only the turns that fall in it."""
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
