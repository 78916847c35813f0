"""The blueprint that API routes are declared on.

`@blueprint.arguments` loads a schema and documents it. `@blueprint.response` documents the
answer; a view that returns a `Response` is not dumped through that schema, which spares a
look-up the cost. The tests hold such answers to their schemas instead.
"""

from collections.abc import Callable
from http import HTTPStatus
from typing import TYPE_CHECKING, Any, NoReturn, Protocol, TypeVar

import flask
from marshmallow import Schema, ValidationError, fields
from webargs.flaskparser import FlaskParser

from renming.service.errors import InvalidError

View = TypeVar("View", bound=Callable[..., Any])


class Decorator(Protocol):
    def __call__(self, view: View, /) -> View: ...


if TYPE_CHECKING:  # flask-smorest has no annotations, and would leave every view unchecked

    class Blueprint(flask.Blueprint):
        def __init__(self, name: str, import_name: str, **options: Any) -> None: ...
        def arguments(self, schema: Any, **options: Any) -> Decorator: ...
        def response(self, status: int, schema: Any = None, **options: Any) -> Decorator: ...
        def alt_response(self, status: int, name: str = ..., **options: Any) -> Decorator: ...
        def doc(self, **operation: Any) -> Decorator: ...
else:
    from flask_smorest import Blueprint


class InvalidParametersError(InvalidError):
    """The fault is in the query string, not in the body."""


class _Parser(FlaskParser):
    def load_querystring(self, req: flask.Request, schema: Schema) -> dict[str, Any]:
        """Returns a plain dict, since webargs' own proxy is slow to find a parameter absent."""
        known = {field.data_key or name: field for name, field in schema.load_fields.items()}
        return {
            name: values if isinstance(known.get(name), fields.List) else values[0]
            for name, values in req.args.lists()
        }

    def handle_error(self, error: ValidationError, *_: Any, **__: Any) -> NoReturn:
        [(location, messages)] = error.messages_dict.items()
        raise (InvalidParametersError if location == "query" else InvalidError)(messages)


class ApiBlueprint(Blueprint):
    """A blueprint whose routes answer in JSON, failures too, wherever they are mounted."""

    ARGUMENTS_PARSER = _Parser()

    def query(self, schema: Any) -> Decorator:
        """Passes the view its query string, loaded by `schema`."""
        # Given a class, webargs would build it anew for each request.
        built = schema() if isinstance(schema, type) else schema
        return self.arguments(built, location="query", error_status_code=400)

    def body(self, schema: Any, **operation: Any) -> Decorator:
        """Documents a body that the view reads itself, once it knows who is asking."""
        return self.doc(
            requestBody={"content": {"application/json": {"schema": schema}}}, **operation
        )

    def refusals(self, *statuses: int) -> Decorator:
        def document(view: View) -> View:
            for status in statuses:
                view = self.alt_response(status, HTTPStatus(status).name)(view)
            return view

        return document
