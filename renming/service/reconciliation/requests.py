"""Reads a batch of queries or a data extension. Odd text is answered; a wrong shape is refused."""

from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

from renming.indexer.identifiers import AUTHORITIES
from renming.message import Message
from renming.service.errors import InvalidError
from renming.service.reconciliation.properties import Property, property_called
from renming.service.search.request import LONGEST_QUERY

MOST_QUERIES = 100
MOST_VALUES = 30  # of all the properties of one query
USUAL_LIMIT, GREATEST_LIMIT = 5, 50
MOST_EXTENDED = 500


class Query(NamedTuple):
    name: str
    values: list[tuple[str, str]]  # a property's id, and one value of it
    limit: int


def read_queries(batch: Any) -> dict[str, Query]:
    batch = _object(batch, "queries")
    _require_at_most(MOST_QUERIES, len(batch), "queries")
    return {key: _query(each, f"queries.{key}") for key, each in batch.items()}


def read_extension(extension: Any) -> tuple[list[str], dict[str, Property]]:
    """The ids, and each property under the id by which it was asked for."""
    extension = _object(extension, "extend")
    ids = _list(extension.get("ids"), "extend.ids")
    _require_at_most(MOST_EXTENDED, len(ids), "extend.ids")
    entries = _list(extension.get("properties"), "extend.properties")
    _require_at_most(MOST_VALUES, len(entries), "extend.properties")
    properties = {}
    for at, entry in enumerate(entries):
        path = f"extend.properties.{at}"
        id = _text(_object(entry, path).get("id"), f"{path}.id")
        if not (found := property_called(id)):
            _refuse(path, Message("There is no property “{id}”.", id=id))
        properties[id] = found
    return [_text(id, f"extend.ids.{at}") for at, id in enumerate(ids)], properties


def _query(data: Any, path: str) -> Query:
    query = _object(data, path)
    name = _text(query.get("query"), f"{path}.query")
    values = list(_values(query.get("properties") or [], f"{path}.properties"))
    _require_at_most(MOST_VALUES, len(values), f"{path}.properties")
    limit = USUAL_LIMIT if query.get("limit") is None else query["limit"]
    if not (isinstance(limit, int | float) and limit >= 0):
        _refuse(f"{path}.limit", Message("This must be a number, and not negative."))
    # A cell too long to be a name matches nobody, and does not cost the batch its answers.
    name = name if len(name) <= LONGEST_QUERY else ""
    return Query(name, values, int(min(limit, GREATEST_LIMIT)) or USUAL_LIMIT)


def _values(entries: Any, path: str) -> Iterator[tuple[str, str]]:
    for at, entry in enumerate(_list(entries, path)):
        given = _object(entry, f"{path}.{at}").get("v")
        if property := property_called(_text(entry.get("pid"), f"{path}.{at}.pid")):
            for value in given if isinstance(given, list) else [given]:
                cell = _entity_text(value, property) if isinstance(value, dict) else value
                yield property.id, _text(cell, f"{path}.{at}.v")[:LONGEST_QUERY]


def _entity_text(entity: dict[str, Any], property: Property) -> Any:
    """A cell that is itself reconciled comes with a name and an id. An identifier is the id."""
    wanted, other = ("id", "name") if property.id in AUTHORITIES else ("name", "id")
    return entity.get(wanted, entity.get(other))


def _text(value: Any, path: str) -> str:
    if isinstance(value, dict | list):
        _refuse(path, Message("This must be text."))
    return "" if value is None else str(value).encode(errors="replace").decode()


def _object(value: Any, path: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        _refuse(path, Message("This must be a JSON object."))
    return value


def _list(value: Any, path: str) -> list[Any]:
    if not isinstance(value, list):
        _refuse(path, Message("This must be a list."))
    return value


def _require_at_most(most: int, count: int, path: str) -> None:
    if count > most:
        _refuse(path, Message("Send at most {most} at a time.", most=most))


def _refuse(path: str, message: Message) -> NoReturn:
    raise InvalidError({path: message})
