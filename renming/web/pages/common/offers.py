"""What a page offers: no tab, filter or order that the catalogue has nothing for."""

from flask import g

from renming.service.holdings import Holding
from renming.web.context import catalogue

# What a search's parameter or order goes by. Any other is always offered.
_NEEDS = {
    "dynasty": Holding.DYNASTIES,
    "country": Holding.COUNTRIES,
    "gender": Holding.GENDERS,
    "source": Holding.SOURCES,
    "native_place": Holding.NATIVE_PLACES,
    **dict.fromkeys(("place", "county"), Holding.PROVINCES),
    **dict.fromkeys(("birth", "born_from", "born_to"), Holding.BIRTHS),
    **dict.fromkeys(("death", "died_from", "died_to"), Holding.DEATHS),
    "degree": Holding.DEGREES,
    "degree_year": Holding.DEGREE_YEARS,
    "position": Holding.POSTS,
    "in_office": Holding.TENURES,
    "work": Holding.WORKS,
    "biography": Holding.BIOGRAPHIES,
    "identifier": Holding.IDENTIFIERS,
}


def holds(holding: str) -> bool:
    """Whether the catalogue has any, as in `holds("ties")`. One page gets one answer."""
    if "holdings" not in g:
        g.holdings = catalogue.holdings.recent()
    return Holding(holding) in g.holdings


def is_offered(name: str) -> bool:
    """Whether the search's parameter or order of this name has anything to go by."""
    return name not in _NEEDS or holds(_NEEDS[name])
