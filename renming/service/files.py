"""Writing a file so that a failure never leaves half of one."""

import glob
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_RANDOM_BYTES = 4  # in the name of a file that is being written
_ABANDONED_AFTER_SECONDS = 24 * 3600


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[IO[bytes]]:
    """The new file takes the old one's place only once it is whole and on the disk."""
    path = path.resolve()
    partial = path.with_name(f".{path.name}.{secrets.token_hex(_RANDOM_BYTES)}.part")
    try:
        descriptor = os.open(
            partial, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600 if private else 0o666
        )
        with os.fdopen(descriptor, "w+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
        _sync_folder(path.parent)
    finally:
        partial.unlink(missing_ok=True)


def remove_abandoned(folder: Path, start: str) -> None:
    """Removes what killed writers left of the files whose names start so, once it is a day old."""
    for partial in folder.glob(f".{glob.escape(start)}*.{'[0-9a-f]' * 2 * _RANDOM_BYTES}.part"):
        with suppress(OSError):  # it has just been finished, or is somebody else's
            if partial.stat().st_mtime < time.time() - _ABANDONED_AFTER_SECONDS:
                partial.unlink()


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
