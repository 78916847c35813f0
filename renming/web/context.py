"""How a view reaches the catalogue that its app serves."""

from typing import cast

from flask import Flask, current_app
from werkzeug.local import LocalProxy

from renming.service.catalogue import Catalogue

catalogue = cast(Catalogue, LocalProxy(lambda: current_app.extensions["renming"]))


def init_app(app: Flask, served: Catalogue) -> None:
    app.extensions["renming"] = served
