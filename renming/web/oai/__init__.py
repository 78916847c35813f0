"""OAI-PMH 2.0, by which libraries and aggregators harvest the catalogue."""

from flask import Flask

from renming.web.oai.routes import blueprint


def init_app(app: Flask) -> None:
    app.register_blueprint(blueprint)
