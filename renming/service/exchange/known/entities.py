"""A Wikidata entity, reduced to plain values."""

import re
from typing import Any, NamedTuple

from renming.indexer import edtf
from renming.indexer.characters import has_han
from renming.service.exchange.known import days

CHINESE = ("zh-hant", "zh-tw", "zh-hk", "zh", "lzh", "zh-hans", "zh-cn")
_OTHERS = ("ja", "ko", "mul", "en", "vi")
_ID = re.compile(r"Q\d+")
_TIME = re.compile(r"([+-]\d{1,16})-(\d\d)-(\d\d)T")
_JULIAN = "Q1985786"
_CENTURY, _DECADE, _YEAR, _MONTH = 7, 8, 9, 10  # precisions


class Snak(NamedTuple):
    """A property's value: a text, an item's id or EDTF. It is empty if it is none of these."""

    value: str
    is_item: bool = False
    is_unknown: bool = False  # there is a value, and nobody knows it


class Assertion(NamedTuple):
    snak: Snak
    qualifiers: dict[str, list[str]]
    is_preferred: bool

    def qualifier(self, property: str) -> str:
        return next(iter(self.qualifiers.get(property, ())), "")


class Entity(NamedTuple):
    id: str
    name: str
    names: list[str]  # its labels and aliases, in the languages that are read
    description: str
    claims: dict[str, list[Assertion]]  # of a human only. None is deprecated or says "no value"
    is_human: bool

    @classmethod
    def of(cls, given: Any) -> "Entity":
        """Raises AttributeError, KeyError or TypeError if the JSON has another form."""
        # PHP writes an empty object as [].
        labels, aliases, descriptions, statements = (
            given.get(key) or {} for key in ("labels", "aliases", "descriptions", "claims")
        )
        is_human = any(each.snak.value == "Q5" for each in _assertions(statements.get("P31", ())))
        claims = {p: _assertions(each) for p, each in statements.items()} if is_human else {}
        native = [each.snak.value for each in claims.get("P1559", ())]
        named = [
            *_terms(labels, CHINESE),
            *filter(has_han, native),
            *_terms(labels, _OTHERS),
            *native,
        ] or _terms(labels, tuple(labels)[:1])
        named += (_text(e["value"]) for tag in CHINESE + _OTHERS for e in aliases.get(tag, ()))
        names = [name for name in named if name and not _ID.fullmatch(name)]
        description = next(iter(_terms(descriptions, CHINESE + _OTHERS)), "")
        name = names[0] if names else ""
        return cls(_text(given["id"]), name, names, description, claims, is_human)

    def every(self, property: str) -> list[Assertion]:
        return self.claims.get(property, [])

    def best(self, property: str) -> list[Assertion]:
        """The preferred statements, or else all."""
        return [each for each in self.every(property) if each.is_preferred] or self.every(property)


def _text(value: Any) -> str:
    return " ".join(value.split())


def _terms(terms: Any, languages: tuple[str, ...]) -> list[str]:
    return [_text(terms[each]["value"]) for each in languages if each in terms]


def _assertions(statements: Any) -> list[Assertion]:
    return [
        Assertion(
            _snak(each["mainsnak"]),
            _qualifiers(each.get("qualifiers") or {}),
            each.get("rank") == "preferred",
        )
        for each in statements
        if each.get("rank") != "deprecated" and each["mainsnak"].get("snaktype") != "novalue"
    ]


def _qualifiers(given: Any) -> dict[str, list[str]]:
    return {property: [_snak(each).value for each in snaks] for property, snaks in given.items()}


def _snak(given: Any) -> Snak:
    value = given.get("datavalue", {}).get("value", {})
    if isinstance(value, str):
        return Snak(_text(value))
    if "time" in value:
        return Snak(_date(value))
    if "numeric-id" in value or "id" in value:
        return Snak(_text(value.get("id") or f"Q{value['numeric-id']}"), is_item=True)
    return Snak(_text(value.get("text", "")), is_unknown=given.get("snaktype") == "somevalue")


def _date(value: Any) -> str:
    """EDTF that is no more exact than the precision, or nothing if that is a millennium's."""
    found, precision = _TIME.match(value["time"]), value.get("precision", _YEAR)
    if not found or precision < _CENTURY:
        return ""
    counted, month, day = map(int, found.groups())
    if not 0 < abs(counted) < edtf.LATEST:
        return ""
    year = counted + (counted < 0)  # Wikidata's JSON has no year 0
    if precision == _CENTURY:  # 1801 to 1900 all stand for the 19th
        return f"{'-' * (counted < 0)}{(abs(counted) - 1) // 100:02}XX"
    if precision == _DECADE:
        first = 1 - (abs(counted) // 10 * 10 + 9)  # the 550s BCE begin in 559, EDTF's -558
        before_era = days.between(edtf.of_year(first), edtf.of_year(min(first + 9, 0)))
        return before_era if counted < 0 else f"{counted // 10:03}X"
    if precision == _YEAR or not 1 <= month <= 12:
        return edtf.of_year(year)
    if precision == _MONTH or not day:
        return f"{edtf.of_year(year)}-{month:02}"
    is_julian = value.get("calendarmodel", "").endswith(_JULIAN)
    try:
        return (days.from_julian if is_julian else days.from_gregorian)(year, month, day)
    except ValueError:
        return ""
