"""Spreading tasks over processes."""

import os
import sys
import time
from contextlib import closing

import psutil
import pytest

from benchmarks.waiting import wait_until
from renming.service import crew
from renming.service.crew import Crew


@pytest.fixture(autouse=True)
def _processes_at_once(monkeypatch):
    monkeypatch.setattr(crew, "SECONDS_ALONE", 0)


def hands():
    children = (each for each in psutil.Process().children() if each.status() != "zombie")
    return [each for each in children if crew.__name__ in each.cmdline()]


def doubled(number):
    return 2 * number, os.getpid()


def results_and_processes(team, count=20):
    results, pids = zip(*team.map(doubled, range(count)), strict=True)
    assert results == tuple(range(0, 2 * count, 2))
    return set(pids)


def test_results_come_in_order_from_other_processes_which_end_with_the_crew(caplog):
    with closing(Crew(3)) as team:
        pids = results_and_processes(team)
        assert pids == {each.pid for each in hands()}
        assert len(pids) <= 3
    assert not hands()
    assert not caplog.text


def test_a_crew_of_one_starts_no_process():
    with closing(Crew(1)) as team:
        assert results_and_processes(team) == {os.getpid()}


def test_a_short_job_starts_no_process(monkeypatch):
    monkeypatch.setattr(crew, "SECONDS_ALONE", 3600)
    with closing(Crew(2)) as team:
        assert results_and_processes(team) == {os.getpid()}


def test_only_one_crew_at_a_time_has_processes():
    with closing(Crew(2)) as second:
        with closing(Crew(2)) as first:
            assert os.getpid() not in results_and_processes(first)
            assert results_and_processes(second) == {os.getpid()}
        assert os.getpid() not in results_and_processes(second)


def test_few_tasks_are_read_ahead():
    tasks = iter(range(100))
    with closing(Crew(2)) as team:
        assert next(team.map(doubled, tasks))[0] == 0
    assert next(tasks) <= 4


def test_a_process_keeps_several_kinds_of_work_apart():
    with closing(Crew(2)) as team:
        done = [team.submit(work, -3).result() for work in (abs, str, abs, float, str)]
    assert done == [3, "-3", 3, -3.0, "-3"]


@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("fault", ["task", "source"])
def test_an_error_comes_as_itself_after_the_results_before_it(size, fault, caplog):
    def tasks():
        yield from "12"
        yield "x" if fault == "task" else int("x")
        yield "4"

    done = []
    with closing(Crew(size)) as team, pytest.raises(ValueError, match="invalid literal"):
        done.extend(team.map(int, tasks()))
    assert done == [1, 2]
    assert not caplog.text


def test_the_work_goes_on_when_a_process_is_killed(caplog):
    with closing(Crew(2)) as team:
        results_and_processes(team)
        for each in hands():
            each.kill()
        assert results_and_processes(team) == {os.getpid()}
    assert "does all the work" in caplog.text


@pytest.mark.parametrize(
    "fault", [(sys, "executable", "/no/python"), (crew, "_INSTALLED", "older")]
)
def test_a_process_that_cannot_start_or_has_been_upgraded_is_not_used(monkeypatch, caplog, fault):
    monkeypatch.setattr(*fault)
    with closing(Crew(2)) as team:
        assert results_and_processes(team) == {os.getpid()}
    assert "does all the work" in caplog.text


def test_closing_does_not_wait_for_a_task_or_do_it_here(caplog):
    with closing(Crew(2)) as team:
        endless = team.submit(time.sleep, 10**6)
        wait_until(lambda: team._hands)
    assert isinstance(endless.exception(), OSError)
    assert not hands()
    assert not caplog.text


def test_a_process_ends_when_its_caller_is_killed():
    script = (
        "from renming.service import crew; crew.SECONDS_ALONE = 0; team = crew.Crew(2);"
        "print(team.submit(abs, 1).result(), flush=True); input()"
    )
    with psutil.Popen([sys.executable, "-c", script], stdin=-1, stdout=-1) as caller:
        caller.stdout.readline()
        (hand,) = caller.children()
        caller.kill()

    def has_ended():
        try:
            return hand.status() == psutil.STATUS_ZOMBIE  # where nothing reaps orphans
        except psutil.NoSuchProcess:
            return True

    wait_until(has_ended)
