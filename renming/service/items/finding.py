"""Finds the names in items' titles and summaries, and fits them in with those that are settled."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain

from renming.indexer.characters import fold
from renming.indexer.item_document import name_key, years_of
from renming.indexer.probes import Containing
from renming.service.annotation.results import FoundName, Passage
from renming.service.annotation.service import Annotation
from renming.service.comparisons import Match, Outcome
from renming.service.items.marking import Texts, texts_of
from renming.service.people import Records
from renming.service.records.item import Item, Link, Mention, NameRuling, TextSearch, TextSpan
from renming.service.records.item_types import ItemType, Use
from renming.service.records.person import Action, Person
from renming.service.store import Store
from renming.service.store.documents.clauses import all_of, any_of, matching, none_of
from renming.service.store.items import ITEM_TEXTS, SEARCHED

BY_ITSELF = "(renming)"  # in an item's history; no login has brackets

_MOST_SPREAD = 500  # items, since a cataloger is waiting
_AUTHOR_TAG = "210"  # every type's field for its maker answers to this
_EVIDENCE = (Use.TITLE, Use.SUMMARY, Use.DATE)

Survivors = Mapping[int, Person]


class TextFinder:
    def __init__(
        self,
        store: Store,
        records: Records,
        annotation: Annotation,
        type_named: Callable[[str], ItemType],
    ) -> None:
        self._stored, self._records = store.items, records
        self._annotation, self._type = annotation, type_named

    def read(self, items: list[Item]) -> list[Item]:
        """The items, with the names in their texts. Reading one again changes nothing."""
        wanted = [each for each in items if each.text_search is TextSearch.DONE]
        people, non_names = self._linked_people(wanted), dict[str, NameRuling]()
        words = dict[str, list[str]]()
        for collection in {each.collection for each in wanted}:
            words[collection] = self._stored.linked_words(collection)
            non_names |= self._stored.non_names(collection)
        results = iter(self._names_in(wanted, people))

        def read(item: Item) -> Item:
            is_wanted = item.text_search is TextSearch.DONE
            if not (is_wanted or item.found):
                return item
            names = next(results) if is_wanted else ()
            known = words[item.collection] if is_wanted else ()
            item = _with_names(item, self._type(item.type), names, known, people)
            return replace(item, found=tuple(_as_ruled(item, non_names)))

        return list(map(read, items))

    def spread(self, collection: str, name: str) -> None:
        """Makes a name that a cataloger linked wait in the items where it was missed."""
        has_words = any_of(matching(Containing(field, name)) for field in ITEM_TEXTS)
        lacks_name = none_of([{"term": {"names": name_key(collection, name)}}])
        own = {"term": {"collection": collection}}
        query = all_of([self._stored.shown(), own, SEARCHED, has_words, lacks_name])

        def revised(items: list[Item]) -> list[Item]:
            pairs = zip(items, self.read(items), strict=True)
            return [
                old if new == old else new.revised(Action.EDITED, BY_ITSELF) for old, new in pairs
            ]

        if ids := [each.id for each in self._stored.page(query, 0, _MOST_SPREAD)[1]]:
            self._stored.amend_together({"terms": {"id": ids}}, revised)

    def candidates(self, item: Item, mention: Mention) -> Sequence[Match]:
        """Whom a found name may mean where it first stands, the best first."""
        starts = _starts(texts_of(item, self._type(item.type)))
        for span in mention.spans:
            if (at := starts.get((span.tag, span.entry))) is not None:
                passage = self._passage(item, self._linked_people([item]))
                return self._annotation.identify(passage, at + span.start, at + span.end).candidates
        return ()

    def _names_in(self, items: list[Item], people: Survivors) -> list[list[FoundName]]:
        """A title is read alone. A summary is read after it, since it may shorten its names."""
        wholes = [self._passage(each, people) for each in items]
        passages = [
            [replace(whole, text=item.title), whole]
            if whole.text.startswith(f"{item.title}\n")
            else [whole]
            for item, whole in zip(items, wholes, strict=True)
        ]
        results = iter(list(self._annotation.annotate(chain.from_iterable(passages))))

        def joined(own: list[Passage]) -> list[FoundName]:
            names, done = list[FoundName](), 0
            for passage in own:
                names += [each for each in next(results).names if each.start >= done]
                done = len(passage.text)
            return names

        return list(map(joined, passages))

    def _linked_people(self, items: Iterable[Item]) -> Survivors:
        ids = {each.person_id for item in items for each in item.mentions if each.person_id}
        return self._records.survivors(ids)

    def _passage(self, item: Item, people: Survivors) -> Passage:
        """All its texts as one, with its date and its linked author."""
        kind = self._type(item.type)
        dates = (each for each in item.gist.get(Use.DATE, ()) if years_of({Use.DATE: [each]}))
        slot = kind.slot(_AUTHOR_TAG)
        authors = (
            people[each.person_id].id
            for each in item.mentions
            if slot and each.tag == slot.field.tag
            if each.person_id and each.person_id in people and people[each.person_id].is_live
        )
        text = "\n".join(texts_of(item, kind).values())
        return Passage(text, next(dates, ""), author_id=next(authors, None))


def without_what_was_edited(old: Item, new: Item) -> Item:
    """The new item, less what was found on evidence that has changed. Decisions stay."""
    if all(old.gist.get(use) == new.gist.get(use) for use in _EVIDENCE):
        return new

    def unmoved(spans: Iterable[TextSpan]) -> tuple[TextSpan, ...]:
        return tuple(each for each in spans if old.fields.get(each.tag) == new.fields.get(each.tag))

    decided = (replace(each, spans=unmoved(each.spans)) for each in new.found if each.ruling)
    return replace(new, found=tuple(decided))


def placed_in(item: Item, kind: ItemType) -> Item:
    """The item, with its found names only where its texts have them."""
    texts = texts_of(item, kind)

    def placed(mention: Mention) -> Mention:
        own = set(_occurrences(mention.name, texts))
        return replace(mention, spans=tuple(each for each in mention.spans if each in own))

    return replace(item, found=tuple(map(placed, item.found)))


def _with_names(
    item: Item, kind: ItemType, names: Sequence[FoundName], known: Sequence[str], people: Survivors
) -> Item:
    """The item with these names. A name keeps its link or decision, and no two overlap.

    A place goes first to a name that a cataloger has confirmed there, then to one that is found
    now, then to one that was settled and is no longer found, and last to a word that is `known`
    for a name from other items.
    """
    texts = texts_of(item, kind)
    settled = {fold(each.name): each for each in item.found if each.link is not Link.WAITING}
    places, taken = defaultdict[str, list[TextSpan]](list), set[tuple[str, int, int]]()
    verdicts = defaultdict[str, list[FoundName]](list)

    def claim(name: str, spans: Iterable[TextSpan]) -> None:
        for span in spans:
            characters = {(span.tag, span.entry, at) for at in range(span.start, span.end)}
            if taken.isdisjoint(characters):
                taken.update(characters)
                places[name].append(span)

    for name, each in settled.items():
        if each.ruling and each.link is not Link.NO_NAME:
            claim(name, each.spans)
    for span, found in _spans_of(names, texts):
        name = fold(_text_at(span, texts))
        verdicts[name].append(found)
        claim(name, [span])
    for name, each in settled.items():
        if name not in places:
            claim(name, each.spans or _occurrences(each.name, texts))
    whole = "\n".join(texts.values())
    for word in known:
        if word in whole and fold(word) not in places:
            claim(fold(word), _occurrences(word, texts))

    order = {place: at for at, place in enumerate(texts)}
    mentions = []
    for name, spans in places.items():
        spans.sort(key=lambda each: (order[each.tag, each.entry], each.start))
        field, text = kind.fields[spans[0].tag], _text_at(spans[0], texts)
        mention = settled.get(name) or Mention("", "", "").linked_to(_sure(verdicts[name]))
        mention = replace(mention, tag=field.tag, role=field.label, name=text, spans=tuple(spans))
        if not _is_keyed(mention, verdicts[name], item, people):
            mentions.append(mention)
    mentions.sort(key=lambda e: (order[e.spans[0].tag, e.spans[0].entry], e.spans[0].start))
    # A decision for the whole collection is kept in its items, so it must outlast their words.
    mentions += [
        replace(each, spans=())
        for name, each in settled.items()
        if name not in places and each.ruling and each.ruling.for_collection
    ]
    return replace(item, found=tuple(mentions))


def _sure(verdicts: Sequence[FoundName]) -> int | None:
    """The one person whom the name is sure to mean in this item."""
    ids = {each.candidates[0].id for each in verdicts if each.verdict is Outcome.LIKELY}
    return ids.pop() if len(ids) == 1 else None


def _is_keyed(found: Mention, verdicts: Sequence[FoundName], item: Item, people: Survivors) -> bool:
    """Whether a person field has this name already, or the person whom it would mean."""
    name, keyed = fold(found.name), [fold(each.name) for each in item.mentions]
    if name in keyed or found.ruling:
        return name in keyed and found.link is not Link.NO_NAME
    linked = {
        people[e.person_id].id for e in item.mentions if e.person_id and e.person_id in people
    }
    if found.person_id:
        return found.person_id in linked
    meant = {match.id for each in verdicts for match in each.candidates[:1]}
    return bool(meant & linked) or any(name in each for each in keyed)


def _as_ruled(item: Item, non_names: Mapping[str, NameRuling]) -> Iterator[Mention]:
    """Its found names, under the decisions that hold for its whole collection."""
    for each in item.found:
        ruling = None if each.ruling else non_names.get(name_key(item.collection, each.name))
        yield each.decided(Link.NO_NAME, None, ruling) if ruling else each


def _starts(texts: Texts) -> dict[tuple[str, int], int]:
    """Where each text begins in the passage."""
    starts = accumulate((len(each) + 1 for each in texts.values()), initial=0)
    return dict(zip(texts, starts, strict=False))


def _spans_of(names: Sequence[FoundName], texts: Texts) -> Iterator[tuple[TextSpan, FoundName]]:
    for place, at in _starts(texts).items():
        for each in names:
            if at <= each.start and each.end <= at + len(texts[place]):
                yield TextSpan(*place, each.start - at, each.end - at), each


def _occurrences(name: str, texts: Texts) -> Iterator[TextSpan]:
    for place, text in texts.items():
        yield from (TextSpan(*place, *each.span()) for each in re.finditer(re.escape(name), text))


def _text_at(span: TextSpan, texts: Texts) -> str:
    return texts[span.tag, span.entry][span.start : span.end]
