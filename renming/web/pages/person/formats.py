"""A person's public record in the forms that other systems read."""

import io
from collections.abc import Callable
from typing import IO, NamedTuple

import orjson
from flask import Response, request, url_for
from werkzeug.datastructures import MIMEAccept

from renming.service.exchange import marc
from renming.service.exchange.eac import EacContext, as_eac
from renming.service.exchange.linked_data import MOST_TIES, as_json_ld
from renming.service.exchange.xml_text import DECLARATION
from renming.service.records.credits import Credit
from renming.service.records.person import Person
from renming.service.ties.circles import Connection
from renming.web.context import catalogue


class Format(NamedTuple):
    name: str
    suffix: str
    media_types: tuple[str, ...]  # its own, then the general ones that it answers to
    write: Callable[[Person, IO[bytes]], object]

    @property
    def endpoint(self) -> str:
        return self.suffix.replace(".", "_")

    def response(self, id: int) -> Response:
        body = io.BytesIO()
        self.write(catalogue.records.get(id), body)
        response = Response(body.getvalue(), mimetype=self.media_types[0])
        response.headers["Content-Disposition"] = f"inline; filename={id}.{self.suffix}"
        return response


def _json_ld(person: Person, file: IO[bytes]) -> None:
    tied, _ = _first_ties(person)
    site_name = catalogue.institution.recent().both_names
    described = as_json_ld(person, _address_of, _credits(person, tied), site_name, tied)
    file.write(orjson.dumps(described, option=orjson.OPT_INDENT_2))


def _eac(person: Person, file: IO[bytes]) -> None:
    tied, left_out = _first_ties(person)
    context = EacContext(
        institution=catalogue.settings.institution_code,
        site_name=catalogue.institution.recent().both_names,
        address_of=_address_of,
        tables=catalogue.codes.recent(),
        credits=_credits(person, tied),
        tied=tied,
        ties_left_out=left_out,
        ties_address=url_for("ties_api.of_person", id=person.id, _external=True),
    )
    file.write((DECLARATION + as_eac(person, context)).encode())


def _first_ties(person: Person) -> tuple[list[Connection], int]:
    """As many as one document holds, and the number of the rest."""
    contacts = catalogue.circles.of(person)
    return catalogue.circles.described(contacts[:MOST_TIES]), len(contacts[MOST_TIES:])


def _credits(person: Person, tied: list[Connection]) -> list[Credit]:
    imports = {id for each in tied for tie in each.ties for id in tie.imports}
    return catalogue.credits.recent().of_person(person, imports)


def _address_of(id: int) -> str:
    return url_for("person.show", id=id, _external=True)


def _marcxml(person: Person, file: IO[bytes]) -> None:
    marc.write_marcxml([person], file, catalogue.exports.marc_options())


def _iso2709(person: Person, file: IO[bytes]) -> None:
    marc.write_iso2709([person], file, catalogue.exports.marc_options())


_NEGOTIATED = (
    Format("JSON-LD", "jsonld", ("application/ld+json", "application/json"), _json_ld),
    Format("MARCXML", "xml", ("application/marcxml+xml", "application/xml", "text/xml"), _marcxml),
    Format("MARC 21", "mrc", ("application/marc",), _iso2709),
)
_BY_MEDIA_TYPE = {media_type: each for each in _NEGOTIATED for media_type in each.media_types}
# EAC-CPF has no media type of its own, so only its suffix asks for it.
FORMATS = (*_NEGOTIATED, Format("EAC-CPF", "eac.xml", ("application/xml",), _eac))


def accepted_format() -> Format | None:
    """The format that Accept asks for, or None for HTML, which wins ties and is the fallback."""
    # Parameters are dropped, since JSON-LD processors add a profile.
    asked = [(value.partition(";")[0], quality) for value, quality in request.accept_mimetypes]
    best = MIMEAccept(asked).best_match(["text/html", *_BY_MEDIA_TYPE])
    return _BY_MEDIA_TYPE.get(best or "")
