"""Taking turns with other commands."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event

from renming.engine.errors import EngineError
from renming.engine.progress import Progress

POLL_SECONDS = 0.1


@contextmanager
def holding(
    path: Path, progress: Progress, waiting: str, cancel: Event | None = None
) -> Iterator[None]:
    """Hold a lock that the system frees if we die. `waiting` is shown while another has it."""
    # Slow to import, and a command that finds the node running takes no lock.
    from filelock import FileLock, Timeout

    lock = FileLock(path, mode=0o600)

    def acquire() -> bool:
        with suppress(Timeout):
            lock.acquire(blocking=False)
        return lock.is_locked

    if not acquire():
        with progress(waiting):
            while not acquire():
                pause(cancel)
    try:
        yield
    finally:
        lock.release()


def pause(cancel: Event | None) -> None:
    """Wait a moment before looking again."""
    if (cancel or Event()).wait(POLL_SECONDS):
        raise EngineError("The wait for Elasticsearch was cancelled.")
