"""Drawing thousands of figures takes far longer than counting them, so drawings are kept."""

import hashlib
from collections.abc import Callable
from functools import lru_cache

import orjson
from flask import request
from flask_babel import get_locale
from markupsafe import Markup

from renming.web.context import catalogue
from renming.web.turns import Chore, turn

_MOST_KEPT = 32


def drawn_once(figures: object, draw: Callable[[], str]) -> Markup:
    """Kept by the figures themselves, so a drawing is never older than they are."""
    digest = hashlib.blake2b(orjson.dumps(figures)).digest()
    where = (catalogue.settings.site_url, request.script_root, request.full_path)
    kept = _kept(digest, *where, str(get_locale()), catalogue.codes.recent())
    if not kept:
        with turn(Chore.DRAWING):
            if not kept:  # or it was drawn during the wait
                kept.append(Markup(draw()))
    return kept[0]


@lru_cache(maxsize=_MOST_KEPT)
def _kept(*_: object) -> list[Markup]:
    return []
