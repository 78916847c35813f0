"""Timing on a machine whose speed changes from minute to minute."""

import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from statistics import quantiles
from typing import TypeVar

import psutil

Task = TypeVar("Task")

_SECONDS_A_TURN = 4  # well under any lease or timeout of the command that is waiting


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


def seconds_in_turn(starters: Mapping[str, Callable[[], psutil.Popen]]) -> dict[str, float]:
    """How long each command runs, when each is frozen while another has the machine."""
    seconds, started = dict.fromkeys(starters, 0.0), dict[str, psutil.Popen]()
    unfinished = list(starters)
    try:
        while unfinished:
            name, began = unfinished.pop(0), time.perf_counter()
            command = started[name] = started.get(name) or starters[name]()
            _signal_all(command, psutil.Process.resume)
            with suppress(psutil.TimeoutExpired):
                command.wait(_SECONDS_A_TURN)
            if command.poll() is None:
                _signal_all(command, psutil.Process.suspend)
                unfinished.append(name)
            seconds[name] += time.perf_counter() - began
    finally:
        for command in started.values():
            _signal_all(command, psutil.Process.kill)
    return seconds


def _signal_all(command: psutil.Popen, signal: Callable[[psutil.Process], None]) -> None:
    with suppress(psutil.NoSuchProcess):
        signal(command)
        for each in command.children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                signal(each)


def percentile(times: list[float], rank: int) -> float:
    return quantiles(times, n=100)[rank - 1]
