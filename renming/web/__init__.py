"""The site: a JSON API and pages over the catalogue's services. No rules and no queries."""

from renming.web.app import create_app

__all__ = ["create_app"]
