"""The routes of an app, and addresses that reach them."""

import re

# A value for each variable part of an address. The tests see to it that these things exist.
PARTS = {
    "id": 1,
    "among": "1,2",
    "into": 2,
    "other": 2,
    "number": 1,
    "revision": 1,
    "before": 1,
    "after": 1,
    "kind": "kin",
    "table": "dynasty",
    "login": "colleague",
    "import_id": 1,
    "line": 2,
    "tie_id": "none",
    "key": "1001",
    "picture": "form.png",
    "name": "none.backup.gz",
    "upload": "0" * 32,
    "filename": "base.css",
}
# For the routes that answer nothing without a query string.
QUERIES = {
    "GET /connection": "?from=1&to=2",
    "GET /api/dates": "?text=1811",
    "GET /api/paths": "?from=1&to=2",
    "GET /api/places": "?q=湘",
    "GET /api/records": "?id=1,2",
    "GET /items/new": "?collection=1001",
    "POST /items/new": "?collection=1001",
    "GET /reports/proofs": "?from=1&to=2",
    "GET /persons/<id>/history/compare": "?before=1&after=1",
    "PUT /api/codes/<table>": "?value=秦",
    "POST /api/codes/<table>/restore": "?value=秦",
    "DELETE /api/codes/<table>": "?value=秦",
}


def routes(app):
    """Such as `GET /persons/<id>`. Flask answers HEAD through GET, and OPTIONS by itself."""
    return [
        f"{method} {re.sub(r'<[^>]*:', '<', rule.rule)}"
        for rule in app.url_map.iter_rules()
        for method in sorted(rule.methods - {"HEAD", "OPTIONS"})
    ]


def address(route, **parts):
    path = re.sub(r"<(\w+)>", lambda found: str((PARTS | parts)[found[1]]), route.split()[1])
    return path + QUERIES.get(route, "")
