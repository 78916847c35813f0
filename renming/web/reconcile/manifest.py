"""What the service tells a client about itself."""

from importlib.metadata import version
from typing import Any

from flask import url_for

from renming.service.reconciliation.requests import MOST_QUERIES
from renming.service.reconciliation.service import PERSON


def manifest() -> dict[str, Any]:
    service = url_for("reconcile.answer", _external=True)
    people = url_for("person.show", id=1, _external=True).removesuffix("1")

    def at(path: str) -> dict[str, str]:
        return {"service_url": service, "service_path": path}

    return {
        "versions": ["0.2"],
        "name": "renming 人名",
        "serviceVersion": version("renming"),
        "identifierSpace": people,
        "schemaSpace": f"{service}/properties",
        "defaultTypes": [PERSON],
        "batchSize": MOST_QUERIES,
        "view": {"url": people + "{{id}}"},
        "preview": {"url": service + "/preview/{{id}}", "width": 400, "height": 160},
        "suggest": {kind: at(f"/suggest/{kind}") for kind in ("entity", "type", "property")},
        "extend": {"propose_properties": at("/properties"), "property_settings": []},
    }
