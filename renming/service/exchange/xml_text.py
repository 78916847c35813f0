"""Builds XML as text. Whatever is not itself built here is escaped."""

from collections.abc import Iterable
from xml.sax.saxutils import escape, quoteattr

from renming.service.records.schema import UNWRITABLE

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"


class Xml(str):
    """Text that is well-formed XML already."""


def element(tag: str, content: str | Iterable[str] = "", /, **attributes: object) -> Xml:
    """An element. `xml_lang` stands for `xml:lang`, and an attribute that is None is left out."""
    inner = "".join(map(_written, [content] if isinstance(content, str) else content))
    given = (
        f" {name.replace('_', ':', 1)}={quoted(value)}"
        for name, value in attributes.items()
        if value is not None
    )
    opening = f"<{tag}{''.join(given)}"
    return Xml(f"{opening}>{inner}</{tag}>" if inner else f"{opening}/>")


def filled(tag: str, content: str | Iterable[str] | None, /, **attributes: object) -> Xml:
    """Like `element`, but nothing at all if it would be empty."""
    parts = [content] if isinstance(content, str) else list(content or ())
    return element(tag, parts, **attributes) if any(parts) else Xml()


def quoted(value: object) -> str:
    """An attribute's value, with its quotation marks."""
    return quoteattr(UNWRITABLE.sub("", str(value)))


def _written(part: str) -> str:
    if isinstance(part, Xml):
        return part
    # A parser would make a bare carriage return a line feed.
    return escape(UNWRITABLE.sub("", part), {"\r": "&#13;"})
