"""An answer names the query parameters that its route did not know."""

import pytest
from jsonschema import Draft202012Validator

from tests.support import add
from tests.web.routes import address, routes

HEADER = "Ignored-Parameters"


def test_a_search_by_an_unknown_parameter_finds_everyone_and_says_so(client):
    everyone, asked = (client.get(f"/api/persons{each}") for each in ("", "?name=蘇軾"))
    assert (everyone.json["ignored"], HEADER in everyone.headers) == ([], False)
    assert asked.json == everyone.json | {"ignored": ["name"]}
    assert asked.headers[HEADER] == "name"
    assert HEADER in asked.headers["Access-Control-Expose-Headers"]


@pytest.mark.parametrize(
    ("asked", "ignored"),
    [
        ("/api/persons?q=曾&size=1&Q=1&朝代=清&Q=2&blank=", ["Q", "朝代", "blank"]),
        ("/api/suggest?q=曾&lang=en&size=3", ["size"]),
        ("/api/stats?dynasty=清&page=2", ["page"]),
        ("/api/paths?from=1&to=2&start=3", ["start"]),
        ("/api/persons/43/ties?size=1&relation=父", ["relation"]),
        ("/api/items?q=書&period=光緒&title=書", ["title"]),
        ("/api/records?id=1&fields=name", ["fields"]),
    ],
)
def test_only_the_unknown_are_named_once_each(client, asked, ignored):
    assert client.get(asked).json["ignored"] == ignored


def test_every_route_that_takes_parameters_lists_the_others_as_documented(catalogue, api_as):
    add(catalogue, "蘇軾", "蘇轍")
    client = api_as("admin")
    document = client.get("/api/openapi.json").json
    checked = set()
    for route in routes(client.application):
        method, path = route.replace("<", "{").replace(">", "}").split()
        operation = document["paths"].get(path, {}).get("get", {})
        is_asked = any(each["in"] == "query" for each in operation.get("parameters", ()))
        content = operation.get("responses", {}).get("200", {}).get("content", {})
        if method == "GET" and path.startswith("/api/") and is_asked and content:
            plain = address(route)
            answer = client.get(f"{plain}{'&' if '?' in plain else '?'}odd=1").json
            assert answer.get("ignored") == ["odd"], route
            schema = content["application/json"]["schema"] | {"components": document["components"]}
            Draft202012Validator(schema).validate(answer)
            checked.add(path)
    assert checked > {"/api/persons", "/api/items", "/api/stats", "/api/deleted"}


def test_a_download_with_two_schemas_names_them_in_a_header(client):
    known = "/api/export?format=jsonl&dynasty=清"
    plain, odd = (client.get(known + more, buffered=True) for more in ("", "&姓名=x&size=1"))
    assert (odd.data, HEADER in plain.headers) == (plain.data, False)
    assert odd.headers[HEADER] == "%E5%A7%93%E5%90%8D, size"


@pytest.mark.parametrize(("format", "ignored"), [("json", ["sheet"]), ("csv", None)])
def test_a_list_names_them_as_its_format_allows(client, format, ignored):
    response = client.post(f"/api/link?format={format}&sheet=1", json=["胡適"], buffered=True)
    assert response.headers[HEADER] == "sheet"
    assert (response.json or {}).get("ignored") == ignored


@pytest.mark.parametrize("path", ["/api/persons/43", "/api/codes", "/api/persons/99999"])
def test_a_record_or_an_error_has_only_the_header(client, path):
    response = client.get(f"{path}?_=1")
    assert (response.json, response.headers[HEADER]) == (client.get(path).json, "_")


def test_the_header_stays_short_and_on_one_line(client):
    assert client.get("/api/suggest?a%0D%0Ab=1").headers[HEADER] == "a%0D%0Ab"
    response = client.get("/api/suggest?" + "&".join(f"name{at}=1" for at in range(500)))
    assert len(response.json["ignored"]) == 500
    assert response.headers[HEADER].endswith(", name122,...")


def test_routes_of_other_standards_are_left_alone(client):
    assert HEADER not in client.get("/reconcile/suggest/entity?prefix=曾").headers


@pytest.mark.parametrize(
    ("query", "is_told"),
    [("name=蘇軾", True), ("q=曾&size=5&page=1&lang=en&utm_source=x&fbclid=y&name=", False)],
)
def test_the_search_page_tells_of_a_parameter_that_was_meant_for_it(client, query, is_told):
    assert ("and was ignored: name" in client.get(f"/?{query}").text) == is_told
    assert ("was ignored" in client.get(f"/?{query}").text) == is_told
