"""Other authority files' identifiers: the one normal form of each, and the page it stands for.

A record keeps an identifier as it was entered. Whatever compares or links it uses the normal form.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

from renming.indexer.characters.folding import says_nothing
from renming.record import Identifier


class Authority(NamedTuple):
    name: str
    pattern: str  # of a normal form
    address: str
    width: int = 0  # to which the address pads it with zeros


class IdentifierLink(NamedTuple):
    authority: str
    address: str | None


AUTHORITIES = {
    "cbdb": Authority("CBDB", "[0-9]+", "https://cbdb.fas.harvard.edu/cbdbapi/person.php?id={}"),
    "wikidata": Authority("Wikidata", "Q[0-9]+", "https://www.wikidata.org/wiki/{}"),
    "viaf": Authority("VIAF", "[0-9]+", "https://viaf.org/viaf/{}"),
    "lccn": Authority("LCCN", "[a-z]{0,3}[0-9]+", "https://lccn.loc.gov/{}"),
    "dila": Authority("DILA", "A[0-9]{6}", "https://authority.dila.edu.tw/person/?fromInner={}"),
    "sinica": Authority(
        "Academia Sinica",
        "[0-9]+",
        "https://newarchive.ihp.sinica.edu.tw/sncaccgi/sncacFtp"
        "?ACTION=TQ,sncacFtpqf,SN={},2nd,search_simple",
        width=6,
    ),
    "ctext": Authority(
        "Chinese Text Project", "[0-9]+", "https://ctext.org/datawiki.pl?if=en&searchu=ctext:{}"
    ),
}

# Where each scheme's identifier stands in an address.
_ADDRESSES = {
    "cbdb": r"cbdb[^/]*/.*?(?:[?&]id=|person/)(\d+)",
    "wikidata": r"wikidata\.org/(?:\w+/|wiki/Special:EntityData/)(Q\d+)",
    "viaf": r"viaf\.org/(?:[\w-]+/)?viaf/(\d+)",
    "lccn": r"(?:id\.loc\.gov/\w+/\w+/|lccn\.loc\.gov/|[/:]lccn[-/])([a-z]{0,3}\d[\d-]*)",
    "isni": r"isni\.org/(?:isni/)?(\d{15}[\dX])",
    "orcid": r"orcid\.org/([\dX-]{19})",
    "dila": r"dila\.edu\.tw/.*?\b(A\d{6})",
    "sinica": r"sinica\.edu\.tw/.*?\bSN=(\d+)",
    "ctext": r"ctext\.org/.*?(?:ctext:|\bres=)(\d+)",
}
SCHEMES = tuple(_ADDRESSES)
# Besides the scheme's name, what may stand before an identifier. VIAF puts a kind after its own.
_LABELS = {"wikidata": "wd|WKP", "lccn": "DLC|LC"}
_KIND = re.compile(r" \(\w+\)$")
_WHOLE_NUMBER = re.compile(r"(?<=\d)\.0+$")  # as a spreadsheet writes one


def normal_form(scheme: str, value: str) -> str:
    """Empty if the value only says that nobody knows. In an unknown scheme it stays as it is."""
    text = unicodedata.normalize("NFKC", value).strip()
    if says_nothing(text):
        return ""
    if scheme not in _NORMAL_FORMS:
        return text
    if not text.isdecimal():
        found = re.search(_ADDRESSES[scheme], text, re.IGNORECASE)
        label = rf"^\(?(?:{scheme}|{_LABELS.get(scheme, scheme)})(?: ?id)?[-:|) ]*"
        text = found[1] if found else _KIND.sub("", re.sub(label, "", text, flags=re.IGNORECASE))
        text = _WHOLE_NUMBER.sub("", text).replace(" ", "")
    return _NORMAL_FORMS[scheme](text)


def identifier_keys(identifiers: Iterable[Identifier]) -> list[str]:
    """Such as `cbdb:1762`. Two identifiers are the same if their keys are."""
    return [
        f"{each['scheme']}:{value}"
        for each in identifiers
        if (value := normal_form(each["scheme"], each["value"]))
    ]


def in_address(address: str) -> tuple[str, str] | None:
    """The scheme and the identifier that an authority file's address stands for."""
    for scheme, pattern in _ADDRESSES.items():
        if re.search(pattern, address, re.IGNORECASE):
            return scheme, normal_form(scheme, address)
    return None


def identifier_link(identifier: Identifier) -> IdentifierLink:
    authority = AUTHORITIES.get(identifier["scheme"])
    if not authority:
        return IdentifierLink(identifier["scheme"], None)
    value = normal_form(identifier["scheme"], identifier["value"])
    well_formed = re.fullmatch(authority.pattern, value)
    address = authority.address.format(value.zfill(authority.width))
    return IdentifierLink(authority.name, address if well_formed else None)


def _number(text: str) -> str:
    """Wikidata pads CBDB's to seven digits. Tables write 0 for none."""
    return text.lstrip("0") if text.isdecimal() else text


def _wikidata(text: str) -> str:
    found = re.fullmatch("[Qq]?0*([1-9][0-9]*)", text)
    return f"Q{found[1]}" if found else _number(text)


def _lccn(text: str) -> str:
    """By the Library of Congress's own rule: `n 79-6785` is n79006785."""
    found = re.fullmatch("([a-z]{0,3}[0-9]+)(?:-([0-9]+))?(?:/.*)?", text.lower())
    return text if not found else found[1] + found[2].zfill(6) if found[2] else found[1]


def _sixteen_digits(text: str) -> str:
    return text.replace("-", "").upper()


_NORMAL_FORMS: dict[str, Callable[[str], str]] = {
    "cbdb": _number,
    "wikidata": _wikidata,
    "viaf": _number,
    "lccn": _lccn,
    "isni": _sixteen_digits,
    "orcid": _sixteen_digits,
    "dila": str.upper,
    "sinica": _number,
    "ctext": _number,
}
