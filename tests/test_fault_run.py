"""The short form of the fault run, and proof that its audit can fail."""

from benchmarks.faults.audit import audit
from benchmarks.faults.runs import on_one_node
from benchmarks.faults.writers import Ledger
from tests.support import add


def test_nothing_acknowledged_is_lost_when_the_app_and_the_engine_are_killed():
    figures, problems = on_one_node(app_kills=4, engine_kills=1, seed=1)
    assert problems == []
    assert min(figures["creations"], figures["edits"], figures["requests sent again"]) > 0


def test_the_audit_finds_lost_writes_second_records_and_reused_serials(catalogue):
    add(catalogue, *({"name": "王一", "specialties": [mark]} for mark in "abb"))
    ledger = Ledger(created={"a": 1, "b": 2, "c": 2}, edited=[(1, 2, "d")], merged=[(1, 2)])
    assert list(audit(catalogue, ledger)) == [
        "serial 2 was given 2 times",
        "person 3 was never acknowledged, so a retry made a second record",
        "write c is not revision 1 of person 2",
        "write d is not revision 2 of person 1",
        "the merge of 1 into 2 is lost",
    ]
