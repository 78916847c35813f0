"""The app factory."""

from collections.abc import MutableMapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import orjson
from flask import Flask, Request, Response
from flask.json.provider import DefaultJSONProvider
from flask.templating import Environment
from werkzeug.routing import MapAdapter

from renming.service.catalogue import Catalogue
from renming.web import (
    api,
    context,
    cors,
    downloads,
    errors,
    languages,
    limits,
    oai,
    pages,
    reconcile,
    sru,
    turns,
)
from renming.web.auth import bodies, guard
from renming.web.pages.statistics import overview
from renming.web.serials import SerialConverter

# On every response. A view that sets one of these keeps its own.
SAFE_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    # A search is in the address, and is no business of the sites that a record links to.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}


class _Templates(Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Jinja's ChainMap would be walked at every import and include. Ours never change."""
        return {**self.globals, **(d or {})}


class _Site(Flask):
    jinja_environment = _Templates
    published_at: str | None = None

    def create_url_adapter(self, request: Request | None) -> MapAdapter | None:
        """Builds every URL on `site_url`, if set, so that no request header can alter it."""
        adapter = super().create_url_adapter(request)
        if adapter and self.published_at:
            address = urlsplit(self.published_at)
            adapter.url_scheme, adapter.server_name = address.scheme, address.netloc
            adapter.script_name = address.path.rstrip("/") + "/"
        return adapter


class _ReadableJSON(DefaultJSONProvider):
    """JSON as people can read it: Han characters as they are, keys in the order given."""

    ensure_ascii = False
    sort_keys = False

    def response(self, *args: Any, **kwargs: Any) -> Response:
        value = self._prepare_response_obj(args, kwargs)
        try:
            body = orjson.dumps(value, default=self.default)
        except orjson.JSONEncodeError:
            # An error may quote half of a surrogate pair, which only an escape can write.
            body = self.dumps(value, ensure_ascii=True).encode()
        return Response(body, mimetype=self.mimetype)


def create_app(catalogue: Catalogue, shared: Path | None = None) -> Flask:
    """Apps that are given one `shared` folder share their limits, and the dashboard's figures."""
    app = _Site("renming.web")
    app.published_at = catalogue.settings.site_url
    app.json = _ReadableJSON(app)
    app.url_map.converters["serial"] = SerialConverter

    context.init_app(app, catalogue)
    catalogue.institution.for_any_page()  # so that the name is known if Elasticsearch goes down
    languages.init_app(app)
    app.after_request(_add_safe_headers)
    guard.init_app(app, catalogue)
    limits.init_app(app, catalogue.settings, shared)
    bodies.init_app(app)
    downloads.init_app(app, shared)
    turns.init_app(app)
    overview.init_app(app, shared)
    cors.init_app(app)
    pages.init_app(app)
    api.init_app(app)
    reconcile.init_app(app)
    oai.init_app(app)
    sru.init_app(app)
    errors.init_app(app)  # after the API, whose own handler it replaces
    return app


def _add_safe_headers(response: Response) -> Response:
    own = set(response.headers.keys(lower=True))
    for name, value in SAFE_HEADERS.items():
        if name.lower() not in own:
            response.headers.add(name, value)
    return response
