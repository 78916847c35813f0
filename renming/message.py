"""Sentences that the rules say to people."""

from typing import Any, Self


class Message(str):
    """English text that remembers its template, so that a page can say it in another language.

    Message("There is no person {id}.", id=57)
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        message = super().__new__(cls, template.format_map(values))
        message.template, message.values = template, values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (self.template, self.values)


def _rebuilt(template: str, values: dict[str, Any]) -> Message:
    return Message(template, **values)


def message_of(error: BaseException) -> str:
    """Like str(error), but a Message stays one."""
    said = error.args[0] if len(error.args) == 1 else None
    return said if isinstance(said, Message) else str(error)
