"""The years in which a birth can fall, and the periods that births are counted in."""

import re
from typing import Any

from renming.indexer import edtf
from renming.indexer.edtf import Years

# Each divides the next, so a date that fits one period fits the wider ones around it.
PERIOD_WIDTHS = (1, 5, 10, 50, 100, 500)
OPEN_ENDED = "open"

_FITS_NO_PERIOD = 2**31 - 1
_SPAN = re.compile("(-?[0-9]{1,4})/(-?[0-9]{1,4})")


def birth_fields(western: str) -> dict[str, Any]:
    """`birth_precision` is the width of the narrowest period that surely holds the birth."""
    if not western:
        return {}
    span = edtf.years(western)
    if span.is_open:
        return {"birth_span": OPEN_ENDED, "birth_precision": _FITS_NO_PERIOD}
    fitting = (width for width in PERIOD_WIDTHS if fits(span, width))
    return {"birth_span": write_span(span), "birth_precision": next(fitting, _FITS_NO_PERIOD)}


def fits(span: Years, width: int) -> bool:
    return span.first // width == span.last // width


def write_span(span: Years) -> str:
    return f"{span.first}/{span.last}"


def read_span(text: str) -> Years:
    found = _SPAN.fullmatch(text)
    if not found or int(found[1]) > int(found[2]):
        raise ValueError(text)
    return Years(int(found[1]), int(found[2]))
