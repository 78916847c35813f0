"""Reads an OAI-PMH request, and refuses a bad one with the protocol's own error."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from renming.service.harvesting.lists import Harvest
from renming.service.records.moments import moment_of

TOKEN = "resumptionToken"
_LONGEST_SHOWN = 100
_DAY_OR_SECOND = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?")
# An answer repeats its request's arguments, and the protocol's schema allows only these forms.
_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_FORMS = {
    "metadataPrefix": re.compile(_WORD),
    "set": re.compile(rf"{_WORD}(:{_WORD})*"),
    "identifier": re.compile(r"([A-Za-z0-9_.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})+"),
}


class OaiError(Exception):
    def __init__(self, code: str, message: str, as_of: str | None = None) -> None:
        super().__init__(message)
        self.code, self.as_of = code, as_of


class _Verb(NamedTuple):
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


_LISTING = _Verb(("metadataPrefix",), ("from", "until", "set", TOKEN))
_VERBS = {
    "Identify": _Verb(),
    "ListMetadataFormats": _Verb(optional=("identifier",)),
    "ListSets": _Verb(optional=(TOKEN,)),
    "GetRecord": _Verb(("identifier", "metadataPrefix")),
    "ListIdentifiers": _LISTING,
    "ListRecords": _LISTING,
}


def checked(given: "MultiDict[str, str]") -> dict[str, str]:
    """The verb and its arguments. An empty one is left out: Koha sends `from=` for none."""
    if len(given.getlist("verb")) != 1 or given["verb"] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb of {', '.join(_VERBS)}.")
    verb = _VERBS[given["verb"]]
    for name, values in given.lists():
        if name not in ("verb", *verb.required, *verb.optional):
            raise _bad(f"{given['verb']} takes no argument “{name[:_LONGEST_SHOWN]}”.")
        if len(values) > 1:
            raise _bad(f"{name} is given more than once.")
        if values[0] and name in _FORMS and not _FORMS[name].fullmatch(values[0]):
            raise _bad(f"{name} has a character that the protocol does not allow.")
    arguments = {name: value for name, value in given.items() if value}
    if TOKEN in arguments:
        if arguments.keys() != {"verb", TOKEN}:
            raise _bad(f"{TOKEN} takes no other argument.")
    elif missing := [name for name in verb.required if name not in arguments]:
        raise _bad(f"{given['verb']} needs {missing[0]}.")
    return arguments


def harvest_of(arguments: Mapping[str, str]) -> Harvest:
    if TOKEN in arguments:
        try:
            return Harvest.from_token(arguments[TOKEN])
        except ValueError:
            raise bad_token() from None
    start, end = (_time(arguments, name) for name in ("from", "until"))
    if start and end and len(arguments["from"]) != len(arguments["until"]):
        raise _bad("from and until must both be days, or both be times.")
    if start and end and start > end:
        raise _bad("from is later than until.")
    after = (moment_of(start), 0) if start else None
    before = _end_of(end, is_a_day="T" not in arguments["until"]) if end else None
    return Harvest(arguments["metadataPrefix"], arguments.get("set", ""), before, after)


def bad_token() -> OaiError:
    return OaiError("badResumptionToken", "This repository gave no such token.")


def _time(arguments: Mapping[str, str], name: str) -> datetime | None:
    if name not in arguments:
        return None
    try:
        if _DAY_OR_SECOND.fullmatch(arguments[name]):
            return datetime.fromisoformat(arguments[name]).replace(tzinfo=UTC)
    except ValueError:
        pass
    raise _bad(f"{name} must be a day or a time in UTC, as 2001-10-09 or 2001-10-09T08:30:00Z.")


def _end_of(time: datetime, *, is_a_day: bool) -> str | None:
    try:
        return moment_of(time + (timedelta(days=1) if is_a_day else timedelta(seconds=1)))
    except OverflowError:  # 9999-12-31, which is how some harvesters say "no end"
        return None


def _bad(message: str) -> OaiError:
    return OaiError("badArgument", message)
