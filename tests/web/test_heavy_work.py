"""Heavy work that is slow, or comes in a crowd, leaves look-ups answering."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, contextmanager
from functools import partial
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import quote

import orjson
import pytest

from benchmarks.waiting import wait_until
from renming.service.access import OPERATOR
from renming.service.store.connection.transport import Failover
from renming.web import create_app, downloads, turns
from tests.relay import behind_a_relay
from tests.staff import enrol
from tests.support import PATIENCE_SECONDS, add, record, serving_as_deployed

LOOK_UPS = [
    f"/api/persons?q={quote('曾國藩')}",
    f"/?q={quote('曾國藩')}",
    "/api/persons/1",
    "/health",
]
PROBE = b"/_cluster/health?local"


class Heavy(NamedTuple):
    path: str
    sign: bytes  # what one of its requests to the engine has, and no look-up's
    places: int = turns.PLACES
    body: str | None = None


COUNT = b'"without_surname"'
TIES = b"-ties/_search"
TEXT = json.dumps({"text": "曾國藩與左宗棠書。" * 200})
BATCH = json.dumps({f"q{at}": {"query": "駱秉章"} for at in range(11)})
IDS = list(range(7_654_000, 7_654_101))
EXTENSION = json.dumps({"ids": IDS, "properties": []})
MANY_NAMES = " or ".join(["胡林翼"] * 11)
HEAVY = {
    "a cold dashboard": Heavy("/stats", COUNT),
    "a harvest": Heavy(
        "/oai?verb=ListRecords&metadataPrefix=marc21",
        b'"docvalue_fields":["bytes"]',
        downloads.PLACES_FOR_THE_PUBLIC,
    ),
    "a long text": Heavy("/api/annotate", "棠".encode(), downloads.PLACES_FOR_THE_PUBLIC, TEXT),
    "a path search": Heavy("/api/paths?from=2&to=3", TIES),
    "a path's page": Heavy("/connection?from=2&to=3", TIES),
    "a network": Heavy("/persons/2/network", TIES),
    "a filtered dashboard": Heavy("/stats?born_to=1900", COUNT),
    "the API's counts": Heavy("/api/stats", COUNT),
    "a chart's file": Heavy("/stats.csv", COUNT),
    "the feed": Heavy("/api/changes", b'"docvalue_fields":["modified"'),
    "the sitemap": Heavy("/sitemap.xml", b'"histogram"'),
    "a batch to reconcile": Heavy(f"/reconcile?queries={quote(BATCH)}", "秉".encode()),
    "a data extension": Heavy(f"/reconcile?extend={quote(EXTENSION)}", b"7654100"),
    "many records": Heavy("/api/records", b"7654100", body=json.dumps({"ids": IDS})),
    "a long page of hits": Heavy(f"/?q={quote('左宗棠')}&size=999", b'"size":999'),
    "the API's long page": Heavy(f"/api/persons?q={quote('左宗棠')}&size=999", b'"size":999'),
    "many names by SRU": Heavy(f"/sru?query={quote(MANY_NAMES)}", "翼".encode()),
    "a long page by SRU": Heavy(f"/sru?query={quote('郭嵩燾')}&maximumRecords=70", "嵩".encode()),
    "the workload": Heavy("/reports/workload", b'"composite"'),
    "the workload's file": Heavy("/reports/workload.csv", b'"composite"'),
    "a list of work": Heavy("/reports/records?from=7654321", b"765432"),
    "proof sheets": Heavy("/reports/proofs?from=7654321", b"765432"),
}
each_kind = pytest.mark.parametrize("heavy", HEAVY.values(), ids=HEAVY)


@pytest.fixture(scope="module")
def relayed(new_catalogue, demo):
    patient = {"RENMING_ELASTICSEARCH_TIMEOUT": str(PATIENCE_SECONDS)}
    with behind_a_relay(new_catalogue, demo.settings, **patient) as (relay, catalogue):
        add(catalogue, "曾國藩", "左宗棠")
        father = {"name": "左宗棠", "relation": "父", "person_id": 2}
        catalogue.editing.create(OPERATOR, record("左孝威", relations=[father]), confirm=True)
        yield relay, catalogue


@pytest.fixture
def relay(relayed):
    return relayed[0]


@pytest.fixture
def cluster(relayed):
    return relayed[1].store.cluster


@pytest.fixture
def ask(relayed):
    """Gives the status and the text of an answer of the real server, whose dashboard is cold."""
    _, catalogue = relayed
    token = catalogue.staff.tokens.issue(OPERATOR, enrol(catalogue, "cataloger"))["token"]
    with serving_as_deployed(create_app(catalogue), catalogue.settings) as (_, address):

        def answer(path, body=None):
            with closing(HTTPConnection(*address, timeout=PATIENCE_SECONDS)) as client:
                headers = {"Content-Type": "application/json"}
                if path.startswith("/reports"):
                    headers["Authorization"] = f"Bearer {token}"
                client.request("POST" if body else "GET", path, body, headers)
                response = client.getresponse()
                return response.status, response.read().decode()

        yield answer


def statuses_of_look_ups(ask):
    with ThreadPoolExecutor(len(LOOK_UPS)) as pool:
        return {status for status, _ in pool.map(ask, LOOK_UPS)}


@each_kind
def test_a_crowd_waits_its_turn_up_to_the_limit_and_look_ups_go_past_it(relay, ask, heavy):
    with ThreadPoolExecutor(heavy.places + 1) as pool, relay.holding(heavy.sign) as held:
        crowd = [pool.submit(ask, heavy.path, heavy.body) for _ in range(heavy.places + 1)]
        status, said = next(as_completed(crowd)).result()
        assert (status, "Too many" in said) == (503, True)
        wait_until(lambda: held)
        assert statuses_of_look_ups(ask) == {200}
        assert sum(each.done() for each in crowd) == 1
        assert len(held) == 1
    assert [each.result()[0] for each in crowd].count(200) == heavy.places


@contextmanager
def giving_up(sign, told=None):
    """Requests with the sign get a short timeout, once they are `told`. Yields a list of theirs."""
    perform, timeouts = Failover.perform_request, []

    def impatiently(transport, method, target, **options):
        if sign in orjson.dumps([target, options.get("body")], default=bytes.decode):
            timeouts.append(options["request_timeout"])
            assert told is None or told.wait(PATIENCE_SECONDS)
            options["request_timeout"] = 0.2
        return perform(transport, method, target, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Failover, "perform_request", impatiently)
        yield timeouts


@each_kind
def test_one_that_times_out_fails_alone_and_says_so(relay, cluster, ask, heavy):
    told = threading.Event()
    with (
        ThreadPoolExecutor(1) as pool,
        relay.holding(heavy.sign),
        giving_up(heavy.sign, told) as sent,
    ):
        slow = pool.submit(ask, heavy.path, heavy.body)
        wait_until(lambda: sent)
        assert statuses_of_look_ups(ask) == {200}
        told.set()
        status, said = slow.result()
        assert (status, "though it answered others" in said) == (503, True)
        assert not cluster.is_stalled
        assert statuses_of_look_ups(ask) == {200}


def test_a_count_gets_longer_and_on_a_quiet_site_too_it_fails_alone(relay, cluster, ask):
    with relay.holding(COUNT), giving_up(COUNT) as timeouts:
        status, said = ask("/stats")
    assert (status, "though it answered others" in said, cluster.is_stalled) == (503, True, False)
    assert timeouts == [6 * cluster.timeout]


def test_a_second_slow_request_is_not_what_the_rest_wait_for(relay, cluster, ask):
    path = HEAVY["a path search"].path
    with ThreadPoolExecutor(1) as pool, relay.holding(TIES) as held:
        with giving_up(TIES):
            assert ask(path)[0] == 503
        assert cluster.is_stalled  # for all it knows, since nothing else was asked
        wait_until(lambda: held)
        second = pool.submit(ask, path)
        wait_until(lambda: len(held) == 2)
        assert statuses_of_look_ups(ask) == {200}
    assert second.result()[0] == 200


def test_a_slow_kind_of_work_holds_up_no_other(relay, ask):
    others = [each for each in HEAVY.values() if each.sign != COUNT]
    with ThreadPoolExecutor(1) as pool, relay.holding(COUNT) as held:
        pool.submit(ask, "/stats")
        wait_until(lambda: held)
        assert {ask(each.path, each.body)[0] for each in others} == {200}


def test_a_small_request_of_a_heavy_kind_takes_no_turn(relay, ask):
    batch, page = HEAVY["a batch to reconcile"], HEAVY["the API's long page"]
    ten = json.dumps({f"q{at}": {"query": "曾國藩"} for at in range(10)})
    small = [f"/reconcile?queries={quote(ten)}", "/api/records?id=1,2", "/api/persons?size=100"]
    for heavy in (batch, page):
        with ThreadPoolExecutor(1) as pool, relay.holding(heavy.sign) as held:
            pool.submit(ask, heavy.path)
            wait_until(partial(len, held))
            assert {ask(each)[0] for each in (*small, f"/sru?query={quote('曾國藩')}")} == {200}
            assert ask(f"/reconcile?queries={quote(json.dumps(IDS))}")[0] == 400


def test_a_frozen_engine_has_one_request_wait_and_the_rest_refused(relay, cluster, ask):
    paths = [(each, None) for each in LOOK_UPS] + [(e.path, e.body) for e in HEAVY.values()]
    with ThreadPoolExecutor(len(paths)) as pool, relay.holding(b"") as held:
        with giving_up(b""):
            assert ask("/health")[0] == 503
        waiting = pool.submit(ask, "/health")
        wait_until(lambda: any(PROBE in each for each in held))
        answers = list(pool.map(lambda each: ask(*each), paths))
        assert {(status, "answer in time" in said) for status, said in answers} == {(503, True)}
        assert sum(PROBE in each for each in held) == 1
    assert waiting.result()[0] == 200
    assert statuses_of_look_ups(ask) == {200}


def test_those_in_line_when_the_engine_freezes_do_not_each_wait_for_it(relayed, ask, monkeypatch):
    relay, catalogue = relayed
    wait_for, in_line, count = turns._wait_for, [], catalogue.statistics.count
    monkeypatch.setattr(turns, "_wait_for", lambda lock: (in_line.append(lock), wait_for(lock)))

    def count_once_all_are_in_line(*arguments, **options):
        wait_until(lambda: len(in_line) >= 5)
        monkeypatch.setattr(catalogue.statistics, "count", count)
        with giving_up(b""):
            return count(*arguments, **options)

    monkeypatch.setattr(catalogue.statistics, "count", count_once_all_are_in_line)
    with ThreadPoolExecutor(5) as pool, relay.holding(b""):
        crowd = as_completed([pool.submit(ask, "/api/stats") for _ in range(5)])
        assert [next(crowd).result()[0] for _ in range(4)] == [503] * 4
    assert next(crowd).result()[0] == 200
