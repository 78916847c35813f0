"""A person as one document: the record, its history and its derived keys."""

from dataclasses import fields

from renming.indexer.document import keys_version, search_fields
from renming.service.batches import sized
from renming.service.records.coded_fields import code_keys
from renming.service.records.person import (
    Absorption,
    Action,
    BatchRevision,
    Person,
    Stamp,
    Status,
    Update,
    linked_ids,
)
from renming.service.store.documents.index import Derivation, Source, without_derived


def to_source(person: Person) -> Source:
    return sized(without_search_fields(person) | search_fields(person.record))


def without_search_fields(person: Person) -> Source:
    derived = {"links": linked_ids(person.record), "codes": code_keys(person.record)}
    return _stored_fields(person) | _without_empty(derived)


def from_source(source: Source) -> Person:
    return Person(
        id=source["id"],
        record=source["record"],
        record_number=source["record_number"],
        created=Stamp(**source["created"]),
        revision=source["revision"],
        status=Status(source["status"]),
        updates=tuple(
            Update(**each | {"action": Action(each["action"])})
            for each in source.get("updates", ())
        ),
        merged_into=source.get("merged_into"),
        absorbed=tuple(Absorption(**each) for each in source.get("absorbed", ())),
        request_key=source.get("request_key"),
        imported=source.get("imported"),
        batch_revisions=tuple(BatchRevision(**each) for each in source.get("batch_revisions", ())),
    )


DERIVATION = Derivation(
    version=keys_version,
    essence=without_derived("people", (each.name for each in fields(Person))),
    complete=lambda source: to_source(from_source(source)),
)


def _stored_fields(person: Person) -> Source:
    nested = {
        "created": vars(person.created),
        "updates": list(map(vars, person.updates)),
        "absorbed": list(map(vars, person.absorbed)),
        "batch_revisions": list(map(vars, person.batch_revisions)),
    }
    return _without_empty(vars(person) | nested)


def _without_empty(source: Source) -> Source:
    return {key: value for key, value in source.items() if value}
