"""Names in text, on the writers, correspondents and book that nothing was fitted to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import harmonic_mean
from typing import NamedTuple

from benchmarks.texts import BIOGRAPHIES, MING, REPUBLICAN, TextCase, authority_id, read_cases
from benchmarks.workbench import print_table, ratio, share
from renming.indexer.characters import fold
from renming.service.annotation.results import Annotated
from renming.service.catalogue import Catalogue
from renming.service.comparisons import Outcome

_BANDS = (0, 0.3, 0.5, 0.65, 0.75, 0.85, 0.95, 1.01)
_LONGEST = 8


class TextLink(NamedTuple):
    case: TextCase
    start: int
    end: int
    person: str
    probability: float = 1
    is_likely: bool = True

    @property
    def found(self) -> set[tuple[int, object]]:
        """What it gets right: a title's person, or tagged mentions."""
        if not self.case.tagged:
            return {(id(self.case), self.person)} if self.person in self.case.people else set()
        tagged = self.case.tagged_at(self.start, self.end)
        return {(id(self.case), each) for each in tagged if each.person == self.person}


def score_ming_letters(cbdb: Catalogue, data: Path) -> None:
    _score(cbdb, data, MING)


def score_buddhist_texts(dila: Catalogue, data: Path) -> None:
    _score(dila, data, REPUBLICAN)
    _score(dila, data, BIOGRAPHIES)


def _score(catalogue: Catalogue, data: Path, name: str) -> None:
    cases = [each for each in read_cases(data, name) if each.is_set_aside and not each.was_studied]
    results = list(catalogue.annotation.annotate(each.passage for each in cases))
    links = list(_links(cases, results))
    # The sets tag no mention of one character, so a link of one cannot be judged.
    longer = [each for each in links if each.end - each.start > 1]
    methods = {
        "the longest name": list(_longest_names(catalogue, cases)),
        "`likely`": [each for each in longer if each.is_likely],
        "`likely`, and the best of each `possible`": longer,
    }
    if longer != links:
        methods["`likely`, with one character counted as wrong"] = [e for e in links if e.is_likely]
        methods["both, with one character counted as wrong"] = links
    print_table(
        f"Names in text: {name}, {len(cases):,} set aside",
        ["method", "links", "precision", "recall", "F1"],
        ([method, len(some), *_figures(name, cases, some)] for method, some in methods.items()),
    )
    print_table("Reliability", ["probability", "links", "said", "right"], _reliability(longer))
    if name == BIOGRAPHIES:
        _score_strangers(cases, results)


def _links(cases: Sequence[TextCase], results: Sequence[Annotated]) -> Iterator[TextLink]:
    for case, result in zip(cases, results, strict=True):
        for name in result.names:
            for best in name.candidates[:1]:
                person = authority_id(best.person["identifiers"])
                is_likely = name.verdict is Outcome.LIKELY
                yield TextLink(case, name.start, name.end, person, best.probability, is_likely)


def _figures(name: str, cases: Sequence[TextCase], links: Sequence[TextLink]) -> list[str]:
    found = set().union(*(each.found for each in links))
    if name == MING:  # of the titles with a link, those that have the recipient
        right, said = len(found), len({id(each.case) for each in links})
    elif name == REPUBLICAN:
        right, said = len(found), len({(id(each.case), each.person) for each in links})
    else:
        right, said = sum(bool(each.found) for each in links), len(links)
    wanted = sum(
        sum(bool(each.person) for each in case.tagged) or len(case.people) for case in cases
    )
    f1 = harmonic_mean([right / said, len(found) / wanted]) if said and wanted else None
    return [ratio(right, said), ratio(len(found), wanted), "-" if f1 is None else f"{f1:.1%}"]


def _reliability(links: Sequence[TextLink]) -> Iterator[list[object]]:
    for low, high in pairwise(_BANDS):
        if band := [each for each in links if low <= each.probability < high]:
            said = sum(each.probability for each in band) / len(band)
            right = share([bool(each.found) for each in band])
            yield [f"{low:.0%} to {min(high, 1):.0%}", len(band), f"{said:.1%}", right]


def _score_strangers(cases: Sequence[TextCase], results: Sequence[Annotated]) -> None:
    """The editors' mentions of people whom they could not identify stand for those not held."""
    pairs = list(zip(cases, results, strict=True))
    said = [
        case.tagged_at(name.start, name.end)
        for case, result in pairs
        for name in result.names
        if name.verdict is Outcome.NONE
    ]
    unidentified = sum(not each.person for case in cases for each in case.tagged)
    found = sum(not each.person for tagged in said for each in tagged)
    print_table(
        "Names of nobody held",
        ["`none`", "are tagged as names", "unidentified mentions", "of those, found"],
        [[len(said), share(list(map(bool, said))), unidentified, ratio(found, unidentified)]],
    )


def _longest_names(catalogue: Catalogue, cases: Sequence[TextCase]) -> Iterator[TextLink]:
    """The baseline: a dictionary of names, also with the surname, and each one's first bearer."""
    bearers = defaultdict[str, list[str]](list)
    for person in catalogue.store.people.all():
        record = person.record
        others = [each["name"] for each in record.get("alternate_names", ())]
        for name in (record["name"], *others, *(record["surname"] + each for each in others)):
            bearers[fold(name)].append(authority_id(record["identifiers"]))
    for case in cases:
        text, at = [fold(each) or " " for each in case.passage.text], 0
        while at < len(text):
            ends = range(min(at + _LONGEST, len(text)), at + 1, -1)
            end = next((end for end in ends if "".join(text[at:end]) in bearers), None)
            if end:
                yield TextLink(case, at, end, bearers["".join(text[at:end])][0])
            at = end or at + 1
