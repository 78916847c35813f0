import threading
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from benchmarks.waiting import wait_until
from renming.service.catalogue import Catalogue
from renming.service.jobs import REVIEW, scheduled, upkeep_jobs
from renming.service.upkeep.job_runs import Job, last_runs, run_if_due
from tests.support import CATALOGER, add

INTERVAL = timedelta(seconds=0.5)


def test_two_schedulers_run_a_job_once_an_interval(catalogue):
    store, earlier = catalogue.store, []

    def work(_):
        earlier.append(last_runs(store, ["count"]).get("count"))
        time.sleep(0.1)
        return "Counted."

    jobs = [Job("count", INTERVAL, work)]
    with scheduled(store, jobs), scheduled(store, jobs):
        wait_until(lambda: len(earlier) >= 4)
    assert earlier[0] is None
    assert all(b.started - a.started >= INTERVAL for a, b in pairwise(earlier[1:]))
    assert (earlier[1].outcome, earlier[1].message) == ("succeeded", "Counted.")
    assert earlier[1].seconds >= 0.1


def test_a_failure_is_recorded(catalogue):
    def work(_):
        raise OSError("No space left on device")

    run_if_due(catalogue.store, Job("copy", INTERVAL, work), threading.Event())
    (run,) = last_runs(catalogue.store, ["copy", "never"]).values()
    assert (run.outcome, run.message) == ("failed", "No space left on device")
    assert run.started <= datetime.now(UTC)


def test_a_job_waits_while_the_engine_refuses_and_then_runs(catalogue, caplog):
    store, ran = catalogue.store, threading.Event()

    def block_writes(blocked):
        with store.cluster.client() as client:
            client.indices.put_settings(index=store.state.alias, settings={"blocks.write": blocked})

    block_writes(True)
    with scheduled(store, [Job("wait", INTERVAL, lambda _: str(ran.set()))]):
        try:
            wait_until(lambda: "has to wait" in caplog.text)
            assert not ran.is_set()
        finally:
            block_writes(False)
        wait_until(ran.is_set)


def test_a_long_job_is_asked_to_stop(catalogue):
    begun = threading.Event()

    def work(stopping):
        begun.set()
        return "Stopped." if stopping.wait(60) else "Never asked."

    with scheduled(catalogue.store, [Job("long", INTERVAL, work)]):
        wait_until(begun.is_set)
    assert last_runs(catalogue.store, ["long"])["long"].message == "Stopped."


def test_the_review_job_fills_the_queue_unless_it_is_turned_off(catalogue):
    add(catalogue, "王氏", "王氏")
    for job in upkeep_jobs(catalogue):
        run_if_due(catalogue.store, job, threading.Event())
    assert catalogue.review.pairs(CATALOGER)[0] == 1
    assert "checked: 2" in last_runs(catalogue.store, [REVIEW])[REVIEW].message

    off = Catalogue(replace(catalogue.settings, review_minutes=0), catalogue.store)
    assert REVIEW not in [job.name for job in upkeep_jobs(off)]
