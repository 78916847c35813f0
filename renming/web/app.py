"""The app factory."""

from flask import Flask

from renming.service.catalogue import Catalogue
from renming.web import api, context, errors, headers, languages, limits, pages, reconcile
from renming.web.auth import guard
from renming.web.converters import SerialConverter
from renming.web.json_provider import JSONProvider


def create_app(catalogue: Catalogue) -> Flask:
    app = Flask("renming.web")
    app.json = JSONProvider(app)
    app.url_map.converters["serial"] = SerialConverter

    context.init_app(app, catalogue)
    languages.init_app(app)
    headers.init_app(app)
    guard.init_app(app, catalogue)
    limits.init_app(app, catalogue.settings)
    pages.init_app(app)
    api.init_app(app)
    reconcile.init_app(app)
    errors.init_app(app)  # after the API, whose own handler it replaces
    return app
