"""Serials and revision numbers, as forms send them."""

import re
from collections.abc import Mapping

from renming.message import Message
from renming.service.errors import InvalidError
from renming.web.converters import SerialConverter


def as_number(text: str) -> int | None:
    return int(text) if re.fullmatch(SerialConverter.regex, text.strip()) else None


def number_in(values: Mapping[str, str], name: str) -> int:
    if number := as_number(values.get(name, "")):
        return number
    raise InvalidError({name: Message("Give a whole number, from 1 up.")})
