"""Search and suggestions."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from renming.indexer.degrees import degree_key
from renming.indexer.names.lookup import look_ahead
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.people import Records
from renming.service.records.person import Person
from renming.service.search import queries
from renming.service.search.choices import as_meant, label_of, with_parts
from renming.service.search.hits import described, understood
from renming.service.search.interpreter import MOST_GUESSES, Interpreter
from renming.service.search.order import CHANGED, RELEVANCE, Cursor
from renming.service.search.parts import Kind
from renming.service.search.queries import Found, Hit
from renming.service.search.question import Question
from renming.service.search.reordering import LEADERS, reordered
from renming.service.search.request import FACETS, Chosen, SearchRequest
from renming.service.search.years import read_degree_years
from renming.service.store import Store
from renming.service.store.codes import Codes

MOST_NEAR_MISSES = MOST_GUESSES
SUGGESTIONS = 10
MOST_DEGREES = 50  # in the facet; schools and the like make thousands of values


class Search:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._links, self._people, self._index = store.links, store.people, store.people.index
        self._codes, self._interpreter = codes, Interpreter(self._index)
        self._records = Records(store)

    def search(self, request: SearchRequest) -> dict[str, Any]:
        """A page of hits, with a total and facets of the true matches, or else of near misses."""
        tables = self._codes.recent()
        request = as_meant(request, tables, self._records)
        asked = self._as_asked(request)
        question, found = self._find(asked, tables)
        skipped = request.offset - asked.offset
        hits = reordered(found.hits, self._links) if _leads(asked) else found.hits
        hits = hits[skipped : skipped + request.size]
        hits = hits if question.guesses else _true_then_near(hits)
        end = request.offset + len(hits)
        # The engine goes on from the last hit in its own order.
        last = found.hits[skipped + len(hits) - 1] if hits and end < found.total else None
        return {
            "total": found.total,
            "near_misses_only": bool(question.guesses),
            "understood": understood(request.q, question, found.hits),
            "hits": [described(hit, question, tables.conventional) for hit in hits],
            "facets": _facets(found, request.chosen, tables, only_chosen=question.is_makeshift),
            "next_cursor": last and str(_cursor(end, last, request.sort)),
        }

    def everyone(self, request: SearchRequest) -> tuple[int, Iterator[Person]]:
        """How many people the search counts, and all of them in order of serial."""
        total, query = self.selection(request)
        return total, self._people.matching(query)

    def stored_bytes(self, request: SearchRequest) -> int:
        """The stored size of all the people whom the search counts."""
        return self._people.stored_bytes(self.selection(request)[1])

    def tie_ends(self, request: SearchRequest) -> int:
        """The ties of all the people whom the search counts. One between two of them is two."""
        return self._people.total("ties", self.selection(request)[1])

    def suggest(self, typed: str, most: int = SUGGESTIONS) -> dict[str, Any]:
        """Names that begin with the text; if there is none, whom a search for it finds.

        Asking for more gives a longer list that begins in the same way.
        """
        tables = self._codes.recent()
        (reading,) = self._interpreter.understood([typed], tables)
        if [each.kind for each in reading.subjects] == [Kind.NAME]:
            ahead = look_ahead(reading.subjects[0].text, tables.conventional)
            question = replace(Question.of(reading, tables, near=False), lookup=ahead)
            request = SearchRequest(size=max(most, LEADERS))
            (hits,) = queries.best_of_each(self._index, [(request, question)])
            if best := reordered(hits, self._links)[:most]:
                return {"hits": [described(hit, question, tables.conventional) for hit in best]}
        found = self.search(SearchRequest(q=typed, size=most))["hits"] if typed else []
        return {"hits": [hit for hit in found if hit["match"]]}

    def selection(self, request: SearchRequest) -> tuple[int, dict[str, Any]]:
        """How many people the search counts, and a query for them."""
        tables = self._codes.recent()
        request = replace(as_meant(request, tables, self._records), size=0, page=1, cursor=None)
        question, found = self._find(request, tables)
        request = replace(request, chosen=with_parts(request.chosen, tables))
        return found.total, queries.everyone(request, question)

    def _find(self, request: SearchRequest, tables: CodeTables) -> tuple[Question, Found]:
        request = replace(request, chosen=with_parts(request.chosen, tables))
        for question in self._interpreter.questions(request, tables):
            if queries.is_in_vain(self._index, request, question):
                continue
            found = queries.find(self._index, request, question)
            if found.total_before_facets:
                break
        return question, found

    def _as_asked(self, request: SearchRequest) -> SearchRequest:
        """What the engine must be asked, for the page that was requested."""
        is_ranked = request.q and request.size and request.sort == RELEVANCE
        if is_ranked and request.offset < LEADERS and self._links.exist():
            size = max(request.offset + request.size, LEADERS)
            return replace(request, size=size, page=1, cursor=None)
        if request.cursor and request.sort.endswith(CHANGED):
            revision, id = request.cursor.after
            after = (self._people.get(id).changed_at(revision), id)
            return replace(request, cursor=replace(request.cursor, after=after))
        return request


def _leads(request: SearchRequest) -> bool:
    """Whether its hits begin with the best ones."""
    return request.sort == RELEVANCE and not request.offset


def _cursor(offset: int, last: Hit, sort: str) -> Cursor:
    return Cursor(offset, (last.revision, last.id) if sort.endswith(CHANGED) else last.sort)


def _true_then_near(hits: list[Hit]) -> list[Hit]:
    """A page's true matches, then a few near misses if the true matches end on this page."""
    true = [hit for hit in hits if hit.is_true]
    near = [hit for hit in hits[len(true) :] if hit.score.name.is_worth_showing]
    return true + near[:MOST_NEAR_MISSES] if true else []


def _facets(
    found: Found, chosen: Chosen, tables: CodeTables, *, only_chosen: bool
) -> dict[str, Any]:
    def entries(facet: str) -> list[dict[str, Any]]:
        if not (found.facets.get(facet) or facet in chosen):
            return []
        counts, values = Counter(found.facets.get(facet, {})), chosen.get(facet, ())
        if facet == "dynasty":
            counts = dynasties.nested(counts, tables, values)
        if facet == "county" and (provinces := chosen.get("place")):
            # A bannerman may have a county under another place too.
            counts = Counter({k: n for k, n in counts.items() if k.partition("/")[0] in provinces})
        if facet == "degree":
            counts = _in_one_spelling(counts, values)
        # A chosen value is listed even with nobody under it, or it could not be unchosen.
        commonest = dict(counts.most_common(MOST_DEGREES if facet == "degree" else None))
        listed = list(dict.fromkeys((*commonest, *values)))
        if facet == "degree_year":
            listed.sort(key=read_degree_years)
        return [
            {
                "value": value,
                "label": label_of(facet, value, tables),
                "count": counts[value],
                "chosen": value in values,
            }
            for value in listed
            if value in values or not only_chosen
        ]

    return {facet: entries(facet) for facet in FACETS}


def _in_one_spelling(degrees: Counter[str], chosen: tuple[str, ...]) -> Counter[str]:
    """Both scripts count together, under the chosen spelling or else the commonest."""
    spellings = {degree_key(each): each for each in chosen}
    counts = Counter[str]()
    for name, count in degrees.most_common():
        counts[spellings.setdefault(degree_key(name), name)] += count
    return counts
