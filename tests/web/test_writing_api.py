import json
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from threading import Barrier

import pytest

from tests.processes import server_process
from tests.support import add, record

ZENG = record("曾國藩", dynasty="清", alternate_names=[{"type": "字", "name": "伯涵"}], uri="urn:1")


@pytest.fixture
def api(api_as):
    return api_as("cataloger")


def test_a_record_is_created_read_replaced_and_deleted(api):
    created = api.post("/api/persons", json=ZENG)
    assert (created.status_code, created.location) == (201, "/api/persons/1")
    assert (created.json["record_number"], created.json["uri"]) == ("0230-1", "urn:1")

    read = api.get("/api/persons/1")
    tag = {"If-Match": read.headers["ETag"]}
    saved = api.put("/api/persons/1", json=read.json | {"country": "中國"}, headers=tag)
    assert (saved.status_code, saved.json["country"]) == (200, "中國")

    stale = api.put("/api/persons/1", json=read.json | {"country": "日本"}, headers=tag)
    assert stale.status_code == 412
    assert stale.json["differences"] == [{"field": "country", "before": "中國", "after": "日本"}]

    assert api.delete("/api/persons/1").status_code == 428
    assert api.delete("/api/persons/1", headers=tag).status_code == 412
    newest = {"If-Match": saved.headers["ETag"]}
    assert api.delete("/api/persons/1", headers=newest).status_code == 204
    assert api.get("/api/persons/1").status_code == 410
    assert [each["id"] for each in api.get("/api/deleted").json["deleted"]] == [1]

    assert api.post("/api/persons/1/restore").json["country"] == "中國"
    assert "country" not in api.post("/api/persons/1/restore", json={"revision": 1}).json
    actions = [each["action"] for each in api.get("/api/persons/1/revisions").json["revisions"]]
    assert actions == ["restored", "restored", "deleted", "edited", "created"]
    assert api.get("/api/persons/1/revisions/2").json["country"] == "中國"
    assert len(api.get("/api/persons/1/revisions/1/differences/2").json["differences"]) == 1


def test_a_likely_duplicate_is_a_conflict_until_confirmed(api):
    api.post("/api/persons", json=ZENG)
    stopped = api.post("/api/persons", json=ZENG)
    (candidate,) = stopped.json["candidates"]
    assert (stopped.status_code, candidate["id"], candidate["verdict"]) == (409, 1, "likely")
    assert api.post("/api/persons?confirm=true", json=ZENG).status_code == 201


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"{", 400),
        (b"\xff\xff", 400),
        (b"[" * 100_000, 400),
        (b"[]", 422),
        (b"", 422),
        (b'{"\\ud800": 1}', 422),
    ],
    ids=range(6),
)
def test_a_bad_body_is_refused_with_its_cause(api, body, status):
    response = api.post("/api/persons", data=body)
    assert response.status_code == status
    assert response.json["message"]


def test_a_merged_id_redirects_until_the_merge_is_undone(api):
    api.post("/api/persons", json=ZENG)
    tag = {"If-Match": api.post("/api/persons", json=record("曾子城")).headers["ETag"]}
    assert api.post("/api/persons/2/merge", json={"into": 1}).json["id"] == 1

    moved = api.get("/api/persons/2")
    assert (moved.status_code, moved.location) == (301, "/api/persons/1")
    assert moved.cache_control.no_store
    assert api.get("/persons/2").location == "/persons/1"
    assert api.delete(moved.location, headers=tag).status_code == 412
    assert api.post("/api/persons/1/merge", json={"into": 2}).status_code == 409

    assert api.post("/api/persons/2/unmerge").json["name"] == "曾子城"
    assert api.get("/api/persons/2").status_code == 200


def test_codes_are_changed_through_the_api(api_as):
    admin = api_as("admin")
    assert admin.post("/api/codes/country", json={"value": "朝鮮"}).status_code == 201
    admin.post("/api/persons", json=record("李珥", country="朝鮮"))
    admin.put("/api/codes/country?value=朝鮮", json={"value": "韓國"})
    assert admin.get("/api/persons/1").json["country"] == "韓國"
    assert admin.delete("/api/codes/country?value=韓國").status_code == 409
    assert admin.delete("/api/codes/country?value=韓國&replacement=中國").status_code == 204
    assert "韓國" not in [code["value"] for code in admin.get("/api/codes").json["country"]]


def test_one_person_sent_to_two_processes_at_once_gives_one_record_and_one_warning(catalogue, api):
    headers = {"Authorization": api.environ_base["HTTP_AUTHORIZATION"]}
    together = Barrier(2)

    def send(address, person):
        request = urllib.request.Request(
            f"{address}/api/persons", json.dumps(person).encode(), headers
        )
        together.wait()
        try:
            response = urllib.request.urlopen(request)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            return response.status

    people = [ZENG | {"name": name} for name in ("曾國藩", "左宗棠", "李鴻章", "張之洞", "胡林翼")]
    with ExitStack() as running, ThreadPoolExecutor(2) as pool:
        addresses = [running.enter_context(server_process(catalogue)) for _ in "12"]
        for person in people:
            assert sorted(pool.map(send, addresses, [person] * 2)) == [201, 409]
    assert catalogue.records.count() == len(people)


def test_a_record_is_split_and_put_back(api_as, catalogue):
    add(catalogue, record("王維", dynasty="唐", works=[{"title": "輞川集"}, {"title": "詩集"}]))
    client, parting = api_as("cataloger"), {"moved": ["works.1"]}
    assert client.post("/api/persons/1/split", json=parting).status_code == 428
    seen = {"If-Match": client.get("/api/persons/1").headers["ETag"]}
    new = client.post("/api/persons/1/split", json=parting, headers=seen)
    assert (new.status_code, new.location, new.json["works"]) == (
        201,
        "/api/persons/2",
        [{"title": "詩集"}],
    )
    assert client.get("/api/review/dismissals").json["pairs"][0]["second"]["id"] == 2
    assert len(client.post("/api/persons/2/unsplit").json["works"]) == 2


def test_an_item_is_created(api_as):
    client = api_as("cataloger")
    first = {
        "collection": {"key": "1001", "name": "書信"},
        "type": "document",
        "fields": {"題名": "札"},
    }
    created = client.post("/api/items", json=first)
    assert (created.status_code, client.get(created.location).json["title"]) == (201, "札")
    for body in (created.json, {"collection": 1001, "fields": {"200": "又札"}}):
        assert client.post("/api/items", json=body).status_code == 201
    for body in (
        {"collection": "9", "fields": {"200": "札"}},
        {"collection": "1001", "fields": {}},
        [],
    ):
        assert client.post("/api/items", json=body).status_code in (400, 422)
