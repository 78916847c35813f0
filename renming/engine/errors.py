"""The one error that the engine raises."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class EngineError(Exception):
    """The private node cannot be used. The message says why, and what to do."""


@contextmanager
def using_folder(folder: Path, setting: str) -> Iterator[None]:
    """Report a failure of the file system along with the setting that moves the folder."""
    try:
        yield
    except OSError as error:
        raise EngineError(
            f"Cannot use {error.filename or folder}: {error.strerror or error}. "
            f"Put that right, or set {setting} to another folder."
        ) from error
