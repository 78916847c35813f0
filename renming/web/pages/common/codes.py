"""How values from the code tables are shown."""

from collections.abc import Iterable

from flask_babel import get_locale

from renming.service.records.person import Record
from renming.web.context import catalogue


def code_label(table: str, value: str) -> str:
    return catalogue.codes.recent().label(table, value)


def code_gloss(table: str, value: str) -> str:
    """The English for a code, when the interface is in English."""
    code = catalogue.codes.recent().get(table, value)
    return code.english if code and get_locale().language == "en" else ""


def code_inverse(relation: str) -> tuple[str, str]:
    """A relation from the other side, and its gloss."""
    code = catalogue.codes.recent().get("relation", relation)
    if not code:
        return "", ""
    return code.inverse, code.inverse_english if get_locale().language == "en" else ""


def by_type(names: Iterable[Record]) -> list[tuple[str, list[Record]]]:
    """Alternate names grouped in the order of the code table, those with no type last."""
    groups: dict[str, list[Record]] = {c.value: [] for c in catalogue.codes.recent()["name_type"]}
    for name in names:
        groups.setdefault(name.get("type") or "", []).append(name)
    return [(kind, group) for kind, group in groups.items() if group]
