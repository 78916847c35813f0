"""How slow steps tell of their progress."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Protocol

Advance = Callable[[int], None]


class Progress(Protocol):
    """Opens a step of work. Given a `total`, the step reports each part as it is done."""

    def __call__(
        self, description: str, total: int | None = None
    ) -> AbstractContextManager[Advance]: ...


def silent(description: str, total: int | None = None) -> AbstractContextManager[Advance]:
    return nullcontext(lambda _: None)
