"""People as authority records, in ISO 2709 or MARCXML."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import IO
from xml.sax import saxutils

from pymarc import Field, Record, Subfield
from pymarc.marcxml import MARC_XML_NS

from renming.service.exchange.marc.fields import CREDIT, PROCESS, MarcOptions, escape, field
from renming.service.exchange.marc.long_records import split_fields, split_record
from renming.service.exchange.marc.specification import specification_fields
from renming.service.exchange.marc.standard import name_indicators, standard_fields
from renming.service.exchange.xml_text import Xml
from renming.service.records.person import Person, Status

_WITHDRAWN = {Status.DELETED: "d", Status.MERGED: "x"}


def write_iso2709(people: Iterable[Person], file: IO[bytes], options: MarcOptions) -> None:
    for person in people:
        for part in split_record(_record(person, options), person.id, person.record["name"]):
            file.write(part.as_marc())


def write_marcxml(people: Iterable[Person], file: IO[bytes], options: MarcOptions) -> None:
    file.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    file.write(f'<collection xmlns="{MARC_XML_NS}">\n'.encode())
    for person in people:
        file.write(_xml(person, options).encode() + b"\n")
    file.write(b"</collection>\n")


def as_marcxml(person: Person, options: MarcOptions) -> Xml:
    """One record that stands alone, or in another document."""
    return Xml(_xml(person, options).replace("<record", f'<record xmlns="{MARC_XML_NS}"', 1))


def _xml(person: Person, options: MarcOptions) -> str:
    """Joined as text, in a fraction of the time that a tree of elements takes."""
    record = _record(person, options)
    fields = "".join(map(_field_xml, record.fields))
    return f"<record><leader>{record.leader}</leader>{fields}</record>"


def _field_xml(each: Field) -> str:
    """Tags, indicators and codes are our own, and `_record` has escaped what XML cannot hold."""
    if each.control_field:
        return f'<controlfield tag="{each.tag}">{saxutils.escape(each.data or "")}</controlfield>'
    subfields = "".join(
        [
            f'<subfield code="{code}">{saxutils.escape(text)}</subfield>'
            for code, text in each.subfields
        ]
    )
    indicators = f'ind1="{each.indicator1}" ind2="{each.indicator2}"'
    return f'<datafield {indicators} tag="{each.tag}">{subfields}</datafield>'


def _record(person: Person, options: MarcOptions) -> Record:
    fields_of = specification_fields if options.follows_specification else standard_fields
    facts = list(fields_of(person, options) if person.is_live else ())
    facts += [*_withdrawal(person, options), *_provenance(person, options)]
    facts += _credits(person, options) if person.is_live else ()
    facts = sorted((each for each in facts if each.subfields), key=lambda each: each.tag)
    for each in facts:
        each.subfields = [Subfield(code, escape(text)) for code, text in each.subfields]
    status = _WITHDRAWN.get(person.status, "n")
    record = Record(leader=f"00000{status}z  a2200000n  4500", force_utf8=True)
    traced = any(each.tag[0] in "45" for each in facts)
    record.fields = [*_control_fields(person, options, traced), *split_fields(facts)]
    return record


def _for_staff(person: Person, options: MarcOptions) -> bool:
    return options.staff_fields and person.is_live


def _control_fields(person: Person, options: MarcOptions, traced: bool) -> Iterator[Field]:
    staff = _for_staff(person, options)
    by_number = staff and options.follows_specification
    yield Field("001", data=escape(person.record_number) if by_number else str(person.id))
    yield Field("003", data=escape(options.institution))
    # 008 must have a date, but the day a record was made is for staff only.
    entered = latest = person.modified
    if staff:
        entered = person.created.at
        latest = person.updates[-1].at if person.updates else entered
    yield Field("005", data=f"{_local(latest, options):%Y%m%d%H%M%S}.0")
    day = f"{_local(entered, options):%y%m%d}"
    tracings = "a" if traced else "n"
    yield Field("008", data=f"{day}nn azznnaabn           {tracings} aaa     d")


def _local(moment: str, options: MarcOptions) -> datetime:
    return datetime.fromisoformat(moment).astimezone(options.zone)


def _provenance(person: Person, options: MarcOptions) -> Iterator[Field]:
    if _for_staff(person, options) and options.follows_specification:
        # Each once, and the latest last, since 005 has only that one's time.
        updaters = list(dict.fromkeys(update.by for update in reversed(person.updates)))[::-1]
        logins = [("a", person.created.by), *(("d", by) for by in updaters)]
        yield field("040", "  ", *((c, options.staff_names.get(by) or by) for c, by in logins))
    else:
        agency = options.institution
        yield field("040", "  ", ("a", agency), ("b", "chi"), ("c", agency))
    yield field("884", "  ", ("a", PROCESS[options.profile]), ("k", str(person.id)))


def _credits(person: Person, options: MarcOptions) -> Iterator[Field]:
    """Each as a source of the record's data, since the format has no field for terms of use."""
    for each in options.credits_of(person):
        yield field("670", "  ", ("a", CREDIT.join(vars(each))), ("u", each.address))


def _withdrawal(person: Person, options: MarcOptions) -> Iterator[Field]:
    if person.is_live:
        return
    yield field("100", name_indicators(person.record), ("a", person.record["name"]))
    if person.status is Status.MERGED:
        survivor = f"({options.institution}){person.merged_into}"
        yield field("682", "  ", ("i", "This heading was merged into another."), ("0", survivor))
    else:
        yield field("682", "  ", ("i", "This heading was deleted."))
