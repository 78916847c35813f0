import pytest
from flask import request

from renming.service.records import rules
from renming.service.store.lifecycle.generations import create, drop_all
from renming.web import create_app


@pytest.mark.parametrize("rest", ["/persons/999", "/persons/0", "/persons/" + "9" * 5000, "/x"])
def test_what_is_not_there_is_a_404_in_json_or_as_a_page(client, rest):
    assert client.get(f"/api{rest}").json["code"] == 404
    page = client.get(rest)
    assert page.status_code == 404
    assert "Page not found" in page.text


@pytest.mark.parametrize(
    ("path", "kind"), [("/", "text/html"), ("/api/suggest", "application/json")]
)
def test_a_wrong_method_is_told_the_right_ones(client, path, kind):
    response = client.patch(path)
    assert (response.status_code, response.mimetype) == (405, kind)
    assert "GET" in response.allow


def test_a_bad_body_is_a_422_with_its_errors_by_path(demo):
    app = create_app(demo)
    app.post("/api/check")(lambda: rules.load(request.json))
    body = r'{"name": "曾國藩", "birth": {"western": "soon"}, "\ud800": 1}'
    response = app.test_client().post("/api/check", data=body, content_type="application/json")
    assert response.status_code == 422
    assert response.json["errors"].keys() == {"birth.western", "\ud800"}


@pytest.mark.parametrize(("path", "kind"), [("/a", "text/html"), ("/api/a", "application/json")])
def test_a_fault_is_logged_and_not_shown(demo, caplog, path, kind):
    app = create_app(demo)
    app.get(path)(lambda: {}["private detail"])
    response = app.test_client().get(path)
    assert (response.status_code, response.mimetype) == (500, kind)
    assert "private detail" in caplog.text
    assert "private detail" not in response.text


def test_everything_is_a_503_until_the_engine_can_answer_again(catalogue):
    client = create_app(catalogue).test_client()
    drop_all(catalogue.store.people.index)
    try:
        for path in ("/health", "/api/persons", "/api/persons/1", "/", "/persons/1"):
            response = client.get(path)
            assert response.status_code == 503
            assert int(response.headers["Retry-After"]) > 0
            assert response.is_json == path.startswith(("/api", "/health"))
    finally:
        create([catalogue.store.people.index])
    assert client.get("/health").status_code == 200


@pytest.mark.parametrize("path", ["/", "/x", "/api/persons", "/?size=x"])
def test_every_response_has_the_safe_headers(client, path):
    response = client.get(path)
    assert response.content_security_policy.default_src == "'self'"
    assert "unsafe" not in response.headers["Content-Security-Policy"]
    assert response.headers["X-Content-Type-Options"] == "nosniff"
