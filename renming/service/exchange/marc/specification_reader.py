"""A record made by the specifications' mapping tables, as a person's data."""

import re
from collections.abc import Iterator
from functools import partial

from pymarc import Field

from renming.service.exchange.marc import headings
from renming.service.exchange.marc.fields import first
from renming.service.exchange.marc.incoming import Source, gender_and_notes, identifiers, link
from renming.service.exchange.marc.specification import EDUCATION_ORDER, REFERENCE_ORDER
from renming.service.records.comparing import pruned
from renming.service.records.person import Record
from renming.service.records.schema import TITLE

_NAME_PARTS = {"1": "surname", "0": "forename", "3": "dynasty"}
_PLACE = re.compile(r"(.*)\(([^()]*)\)|(.*)（([^（）]*)）", re.DOTALL)
_COUNTRIES = ("中國", "日本")  # the specifications' own table
_DEGREE = re.compile(
    "(?:[進进博碩硕]士|^[學学]士|[舉举]人|秀才|[貢贡監监廩廪庠諸诸附增]生|生[員员]|狀元|榜眼|探花"
    "|[畢毕肄][業业]|大[學学]|[學学][校院堂]|[軍军]校|系|期)$"
)


def read_specification(source: Source) -> Record:
    reference = partial(source.reference, read=partial(_reference, source))
    data: Record = {"id": source.id, "sources": source.main_sources()}
    data |= {group: [] for group in ("education", "positions", "specialties", "works")}
    for heading in source.headings:
        for code, text in heading.subfields:
            _take(source, data, heading, code, text)
    if "forename" not in data and "surname" in data and not source.is_ours:
        data |= {"surname": ""} | headings.name_parts(source.headings[0])
    data["specialties"] += _texts(source, "680", "a")
    data["alternate_names"] = [
        {"type": first(each, "e"), "name": each["a"], "reference": reference(each)}
        for each in source.take("400")
        if first(each, "a")
    ]
    data["relations"] = [
        {"name": each["a"], "relation": first(each, "j"), "reference": reference(each)}
        | {"person_id": source.person_id(each)}
        for each in source.take("500")
        if first(each, "a")
    ]
    data["biographies"] = [
        {"content": each["a"], "reference": reference(each)}
        for each in source.take("678")
        if first(each, "a")
    ]
    data["biographies"] += source.source_notes(TITLE)
    data["media"] = [
        {"path": first(each, "d"), "name": first(each, "f"), "type": first(each, "q")}
        for each in source.take("856")
    ]
    data["uri"] = next(_texts(source, "856", "u"), "")
    data["identifiers"] = identifiers(source)
    record: Record = pruned(data | gender_and_notes(source))
    return record


def _take(source: Source, data: Record, heading: Field, code: str, text: str) -> None:
    """Reads one subfield of a 100 into `data`."""
    if code == "a":
        key = _NAME_PARTS.get(heading.indicator1, "surname")
        key = "forename" if key == "surname" and data.get(key) not in (None, text) else key
        data.setdefault(key, text)
    elif code == "c":
        # Where no $8 marks the posts, only the wording tells them from degrees.
        post = _listed(source, text, ("title", "tenure"))
        if link(heading) or not (source.is_ours or _DEGREE.search(post["title"])):
            reference = source.reference(heading, partial(_reference, source))
            data["positions"].append(post | {"reference": reference})
        else:
            data["education"].append(_listed(source, text, EDUCATION_ORDER))
    elif code == "d":
        _take_dates(data, text)
    elif code == "g":
        data["specialties"].append(text)
    elif code == "t":
        data["works"].append({"title": text})
    elif code == "s" and data["works"]:
        data["works"][-1]["version"] = text
    elif code == "z" and (place := _PLACE.fullmatch(text)):
        data["native_place"] = {"original": place[1] or place[3], "modern": place[2] or place[4]}
    elif code == "z" and (source.is_ours or text in _COUNTRIES):
        data["country"] = text
    elif code == "z":
        data["native_place"] = {"original": text}
    elif code != "8":
        source.leave(f"100 ${code}")


def _take_dates(data: Record, span: str) -> None:
    spaced = f" {span} "
    born, _, died = spaced.partition(" - " if " - " in spaced else "-")
    ends = {"birth": born.strip(), "death": died.strip()}
    western = {end: text and headings.coded_date(text) for end, text in ends.items()}
    is_western = all(western[end] for end, text in ends.items() if text)
    for end, text in ends.items():
        data.setdefault(end, {}).update(
            {"western": western[end]} if is_western else {"chinese": text}
        )


def _texts(source: Source, tag: str, code: str) -> Iterator[str]:
    return (text for each in source.take(tag) for text in each.get_subfields(code))


def _reference(source: Source, citation: Field) -> dict[str, str]:
    return _listed(source, first(citation, "a"), REFERENCE_ORDER)


def _listed(source: Source, text: str, order: tuple[str, ...]) -> dict[str, str]:
    parts = re.split("，" if source.is_ours else "[，,]", text, maxsplit=len(order) - 1)
    return {key: part.strip() for key, part in zip(order, parts, strict=False)}
