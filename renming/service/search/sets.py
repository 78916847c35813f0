"""A set of people as text: their serials with commas between, or packed to fit in an address.

2,000 serials of six digits are 18 kB in an address, of which a proxy usually takes 8. Packed they
are under 3.7 kB. That spelling is `~COUNT.ORDER.GAPS`: the gaps between the sorted serials in the
exponential Golomb code of that order, in base64. The count shows when a link has been cut short.
"""

import base64
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice, pairwise
from statistics import median_low

from renming.message import Message
from renming.service.records.schema import LARGEST_ID

MOST_IN_A_SET = 2000
_LONGEST_PLAIN = 60  # characters
_LONGEST_TEXT = 20 * MOST_IN_A_SET
_PACKED = re.compile(r"~([0-9]{1,4})\.([0-9]{1,2})\.([A-Za-z0-9_-]+)")
_BETWEEN = re.compile(r"[\s,，、]+")
_TOO_MANY = Message("A set holds {most:,} people at most.", most=MOST_IN_A_SET)
_DAMAGED = Message("This set of people is cut short or damaged. Copy the whole address again.")


def read_set(text: str) -> tuple[int, ...]:
    """The serials in a text of either spelling, in order. Raises ValueError, saying why."""
    if len(text) > _LONGEST_TEXT:
        raise ValueError(_TOO_MANY)
    ids: set[int] = set()
    for id in serials_in(text):
        ids.add(id)
        if len(ids) > MOST_IN_A_SET:
            raise ValueError(_TOO_MANY)
    if not ids:
        raise ValueError(Message("Give serials with commas between them, like 1,2."))
    return tuple(sorted(ids))


def serials_in(text: str) -> Iterator[int]:
    """The serials as they are written, repeats included. Raises ValueError at one that is none."""
    for word in filter(None, _BETWEEN.split(text)):
        yield from _unpacked(word) if word.startswith("~") else [_serial(word)]


def write_set(ids: Iterable[int]) -> str:
    """Plain while that is short, and otherwise packed."""
    ordered = sorted(set(ids))
    plain = ",".join(map(str, ordered))
    return plain if len(plain) <= _LONGEST_PLAIN else _packed(ordered)


def is_packed(text: str) -> bool:
    """Whether it has that form. It may still be damaged."""
    return bool(_PACKED.fullmatch(text))


def _serial(word: str) -> int:
    if re.fullmatch("[0-9]{1,16}", word) and 0 < int(word) <= LARGEST_ID:
        return int(word)
    raise ValueError(
        Message("“{text}” is no serial. Give serials with commas, like 1,2.", text=word[:20])
    )


def _packed(ids: list[int]) -> str:
    gaps = [later - earlier - 1 for earlier, later in pairwise([0, *ids])]
    order = median_low(gaps).bit_length()
    codes = (f"{gap + 2**order:b}" for gap in gaps)
    bits = "".join("0" * (len(code) - order - 1) + code for code in codes)
    bits += "0" * (-len(bits) % 8)
    packed = base64.urlsafe_b64encode(int(bits, 2).to_bytes(len(bits) // 8))
    return f"~{len(ids)}.{order}.{packed.decode().rstrip('=')}"


def _unpacked(word: str) -> list[int]:
    found = _PACKED.fullmatch(word)
    if not found or len(found[3]) % 4 == 1:  # no base64 has such a length
        raise ValueError(_DAMAGED)
    count, order = int(found[1]), int(found[2])
    bits = "".join(f"{byte:08b}" for byte in base64.urlsafe_b64decode(found[3] + "=="))
    ids = list(accumulate(gap + 1 for gap in islice(_gaps(bits, order), count + 1)))
    if not ids or len(ids) != count or ids[-1] > LARGEST_ID:
        raise ValueError(_DAMAGED)
    return ids


def _gaps(bits: str, order: int) -> Iterator[int]:
    """Each code has a leading zero for every digit by which it is longer than the shortest."""
    at = 0
    while (start := bits.find("1", at)) >= 0:
        at = start + (start - at) + order + 1
        if at <= len(bits):
            yield int(bits[start:at], 2) - (1 << order)
