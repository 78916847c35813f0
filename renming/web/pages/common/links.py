"""Links that lead off the site. A record's text reaches an `href` only through these."""

import re

from renming.indexer.identifiers import identifier_link

__all__ = ["identifier_link", "web_address"]

_WEB_ADDRESS = re.compile(r"https?://[^\s/?#\\][^\s\\]*", re.IGNORECASE)


def web_address(text: str | None) -> str | None:
    """The text, if it is an http(s) address."""
    return text if text and _WEB_ADDRESS.fullmatch(text) else None
