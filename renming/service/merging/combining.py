"""What one record gains from another, and how to take that away again. Pure functions."""

import re
from collections.abc import Collection
from typing import Any

from renming.indexer.dates import tenure_years
from renming.indexer.identifiers import identifier_keys
from renming.service.records.comparing import pruned, without
from renming.service.records.dating import says_all_of
from renming.service.records.person import HEADING, UNKNOWN, Record

# A record has one of each, so where two records disagree, one must give way.
SINGLE_FIELDS = ("dynasty", "country", "gender", "birth", "death", "native_place", "uri")
_ONLY_YEARS = re.compile(r"(?:\d{3,4}年?[-–—~至、；;，, ]*+)++")


def gains(survivor: Record, other: Record, prefer: Collection[str] = ()) -> Record:
    """All that `other` would add. In a disagreement the survivor wins, unless `prefer` names it."""
    ours, theirs = pruned(survivor), facts_of(other)
    gained = {}
    for field, value in theirs.items():
        if isinstance(value, list):
            held = ours.get(field, [])
            if field == "alternate_names":
                held = [*held, {"name": ours["name"]}]
            new = [each for each in value if not any(_within(each, entry) for entry in held)]
            gained[field] = [each for at, each in enumerate(new) if each not in new[:at]]
        elif value != ours.get(field) and (field in prefer or _says_more(value, ours.get(field))):
            gained[field] = value
    return {field: value for field, value in gained.items() if value}


def disagreements(survivor: Record, other: Record) -> list[str]:
    """The fields in which each record says something that the other does not."""
    ours, theirs = pruned(survivor), pruned(other)
    return [
        field
        for field in SINGLE_FIELDS
        if not _within(_known(ours.get(field)), theirs.get(field))
        and not _within(_known(theirs.get(field)), ours.get(field))
    ]


def facts_of(other: Record) -> Record:
    """A record as it can be added to another: its heading becomes an alternate name."""
    facts = pruned(other)
    facts["alternate_names"] = [{"name": facts["name"]}, *facts.get("alternate_names", ())]
    return {k: v for k, v in facts.items() if k not in HEADING}


def adding(record: Record, gained: Record) -> Record:
    if "notes" in gained:  # pruning took out each False
        gained = gained | {
            "notes": [each | {"public": "public" in each} for each in gained["notes"]]
        }
    return record | {
        field: [*record.get(field, ()), *value] if isinstance(value, list) else value
        for field, value in gained.items()
    }


def replaced_by(gained: Record, record: Record) -> Record:
    return {field: record[field] for field in SINGLE_FIELDS if field in gained and field in record}


def taking_back(record: Record, gained: Record, replaced: Record) -> Record:
    """Whatever has been edited since it was gained is somebody's work, and stays."""
    result = dict(record)
    for field, value in gained.items():
        if isinstance(value, list):
            result[field] = [each for each in record.get(field, ()) if pruned(each) not in value]
        elif pruned(record.get(field)) == value:
            result[field] = replaced.get(field)
        if not result.get(field):
            result.pop(field, None)
    return result


def vouched_for(gained: Record, other: Record) -> tuple[Record, Record]:
    """Splits what was gained into what `other` says as well, and the rest."""
    theirs, shared, rest = facts_of(other), {}, {}
    for field, value in gained.items():
        if isinstance(value, list):
            shared[field] = [
                each for each in value if any(_within(one, each) for one in theirs.get(field, ()))
            ]
            rest[field] = without(value, shared[field])
        elif _known(theirs.get(field)) and _within(_known(theirs[field]), value):
            shared[field] = value
        else:
            rest[field] = value
    return pruned(shared), pruned(rest)


def _says_more(value: Any, held: Any) -> bool:
    return not held or (_within(_known(held), value) and not _within(_known(value), held))


def _within(part: Any, whole: Any) -> bool:
    """Whether `whole` says everything that `part` does."""
    if isinstance(part, dict) and isinstance(whole, dict) and "scheme" in part:
        return identifier_keys([part]) == identifier_keys([whole])
    if isinstance(part, dict) and isinstance(whole, dict):
        return all(_says(key, whole.get(key, ""), value) for key, value in part.items())
    return not part or bool(part == whole)


def _says(key: str, whole: Any, part: Any) -> bool:
    if key in ("western", "chinese"):
        return says_all_of(whole, part)
    if key == "tenure" and _ONLY_YEARS.fullmatch(part) and (years := tenure_years(part)):
        return years == tenure_years(whole)  # 1837-1839 adds nothing to 道光十七年-十九年
    return _within(part, whole)


def _known(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: each for key, each in value.items() if each != UNKNOWN}
    return None if value == UNKNOWN else value
