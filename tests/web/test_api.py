import re

import pytest

from renming.web.api import schemas
from tests.support import names


def test_a_search_says_who_matched_and_how(client):
    hit = client.get("/api/persons?q=曾涤生").json["hits"][0]
    assert hit["name"] == "曾國藩"
    assert hit["match"] == {
        "name": "曾滌生",
        "form": "surname_and_alternate",
        "type": "號",
        "how": "folded",
        "near_miss": False,
    }


def test_a_repeated_parameter_chooses_several_values(client):
    ming, qing, both = (
        {hit["id"] for hit in client.get(f"/api/persons?size=200&{query}").json["hits"]}
        for query in ("dynasty=明", "dynasty=清", "dynasty=明&dynasty=清")
    )
    assert min(len(ming - qing), len(qing - ming)) > 0
    assert both == ming | qing


def test_blank_and_unknown_parameters_change_nothing(client):
    blank = client.get("/api/persons?q=&dynasty=&country=&size=&page=&born_to=&other=1")
    assert blank.json == client.get("/api/persons").json | {"ignored": ["other"]}


def test_the_cursor_leads_to_the_next_page(client):
    cursor = client.get("/api/persons").json["next_cursor"]
    assert names(client.get(f"/api/persons?cursor={cursor}").json) == names(
        client.get("/api/persons?page=2").json
    )


@pytest.mark.parametrize(
    ("address", "path"),
    [
        ("/api/persons?size=many", "size"),
        ("/api/persons?page=0", "page"),
        ("/api/persons?page=1001", "page"),
        ("/api/persons?cursor=x", "cursor"),
        ("/api/persons?born_from=1900&born_to=1800", "born_to"),
        ("/api/persons?dynasty=清&dynasty=" + "x" * 201, "dynasty.1"),
        ("/api/suggest?q=" + "x" * 201, "q"),
    ],
)
def test_a_bad_parameter_is_a_400_that_names_it(client, address, path):
    response = client.get(address)
    assert response.status_code == 400
    assert list(response.json["errors"]) == [path]


@pytest.mark.parametrize("route", ["/api/persons", "/api/suggest"])
@pytest.mark.parametrize("q", ["%00", "%ED%A0%80", "%FF", "*", "a:(b", '"', "%5C", "???", "𠮷"])
def test_any_text_can_be_asked_for(client, route, q):
    assert client.get(f"{route}?q={q}").status_code == 200


def test_suggestions_complete_a_name(client):
    assert {"曾國藩", "曾國荃"} <= set(names(client.get("/api/suggest?q=曾国").json))


@pytest.mark.parametrize("query", ["", "?q=", "?q=+"])
def test_nothing_typed_suggests_nobody(client, query):
    assert client.get(f"/api/suggest{query}").json == {"hits": []}


def test_a_record_is_readable_json_in_its_own_order(client):
    assert client.get("/api/persons/43").text.startswith('{"id":43,"name":"曾國藩","surname":"曾"')


def test_an_unchanged_record_is_not_sent_again(client):
    etag = client.get("/api/persons/43").headers["ETag"]
    assert etag.startswith('"43-1-')
    assert client.get("/api/persons/43", headers={"If-None-Match": etag}).status_code == 304
    assert client.get("/api/persons/43", headers={"If-None-Match": '"0"'}).status_code == 200


def test_health_is_ok_while_the_engine_answers(client):
    assert client.get("/health").json == {"status": "ok"}


@pytest.mark.parametrize(
    ("address", "schema"),
    [
        ("/api/persons?size=200", schemas.ResultsSchema),
        ("/api/persons?q=曾國藩&dynasty=清", schemas.ResultsSchema),
        ("/api/persons?q=Wong+Hing", schemas.ResultsSchema),
        ("/api/suggest?q=孫", schemas.SuggestionsSchema),
        ("/api/persons/43", schemas.PersonSchema),
        ("/api/persons/66", schemas.PersonSchema),
        ("/api/persons?size=x", schemas.ErrorSchema),
        ("/health", schemas.HealthSchema),
    ],
)
def test_answers_have_exactly_the_documented_shape(client, address, schema):
    assert schema().validate(client.get(address).json) == {}


def test_the_openapi_document_has_every_route_and_every_schema_it_refers_to(app, client):
    response = client.get("/api/openapi.json")
    document = response.json
    routes = {
        re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule)
        for rule in app.url_map.iter_rules()
        if rule.rule.startswith("/api/") and rule.rule != "/api/openapi.json"
    }
    assert routes - {"/api/docs"} <= document["paths"].keys()
    references = re.findall(r'"#/components/(\w+)/(\w+)"', response.text)
    assert ("schemas", "Hit") in references
    assert all(name in document["components"][kind] for kind, name in references)

    search = document["paths"]["/api/persons"]["get"]
    parameters = {each["name"]: each["schema"]["type"] for each in search["parameters"]}
    assert parameters.items() >= {"q": "string", "dynasty": "array", "size": "integer"}.items()
    assert {"200", "400"} <= search["responses"].keys()
