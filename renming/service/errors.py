"""What the service refuses, and why. Every message is fit to show."""

from collections.abc import Iterator, Mapping
from typing import Any


class RenmingError(Exception):
    pass


class InvalidError(RenmingError):
    """Input that breaks a rule. `fields` has the messages by path, such as `birth.western`."""

    def __init__(self, fields: Mapping[Any, Any]) -> None:
        self.fields = dict(_by_path(fields, ()))
        super().__init__(
            " ".join(
                f"{path}: {' '.join(messages)}" if path else " ".join(messages)
                for path, messages in self.fields.items()
            )
        )


class UnreadableFileError(RenmingError):
    pass


class NotFoundError(RenmingError):
    pass


class UnavailableError(RenmingError):
    """Elasticsearch cannot do it now. The same request may succeed later."""


def _by_path(messages: Any, path: tuple[str, ...]) -> Iterator[tuple[str, list[str]]]:
    if not isinstance(messages, Mapping):
        yield ".".join(path), [messages] if isinstance(messages, str) else list(messages)
        return
    for key, inner in messages.items():
        yield from _by_path(inner, path if key in ("_schema", "") else (*path, str(key)))
