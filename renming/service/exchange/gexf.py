"""People and their ties as a graph. An edge says what its target is to its source.

It is GEXF 1.3, the first version in which two people can be joined by more than one edge.
"""

import shutil
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import IO, NamedTuple
from xml.sax.saxutils import escape

from renming.record import RecordView, TieFacts
from renming.service.codes import relations
from renming.service.codes.tables import CodeTables
from renming.service.exchange.attributes import TYPES, attributes, credit_attribute
from renming.service.exchange.standing_ties import StandingTie, StandingTies
from renming.service.exchange.xml_text import quoted
from renming.service.records.credits import Credit, statement
from renming.service.records.schema import UNWRITABLE

# A node is someone whom the search found, someone tied to them, or only a relative's name.
FOUND, RELATIVE, NAME = "found", "relative", "name"
_NODE_TYPES = {"kind": str, **TYPES}
_EDGE_TYPES = dict.fromkeys(("relation", "kind", "years", "note", "citation"), str)
_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3" version="1.3">
<meta><creator>renming</creator>{description}</meta>
<graph mode="static" defaultedgetype="directed">
<attributes class="node">{node}</attributes>
<attributes class="edge">{edge}</attributes>
<nodes>
"""


class _Edge(NamedTuple):
    source: int
    target: int | str
    relation: str  # what the target is to the source
    said: Sequence[TieFacts]  # by each tie that the edge stands for


class TieSource:
    """The catalogue's ties, as edges."""

    def __init__(self, ties: StandingTies, tables: CodeTables) -> None:
        self._ties, self._tables = ties, tables

    def edges(self, ids: Iterable[int]) -> Iterator[_Edge]:
        """Edges between the same two nodes must differ in kind, so ties that do not are one."""
        for batch in self._ties.of(ids):
            alike = defaultdict[tuple[int, int, str], list[TieFacts]](list)
            for each in batch:
                alike[self._directed(each)].append(each.facts)
            yield from (_Edge(*key, said) for key, said in alike.items())

    def headings(self, ids: Iterable[int]) -> dict[int, str]:
        return {id: each["name"] for id, each in sorted(self._ties.labels(ids).items())}

    def kind(self, relation: str) -> str:
        return relations.kind(relation, self._tables)

    def _directed(self, tie: StandingTie) -> tuple[int, int, str]:
        relation, inverse = tie.facts.get("relation", ""), tie.facts.get("inverse", "")
        if inverse and not relation:
            code = self._tables.find("relation", inverse)
            if not (code and code.inverse):  # there is a word only for the other way
                return tie.other, tie.person, _token(inverse)
            relation = code.inverse
        return tie.person, tie.other, _token(relation)


def write_gexf(
    records: Iterable[RecordView], file: IO[bytes], sources: Sequence[Credit], network: TieSource
) -> None:
    file.write(_head(sources))
    found, tied, numbers = list[int](), set[int](), count(1)
    with tempfile.TemporaryFile() as edges:  # they must all come after the nodes
        for record in records:
            found.append(record["id"])
            values = {"kind": FOUND, **attributes(record), **credit_attribute(record)}
            file.write(_node(record["id"], record["name"], values))
            for name, edge in _to_bare_names(record):
                file.write(_node(edge.target, name, {"kind": NAME}))
                edges.write(_edge(next(numbers), edge, network))
        for edge in network.edges(found):
            tied.update((edge.source, int(edge.target)))
            edges.write(_edge(next(numbers), edge, network))
        for id, name in network.headings(tied.difference(found)).items():
            file.write(_node(id, name, {"kind": RELATIVE}))
        file.write(b"</nodes>\n<edges>\n")
        edges.seek(0)
        shutil.copyfileobj(edges, file)
    file.write(b"</edges>\n</graph>\n</gexf>\n")


def _to_bare_names(record: RecordView) -> Iterator[tuple[str, _Edge]]:
    """The relatives with no record. Each is a node, since two of one name may be two people."""
    for at, each in enumerate(record.get("relations", ()), 1):
        if "person_id" not in each:
            said: TieFacts = {"reference": each.get("reference", {})}
            relation = _token(each.get("relation", ""))
            yield each["name"], _Edge(record["id"], f"{record['id']}-{at}", relation, [said])


def _head(sources: Sequence[Credit]) -> bytes:
    return _HEAD.format(
        description=f"<description>{escape(statement(sources))}</description>" if sources else "",
        node=_declared(_NODE_TYPES | {"credit": str} if sources else _NODE_TYPES),
        edge=_declared(_EDGE_TYPES),
    ).encode()


def _declared(types: Mapping[str, type]) -> str:
    return "".join(
        f'<attribute id="{key}" title="{key}" type="{"integer" if kind is int else "string"}"/>'
        for key, kind in types.items()
    )


def _node(id: int | str, name: str, values: Mapping[str, object]) -> bytes:
    return f'<node id="{id}" label={quoted(name)}>{_values(values)}</node>\n'.encode()


def _token(relation: str) -> str:
    """As a reader will see it: an XML token, in which all white space is one space."""
    return " ".join(UNWRITABLE.sub("", relation).split())


def _edge(id: int, edge: _Edge, network: TieSource) -> bytes:
    ends = f'id="{id}" source="{edge.source}" target="{edge.target}" weight="{len(edge.said)}"'
    named = " kind={0} label={0}".format(quoted(edge.relation)) if edge.relation else ""
    values = {
        "relation": edge.relation or None,
        "kind": network.kind(edge.relation),
        "years": _joined(each.get("years") for each in edge.said),
        "note": _joined(each.get("note") for each in edge.said),
        "citation": _joined(each.get("reference", {}).get("citation") for each in edge.said),
    }
    return f"<edge {ends}{named}>{_values(values)}</edge>\n".encode()


def _joined(texts: Iterable[str | None]) -> str | None:
    return " | ".join(dict.fromkeys(filter(None, texts))) or None


def _values(values: Mapping[str, object]) -> str:
    known = (f'<attvalue for="{k}" value={quoted(v)}/>' for k, v in values.items() if v is not None)
    return f"<attvalues>{''.join(known)}</attvalues>"
