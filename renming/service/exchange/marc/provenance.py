"""A record's own numbers, and who made and changed it when, for an import that keeps them."""

from datetime import UTC, datetime

from renming.record import Record, as_record
from renming.service.exchange.marc.fields import STAFF, first
from renming.service.exchange.marc.incoming import Source
from renming.service.records.comparing import pruned


def provenance(source: Source) -> Record:
    """Under the system's keys. Only an export for staff has our own catalogers and dates."""
    number, changed = source.control("001"), source.control("005")
    if _is_public(source):
        return as_record(pruned({"record_number": number}))
    entered = _with_century(source.control("008")[:6])
    creator, updaters = _staff(source)
    if source.is_ours and not source.follows_specification:
        numbers = (first(each, "a").partition(")")[2] for each in source.take("035"))
        number = next(numbers, number)
    if not updaters and changed.startswith(entered):  # it was never changed, so this is its hour
        entered, changed = changed or entered, ""
    updates = [{"by": each} for each in updaters[:-1]] + [
        {"by": "".join(updaters[-1:]), "at": changed}
    ]
    history = {"created": {"by": creator, "at": entered}, "updates": updates}
    keys: Record = pruned({"record_number": number, "history": history})
    return keys


def _is_public(source: Source) -> bool:
    """Whether it is our record for the public, whose 005 and 008 tell nothing of its history."""
    if not source.is_ours:
        return False
    if source.follows_specification:  # for staff, its 040 has catalogers and no agency
        return any("c" in each for each in source.take("040"))
    return not source.take("035")


def _staff(source: Source) -> tuple[str, list[str]]:
    if source.is_ours and not source.follows_specification:
        notes = (STAFF.split(first(each, "a")) for each in source.take("667"))
        said = next(filter(None, notes), {})
        return said.get("created", ""), list(filter(None, said.get("updated", "").split("、")))
    agencies = source.take("040")
    updaters = [name for each in agencies for name in each.get_subfields("d")]
    return first(agencies[0], "a") if agencies else "", updaters


def _with_century(day: str) -> str:
    """008 has two digits for the year, and no record was entered in the future."""
    if not (day.isascii() and day.isdecimal() and len(day) == 6 and int(day)):
        return ""
    return ("19" if int(day[:2]) > datetime.now(UTC).year % 100 + 1 else "20") + day
