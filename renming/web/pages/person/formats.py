"""A person's public record in the forms that other systems read."""

import io
from collections.abc import Callable
from typing import IO, NamedTuple

import orjson
from flask import Response, request, url_for
from werkzeug.datastructures import MIMEAccept

from renming.service.exchange import marc
from renming.service.exchange.linked_data import MOST_TIES, as_json_ld
from renming.service.records.person import Person
from renming.web.context import catalogue


class Format(NamedTuple):
    name: str
    suffix: str
    media_types: tuple[str, ...]  # its own, then the general ones that it answers to
    write: Callable[[Person, IO[bytes]], object]

    def response(self, id: int) -> Response:
        body = io.BytesIO()
        self.write(catalogue.records.get(id), body)
        response = Response(body.getvalue(), mimetype=self.media_types[0])
        response.headers["Content-Disposition"] = f"inline; filename={id}.{self.suffix}"
        return response


def _json_ld(person: Person, file: IO[bytes]) -> None:
    tied = catalogue.circles.described(catalogue.circles.of(person)[:MOST_TIES])
    imports = {id for each in tied for tie in each.ties for id in tie.imports}
    described = as_json_ld(
        person,
        lambda id: url_for("person.show", id=id, _external=True),
        catalogue.credits.recent().of_person(person, imports),
        catalogue.institution.recent().both_names,
        tied,
    )
    file.write(orjson.dumps(described, option=orjson.OPT_INDENT_2))


def _marcxml(person: Person, file: IO[bytes]) -> None:
    marc.write_marcxml([person], file, catalogue.exports.marc_options())


def _iso2709(person: Person, file: IO[bytes]) -> None:
    marc.write_iso2709([person], file, catalogue.exports.marc_options())


FORMATS = (
    Format("JSON-LD", "jsonld", ("application/ld+json", "application/json"), _json_ld),
    Format("MARCXML", "xml", ("application/marcxml+xml", "application/xml", "text/xml"), _marcxml),
    Format("MARC 21", "mrc", ("application/marc",), _iso2709),
)
_BY_MEDIA_TYPE = {media_type: each for each in FORMATS for media_type in each.media_types}


def accepted_format() -> Format | None:
    """The format that Accept asks for, or None for HTML, which wins ties and is the fallback."""
    # Parameters are dropped, since JSON-LD processors add a profile.
    asked = [(value.partition(";")[0], quality) for value, quality in request.accept_mimetypes]
    best = MIMEAccept(asked).best_match(["text/html", *_BY_MEDIA_TYPE])
    return _BY_MEDIA_TYPE.get(best or "")
