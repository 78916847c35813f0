"""What the routes for other systems' programs share: OAI-PMH, SRU and reconciliation."""

from collections.abc import Callable

from flask import Response, current_app, request, url_for

from renming.service.exchange.xml_text import DECLARATION
from renming.web.api.blueprint import ApiBlueprint


class ProtocolBlueprint(ApiBlueprint):
    """Routes that only read, even by POST, and show only what is public.

    So they need no CSRF token, and any site's page may call them. On a closed site they take a
    token as the password of HTTP Basic too, which is all that many harvesters can send.
    """


def is_protocol() -> bool:
    return isinstance(current_app.blueprints.get(request.blueprint or ""), ProtocolBlueprint)


def person_address() -> str:
    """The address of a person's page, less the serial at its end."""
    return url_for("person.show", id=1, _external=True).removesuffix("1")


def person_addresses() -> Callable[[int], str]:
    """Gives the address for a serial, far more quickly than `url_for` does for each of many."""
    start = person_address()
    return lambda id: f"{start}{id}"


def xml_response(root: str, status: int = 200) -> Response:
    response = Response(DECLARATION + root, status, mimetype="text/xml")
    response.cache_control.no_cache = True
    return response
