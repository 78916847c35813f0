"""Look-ups that share a request."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.waiting import wait_until
from renming.service.errors import UnavailableError
from renming.service.store.documents import convoy
from tests.support import PATIENCE_SECONDS, add, names, search

PEOPLE = ["蘇軾", "曾國藩", "李鴻章", "左宗棠"]


class Road:
    """Holds a first look-up's request, so that others gather behind it."""

    def __init__(self, catalogue, monkeypatch, pool):
        self.index, self.pool = catalogue.store.people.index, pool
        self.shared, self._is_open = [], threading.Event()
        is_held, alone, together = threading.Event(), self.index.search, self.index.search_all

        def held_once(body):
            if not is_held.is_set():
                is_held.set()
                assert self._is_open.wait(PATIENCE_SECONDS)
            return alone(body)

        def noted(bodies):
            self.shared += [len(bodies)] if bodies else []
            return together(bodies)

        monkeypatch.setattr(self.index, "search", held_once)
        monkeypatch.setattr(self.index, "search_all", noted)
        self.first = pool.submit(self.index.look_up, {"size": 0})
        assert is_held.wait(PATIENCE_SECONDS)

    def open(self, gathered=0):
        wait_until(lambda: len(self.index._convoy._gathering) == gathered)
        self._is_open.set()


@pytest.fixture
def road(catalogue, monkeypatch):
    add(catalogue, *PEOPLE)
    search(catalogue, PEOPLE[0])  # what the catalogue holds is now known
    monkeypatch.setattr(catalogue.store.links, "exist", lambda: False)
    monkeypatch.setattr(convoy, "LONGEST_WAIT_SECONDS", PATIENCE_SECONDS)
    with ThreadPoolExecutor(8) as pool:
        yield Road(catalogue, monkeypatch, pool)


def test_those_that_come_together_share_a_request_and_each_gets_its_own_answer(catalogue, road):
    asked = [road.pool.submit(search, catalogue, name) for name in PEOPLE]
    road.open(gathered=len(PEOPLE))
    answers = [each.result() for each in asked]
    assert road.shared == [len(PEOPLE)]
    assert list(map(names, answers)) == [[name] for name in PEOPLE]
    assert answers == [search(catalogue, name) for name in PEOPLE]


def test_one_that_is_refused_fails_no_other(catalogue, road):
    too_deep = road.pool.submit(road.index.look_up, {"size": 10**6})
    sound = road.pool.submit(search, catalogue, "蘇軾")
    road.open(gathered=2)
    assert names(sound.result()) == ["蘇軾"]
    assert road.shared == [2]
    with pytest.raises(UnavailableError):
        too_deep.result()


def test_none_waits_long_behind_a_slow_request(catalogue, road, monkeypatch):
    monkeypatch.setattr(convoy, "LONGEST_WAIT_SECONDS", 0.01)
    assert names(search(catalogue, "曾國藩")) == ["曾國藩"]
    assert not road.first.done()
    road.open()
