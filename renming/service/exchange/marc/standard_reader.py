"""A MARC 21 Authority record, ours or a library's, as a person's data."""

import re
from collections.abc import Iterator

from pymarc import Field

from renming.indexer.characters import has_han
from renming.indexer.library_forms import library_forms
from renming.record import JsonObject, as_record
from renming.service.exchange.marc import fields as marc
from renming.service.exchange.marc import headings, lives
from renming.service.exchange.marc.fields import first
from renming.service.exchange.marc.incoming import Source, gender_and_notes, identifiers, point_in
from renming.service.records.comparing import pruned
from renming.service.records.person import HEADING
from renming.service.records.rules import notes_of
from renming.service.records.schema import SHORT, TITLE

_IN_CHINESE = {
    "370 $c": {"china": "中國", "japan": "日本"},
    "500 $i": {
        "father": "父",
        "mother": "母",
        "son": "子",
        "daughter": "女",
        "husband": "夫",
        "wife": "妻",
    },
}


def read_standard(source: Source) -> JsonObject:
    data = {
        "id": source.id,
        **(_our_names(source) if source.is_ours else _library_names(source)),
        **_dates(source),
        **_places(source),
        **_attributes(source),
        "sources": source.main_sources(),
        "specialties": [text for each in source.take("372") for text in each.get_subfields("a")],
        "positions": list(_positions(source)),
        "works": list(_works(source)),
        "relations": [
            _tracing(source, each, "relation") | {"person_id": source.person_id(each)}
            for each in _personal(source, "500")
        ],
        "identifiers": identifiers(source),
        **_links(source),
        **gender_and_notes(source, _reference),
    }
    data["biographies"] = [
        {
            "content": text,
            "reference": source.reference(each, _reference) or {"url": first(each, "u")},
        }
        for each in source.take("678")
        if (text := " ".join(each.get_subfields("a", "b")))
    ]
    data["biographies"] += source.source_notes(TITLE)
    if not source.is_ours:
        headings.set_heading_apart(data, source.headings[0])
    if not (data["birth"] or data["death"]):  # such as “active 1858-1889”
        data["notes"] += notes_of(headings.DATES, first(source.headings[0], "d").strip(" ,"), True)
    record: JsonObject = pruned(data)
    if source.is_ours:
        _note_altered_pinyin(source, record)
    return record


def _our_names(source: Source) -> JsonObject:
    names: JsonObject = {"name": first(source.headings[0], "a")}
    for note in source.take("667"):
        names |= marc.NAME_PARTS.split(first(note, "a"))
    tracings = (each for each in _personal(source, "400") if not _is_pinyin(each))
    return names | {"alternate_names": [_tracing(source, each, "type") for each in tracings]}


def _is_pinyin(tracing: Field) -> bool:
    return first(tracing, "i") == marc.PINYIN


def _note_altered_pinyin(source: Source, data: JsonObject) -> None:
    """The heading's pinyin is never stored, so whoever has changed it is told so."""
    if given := {first(each, "a") for each in source.take("400") if _is_pinyin(each)}:
        heading = {part: data.get(part, "")[:SHORT] for part in HEADING}
        if not given <= {each.text for each in library_forms(as_record(data | heading))}:
            source.leave("400 with altered pinyin")


def _library_names(source: Source) -> JsonObject:
    """A Han form becomes the heading when it is sure to be the same name as the romanised one."""
    established = source.headings[0]
    heading = headings.name_parts(established)
    tracings = _personal(source, "400")
    linked: list[Field] = []
    for each in source.take("880"):
        tag = first(each, "6")[:3]
        if tag in ("100", "400") and "a" in each and "t" not in each:
            (linked if tag == "100" else tracings).append(each)
        else:
            source.leave(f"880 for {tag}")
    linked += _personal(source, "700")  # the same person's heading in another file
    if not has_han(heading["name"]):
        han = [parts for parts in map(headings.name_parts, linked) if has_han(parts["name"])]
        han += [
            parts
            for parts in map(headings.name_parts, tracings)
            if headings.is_pinyin_of(heading["name"], parts["name"])
        ]
        heading = han[0] if han else heading
    alternates: dict[str, JsonObject] = {}
    for each in (established, *linked, *tracings):
        entry = _tracing(source, each, "type")
        if entry["name"] and entry["name"] != heading["name"]:
            alternates[entry["name"]] = pruned(entry) | alternates.get(entry["name"], {})
    for code in "cq":
        if code in established and not (code == "c" and headings.dynasty_in(established)):
            source.leave(f"100 ${code}")
    return heading | {"alternate_names": list(alternates.values())}


def _personal(source: Source, tag: str) -> list[Field]:
    tracings = source.take(tag)
    if any("t" in each for each in tracings):
        source.leave(f"{tag} with $t")
    return [each for each in tracings if first(each, "a") and "t" not in each]


def _tracing(source: Source, tracing: Field, key: str) -> JsonObject:
    kind = re.sub(r"[:：]\Z", "", first(tracing, "i"))
    if tracing.tag != "100":
        kind = kind or first(tracing, "j" if tracing.tag == "500" else "e")
    return {
        key: _code(source, kind, f"{tracing.tag} $i"),
        "name": first(tracing, "a") if source.is_ours else headings.name_parts(tracing)["name"],
        "reference": source.reference(tracing, _reference),
    }


def _code(source: Source, term: str, place: str) -> str:
    """The Chinese code for a library's term.

    An unknown English term is left out and reported, so that the record is not refused for it.
    """
    if source.is_ours or not term or has_han(term):
        return term
    if not (code := _IN_CHINESE.get(place, {}).get(term.lower(), "")):
        source.leave(place)
    return code


def _reference(citation: Field) -> dict[str, str]:
    text, found, url = (first(citation, code) for code in "abu")
    if (parts := marc.REFERENCE_PARTS.split(found)) or (url and url in text and not found):
        return parts | {"url": url, "citation": text}
    return {"title": text, "pages": found, "url": url}


def _dates(source: Source) -> JsonObject:
    coded = source.take("046")
    chinese = marc.CHINESE_DATES.split(next((first(f, "z") for f in coded if "z" in f), ""))
    stated = {} if source.is_ours else lives.life_dates(first(source.headings[0], "d")) or {}
    dates = {}
    for end, code in zip(("birth", "death"), "fg", strict=True):
        given = next((first(each, code) for each in coded if code in each), "")
        western = given if source.is_ours else given and lives.date_in_046(given)
        if given and not western:
            source.leave(f"046 ${code}")
        dates[end] = stated.get(end, {}) | pruned({"chinese": chinese.get(end), "western": western})
    return dates


def _places(source: Source) -> JsonObject:
    """Libraries put a native place in $f. Failing that, the birthplace stands for it."""
    fields = source.take("370")
    modern = [each for each in fields if first(each, "i") == marc.MODERN_PLACE]
    found = {
        code: [text for each in fields if each not in modern for text in each.get_subfields(code)]
        for code in "abcef"
    }
    original = next((found[code].pop(0) for code in "fa" if found[code]), "")
    country = _code(source, found["c"].pop(0), "370 $c") if found["c"] else ""
    for code in filter(found.get, found):
        source.leave(f"370 ${code}")
    place: JsonObject = {"original": original, "modern": first(modern[0], "f") if modern else ""}
    for each in fields:
        # In a field that names several places, a point or a citation could be that of any.
        is_alone = "".join(each.get_subfields(*"abef")) == original and not first(each, "c")
        if each not in modern and is_alone:
            place |= {"point": point_in(each), "reference": source.reference(each, _reference)}
            break
    return {"country": country, "native_place": place}


def _attributes(source: Source) -> JsonObject:
    data: JsonObject = {"education": []}
    for each in source.take("368"):
        if first(each, "i") == marc.DYNASTY:
            data["dynasty"] = first(each, "c")
        elif first(each, "i") == marc.EDUCATION:
            parts = {"period": "s", "degree": "d", "remarks": "c"}
            degree = {key: first(each, code) for key, code in parts.items()}
            data["education"].append(degree | {"reference": source.reference(each, _reference)})
        else:
            source.leave("368")
    return data


def _positions(source: Source) -> Iterator[JsonObject]:
    for each in source.take("374"):
        tenure = first(each, "s") + (f"-{each['t']}" if "t" in each else "")
        reference = source.reference(each, _reference)
        for title in filter(None, each.get_subfields("a")):
            yield {"title": title, "tenure": tenure, "reference": reference}


def _works(source: Source) -> Iterator[JsonObject]:
    for each in source.take("672"):
        reference = source.reference(each, _reference)
        yield {"title": first(each, "a"), "version": first(each, "b"), "reference": reference}


def _links(source: Source) -> JsonObject:
    data: JsonObject = {"media": []}
    for each in source.take("856"):
        if first(each, "3") == marc.URI:
            data["uri"] = first(each, "u")
            continue
        item = {"path": first(each, "u") or first(each, "d"), "name": first(each, "f")}
        citation = first(each, "z") if source.is_ours else ""
        data["media"].append(item | {"type": first(each, "q"), "citation": citation})
    return data
