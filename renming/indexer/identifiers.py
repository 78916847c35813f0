"""Other authority files, and the addresses that their identifiers stand for."""

import re
from collections.abc import Mapping
from typing import NamedTuple


class Authority(NamedTuple):
    name: str
    pattern: str  # of a well-formed identifier
    address: str


class IdentifierLink(NamedTuple):
    authority: str
    address: str | None


AUTHORITIES = {
    "cbdb": Authority("CBDB", "[0-9]+", "https://cbdb.fas.harvard.edu/cbdbapi/person.php?id={}"),
    "wikidata": Authority("Wikidata", "Q[0-9]+", "https://www.wikidata.org/wiki/{}"),
    "viaf": Authority("VIAF", "[0-9]+", "https://viaf.org/viaf/{}"),
    "lccn": Authority("LCCN", "[a-z]{0,3}[0-9]+(-[0-9]+)?", "https://lccn.loc.gov/{}"),
}


def identifier_link(identifier: Mapping[str, str]) -> IdentifierLink:
    authority = AUTHORITIES.get(identifier["scheme"])
    if not authority:
        return IdentifierLink(identifier["scheme"], None)
    value = identifier["value"].replace(" ", "")  # MARC pads an LCCN with blanks
    well_formed = re.fullmatch(authority.pattern, value)
    return IdentifierLink(authority.name, authority.address.format(value) if well_formed else None)
