"""Sentences that the rules say to people."""

import re
from collections.abc import Iterable
from typing import Any, Self


class Message(str):
    """English text that remembers its template, so that a page can say it in another language.

    Message("There is no person {id}.", id=57)

    A value called `detail` is a library's own English, which a translation leaves out.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        message = super().__new__(cls, template.format_map(values))
        message.template, message.values = template, values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (type(self), str(self), vars(self))


def _unpickled(kind: type[Message], text: str, attributes: dict[str, Any]) -> Message:
    message = str.__new__(kind, text)
    message.__dict__ = attributes
    return message


class Key(str):
    """What programs call a field or a code table. A page shows its label instead."""


class Joined(Message):
    """Several texts in a row. Chinese has other marks between them."""

    parts: list[str]

    def __new__(cls, between: str, parts: Iterable[str]) -> Self:
        held = list(parts)
        joined = str.__new__(cls, between.join(held))
        joined.template, joined.values, joined.parts = between, {}, held
        return joined


def sentences(parts: Iterable[str]) -> Joined:
    return Joined(" ", parts)


def listed(parts: Iterable[str]) -> Joined:
    return Joined(", ", parts)


def about(path: str, said: str) -> str:
    """What is said of one field, such as `birth.western`."""
    return Message("{field}: {cause}", field=Key(path), cause=said) if path else said


def message_of(error: BaseException) -> str:
    """Like str(error), but a Message stays one."""
    said = error.args[0] if len(error.args) == 1 else None
    return said if isinstance(said, Message) else str(error)


def recognised(text: str, known: Iterable[Message]) -> str:
    """Plain text as a Message, if it was made from the template of one of these."""
    for each in () if isinstance(text, Message) else known:
        pattern = re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+)", re.escape(each.template))
        if found := re.fullmatch(pattern, text):
            return Message(each.template, **found.groupdict())
    return text


def as_json(said: Any) -> Any:
    """For storing a sentence whose reader is not yet known."""
    match said:
        case Joined():
            return {"between": said.template, "parts": list(map(as_json, said.parts))}
        case Message():
            return {"said": said.template, "of": {k: as_json(v) for k, v in said.values.items()}}
        case Key():
            return {"key": str(said)}
        case str():  # half of a surrogate pair, from a damaged file, cannot be stored
            return said.encode(errors="replace").decode()
    return said


def from_json(stored: Any) -> Any:
    match stored:
        case {"between": between, "parts": parts}:
            return Joined(between, map(from_json, parts))
        case {"said": template, "of": values}:
            return Message(template, **{k: from_json(v) for k, v in values.items()})
        case {"key": key}:
            return Key(key)
    return stored
