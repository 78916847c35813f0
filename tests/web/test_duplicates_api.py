import pytest

from renming.web.api.duplicates import CandidatesSchema, QueueSchema
from tests.support import add

ZENG = {"name": "曾國藩", "birth": {"western": "1811"}}


@pytest.fixture
def api(catalogue, api_as):
    add(catalogue, ZENG, ZENG)
    return api_as("cataloger")


def test_a_partial_record_gets_candidates(api):
    draft = ZENG | {"name": "曾国藩", "death": {"western": "187-"}}
    answer = api.post("/api/duplicates?exclude=1", json=draft).json
    assert CandidatesSchema().validate(answer) == {}
    assert [(each["id"], each["verdict"]) for each in answer["candidates"]] == [(2, "likely")]
    assert "Both were born in 1811." in answer["candidates"][0]["reasons"]


def test_bad_requests_are_told_what_is_wrong(api):
    assert api.post("/api/duplicates", json=[]).status_code == 422
    assert api.post("/api/duplicates", data="{", mimetype="application/json").status_code == 400
    assert "exclude" in api.post("/api/duplicates?exclude=x", json={}).json["errors"]
    assert "page" in api.get("/api/review?page=9999").json["errors"]
    assert api.put("/api/review/dismissals/1/9").status_code == 404


def test_a_pair_is_queued_dismissed_and_queued_again(api):
    assert api.post("/api/review/refresh").json == {"checked": 2, "waiting": 0}
    queue = api.get("/api/review").json
    assert QueueSchema().validate(queue) == {}
    assert [(each["first"]["id"], each["second"]["id"]) for each in queue["pairs"]] == [(2, 1)]
    assert api.put("/api/review/dismissals/1/2").status_code == 204
    assert api.get("/api/review").json == {"total": 0, "pairs": []}
    assert api.delete("/api/review/dismissals/2/1").status_code == 204
    assert api.get("/api/review").json["total"] == 1


@pytest.mark.parametrize(("role", "status"), [(None, 401), ("viewer", 403)])
def test_only_catalogers_may_ask(api_as, role, status):
    client = api_as(role)
    assert client.post("/api/duplicates", json=ZENG).status_code == status
    assert client.get("/api/review").status_code == status
