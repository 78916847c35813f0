"""Every route, with every role and with none, on an open site and a closed one."""

import secrets
from dataclasses import replace
from functools import cache

import pytest

from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.web import create_app
from tests.staff import enrol, logged_in
from tests.support import load_items, record, uploaded
from tests.web.routes import address, routes

ALWAYS, PUBLIC, VIEWER, CATALOGER, ADMIN = "always", None, "viewer", "cataloger", "admin"
ROLES = [PUBLIC, VIEWER, CATALOGER, ADMIN]

# The least role that each route needs. ALWAYS is the public, even on a closed site.
LEAST = {
    "GET /static/<filename>": ALWAYS,
    "GET /login": ALWAYS,
    "POST /login": ALWAYS,
    "POST /logout": ALWAYS,
    "GET /health": ALWAYS,
    "GET /": PUBLIC,
    "GET /among/<among>/": PUBLIC,
    "GET /among/<among>/stats": PUBLIC,
    "GET /persons/<id>": PUBLIC,
    "GET /persons/<id>/ties/<kind>": PUBLIC,
    "GET /persons/<id>/network": PUBLIC,
    "GET /network": PUBLIC,
    "GET /connection": PUBLIC,
    "GET /api/openapi.json": PUBLIC,
    "GET /api/persons": PUBLIC,
    "GET /api/suggest": PUBLIC,
    "GET /api/persons/<id>/ties": PUBLIC,
    "GET /api/paths": PUBLIC,
    "GET /api/persons/<id>": PUBLIC,
    "GET /api/records": PUBLIC,
    "POST /api/records": PUBLIC,
    "GET /api/codes": PUBLIC,
    "GET /api/dates": PUBLIC,
    "GET /api/places": PUBLIC,
    "GET /api/stats": PUBLIC,
    "GET /api/export": PUBLIC,
    "GET /api/export/ties": PUBLIC,
    "GET /items": PUBLIC,
    "GET /items/<id>": PUBLIC,
    "GET /api/items": PUBLIC,
    "GET /api/items/<id>": PUBLIC,
    "GET /api/docs": PUBLIC,
    "GET /persons/<id>.jsonld": PUBLIC,
    "GET /persons/<id>.xml": PUBLIC,
    "GET /persons/<id>.mrc": PUBLIC,
    "GET /persons/<id>.eac.xml": PUBLIC,
    "GET /robots.txt": PUBLIC,
    "GET /sitemap.xml": PUBLIC,
    "GET /sitemap-<number>.xml": PUBLIC,
    "GET /api/changes": PUBLIC,
    "GET /oai": PUBLIC,
    "POST /oai": PUBLIC,
    "GET /reconcile": PUBLIC,
    "POST /reconcile": PUBLIC,
    "GET /reconcile/suggest/entity": PUBLIC,
    "GET /reconcile/suggest/type": PUBLIC,
    "GET /reconcile/suggest/property": PUBLIC,
    "GET /reconcile/properties": PUBLIC,
    "GET /reconcile/preview/<id>": PUBLIC,
    "GET /sru": PUBLIC,
    "POST /sru": PUBLIC,
    "GET /link": PUBLIC,
    "POST /link": PUBLIC,
    "GET /read": PUBLIC,
    "POST /read": PUBLIC,
    "POST /api/link": PUBLIC,
    "POST /api/annotate": PUBLIC,
    "GET /stats": PUBLIC,
    "GET /stats.csv": PUBLIC,
    "GET /bibliography": PUBLIC,
    "GET /about": PUBLIC,
    "GET /help": PUBLIC,
    "GET /api/about": PUBLIC,
    "GET /guide": PUBLIC,
    "GET /images/guide/<picture>": PUBLIC,
    "GET /account": VIEWER,
    "POST /account/password": VIEWER,
    "POST /account/hint": VIEWER,
    "POST /account/tokens": VIEWER,
    "POST /account/tokens/<token_id>/revoke": VIEWER,
    "GET /api/account": VIEWER,
    "PUT /api/account/password": VIEWER,
    "GET /persons/new": CATALOGER,
    "POST /persons/new": CATALOGER,
    "GET /persons/<id>/edit": CATALOGER,
    "POST /persons/<id>/edit": CATALOGER,
    "GET /persons/<id>/delete": CATALOGER,
    "POST /persons/<id>/delete": CATALOGER,
    "GET /persons/<id>/ties/new": CATALOGER,
    "POST /persons/<id>/ties/new": CATALOGER,
    "GET /persons/<id>/ties/removed": CATALOGER,
    "GET /ties/<tie_id>": CATALOGER,
    "POST /ties/<tie_id>": CATALOGER,
    "POST /ties/<tie_id>/remove": CATALOGER,
    "POST /ties/<tie_id>/restore": CATALOGER,
    "POST /persons/form/candidates": CATALOGER,
    "POST /persons/form/citation": CATALOGER,
    "POST /persons/form/date": CATALOGER,
    "POST /persons/form/place": CATALOGER,
    "POST /persons/form/heading": CATALOGER,
    "GET /collections": CATALOGER,
    "POST /collections": CATALOGER,
    "POST /collections/<key>/undo": CATALOGER,
    "GET /collections/<key>/edit": CATALOGER,
    "POST /collections/<key>/edit": CATALOGER,
    "GET /collections/<key>/uploads": CATALOGER,
    "POST /collections/<key>/uploads": CATALOGER,
    "GET /collections/<key>/uploads/<upload>": CATALOGER,
    "POST /collections/<key>/uploads/<upload>": CATALOGER,
    "GET /items/new": CATALOGER,
    "POST /items/new": CATALOGER,
    "POST /api/items": CATALOGER,
    "GET /items/queue": CATALOGER,
    "POST /items/queue": CATALOGER,
    "POST /items/queue/undo": CATALOGER,
    "GET /api/items/queue": CATALOGER,
    "POST /api/items/queue": CATALOGER,
    "POST /api/items/queue/undo": CATALOGER,
    "POST /collections/<key>/find-names": CATALOGER,
    "GET /items/<id>/edit": CATALOGER,
    "POST /items/<id>/edit": CATALOGER,
    "GET /items/<id>/names": CATALOGER,
    "POST /items/<id>/names": CATALOGER,
    "PUT /api/items/<id>": CATALOGER,
    "DELETE /api/items/<id>": CATALOGER,
    "POST /api/items/<id>/names": CATALOGER,
    "GET /items/removed": CATALOGER,
    "GET /items/<id>/history": CATALOGER,
    "GET /items/<id>/history/<number>": CATALOGER,
    "POST /items/<id>/restore": CATALOGER,
    "GET /api/items/removed": CATALOGER,
    "GET /api/items/<id>/revisions": CATALOGER,
    "GET /api/items/<id>/revisions/<revision>": CATALOGER,
    "POST /api/items/<id>/restore": CATALOGER,
    "GET /imports": CATALOGER,
    "POST /imports": CATALOGER,
    "GET /imports/uploads/<upload>": CATALOGER,
    "POST /imports/uploads/<upload>": CATALOGER,
    "GET /imports/<import_id>": CATALOGER,
    "GET /imports/<import_id>/report.csv": CATALOGER,
    "GET /imports/<import_id>/credit": CATALOGER,
    "POST /imports/<import_id>/credit": CATALOGER,
    "POST /imports/<import_id>/undo": CATALOGER,
    "GET /imports/<import_id>/people": CATALOGER,
    "POST /imports/<import_id>/waiting/drop": CATALOGER,
    "POST /imports/<import_id>/waiting/<line>": CATALOGER,
    "GET /reports": CATALOGER,
    "GET /reports/workload": CATALOGER,
    "GET /reports/workload.csv": CATALOGER,
    "GET /reports/records": CATALOGER,
    "GET /reports/proofs": CATALOGER,
    "GET /persons/<id>/history": CATALOGER,
    "GET /persons/<id>/history/<number>": CATALOGER,
    "GET /persons/<id>/history/compare": CATALOGER,
    "POST /persons/<id>/restore": CATALOGER,
    "GET /deleted": CATALOGER,
    "GET /persons/<id>/merge": CATALOGER,
    "GET /persons/<id>/merge/<into>": CATALOGER,
    "POST /persons/<id>/merge/<into>": CATALOGER,
    "POST /persons/<id>/unmerge": CATALOGER,
    "GET /persons/<id>/split": CATALOGER,
    "POST /persons/<id>/split": CATALOGER,
    "POST /persons/<id>/unsplit": CATALOGER,
    "GET /review/dismissed": CATALOGER,
    "GET /review": CATALOGER,
    "POST /review/<id>/<other>/dismiss": CATALOGER,
    "POST /review/<id>/<other>/undismiss": CATALOGER,
    "POST /review/refresh": CATALOGER,
    "POST /api/persons": CATALOGER,
    "PUT /api/persons/<id>": CATALOGER,
    "DELETE /api/persons/<id>": CATALOGER,
    "GET /api/persons/<id>/revisions": CATALOGER,
    "GET /api/persons/<id>/revisions/<revision>": CATALOGER,
    "GET /api/persons/<id>/revisions/<before>/differences/<after>": CATALOGER,
    "POST /api/persons/<id>/restore": CATALOGER,
    "GET /api/deleted": CATALOGER,
    "POST /api/persons/<id>/merge": CATALOGER,
    "POST /api/persons/<id>/unmerge": CATALOGER,
    "POST /api/persons/<id>/split": CATALOGER,
    "POST /api/persons/<id>/unsplit": CATALOGER,
    "POST /api/ties": CATALOGER,
    "GET /api/ties/<tie_id>": CATALOGER,
    "PUT /api/ties/<tie_id>": CATALOGER,
    "DELETE /api/ties/<tie_id>": CATALOGER,
    "POST /api/ties/<tie_id>/restore": CATALOGER,
    "GET /api/review/dismissals": CATALOGER,
    "POST /api/duplicates": CATALOGER,
    "GET /api/review": CATALOGER,
    "POST /api/review/refresh": CATALOGER,
    "PUT /api/review/dismissals/<id>/<other>": CATALOGER,
    "DELETE /api/review/dismissals/<id>/<other>": CATALOGER,
    "GET /about/edit": ADMIN,
    "POST /about/edit": ADMIN,
    "GET /upkeep": ADMIN,
    "POST /upkeep/backups": ADMIN,
    "GET /upkeep/backups/<name>": ADMIN,
    "POST /upkeep/backups/<name>": ADMIN,
    "GET /history/purge": ADMIN,
    "POST /history/purge": ADMIN,
    "GET /staff": ADMIN,
    "GET /staff/new": ADMIN,
    "POST /staff/new": ADMIN,
    "GET /staff/entries/<login>": ADMIN,
    "POST /staff/entries/<login>": ADMIN,
    "POST /staff/entries/<login>/password": ADMIN,
    "POST /staff/entries/<login>/tokens/<token_id>/revoke": ADMIN,
    "POST /staff/entries/<login>/suspend": ADMIN,
    "POST /staff/entries/<login>/reinstate": ADMIN,
    "POST /staff/entries/<login>/remove": ADMIN,
    "GET /codes": ADMIN,
    "GET /codes/<table>": ADMIN,
    "GET /codes/<table>/code": ADMIN,
    "POST /codes/<table>/code": ADMIN,
    "POST /codes/<table>/delete": ADMIN,
    "POST /codes/<table>/move": ADMIN,
    "POST /codes/<table>/restore": ADMIN,
    "POST /api/codes/<table>/restore": ADMIN,
    "POST /api/history/purge": ADMIN,
    "POST /api/codes/<table>": ADMIN,
    "PUT /api/codes/<table>": ADMIN,
    "DELETE /api/codes/<table>": ADMIN,
    "GET /api/staff": ADMIN,
    "POST /api/staff": ADMIN,
    "GET /api/staff/<login>": ADMIN,
    "PATCH /api/staff/<login>": ADMIN,
    "DELETE /api/staff/<login>": ADMIN,
    "PUT /api/staff/<login>/password": ADMIN,
    "GET /api/staff/<login>/tokens": ADMIN,
    "POST /api/staff/<login>/tokens": ADMIN,
    "DELETE /api/staff/<login>/tokens/<token_id>": ADMIN,
}
ONLY_READING = ["POST /reconcile", "POST /sru", "POST /oai"]
UNSAFE = [route for route in LEAST if not route.startswith("GET ")]


class Site:
    """One catalogue for the whole walk, served open and closed."""

    def __init__(self, catalogue):
        self.catalogue = catalogue
        self.apps = {
            closed: create_app(
                Catalogue(replace(catalogue.settings, closed=closed), catalogue.store)
            )
            for closed in (False, True)
        }
        self._token = cache(lambda role: self._issue(enrol(catalogue, role))["token"])
        self._new_people()
        load_items(catalogue, {"200": "書信", "210": "蘇軾"})
        self._upload = uploaded(catalogue, "姓名\n王一\n".encode())

    def client(self, role, closed):
        client = self.apps[closed].test_client()
        if role:
            client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {self._token(role)}"
        return client

    def address(self, route):
        """Of things that exist, whatever an earlier request has deleted."""
        parts = self._new_people() if route in UNSAFE and "<id>" in route else {}
        if "<login>" in route or "<token_id>" in route:
            parts["login"] = enrol(self.catalogue, VIEWER, f"colleague-{secrets.token_hex(4)}")
            parts["token_id"] = self._issue(parts["login"])["id"]
        if "<tie_id>" in route:
            ends = self._new_people()
            parts["tie_id"] = self.catalogue.ties.add(OPERATOR, ends["id"], ends["other"], {}).id
        if "/backups/<name>" in route:
            self.catalogue.backups.take_now(OPERATOR).result()
            parts["name"] = self.catalogue.backups.kept(OPERATOR)[0].path.name
        return address(route, upload=self._upload, **parts)

    def writes(self):
        """How many the engine has ever made to this catalogue."""
        store = self.catalogue.store
        with store.cluster.client() as client:
            stats = client.indices.stats(index=[i.alias for i in store.indices], metric="indexing")
        counts = stats["_all"]["primaries"]["indexing"]
        return counts["index_total"] + counts["delete_total"]

    def _issue(self, login):
        return self.catalogue.staff.tokens.issue(OPERATOR, login)

    def _new_people(self):
        create = self.catalogue.editing.create
        id, other = (create(OPERATOR, record(name), confirm=True).id for name in ("蘇軾", "蘇轍"))
        return {"id": id, "into": other, "other": other}


@pytest.fixture(scope="module")
def walked(new_catalogue, tmp_path_factory):
    with new_catalogue(RENMING_BACKUP_FOLDER=str(tmp_path_factory.mktemp("backups"))) as catalogue:
        catalogue.feed.page()  # its very first reading names the timeline, which is a write
        yield Site(catalogue)


def refusal(response):
    """401 or 403, or None if the request was let in. A visitor is sent to log in."""
    if response.status_code == 302 and response.location.startswith("/login"):
        return 401
    return response.status_code if response.status_code in (401, 403) else None


def test_the_table_has_every_route_and_no_other(app):
    assert set(routes(app)) == LEAST.keys()


@pytest.mark.parametrize("route", LEAST)
def test_a_route_refuses_lesser_roles_and_admits_the_rest(walked, route):
    methods = [route.split()[0]] if route in UNSAFE else ["GET", "HEAD"]
    path = walked.address(route)
    body = {"json": {}} if route in UNSAFE and path.startswith("/api/") else {}
    refused, admitted = [], []
    for closed in (False, True):
        least = 0 if LEAST[route] == ALWAYS else max(ROLES.index(LEAST[route]), int(closed))
        for rank, role in enumerate(ROLES):
            asking = (role, closed, walked.client(role, closed))
            (refused if rank < least else admitted).extend((m, *asking) for m in methods)

    before = walked.writes()
    for method, role, closed, client in refused:
        response = client.open(path, method=method, buffered=True, **body)
        assert refusal(response) == (403 if role else 401), (method, role, closed)
    assert walked.writes() == before

    for method, role, closed, client in admitted:
        response = client.open(path, method=method, buffered=True, **body)
        assert refusal(response) is None, (method, role, closed)
        assert response.status_code < (500 if route in UNSAFE else 400), (method, role, closed)
    if route not in UNSAFE:
        assert walked.writes() == before


@pytest.mark.parametrize("route", [each for each in UNSAFE if each not in ONLY_READING])
def test_a_cookie_without_its_csrf_token_changes_nothing(walked, route):
    method, path = route.split()[0], walked.address(route)
    client, _ = logged_in(walked.apps[False], enrol(walked.catalogue, ADMIN))
    before = walked.writes()
    for headers in ({}, {"X-CSRFToken": "forged"}):
        response = client.open(path, method=method, headers=headers)
        assert response.status_code == 400
        assert any(said in response.text for said in ("X-CSRFToken", "Send it on", "had expired"))
    assert walked.writes() == before


def test_the_count_of_writes_sees_one(walked):
    client = walked.client(VIEWER, closed=False)
    before = walked.writes()
    client.post("/account/hint", data={"password_hint": "a battery"})
    assert walked.writes() == before + 1
