"""Finds the tables in a JSON document, and names each by its path. The words are model-written."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from renming.indexer.characters import fold
from renming.message import Message
from renming.record import JsonObject
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables.cell_kinds import (
    is_foreign_name,
    is_han_name,
    is_romanised_name,
)
from renming.service.exchange.tables.headers import NAMING, field_of
from renming.service.exchange.tables.limits import MOST_SHEETS, TooLargeError
from renming.service.exchange.tables.nested.lists import field_of_list
from renming.service.exchange.tables.nested.values import literal, opened


def _words(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split()))


TOP = "."
_GROUP, _PARENT = "group", "listed under"  # the columns that say where an entry stood
_PEOPLE = _words(
    """people persons person members nodes individuals characters figures authors poets writers
    artists painters scholars officials emperors rulers monks 人物 人員 成員 名單 詩人 作者 皇帝"""
)
_OTHER_THINGS = _words(
    """places locations cities events works books poems sources references categories tags groups
    organizations organisations institutions offices dynasties legend columns 地點 地名 事件 作品
    著作 機構 組織 官職 朝代 分類"""
)
_LINKS = _words(
    "links edges relations relationships rels ties connections lines kinship 關係 人物關係 邊"
)
_CONTENTS = _words("list items data rows records entries children graph 列表")
_BRANCHES = _words("children child sons descendants offspring disciples 子女 子 後代 子嗣 弟子")
_ENDS = (("source", "target"), ("from", "to"), ("start", "end"), ("startNode", "endNode"))
_SHARED_FIELDS = ("dynasty", "country")  # any other fact of a group may not be its members'
_A_PROGRAMS_KEY = re.compile(r"[a-z_@][\w@]*", re.ASCII)
_DEEPEST = 8  # levels at which a table is sought
_SAMPLE = 30  # entries by which an array is judged
_MOST_INHERITED = 20  # facts of a group that are copied to each member
_LONGEST_NAME = 40


class Array(NamedTuple):
    path: str
    entries: list[Any]
    is_spare: bool = False  # another array has what it has, so it is read only if it is asked for

    @property
    def is_unlikely(self) -> bool:
        """Whether its key or its values show that it is probably not of people."""
        key = self._key
        return key in _OTHER_THINGS or not (key in _PEOPLE or _are_people(self.entries))

    @property
    def is_called_links(self) -> bool:
        return self._key in _LINKS

    @property
    def _key(self) -> str:
        return fold(self.path.rpartition(".")[2])


def arrays_in(document: Any) -> list[Array]:
    """The tables, in their order. A document that has none is a table of one entry."""
    if isinstance(document, dict) and _is_named(document):
        document = [document]
    found = list(islice(_within(document, "", 0), MOST_SHEETS + 1))
    if len(found) > MOST_SHEETS:
        raise TooLargeError(
            Message(
                "The file has more than {most} arrays. Save the one to be read by itself.",
                most=MOST_SHEETS,
            )
        )
    if isinstance(document, list):
        return found or [Array(TOP, document)]
    if all(not isinstance(each.entries[0], dict | list) and each.is_unlikely for each in found):
        return [Array(TOP, [document] if document else [])]
    return found


def _within(value: Any, path: str, depth: int) -> Iterator[Array]:
    if depth > _DEEPEST:
        return
    if entries := _entries(value):
        yield from _with_inner(Array(path or TOP, entries), depth)
    elif isinstance(value, dict):
        value = {key: each for key, each in value.items() if key != "@context"}
        groups = _groups(value)
        if groups:
            members = [_member(e) | {_GROUP: key} for key, group in groups.items() for e in group]
            yield from _with_inner(Array(path or TOP, members), depth)
        for key, each in value.items():
            if key not in groups:
                yield from _within(each, _below(path, key), depth + 1)
            elif len(groups) <= _SAMPLE:
                yield Array(_below(path, key), groups[key], is_spare=True)


def _below(path: str, key: str) -> str:
    return key if path in ("", TOP) else f"{path}.{key}"


def _entries(value: Any) -> list[Any]:
    """The rows of an array, or of an object whose keys are ids or names. Else none."""
    if isinstance(value, list):
        return value if any(isinstance(each, dict | list | str) for each in value) else []
    if not isinstance(value, dict) or not value:
        return []
    are_names = _are_names(value)
    if all(isinstance(each, dict) for each in value.values()):
        is_table = are_names or (len(value) > 1 and _are_alike(value.values()))
        return [_keyed(*each, are_names) for each in value.items()] if is_table else []
    if are_names and len(value) > 1 and not any(map(_are_people, map(_objects, value.values()))):
        return [{"name": name, "about": each} for name, each in value.items()]
    return []


def _objects(value: Any) -> list[JsonObject]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _keyed(key: str, entry: JsonObject, is_a_name: bool) -> JsonObject:
    if key in entry.values():
        return entry
    if (is_a_name or not key.isascii()) and not _is_named(entry):
        return {"name": key} | entry
    return {"key" if "id" in entry else "id": key} | entry


def _groups(value: JsonObject) -> dict[str, list[Any]]:
    """The arrays that are one table, parted by keys such as 唐 and 宋."""
    lists = {key: found for key, each in value.items() if (found := _entries(each))}
    if any(fold(key) in _PEOPLE for key in lists) and not all(
        fold(key) in _PEOPLE - {"nodes"} for key in lists
    ):
        return {}
    groups = {
        key: entries
        for key, entries in lists.items()
        if fold(key) not in _OTHER_THINGS | _LINKS
        and not isinstance(entries[0], list)
        and not _is_a_link(entries[0])
        and (not _A_PROGRAMS_KEY.fullmatch(key) or _are_people(entries))
    }
    are_alike = len(groups) > 1 and _are_alike(_member(each[0]) for each in groups.values())
    return groups if are_alike else {}


def _member(entry: Any) -> JsonObject:
    return entry if isinstance(entry, dict) else {"name": entry}


def _with_inner(array: Array, depth: int) -> Iterator[Array]:
    """The array, the links among its entries, and the arrays in its entries."""
    links = [each for each in array.entries if _is_a_link(each)]
    if len(links) == len(array.entries):
        yield Array(array.path, list(map(_with_bare_ends, links)))
        return
    entries = _unfolded([each for each in array.entries if not _is_a_link(each)])
    entries = _named_by_id(entries)
    inner = _inner_arrays(entries) if depth < _DEEPEST else {}
    are_people = bool(inner) and _are_people(entries)
    members = {key for key, found in inner.items() if _are_members(key, found, entries)}
    yield Array(array.path, entries, is_spare=bool(members) and not are_people)
    if links:
        yield Array(_below(array.path, "links"), list(map(_with_bare_ends, links)))
    for key, found in inner.items():
        below = Array(_below(array.path, key), found, is_spare=True)
        if key in members or (members and _is_a_link(found[0])):
            yield from _with_inner(below, depth + 1)
        elif not (are_people or field_of_list(key)):
            yield below


def _are_members(key: str, entries: list[Any], holders: list[Any]) -> bool:
    """Whether the entries that hold these are only groups of them."""
    word = key.rpartition(".")[2]
    if fold(word) in _PEOPLE:
        return True
    if field_of(word) or field_of_list(word) or fold(word) in _OTHER_THINGS or _are_people(holders):
        return False
    names = [name for each in _objects(holders[:_SAMPLE]) if (name := _name_of(each))]
    if fold(word) not in _CONTENTS and not all(_is_a_period(str(each)) for each in names):
        return False  # they may be people whose names are of no usual form
    return _are_people(entries) or _are_people(
        [each for found in _inner_arrays(entries[:_SAMPLE]).values() for each in found]
    )


def _inner_arrays(entries: list[Any]) -> dict[str, list[Any]]:
    """By key, the entries' own lists of objects, each object with what is said of its group."""
    found = defaultdict[str, list[Any]](list)
    for entry in _objects(entries):
        shared = None
        for key, inner in _lists_in(entry):
            shared = _inherited(entry, is_alone=not entries[1:]) if shared is None else shared
            for each in map(_member, inner):
                said = {} if _is_a_link(each) else shared
                found[key].append(each | {k: v for k, v in said.items() if k not in each})
    return found


def _lists_in(entry: JsonObject) -> Iterator[tuple[str, list[Any]]]:
    for key, value in entry.items():
        below = value.items() if isinstance(value, dict) else ()
        for path, each in ((key, value), *((f"{key}.{k}", v) for k, v in below)):
            if isinstance(each, list) and (_objects(each) or fold(path) in _PEOPLE):
                yield path, each


def _inherited(group: JsonObject, *, is_alone: bool) -> JsonObject:
    """What is said of the only group is about the file, unless it is a dynasty or a country."""
    facts = ((key, each) for key, each in group.items() if not isinstance(each, list | dict))
    said = {}
    for key, value in islice(facts, _MOST_INHERITED):
        if field_of(key) in _SHARED_FIELDS:
            said[key] = value
        elif not is_alone:
            is_its_name = field_of(key) == "name" or key == _GROUP
            said[_GROUP if is_its_name else f"{_GROUP}.{key}"] = value
    return said


def _unfolded(entries: list[Any]) -> list[Any]:
    """Everyone in a tree, each after the one whom they are listed under."""
    roots = _objects(entries)
    keys = {key for each in roots for key in each if _objects(each[key]) and fold(key) in _BRANCHES}
    branches = (each for root in roots for key in keys for each in _objects(root.get(key)))
    if not keys or (roots[1:] and all(keys.isdisjoint(each) for each in branches)):
        return entries
    found, waiting = [], entries[::-1]
    while waiting:
        if not isinstance(entry := waiting.pop(), dict):
            found.append(entry)
            continue
        below = {k: v for k, v in entry.items() if k in keys and isinstance(v, list)}
        found.append({key: value for key, value in entry.items() if key not in below})
        under = {_PARENT: name} if (name := _name_of(entry)) else {}
        waiting += reversed([_member(each) | under for listed in below.values() for each in listed])
    return found


def _named_by_id(entries: list[Any]) -> list[Any]:
    """A graph's nodes may have their names for ids, and no others."""
    sample = [opened(each) for each in _objects(entries[:_SAMPLE])]
    if any(map(_is_named, sample)) or not _are_names(each.get("id") for each in sample):
        return entries
    if _are_people([{k: v for k, v in each.items() if k != "id"} for each in sample]):
        return entries
    return [{"name": opened(e).get("id")} | e if isinstance(e, dict) else e for e in entries]


def _is_a_link(entry: Any) -> bool:
    """Whether it has two ends. Beside a name, `from` and `to` are sooner years."""
    if not isinstance(entry, dict):
        return False
    own = opened(entry) if "data" in entry else entry
    pair = next((pair for pair in _ENDS if pair[0] in own and pair[1] in own), None)
    if pair == ("start", "end"):
        return "properties" in own or own.get("type") == "relationship"
    return pair == _ENDS[0] or (pair is not None and not _is_named(own))


def _with_bare_ends(link: JsonObject) -> JsonObject:
    """An end may be a copy of its whole node, of which the id is enough."""
    ends = {key: link[key] for pair in _ENDS for key in pair if isinstance(link.get(key), dict)}
    return link | {key: end["id"] for key, end in ends.items() if "id" in end}


def _name_of(entry: JsonObject) -> Any:
    return next((each for key, each in opened(entry).items() if field_of(key) in NAMING), None)


def _is_named(entry: JsonObject) -> bool:
    """Whether it has a name, which a wrapper with only a title and a count has not."""
    named = (each for key, each in entry.items() if field_of(key) in NAMING)
    return any(isinstance(literal(each), str) for each in named)


def _are_alike(objects: Iterable[JsonObject]) -> bool:
    """Whether most have one key in common."""
    sample = list(islice(objects, _SAMPLE))
    counts = Counter(key for each in sample for key in each)
    return 2 * max(counts.values(), default=0) > len(sample)


def _are_people(entries: list[Any]) -> bool:
    """Whether some key has people's names."""
    sample, columns = entries[:_SAMPLE], defaultdict[Any, list[Any]](list)
    for entry in sample:
        cells = enumerate(entry) if isinstance(entry, list) else opened(_member(entry)).items()
        for key, value in cells:
            columns[key].append(literal(value))
    own = (v for key, v in columns.items() if not str(key).startswith((_GROUP, _PARENT)))
    return any(2 * len(values) > len(sample) and _are_names(values) for values in own)


def _are_names(values: Iterable[Any]) -> bool:
    sample = list(islice(values, _SAMPLE))
    return 2 * sum(isinstance(each, str) and _is_a_name(each) for each in sample) > len(sample)


def _is_a_period(text: str) -> bool:
    return dynasties.is_a_period(text, CodeTables.defaults())


def _is_a_name(text: str) -> bool:
    if len(text) > _LONGEST_NAME or field_of(text) or fold(text) in _PEOPLE | _OTHER_THINGS:
        return False
    if _is_a_period(text):
        return False
    return is_han_name(text) or (" " in text and (is_romanised_name(text) or is_foreign_name(text)))
