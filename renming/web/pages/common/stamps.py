"""Who did something, and when."""

from datetime import datetime

from flask import g
from markupsafe import Markup

from renming.web.context import catalogue


def local_time(moment: str) -> Markup:
    """A <time> element in the catalogue's time zone, wherever the reader is."""
    zone = catalogue.settings.time_zone
    shown = datetime.fromisoformat(moment).astimezone(zone).strftime("%Y-%m-%d %H:%M")
    return Markup('<time datetime="{}" title="{}">{}</time>').format(moment, zone.key, shown)


def staff_name(login: str) -> str:
    """The name for a login, or the login itself if no account has it, as with an import."""
    if "staff_names" not in g:
        g.staff_names = catalogue.staff.names()
    return str(g.staff_names.get(login) or login)
