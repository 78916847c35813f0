"""Staff accounts for tests."""

import re

import pytest

from renming.service.access import OPERATOR
from renming.service.errors import NotFoundError
from renming.service.staff import passwords

PASSWORD = "correct horse 電池"


@pytest.fixture(autouse=True)
def cheap_hashes(monkeypatch):
    """Still scrypt, at a cost that a test does not notice. It acts wherever it is imported."""
    monkeypatch.setattr(passwords, "METHOD", "scrypt:256:8:1")


def enrol(catalogue, role, login=None):
    """Adds the account unless it is there. Returns the login, which by default is the role."""
    login = login or str(role)
    try:
        catalogue.staff.get(OPERATOR, login)
    except NotFoundError:
        entry = {"login": login, "name": login.title(), "role": role, "password": PASSWORD}
        catalogue.staff.add(OPERATOR, entry)
    return login


def csrf_token_in(html):
    return re.search(r'name="csrf_token" value="([^"]+)"', html)[1]


def csrf_token(response):
    return csrf_token_in(response.text)


def post_login(client, login, password=PASSWORD, **fields):
    token = csrf_token(client.get("/login"))
    form = {"login": login, "password": password, "csrf_token": token, **fields}
    return client.post("/login", data=form)


def logged_in(app, login):
    """A test client with a session cookie, and its CSRF token."""
    client = app.test_client()
    assert post_login(client, login).status_code == 303
    return client, csrf_token(client.get("/login"))
