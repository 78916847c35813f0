"""A request's parameters, which are the same in an address, a form and a SOAP envelope."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from renming.service.sru.clauses import CqlQuery, read_cql
from renming.service.sru.diagnostics import Diagnostic, DiagnosticError
from renming.service.sru.service import DEFAULT_RECORDS, MOST_RECORDS
from renming.web.sru.schemas import MARCXML, RetrievalSchema, schema_named

VERSIONS = ("1.1", "1.2")
EXPLAIN, SEARCH, SCAN = "explain", "searchRetrieve", "scan"
PACKINGS = ("xml", "string")

_OF_ANY_OPERATION = ("operation", "version", "recordPacking", "extraRequestData")
_KNOWN = {
    EXPLAIN: _OF_ANY_OPERATION,
    # No result set is kept, and the standard leaves a server free to ignore the wish for one.
    SEARCH: (
        *_OF_ANY_OPERATION,
        *("query", "startRecord", "maximumRecords", "recordSchema", "resultSetTTL"),
    ),
}
_REFUSED = {
    "sortKeys": Diagnostic.SORTING,
    "recordXPath": Diagnostic.XPATH,
    "stylesheet": Diagnostic.STYLESHEET,
}
_NUMBER = re.compile("[0-9]{1,18}")


class SruSearch(NamedTuple):
    query: CqlQuery
    start: int  # counted from 1
    most: int
    schema: RetrievalSchema


class SruParameters:
    """What a client sent. Version and packing are always ones that an answer can be given in."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._pairs = [(name, value.strip()) for name, value in pairs if value.strip()]
        self._given = dict(self._pairs)
        self.operation = self._given.get("operation", SEARCH if "query" in self._given else EXPLAIN)
        version, packing = self._given.get("version"), self._given.get("recordPacking", "").lower()
        self.version = version if version and version in VERSIONS else VERSIONS[-1]
        self.packing = packing if packing in PACKINGS else PACKINGS[0]

    def check(self) -> None:
        """Raises DiagnosticError for whatever would not be honoured."""
        if self._given.get("version", self.version) != self.version:
            raise DiagnosticError(Diagnostic.VERSION, VERSIONS[-1])
        if self.operation not in _KNOWN:
            raise DiagnosticError(Diagnostic.OPERATION, self.operation)
        if (packing := self._given.get("recordPacking", self.packing)).lower() != self.packing:
            raise DiagnosticError(Diagnostic.PACKING, packing)
        for name, value in self._pairs:
            if name.startswith("x-"):  # another server's extension
                continue
            if name not in _KNOWN[self.operation]:
                raise DiagnosticError(_REFUSED.get(name, Diagnostic.PARAMETER), name)
            if value != self._given[name]:  # given twice
                raise DiagnosticError(Diagnostic.PARAMETER_VALUE, name)

    def search(self) -> SruSearch:
        if "query" not in self._given:
            raise DiagnosticError(Diagnostic.MISSING_PARAMETER, "query")
        return SruSearch(
            read_cql(self._given["query"]),
            self._number("startRecord", default=1, least=1),
            min(self._number("maximumRecords", default=DEFAULT_RECORDS, least=0), MOST_RECORDS),
            schema_named(self._given.get("recordSchema", MARCXML.name)),
        )

    def _number(self, name: str, *, default: int, least: int) -> int:
        text = self._given.get(name, str(default))
        if not _NUMBER.fullmatch(text) or int(text) < least:
            raise DiagnosticError(Diagnostic.PARAMETER_VALUE, name)
        return int(text)
