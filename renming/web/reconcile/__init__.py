"""The Reconciliation API 0.2, which OpenRefine speaks."""

from flask import Flask

from renming.web.reconcile.routes import blueprint


def init_app(app: Flask) -> None:
    app.register_blueprint(blueprint)
