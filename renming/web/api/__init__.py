"""The JSON API, and the OpenAPI document that is drawn from it."""

from importlib.metadata import version
from typing import Any

from apispec import BasePlugin
from flask import Flask
from flask_smorest import Api

from renming.web.api import (
    about,
    annotation,
    changes,
    code_tables,
    dates,
    duplicates,
    export,
    health,
    history,
    items,
    linking,
    merging,
    persons,
    places,
    records,
    search,
    staff,
    stats,
    ties,
)
from renming.web.api.schemas import ErrorSchema

BLUEPRINTS = (
    search.blueprint,
    persons.blueprint,
    records.blueprint,
    history.blueprint,
    merging.blueprint,
    ties.blueprint,
    duplicates.blueprint,
    linking.blueprint,
    annotation.blueprint,
    export.blueprint,
    changes.blueprint,
    items.blueprint,
    dates.blueprint,
    places.blueprint,
    stats.blueprint,
    code_tables.blueprint,
    staff.blueprint,
    about.blueprint,
    health.blueprint,
)


class _Api(Api):  # type: ignore[misc]
    ERROR_SCHEMA = ErrorSchema


class _BearerSecurity(BasePlugin):
    """Marks as needing a token every operation that documents a 401."""

    def operation_helper(
        self, path: str | None = None, operations: dict[str, Any] | None = None, **_: Any
    ) -> None:
        for operation in (operations or {}).values():
            if "401" in map(str, operation.get("responses", ())):
                operation["security"] = [{"bearer": []}]


def init_app(app: Flask) -> None:
    app.config.update(
        API_TITLE="renming",
        API_VERSION=version("renming"),
        OPENAPI_VERSION="3.1.0",
        OPENAPI_URL_PREFIX="/api",
    )
    optional: list[dict[str, list[str]]] = [{}, {"bearer": []}]
    api = _Api(app, spec_kwargs={"extra_plugins": [_BearerSecurity()], "security": optional})
    api.spec.components.security_scheme(
        "bearer",
        {"type": "http", "scheme": "bearer", "description": "From `renming staff token LOGIN`."},
    )
    for blueprint in BLUEPRINTS:
        api.register_blueprint(blueprint)
