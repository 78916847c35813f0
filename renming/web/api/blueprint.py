"""The blueprint that API routes are declared on.

`@blueprint.arguments` loads a schema and documents it. `@blueprint.response` documents the
answer; a view that returns a `Response` is not dumped through that schema, which spares a
look-up the cost. The tests hold such answers to their schemas instead.

A query parameter that a route does not declare is dropped, and the answer names it: in a header,
and as `ignored` too if its schema is an `AnswerSchema`.
"""

from collections.abc import Callable
from functools import lru_cache
from http import HTTPStatus
from typing import TYPE_CHECKING, Any, NoReturn, Protocol, TypeVar
from urllib.parse import quote

import flask
from marshmallow import Schema, ValidationError, fields
from webargs.flaskparser import FlaskParser

from renming.service.errors import InvalidError
from renming.web.api.schemas import AnswerSchema

View = TypeVar("View", bound=Callable[..., Any])

IGNORED_HEADER = "Ignored-Parameters"
_LONGEST_HEADER = 1000  # characters; a proxy may refuse an answer whose headers pass 4 kB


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
        known = _parameters_of(schema)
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

    def __init__(self, name: str, import_name: str, **options: Any) -> None:
        super().__init__(name, import_name, **options)
        self.after_request(_name_the_ignored)

    def query(self, schema: Any) -> Decorator:
        """Passes the view its query string, loaded by `schema`."""
        # Given a class, webargs would build it anew for each request.
        built = schema() if isinstance(schema, type) else schema
        load = self.arguments(built, location="query", error_status_code=400)
        return lambda view: _knowing(built, load(view))

    def own_query(self, schema: type[Schema]) -> Decorator:
        """Declares the query string of a view that reads all of it itself."""
        document = self.doc(parameters=[{"in": "query", "schema": schema}])
        return lambda view: _knowing(schema(), document(view))

    def response(self, status: int, schema: Any = None, **options: Any) -> Decorator:
        document = super().response(status, schema, **options)

        def declare(view: View) -> View:
            vars(view)["lists_ignored"] = isinstance(schema, type) and issubclass(
                schema, AnswerSchema
            )
            return document(view)

        return declare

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


def ignored_parameters() -> list[str]:
    """The names in this request's query string that its route does not declare."""
    known = getattr(_view(), "known_parameters", ())
    return [name for name in flask.request.args if name not in known]


@lru_cache(maxsize=256)
def _parameters_of(schema: Schema) -> dict[str, fields.Field[Any]]:
    return {field.data_key or name: field for name, field in schema.load_fields.items()}


def _knowing(schema: Schema, view: View) -> View:
    """Adds to those of the view's other schemas. Decorators hand a view's attributes outward."""
    known = getattr(view, "known_parameters", ())
    vars(view)["known_parameters"] = {*known, *_parameters_of(schema)}
    return view


def _view() -> object:
    return flask.current_app.view_functions[str(flask.request.endpoint)]


def _name_the_ignored(response: flask.Response) -> flask.Response:
    """Routes outside /api follow other standards, and declare no parameters."""
    if not (flask.request.path.startswith("/api/") and (ignored := ignored_parameters())):
        return response
    names = ", ".join(quote(name, safe="") for name in ignored)
    if len(names) > _LONGEST_HEADER:
        names = names[:_LONGEST_HEADER].rpartition(" ")[0] + "..."
    response.headers[IGNORED_HEADER] = names
    is_answer = response.status_code == HTTPStatus.OK and response.mimetype == "application/json"
    if is_answer and getattr(_view(), "lists_ignored", False):
        response.data = flask.jsonify(response.get_json() | {"ignored": ignored}).data
    return response
