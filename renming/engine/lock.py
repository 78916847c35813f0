"""Taking turns with other commands."""

import os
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
    # Imported here because it is slow, and a command that finds the node running takes no lock.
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


@contextmanager
def sharing(path: Path) -> Iterator[None]:
    """Hold a lock that any number may hold at once. filelock's own locks are all exclusive."""
    import fcntl  # here, since Windows lacks it and may still use a cluster

    with _opened(path) as descriptor:
        fcntl.flock(descriptor, fcntl.LOCK_SH)
        yield


@contextmanager
def if_unshared(path: Path) -> Iterator[bool]:
    """Yields whether nobody is `sharing` it. If so, nobody can begin to until the block ends."""
    import fcntl

    with _opened(path) as descriptor:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            yield False
        else:
            yield True


@contextmanager
def _opened(path: Path) -> Iterator[int]:
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def pause(cancel: Event | None) -> None:
    """Wait a moment before looking again."""
    if (cancel or Event()).wait(POLL_SECONDS):
        raise EngineError("The wait for Elasticsearch was cancelled.")
