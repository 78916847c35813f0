"""The API's documentation, rendered on the server from its OpenAPI document."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from flask import Blueprint, current_app, render_template

blueprint = Blueprint("api_docs", __name__)

Node = dict[str, Any]

_METHODS = ("get", "post", "put", "patch", "delete")
_CONSTRAINTS = (
    *("default", "enum", "format", "pattern", "readOnly"),
    *("minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"),
)


@blueprint.get("/api/docs")
def index() -> str:
    document = current_app.extensions["flask-smorest"]["apis"][""]["ext_obj"].spec.to_dict()
    groups = defaultdict(list)
    for operation in _operations(document):
        group = operation.get("tags", ["other"])[0]
        groups[group.removesuffix("_api").replace("_", " ").capitalize()].append(operation)
    return render_template(
        "api_docs/index.html",
        version=document["info"]["version"],
        groups=groups,
        schemas=document["components"]["schemas"],
    )


@blueprint.app_template_filter()
def schema_constraints(schema: Node) -> str:
    stated = (name for name in _CONSTRAINTS if name in schema)
    return ", ".join(f"{name} {json.dumps(schema[name], ensure_ascii=False)}" for name in stated)


def _operations(document: Node) -> Iterator[Node]:
    def followed(node: Node) -> Node:
        if "$ref" not in node:
            return node
        *_, kind, name = node["$ref"].split("/")
        return dict(document["components"][kind][name])

    for path, item in document["paths"].items():
        for method in filter(item.__contains__, _METHODS):
            operation = item[method]
            parameters = (*item.get("parameters", ()), *operation.get("parameters", ()))
            responses = sorted(operation.get("responses", {}).items(), key=lambda r: str(r[0]))
            yield operation | {
                "method": method.upper(),
                "path": path,
                "parameters": list(map(followed, parameters)),
                "responses": {status: followed(response) for status, response in responses},
            }
