"""The JSON of a search's answer: who each hit is, how it matched, and how the query was read."""

from collections.abc import Sequence
from typing import Any

from renming.indexer.characters import fold
from renming.indexer.names.conventional import ConventionalNames, EntryFit
from renming.indexer.names.familiar import familiar_names
from renming.indexer.names.matches import Explanation, borne_out, explain
from renming.indexer.names.ranking import How
from renming.record import Record, untyped
from renming.service.records.person import summary
from renming.service.search.parts import Kind, Part, tidied
from renming.service.search.queries import Hit
from renming.service.search.question import FactFinding, FactFit, Question

# Where words that are no name can be found, and the list of titles there.
_FOUND_IN = {
    Kind.POSITION: (How.POSITION, "positions"),
    Kind.WORK: (How.WORK, "works"),
    Kind.PLACE: (How.NATIVE_PLACE, ""),
    Kind.BIOGRAPHY: (How.BIOGRAPHY, ""),
}


def described(hit: Hit, question: Question, table: ConventionalNames) -> dict[str, Any]:
    record, findings = hit.record, hit.findings
    if question.reading.subjects:
        match: Explanation | None = _by_name(hit, question, table)
    else:
        match = next((_in_words(each, record) for each in findings if each.kind in _FOUND_IN), None)
    familiar = familiar_names(record, table)
    return summary(hit.id, record) | {
        "pinyin": hit.pinyin,
        "known_as": familiar.chinese,
        "known_in_english": familiar.english,
        "match": match and vars(match) | {"near_miss": not hit.is_true},
        "facts": [{"text": f.part.text, "kind": f.kind, "fit": f.fit} for f in findings],
    }


def understood(query: str, question: Question, hits: Sequence[Hit]) -> list[dict[str, Any]]:
    """Each part of the query and its kind. Loose words take theirs from the first hit with them."""
    agreeing = [f for hit in hits for f in hit.findings if f.fit is FactFit.AGREES]
    kinds = {each.part: each.kind for each in reversed(agreeing)}
    return [
        {
            "text": part.text,
            "kind": kinds.get(part, part.kind),
            "value": _value(part, kinds.get(part, part.kind)),
            "without": tidied(part.blanked_in(query)),
        }
        for part in question.reading.parts
    ]


def _by_name(hit: Hit, question: Question, table: ConventionalNames) -> Explanation:
    """The name that found a hit. A table gets the credit only for what the record does not say."""
    match, record = hit.score.name, hit.record
    if match.how is not How.CONVENTIONAL:
        return explain(match, record)
    own = borne_out(question.lookup, record)
    if own.is_whole_name or (own.probes and own.is_true == match.is_true and not match.is_close):
        return explain(own, record)
    theirs = table.entries_of(record, EntryFit.HEADING)
    found = (
        named
        for finder in (table.written, table.spelled, table.initialled, table.misspelt, table.begun)
        for subject in question.reading.subjects
        for named in finder(subject.text)
        if named.entry in theirs
    )
    name, entry = next(found)
    return Explanation(name, "shipped_table" if entry.is_shipped else "own_table", None, match.how)


def _value(part: Part, kind: Kind) -> str:
    if kind not in (Kind.YEARS, Kind.DEGREE_YEAR) or not part.when:
        return ", ".join(part.values) or part.text
    spans = part.when.during or [(part.when.birth, part.when.death)]
    ends = ((each[:1] if each[0] == each[1] else each) for each in spans)
    return ", ".join(
        "/".join(".." if year is None else str(year) for year in each) for each in ends
    )


def _in_words(finding: FactFinding, record: Record) -> Explanation:
    how, group = _FOUND_IN[finding.kind]
    typed = finding.part.text
    titles = (
        each["title"]
        for each in untyped(record).get(group, ())
        if fold(typed) in fold(each["title"])
    )
    return Explanation(next(titles, typed), "words", None, how)
