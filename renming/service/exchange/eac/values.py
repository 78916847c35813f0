"""A record's texts, codes and web addresses, as the schema takes them."""

import re
from urllib.parse import quote, urlsplit

from renming.service.codes.tables import CodeTables
from renming.service.exchange.xml_text import Xml, element, filled
from renming.service.records.schema import WEB_ADDRESS

_HOST = re.compile(r"([^\[\]:@]+|\[[0-9A-Fa-f:.]+\])(:[0-9]{1,5})?")
_STRAY_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_IN_ADDRESSES = "%/?:@!$&'()*+,;="


def paragraphs(*texts: str | None) -> list[Xml]:
    lines = (line for text in texts for line in (text or "").splitlines())
    return [element("p", line) for line in lines if line.strip()]


def note(*texts: str | None) -> Xml:
    return filled("descriptiveNote", paragraphs(*texts))


def terms(table: str, value: str, tables: CodeTables) -> list[Xml]:
    """A code, and its English if the table has that."""
    code = tables.get(table, value)
    english = filled("term", code.english if code else "", languageOfElement="en")
    return [element("term", value), english]


def link(text: str | None) -> str | None:
    """The text as a strictly valid URI, or None if it is no web address.

    A browser forgives a stray % or bracket, but one would make the whole document invalid.
    """
    if not (text and WEB_ADDRESS.fullmatch(text)):
        return None
    try:
        scheme, host = urlsplit(text)[:2]
    except ValueError:
        return None
    if not _HOST.fullmatch(host):
        return None
    page, sign, fragment = text[len(f"{scheme}://{host}") :].partition("#")
    return f"{scheme}://{_encoded(host, '[]')}{_encoded(page)}{sign}{_encoded(fragment)}"


def _encoded(text: str, also_safe: str = "") -> str:
    return quote(_STRAY_PERCENT.sub("%25", text), _IN_ADDRESSES + also_safe, errors="ignore")
