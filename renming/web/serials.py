"""Serials and revision numbers, as URLs and forms give them."""

import re
from collections.abc import Mapping

from werkzeug.routing import IntegerConverter

from renming.message import Message
from renming.service.errors import InvalidError


class SerialConverter(IntegerConverter):
    """`<serial:id>`: one spelling for each serial, and none for a number too long to be one."""

    regex = r"[1-9][0-9]{0,15}"


def as_number(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,16}", text.strip()) else None


def number_in(values: Mapping[str, str], name: str) -> int:
    if number := as_number(values.get(name, "")):
        return number
    raise InvalidError({name: Message("Give a whole number, from 1 up.")})
