"""The JSON API, and the OpenAPI document that is drawn from it."""

from importlib.metadata import version

from flask import Flask
from flask_smorest import Api

from renming.web.api import (
    code_tables,
    duplicates,
    health,
    history,
    merging,
    persons,
    search,
    staff,
)
from renming.web.api.schemas import ErrorSchema

BLUEPRINTS = (
    search.blueprint,
    persons.blueprint,
    history.blueprint,
    merging.blueprint,
    duplicates.blueprint,
    code_tables.blueprint,
    staff.blueprint,
    health.blueprint,
)


class _Api(Api):  # type: ignore[misc]
    ERROR_SCHEMA = ErrorSchema


def init_app(app: Flask) -> None:
    app.config.update(
        API_TITLE="renming",
        API_VERSION=version("renming"),
        OPENAPI_VERSION="3.1.0",
        OPENAPI_URL_PREFIX="/api",
    )
    api = _Api(app)
    for blueprint in BLUEPRINTS:
        api.register_blueprint(blueprint)
