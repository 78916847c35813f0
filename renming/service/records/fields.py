"""The kinds of field that the schemas are built from."""

import re
from collections.abc import Mapping
from typing import Any

import marshmallow
from marshmallow import ValidationError, fields, validate

from renming.indexer import edtf
from renming.message import Message, message_of

LARGEST_ID = 2**53 - 1  # the largest integer that every JSON reader keeps exact
MOST_ENTRIES = 500

# Characters that cannot be written to XML, MARC or a spreadsheet. Tabs and line ends are allowed.
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Schema(marshmallow.Schema):
    """Treats a null as an absent key, which is how most programs that write JSON mean it."""

    @marshmallow.pre_load
    def drop_nulls(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping) or None not in data.values():
            return data
        return {key: value for key, value in data.items() if value is not None}

    @marshmallow.post_load
    def _finish(self, loaded: dict[str, Any], **_: Any) -> dict[str, Any]:
        return self.finish(loaded)

    def finish(self, loaded: dict[str, Any]) -> dict[str, Any]:
        """The last step of loading. Override this, since `quick_loader` runs no other hook."""
        return loaded


class AtMost(validate.Length):
    def __init__(self, longest: int) -> None:
        super().__init__(max=longest)

    def _format_error(self, value: Any, message: str) -> str:
        return Message("Longer than {most} characters.", most=self.max)


class Text(fields.String):
    """Trimmed text of at most `longest` characters. If required, it may not be empty."""

    def __init__(self, longest: int, **options: Any) -> None:
        super().__init__(validate=AtMost(longest), **options)
        self.longest = longest

    def make_error(self, key: str, **kwargs: Any) -> ValidationError:
        if key == "required":
            return ValidationError(Message("Required."))
        return super().make_error(key, **kwargs)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        if type(value) is int:  # a year, a page or an identifier
            value = str(value)
        text = super()._deserialize(value, *args, **kwargs).strip()
        if found := UNWRITABLE.search(text):
            raise ValidationError(
                Message(
                    "Character {at} is a control character or not valid Unicode (U+{point}).",
                    at=found.start() + 1,
                    point=format(ord(found[0]), "04X"),
                )
            )
        if self.required and not text:
            raise self.make_error("required")
        return text


class WesternDate(Text):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, *args, **kwargs)
        try:
            return edtf.normalise(text) if text else text
        except ValueError as error:
            raise ValidationError(message_of(error)) from None


class Repeated(fields.List[Any]):
    """A list that is refused for its length before its entries are read."""

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> list[Any]:
        if isinstance(value, list) and len(value) > MOST_ENTRIES:
            raise ValidationError(Message("More than {most} entries.", most=MOST_ENTRIES))
        return super()._deserialize(value, *args, **kwargs)


def serial(**options: Any) -> fields.Integer:
    return fields.Integer(strict=True, validate=validate.Range(1, LARGEST_ID), **options)
