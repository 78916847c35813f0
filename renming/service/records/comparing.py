"""What differs between two records."""

from typing import Any

from renming.service.comparisons import Difference
from renming.service.records.person import Record
from renming.service.records.schema import RecordSchema

_FIELDS = tuple(RecordSchema().fields)


def differences(before: Record, after: Record) -> list[Difference]:
    before, after = pruned(before), pruned(after)
    found = []
    for field in _FIELDS:
        old, new = before.get(field), after.get(field)
        if old == new:
            continue
        if isinstance(old, list) and isinstance(new, list):
            gone, come = without(old, new), without(new, old)
            if gone or come:  # otherwise the order has changed, and is shown whole
                old, new = gone or None, come or None
        found.append(Difference(field, old, new))
    return found


def pruned(value: Any) -> Any:
    """A copy without empty texts, lists and objects."""
    if isinstance(value, dict):
        return {key: kept for key, each in value.items() if (kept := pruned(each))}
    if isinstance(value, list):
        return [kept for each in value if (kept := pruned(each))]
    return value


def without(entries: list[Any], others: list[Any]) -> list[Any]:
    return [entry for entry in entries if entry not in others]
