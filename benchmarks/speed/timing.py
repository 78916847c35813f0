"""Timing on a machine whose speed changes from minute to minute."""

import time
from collections.abc import Callable, Iterable, Mapping
from statistics import quantiles
from typing import TypeVar

Task = TypeVar("Task")


def milliseconds(work: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - began) * 1000


def in_turn(
    sides: Mapping[str, Callable[[Task], object]], tasks: Iterable[Task]
) -> dict[str, list[float]]:
    """Each side's milliseconds for each task. They take turns to go first."""
    order, times = list(sides), {name: list[float]() for name in sides}
    for task in tasks:
        for name in order:
            times[name].append(milliseconds(sides[name], task))
        order.append(order.pop(0))
    return times


def percentile(times: list[float], rank: int) -> float:
    return quantiles(times, n=100)[rank - 1]


def in_batches(tasks: list[Task], size: int) -> list[list[Task]]:
    return [tasks[at : at + size] for at in range(0, len(tasks), size)]
