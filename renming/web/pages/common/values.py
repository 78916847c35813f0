"""How templates show a record's values: its text as entered, its codes, links and stamps."""

from collections.abc import Sequence
from datetime import datetime

from flask import g
from markupsafe import Markup, escape

from renming.indexer import places
from renming.indexer.languages import language_of
from renming.record import AlternateName, Media, NativePlace
from renming.service.access import DEMO, OPERATOR
from renming.service.codes import states
from renming.service.records import media
from renming.service.records.schema import WEB_ADDRESS
from renming.web.context import catalogue
from renming.web.languages import reads_chinese, translated


def recorded(text: str) -> Markup:
    """The text in a <bdi> with its language, so right-to-left text cannot reorder the rest."""
    return Markup(f'<bdi lang="{language_of(text)}">{escape(text)}</bdi>' if text else "")


def code_label(table: str, value: str) -> str:
    return catalogue.codes.recent().label(table, value)


def code_gloss(table: str, value: str) -> str:
    """The English for a code, when the interface is in English. `place` counts as a table."""
    if reads_chinese():
        return ""
    if table == "place":
        return places.in_english(value)
    code = catalogue.codes.recent().get(table, value)
    english = code.english if code else ""
    return english or (states.ENGLISH.get(value, "") if table in ("dynasty", "country") else "")


def place_gloss(native_place: NativePlace) -> str:
    """The English for a native place's banner and today's province, when the interface is so."""
    if reads_chinese():
        return ""
    place = places.resolve(native_place)
    keys = (places.banner_of(native_place), place.province if place else None)
    return ", ".join(map(places.in_english, filter(None, keys)))


def by_type(names: Sequence[AlternateName]) -> list[tuple[str, list[AlternateName]]]:
    """Alternate names grouped in the order of the code table, those with no type last."""
    if not names:
        return []
    groups: dict[str, list[AlternateName]] = {
        c.value: [] for c in catalogue.codes.recent()["name_type"]
    }
    for name in names:
        groups.setdefault(name.get("type") or "", []).append(name)
    return [(kind, group) for kind, group in groups.items() if group]


def web_address(text: str | None) -> str | None:
    """The text, if it is an http(s) address. A record's text reaches an `href` only this way."""
    return text if text and WEB_ADDRESS.fullmatch(text) else None


def media_address(entry: Media) -> str:
    return media.address_of(entry, catalogue.codes.recent())


def local_time(moment: str) -> Markup:
    """A <time> element in the catalogue's time zone, wherever the reader is."""
    zone = catalogue.settings.time_zone
    shown = datetime.fromisoformat(moment).astimezone(zone).strftime("%Y-%m-%d %H:%M")
    return Markup('<time datetime="{}" title="{}">{}</time>').format(moment, zone.key, shown)


def staff_name(login: str) -> str:
    """The name for a login, or the login itself if no account has it, as with an import."""
    for identity in (OPERATOR, DEMO):
        if login == identity.login:
            return translated(identity.name)
    if "staff_names" not in g:
        g.staff_names = catalogue.staff.names()
    return str(g.staff_names.get(login) or login)


def percent(probability: float) -> str:
    """Never 100% or 0%, since no match is certain."""
    whole = round(100 * probability)
    return ">99%" if whole > 99 else "<1%" if whole < 1 else f"{whole}%"
