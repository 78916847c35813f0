"""The numbers by which other files know a person: 010, 024, 035 and 001."""

import re

from renming.indexer.identifiers import in_address, normal_form
from renming.service.exchange.marc.fields import first
from renming.service.exchange.marc.incoming import Source

_CONTROL_NUMBER = re.compile(r"\(([^()]+)\)\s*(\S.*)")


def identifiers(source: Source) -> list[dict[str, str]]:
    found = [("lccn", normal_form("lccn", first(each, "a"))) for each in source.take("010")]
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
                found.append(("lccn", normal_form("lccn", parts[2])))
            else:
                found.append((parts[1].lower(), parts[2]))
        found = list(dict.fromkeys(found))
    return [{"scheme": scheme, "value": value} for scheme, value in found if scheme and value]


def _from_address(address: str) -> tuple[str, str]:
    if found := in_address(address):
        return found
    return ("uri", address) if "://" in address else ("", "")
