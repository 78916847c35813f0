"""The app factory."""

from urllib.parse import urlsplit

from flask import Flask, Request
from werkzeug.routing import MapAdapter

from renming.service.catalogue import Catalogue
from renming.web import (
    api,
    context,
    downloads,
    errors,
    headers,
    languages,
    limits,
    pages,
    reconcile,
)
from renming.web.auth import bodies, guard
from renming.web.converters import SerialConverter
from renming.web.json_provider import JSONProvider


class _Site(Flask):
    published_at: str | None = None

    def create_url_adapter(self, request: Request | None) -> MapAdapter | None:
        """Builds every URL on `site_url`, if set, so that no request header can alter it."""
        adapter = super().create_url_adapter(request)
        if adapter and self.published_at:
            address = urlsplit(self.published_at)
            adapter.url_scheme, adapter.server_name = address.scheme, address.netloc
            adapter.script_name = address.path.rstrip("/") + "/"
        return adapter


def create_app(catalogue: Catalogue) -> Flask:
    app = _Site("renming.web")
    app.published_at = catalogue.settings.site_url
    app.json = JSONProvider(app)
    app.url_map.converters["serial"] = SerialConverter

    context.init_app(app, catalogue)
    languages.init_app(app)
    headers.init_app(app)
    guard.init_app(app, catalogue)
    limits.init_app(app, catalogue.settings)
    bodies.init_app(app)
    downloads.init_app(app)
    pages.init_app(app)
    api.init_app(app)
    reconcile.init_app(app)
    errors.init_app(app)  # after the API, whose own handler it replaces
    return app
