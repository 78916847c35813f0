"""The numbers by which other files know a person: 010, 024, 035 and 001."""

import re

from renming.service.exchange.marc.fields import first
from renming.service.exchange.marc.source import Source

_CONTROL_NUMBER = re.compile(r"\(([^()]+)\)\s*(\S.*)")
_ADDRESSES = {
    "viaf": re.compile(r"viaf\.org/viaf/(\d+)"),
    "wikidata": re.compile(r"wikidata\.org/\w+/(Q\d+)"),
    "lccn": re.compile(r"id\.loc\.gov/\w+/\w+/(n\w+)"),
}


def identifiers(source: Source) -> list[dict[str, str]]:
    found = [("lccn", _lccn(first(each, "a"))) for each in source.take("010")]
    for each in source.take("024"):
        scheme, value = first(each, "2"), first(each, "a")
        if not source.is_ours and (scheme in ("", "uri") or not value):
            scheme, value = _from_address(value or first(each, "1") or first(each, "0"))
        if not (scheme and value):
            source.leave("024")
        found.append((scheme, value))
    numbers = [first(each, "a") for each in source.take("035")]
    if not source.is_ours:  # Our own 001 and 035 are the file's id and the record number.
        if source.control("003") and source.control("001"):
            numbers.append(f"({source.control('003')}){source.control('001')}")
        for number in filter(None, numbers):
            if not (parts := _CONTROL_NUMBER.fullmatch(number)):
                source.leave("035")
            elif parts[1] == "DLC":
                found.append(("lccn", _lccn(parts[2])))
            else:
                found.append((parts[1].lower(), parts[2]))
        found = list(dict.fromkeys(found))
    return [{"scheme": scheme, "value": value} for scheme, value in found if scheme and value]


def _lccn(text: str) -> str:
    """As id.loc.gov writes it: `n  81129379` and `n81-129379` are `n81129379`."""
    prefix, hyphen, serial = text.replace(" ", "").partition("/")[0].partition("-")
    return prefix + serial.zfill(6) if hyphen else prefix


def _from_address(address: str) -> tuple[str, str]:
    for scheme, pattern in _ADDRESSES.items():
        if found := pattern.search(address):
            return scheme, found[1]
    return ("uri", address) if "://" in address else ("", "")
