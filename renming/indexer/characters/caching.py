"""A cache for functions of one text, which a record or a query calls many times over."""

from collections.abc import Callable
from typing import TypeVar

Answer = TypeVar("Answer")

_LONGEST, _MOST = 40, 4096


class _Answers(dict[str, Answer]):
    def __init__(self, function: Callable[[str], Answer]) -> None:
        self._function = function

    def __missing__(self, text: str) -> Answer:
        answer = self._function(text)
        if len(text) <= _LONGEST:
            if len(self) >= _MOST:
                self.clear()
            self[text] = answer
        return answer


def remembered(function: Callable[[str], Answer]) -> Callable[[str], Answer]:
    """Caches `function`. Unlike `lru_cache` it skips long texts, which could fill the memory."""
    return _Answers(function).__getitem__
