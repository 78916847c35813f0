"""Many records by id at once."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.service.records.credits import KNOWN_SOURCES
from renming.web import create_app
from renming.web.api.records import MOST_IDS, RecordsSchema
from tests.support import add, record

PATH = "/api/records"


def ids_in(response):
    return [each["id"] for each in response.json["records"]]


@pytest.fixture
def changed(catalogue):
    """1 is merged into 2 and 2 into 3; 4 is deleted; 5 links to 1 and has a note for staff."""
    add(catalogue, "蘇東坡", "蘇子瞻", "蘇軾", "王安石")
    catalogue.imports.set_credit(OPERATOR, 1, KNOWN_SOURCES["cbdb"])
    brother = {"relations": [{"name": "蘇東坡", "relation": "兄", "person_id": 1}]}
    noted = {"notes": [{"text": "待查"}]}
    catalogue.editing.create(OPERATOR, record("蘇轍", **brother, **noted), confirm=True)
    catalogue.merging.merge(OPERATOR, 1, 2)
    catalogue.merging.merge(OPERATOR, 2, 3)
    catalogue.editing.delete(OPERATOR, 4, 1)


@pytest.mark.parametrize("role", [None, "viewer", "cataloger"])
def test_each_record_is_what_the_caller_gets_of_it_alone(changed, api_as, role):
    client = api_as(role)
    brother, survivor = records = client.get(f"{PATH}?id=5,3").json["records"]
    assert records == [client.get(f"/api/persons/{id}").json for id in (5, 3)]
    assert brother["relations"][0]["person_id"] == 3
    assert ("source_credits" in brother, "source_credits" in survivor) == (False, True)
    assert ("notes" in brother) == ("history" in brother) == (role == "cataloger")


def test_an_id_with_no_record_is_told_what_became_of_it(changed, api_as):
    response = api_as(None).post(PATH, json={"ids": [99, 4, 5, 1, 2]})
    assert ids_in(response) == [5]
    assert response.json["missing"] == [
        {"id": 99, "status": "unknown", "merged_into": None},
        {"id": 4, "status": "deleted", "merged_into": None},
        {"id": 1, "status": "merged", "merged_into": 3},
        {"id": 2, "status": "merged", "merged_into": 3},
    ]
    assert RecordsSchema().validate(response.json) == {}


def test_ids_keep_their_order_and_are_answered_once(client):
    assert ids_in(client.get(f"{PATH}?id=43,7&id=20&id=7")) == [43, 7, 20]
    assert ids_in(client.post(PATH, json={"ids": [43, 7.0, "20", 7]})) == [43, 7, 20]


def test_no_ids_get_no_records(client):
    for response in (client.get(f"{PATH}?id="), client.post(PATH, json={"ids": []})):
        assert response.json == {"records": [], "missing": []}


@pytest.mark.parametrize(
    "ids", [[0], [-1], [1.5], [None], [True], ["x"], [[1]], [10**30], [float("nan")], "1", None]
)
def test_what_is_no_id_is_refused(client, ids):
    response = client.post(PATH, json={"ids": ids})
    assert (response.status_code, list(response.json["errors"])) == (422, ["ids"])


@pytest.mark.parametrize("query", ["", "ids=1", "id=1,x"])
def test_a_bad_address_is_refused(client, query):
    response = client.get(f"{PATH}?{query}")
    assert (response.status_code, list(response.json["errors"])) == (400, ["id"])


def test_the_most_ids_are_answered_and_one_more_is_refused(client):
    answer = client.post(PATH, json={"ids": list(range(1, MOST_IDS + 1))}).json
    assert len(answer["records"]) + len(answer["missing"]) == MOST_IDS
    refusal = client.post(PATH, json={"ids": list(range(1, MOST_IDS + 2))})
    assert refusal.json["message"] == "ids: More than 1,000 ids. Ask for fewer at a time."


def test_records_too_large_together_can_be_read_one_by_one(client, monkeypatch):
    monkeypatch.setattr("renming.service.people.MOST_BYTES_AT_ONCE", 100)
    assert "Ask for fewer" in client.get(f"{PATH}?id=1,2").json["message"]
    assert ids_in(client.get(f"{PATH}?id=1")) == [1]


@pytest.mark.parametrize(("count", "statuses"), [(9, [200, 200]), (60, [200, 429])])
def test_many_ids_take_more_of_the_allowance(demo, monkeypatch, count, statuses):
    site = create_app(Catalogue(replace(demo.settings, requests_per_minute=10), demo.store))
    client, body = site.test_client(), {"ids": list(range(1, count + 1))}
    client.environ_base["REMOTE_ADDR"] = "192.0.2.1"
    monkeypatch.setattr("renming.web.limits.time", SimpleNamespace(monotonic=lambda: 0))
    assert [client.post(PATH, json=body).status_code for _ in "12"] == statuses
