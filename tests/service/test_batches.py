"""Bulk work's small tools."""

import itertools
from types import SimpleNamespace

import orjson
import pytest

from renming.service import batches


@pytest.fixture
def made(monkeypatch):
    """The numbers made so far. The clock runs so that four make a burst."""
    made = []
    clock = SimpleNamespace(monotonic=lambda: len(made))
    monkeypatch.setattr(batches, "time", clock)
    monkeypatch.setattr(batches, "_BURST_SECONDS", 4)
    return made


def numbers(made, count=None):
    for number in itertools.islice(itertools.count(), count):
        made.append(number)
        yield number


@pytest.mark.parametrize("count", [0, 3, 4, 9])
def test_bursts_give_everything_in_order(made, count):
    assert list(batches.in_bursts(numbers(made, count))) == list(range(count))


def test_only_one_burst_is_made_ahead(made):
    endless = batches.in_bursts(numbers(made))
    assert [(next(endless), len(made)) for _ in range(5)] == [
        (0, 4),
        (1, 4),
        (2, 4),
        (3, 4),
        (4, 8),
    ]


def test_what_came_before_an_error_is_handed_on_first(made):
    def breaking_off():
        yield from numbers(made, 6)
        raise OSError("cut short")

    given = []
    with pytest.raises(OSError, match="cut short"):
        given.extend(batches.in_bursts(breaking_off()))
    assert given == list(range(6))


def test_a_document_has_one_size_however_it_is_written():
    document = {"id": 1, "record": {"name": "𠮷田茂"}}
    assert orjson.loads(batches.sized_json(document)) == batches.sized(document)
