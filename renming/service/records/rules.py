"""Turns input into a record fit to store: the schema, required fields, codes and citations."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from typing import Any, NamedTuple

from marshmallow import ValidationError

from renming.indexer.lifespan import stated_years
from renming.message import Key, Message, listed
from renming.record import EVENTS, JsonObject, Note, Record, as_record, untyped
from renming.service.batches import size_of
from renming.service.codes import dynasties
from renming.service.codes.citations import cite
from renming.service.codes.reading import code_for
from renming.service.codes.tables import CodeTables
from renming.service.errors import InvalidError
from renming.service.records.credits import CREDITS_KEY
from renming.service.records.moments import is_moment
from renming.service.records.person import UNKNOWN
from renming.service.records.quick_loader import quick_loader
from renming.service.records.schema import CITING_GROUPS, PROSE, SHORT, RecordSchema

CODED_IN_GROUPS = (("name_type", "alternate_names", "type"), ("relation", "relations", "relation"))

# In bytes of JSON. A record, its search keys and what merges added must fit in one request to
# Elasticsearch.
LARGEST_RECORD = 32 * 2**20

# Keys that the system adds. They are ignored, so a record that was read can be sent back as it is.
SYSTEM_KEYS = frozenset({"id", "modified", "record_number", "revision", "history", CREDITS_KEY})

# For each field that a setting may require: where [不詳] goes, and what else satisfies it.
_REQUIRED_PARTS = {
    "native_place": ("original",),
    "birth": ("chinese", "western"),
    "death": ("chinese", "western"),
}

# Of the note that keeps a value for which its field has no room.
NOTE_LABELS = {
    "surname": "姓",
    "reading": "讀音",
    "dynasty": dynasties.LABEL,
    "country": "國別",
    "gender": "性別",
    "birth": "生年",
    "death": "卒年",
    "native_place": "籍貫",
    "uri": "URI",
    "source": "資料來源",
    "name_type": "異名類別",
    "relation": "關係",
}
ANOTHER_ACCOUNT = "另說"  # stands in such a label for the source, where there is no file or record

NOT_AN_OBJECT = Message("A record is a JSON object.")

_load = quick_loader(RecordSchema())


class CodedField(NamedTuple):
    table: str
    path: str
    holder: Any
    key: str | int

    @property
    def value(self) -> str:
        return str(self.holder[self.key])

    def set(self, value: str) -> None:
        self.holder[self.key] = value


def is_system_key(key: str, value: object) -> bool:
    """Other systems' files have a `modified` too. Unless it is in our form, it is their data."""
    return is_moment(value) if key == "modified" else key in SYSTEM_KEYS


def coded_fields(record: Record) -> Iterator[CodedField]:
    """Each value in the record that must be in a table. Cited titles need not be."""
    for table in ("dynasty", "country", "gender"):
        if record.get(table):
            yield CodedField(table, table, record, table)
    for at, _ in enumerate(record.get("sources", ())):
        yield CodedField("source", f"sources.{at}", record["sources"], at)
    for table, group, key in CODED_IN_GROUPS:
        for at, entry in enumerate(untyped(record)[group]) if group in record else ():
            if entry.get(key):
                yield CodedField(table, f"{group}.{at}.{key}", entry, key)


def references(record: Record) -> Iterator[tuple[str, JsonObject]]:
    """Each reference in the record, after its path."""
    for group in filter(record.__contains__, CITING_GROUPS):
        value = untyped(record)[group]
        if isinstance(value, dict):
            if reference := value.get("reference"):
                yield f"{group}.reference", reference
            continue
        for at, entry in enumerate(value):
            if reference := entry.get("reference"):
                yield f"{group}.{at}.reference", reference


def cited_titles(record: Record) -> Iterator[CodedField]:
    for path, reference in references(record):
        if reference.get("title"):
            yield CodedField("bibliography", f"{path}.title", reference, "title")
    for at, item in enumerate(record.get("media", ())):
        if item.get("name"):
            yield CodedField("bibliography", f"media.{at}.name", item, "name")


def unlisted_titles(record: Record, tables: CodeTables) -> list[str]:
    """The titles that it cites and the bibliography lacks, so that no template shapes them."""
    titles = dict.fromkeys(each.value for each in cited_titles(record))
    return [title for title in titles if not tables.find("bibliography", title)]


def code_keys(record: Record) -> list[str]:
    """The codes and titles that a record uses, as index keys for finding records by code."""
    used = (*coded_fields(record), *cited_titles(record))
    return list({code_key(each.table, each.value): None for each in used})


def code_key(table: str, value: str) -> str:
    return f"{table}:{value}"


def checked(data: Any, tables: CodeTables, required: tuple[str, ...]) -> Record:
    """The record, ready to store. Raises InvalidError with all of its faults at once."""
    try:
        record = load(data)
    except InvalidError as error:
        # Check the readable part too, so that a form shows all its faults in one go.
        cause = error.__cause__
        readable = cause.valid_data if isinstance(cause, ValidationError) else None
        if isinstance(readable, dict):
            others = _missing(as_record(readable), tuple(set(required) - {"surname"}))
            others |= respell_codes(as_record(readable), tables)
            # Skip fields with a fault already: a list that lost a bad entry is renumbered.
            faulty = {path.partition(".")[0] for path in error.fields}
            others = {k: v for k, v in others.items() if k.partition(".")[0] not in faulty}
            raise InvalidError(error.fields | others) from None
        raise
    settle(record, tables, required)
    return record


def load(data: Any) -> Record:
    """The record, checked against the schema but not for required fields or codes."""
    if not isinstance(data, Mapping):
        raise InvalidError({"": NOT_AN_OBJECT})
    try:
        record: Record = _load({k: v for k, v in data.items() if k not in SYSTEM_KEYS})
    except ValidationError as error:
        raise InvalidError(error.messages_dict) from error
    return record


def notes_of(label: str, text: str, is_public: bool) -> list[Note]:
    """One note, or as many as it takes to hold the text."""
    pieces = (text[at : at + PROSE] for at in range(0, len(text), PROSE))
    return [{"label": label[:SHORT], "text": e, "public": is_public} for e in pieces if e.strip()]


def notes_of_value(label: str, value: str | JsonObject) -> list[Note]:
    """The notes for staff that keep a value for which its field has no room, with its citation."""
    if not isinstance(value, dict):
        return notes_of(label, value, False)
    said = " ".join(str(each) for part, each in value.items() if each and part != "reference")
    if reference := value.get("reference"):
        return [e | {"reference": reference} for e in notes_of(label, said or UNKNOWN, False)]
    return notes_of(label, said, False)


def missing_fields(record: Record, required: tuple[str, ...]) -> Iterator[str]:
    for field in required:
        value = untyped(record).get(field)
        if field in _REQUIRED_PARTS:
            value = value and any(value.get(part) for part in _REQUIRED_PARTS[field])
        if not value:
            yield field


def fill_missing(record: Record, required: tuple[str, ...]) -> list[str]:
    """Makes each required field that is empty [不詳], and returns which."""
    missing, fields = list(missing_fields(record, required)), untyped(record)
    for field in missing:
        if field in _REQUIRED_PARTS:
            fields[field] = fields.get(field, {}) | {_REQUIRED_PARTS[field][0]: UNKNOWN}
        else:
            fields[field] = [{"degree": UNKNOWN}] if field == "education" else UNKNOWN
    return missing


def settle(record: Record, tables: CodeTables, required: tuple[str, ...]) -> None:
    """Respells the codes and builds the citations, in place. Raises InvalidError if unfit."""
    if problems := _missing(record, required) | respell_codes(record, tables):
        raise InvalidError(problems)
    for coded in cited_titles(record):
        coded.set(tables.spelled(coded.table, coded.value))
    if record.get("sources"):
        record["sources"] = tables.in_order("source", record["sources"])
    build_citations(record, tables)
    if size_of(record) > LARGEST_RECORD:
        too_large = Message("The record is larger than {most} MB.", most=LARGEST_RECORD // 2**20)
        raise InvalidError({"": too_large})


def respelled(record: Record, tables: CodeTables) -> Record:
    """A copy in which each code that was renamed or replaced has its present name."""
    copy = deepcopy(record)
    for coded in coded_fields(copy):
        coded.set(tables.spelled(coded.table, coded.value))
    if "sources" in copy:
        copy["sources"] = list(dict.fromkeys(copy["sources"]))
    for title in cited_titles(copy):
        if (spelled := tables.spelled(title.table, title.value)) != title.value:
            title.set(spelled)
            build_citations(copy, tables)
    return copy


def _missing(record: Record, required: tuple[str, ...]) -> dict[str, str]:
    return {
        ".".join((field, *_REQUIRED_PARTS.get(field, ())[:1])): Message(
            "Required; {unknown} will do.", unknown=UNKNOWN
        )
        for field in missing_fields(record, required)
    }


def respell_codes(record: Record, tables: CodeTables) -> dict[str, str]:
    """Puts its code for each coded value, in place. Returns why some have none, by path."""
    problems: dict[str, str] = {}
    for coded in coded_fields(record):
        table, value = coded.table, coded.value
        if tables.get(table, value):
            continue
        if code := code_for(table, value, tables, year_of(untyped(record))):
            coded.set(code)
        elif table == "dynasty" and len(several := dynasties.named(value, tables)) > 1:
            said = Message(
                "“{value}” may mean {codes}; choose one.", value=value, codes=listed(several)
            )
            problems[coded.path] = said
        else:
            said = Message("“{value}” is not in the {table} table.", value=value, table=Key(table))
            problems[coded.path] = said
    return problems


def year_of(data: JsonObject) -> int | None:
    """The year of death, or else of birth, in data that may be of any shape yet."""
    for event in EVENTS[::-1]:
        with suppress(ValueError, TypeError, KeyError, AttributeError):
            if years := stated_years(as_record(data), event):
                return years.closed.last
    return None


def build_citations(record: Record, tables: CodeTables) -> None:
    for _, reference in references(record):
        build_citation(reference, tables)
    for item in record.get("media", ()):
        item.pop("citation", None)
        if template := tables.template(item.get("name", "")):
            item["citation"] = cite({"title": item["name"], "type": item.get("type", "")}, template)


def build_citation(reference: JsonObject, tables: CodeTables) -> None:
    reference.pop("citation", None)
    if parts := {part: text for part, text in reference.items() if text}:
        template = tables.template(parts.get("title") or parts.get("url", ""))
        reference["citation"] = cite(parts, template)
