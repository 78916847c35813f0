"""The engine down, slow, read-only, or answering too late."""

import logging
from contextlib import contextmanager, nullcontext

import pytest

from renming.engine import Node
from renming.service.access import OPERATOR
from renming.service.errors import UnavailableError
from renming.service.store.connection.cluster import whole
from renming.web import create_app
from tests.relay import behind_a_relay
from tests.staff import PASSWORD, enrol, logged_in
from tests.support import record


@pytest.fixture(scope="module")
def relayed(new_catalogue, demo):
    endpoint = Node(demo.settings).endpoint()
    with behind_a_relay(new_catalogue, demo.settings) as (relay, catalogue):
        token = catalogue.staff.tokens.issue(OPERATOR, enrol(catalogue, "admin"))["token"]
        api = create_app(catalogue).test_client()
        api.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token}"
        yield relay, catalogue, api, [endpoint.password, token, PASSWORD]


@contextmanager
def impatient(catalogue):
    """A short timeout, only for the requests that will get no answer."""
    cluster = catalogue.store.cluster
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cluster, "_client", cluster._client.options(request_timeout=0.5))
        yield


@pytest.mark.parametrize(("fault", "words"), [("cut", "cannot be reached"), ("stall", "in time")])
def test_an_outage_is_a_503_that_says_so_and_ends_by_itself(relayed, caplog, fault, words):
    relay, catalogue, api, secrets = relayed
    caplog.set_level(logging.INFO)
    with relay.failing(fault), impatient(catalogue) if fault == "stall" else nullcontext():
        answers = [api.get("/health"), api.post("/api/persons", json=record("王一"))]
    assert [(each.status_code, words in each.json["message"]) for each in answers] == [
        (503, True)
    ] * 2
    assert "Retry-After" in answers[1].headers
    assert api.get("/health").json == {"status": "ok"}
    assert words in caplog.text
    assert [secret for secret in secrets if secret in caplog.text] == []


def test_a_write_whose_answer_was_lost_is_not_made_twice(relayed, monkeypatch):
    relay, catalogue, api, _ = relayed
    monkeypatch.setattr("renming.service.editing.service._NAME_LEASE_SECONDS", 1)
    send = {"json": record("李二"), "headers": {"Idempotency-Key": "once"}}
    with relay.failing("lose answer", when="李二".encode() + b'","surname"'):
        lost = api.post("/api/persons?confirm=true", **send)
    assert (lost.status_code, "may or may not" in lost.json["message"]) == (503, True)
    assert api.post("/api/persons?confirm=true", **send).status_code == 201
    assert api.post("/api/persons", json=send["json"]).status_code == 409
    assert catalogue.records.count() == 1


def test_any_form_keeps_its_text_through_an_outage(relayed):
    relay, catalogue, _, _ = relayed
    browser, _ = logged_in(create_app(catalogue), "admin")
    with relay.failing("cut"):
        page = browser.post("/codes/country/code", data={"value": "朝鮮", "english": "Chosŏn"})
    assert page.status_code == 503
    assert 'value="Chosŏn"' in page.text


@contextmanager
def blocked(catalogue, block):
    aliases = [index.alias for index in catalogue.store.indices]
    with catalogue.store.cluster.client() as client:
        client.indices.put_settings(index=aliases, settings={f"index.blocks.{block}": True})
        try:
            yield
        finally:
            client.indices.put_settings(index=aliases, settings={f"index.blocks.{block}": None})


@pytest.mark.parametrize(
    ("block", "words"), [("read_only_allow_delete", "disk is full"), ("write", "read-only")]
)
def test_a_read_only_engine_refuses_writes_aloud_and_still_searches(
    catalogue, api_as, block, words
):
    api = api_as("cataloger")
    with blocked(catalogue, block):
        for answer in (api.post("/api/persons", json=record("王一")), api.get("/health")):
            assert (answer.status_code, words in answer.json["message"]) == (503, True)
        assert api.get("/api/persons").status_code == 200
    assert api.post("/api/persons", json=record("王一")).status_code == 201


@pytest.mark.parametrize("answer", [{"timed_out": True, "_shards": {}}, {"_shards": {"failed": 1}}])
def test_part_of_an_answer_is_never_taken_for_the_whole(answer):
    with pytest.raises(UnavailableError, match="only part"):
        whole(answer)
