"""Queries to try, made from the catalogue's own best-known people, so that each finds someone."""

from collections.abc import Callable, Sequence
from typing import Any

from flask_babel import lazy_gettext as _

from renming.indexer.characters import UNKNOWN, fold, is_plain_han
from renming.indexer.characters.folding import known
from renming.indexer.filing import romanised
from renming.indexer.splitting import split_name

Hit = dict[str, Any]


def examples(hits: Sequence[Hit]) -> list[tuple[str, object]]:
    """Each with what it shows, and each of another person while there are enough."""
    people = [hit for hit in hits if is_plain_han(hit["name"]) and 1 < len(hit["name"]) <= 4]
    found = []
    for query_for, kind in _KINDS:
        if hit := next(filter(query_for, people), None):
            found.append((query_for(hit), kind))
            people.append(people.pop(people.index(hit)))
    return found


def _simplified(hit: Hit) -> str:
    folded = fold(hit["name"])
    return folded if folded != hit["name"] and is_plain_han(folded) else ""


def _with_dynasty(hit: Hit) -> str:
    dynasty = hit["dynasty"] or ""
    return f"{hit['name']} {dynasty}" if known(dynasty) and is_plain_han(dynasty) else ""


def _wade_giles(hit: Hit) -> str:
    said = romanised(*split_name(hit["name"]))
    return said.wade_giles if said and len(hit["name"]) > 2 else ""


def _damaged(hit: Hit) -> str:
    name: str = hit["name"]
    return name[0] + UNKNOWN + name[2:] if len(name) > 2 else ""


_KINDS: tuple[tuple[Callable[[Hit], str], object], ...] = (
    (_simplified, _("either script")),
    (lambda hit: hit["known_as"] or "", _("another name")),
    (lambda hit: hit["known_in_english"] or "", _("a name in English")),
    (_wade_giles, _("Wade-Giles or pinyin")),
    (_with_dynasty, _("with a dynasty, place or year")),
    (_damaged, _("a lost character")),
)
