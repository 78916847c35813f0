"""How the engine tells of its slow steps."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Protocol

Advance = Callable[[int], None]


class Progress(Protocol):
    """Opens a step. A download gives its size, and reports each chunk's bytes as they arrive."""

    def __call__(
        self, description: str, total_bytes: int | None = None
    ) -> AbstractContextManager[Advance]: ...


def silent(description: str, total_bytes: int | None = None) -> AbstractContextManager[Advance]:
    return nullcontext(lambda _: None)
