"""SRU 1.1 and 1.2, by which a library system searches the file and copies a heading."""

from flask import Flask

from renming.web.sru.routes import blueprint


def init_app(app: Flask) -> None:
    app.register_blueprint(blueprint)
