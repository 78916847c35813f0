from dataclasses import replace

import pytest

from renming.service.catalogue import Catalogue
from renming.web import create_app
from renming.web.limits import LARGEST_BODY, Allowance


def test_an_allowance_fills_again_with_time_and_is_one_clients_own():
    allowance = Allowance(per_minute=2)
    assert [allowance.take("a", 0) for _ in range(3)] == [0, 0, 30]
    assert allowance.take("b", 0) == 0
    assert [allowance.take("a", 30) for _ in range(2)] == [0, 30]


@pytest.mark.parametrize(("proxies", "statuses"), [(1, [200, 429, 200]), (0, [200, 200, 200])])
def test_clients_are_told_apart_behind_a_declared_proxy(demo, proxies, statuses):
    settings = replace(demo.settings, requests_per_minute=1, proxies=proxies)
    client = create_app(Catalogue(settings, demo.store)).test_client()
    answers = [
        client.get("/api/suggest?q=王", headers={"X-Forwarded-For": address})
        for address in ("192.0.2.1", "192.0.2.1", "192.0.2.2")
    ]
    assert [answer.status_code for answer in answers] == statuses
    assert all("Retry-After" in each.headers for each in answers if each.status_code == 429)


def test_a_body_is_refused_for_its_stated_length_before_it_is_read(api_as):
    claimed = {"CONTENT_LENGTH": str(LARGEST_BODY + 1)}
    answer = api_as("cataloger").post("/api/persons", data=b"{}", environ_overrides=claimed)
    assert (answer.status_code, answer.json["message"]) == (
        413,
        "The request is larger than 32 MB.",
    )


@pytest.mark.parametrize("path", ["/api/persons", "/api/duplicates", "/api/staff"])
def test_deep_nesting_is_refused(api_as, path):
    body = '{"name": ' + "[" * 40 + "]" * 40 + "}"
    answer = api_as("admin").post(path, data=body, content_type="application/json")
    assert (answer.status_code, "nested" in answer.json["message"]) == (400, True)
