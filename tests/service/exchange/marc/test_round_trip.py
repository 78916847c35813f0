import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from pymarc import MARCReader

from renming.service.errors import RenmingError
from renming.service.exchange.marc import long_records
from renming.service.exchange.rows import BadRow, Layout, Row, Skipped
from renming.service.records import rules
from renming.service.records.comparing import pruned
from renming.service.records.person import Person, Stamp, Status, public_part
from tests.service.exchange.marc.samples import (
    CITING,
    LONG,
    TABLES,
    WRITERS,
    ZENG,
    checked,
    demo,
    person,
    read,
    rows,
    written,
)

each_writer = pytest.mark.parametrize("write", WRITERS)
each_profile = pytest.mark.parametrize("profile", ["marc21", "specification"])


@each_writer
def test_every_public_field_comes_back(write):
    people = [
        *demo(),
        person(ZENG, 500),
        person(LONG, 501),
        person({"name": "\uf9e1白"}, 502),
        person(CITING, 503),
    ]
    layout, *entries = read(written(people, write))
    assert (type(layout), layout.unit) == (Layout, "record")
    public = [pruned({"id": each.id, **public_part(each.record)}) for each in people]
    assert [each.data for each in entries] == public


@each_writer
@pytest.mark.parametrize("data", [ZENG, LONG, CITING])
def test_the_specifications_profile_comes_back_but_for_identifiers(write, data):
    (back,) = rows(written([person(data)], write, profile="specification", staff_fields=True))
    assert back["id"] == 56
    assert checked(back) == {k: v for k, v in checked(data).items() if k != "identifiers"}


def test_fields_are_where_librarians_look_for_them():
    (record,) = MARCReader(written([person(ZENG)]))
    assert str(record["100"]) == "=100  1\\$a曾國藩$d1811-1872"
    assert str(record["400"]) == "=400  0\\$wi$i字:$a伯涵"
    assert record["500"].get_subfields("w", "i", "a", "0") == ["r", "子:", "曾紀澤", "(0230)9"]
    assert (len(record["008"].data), record["008"].data[29]) == (40, "a")
    (bare,) = MARCReader(written([person({"name": "伊藤博文"})]))
    assert bare["008"].data[29] == "n"


@each_writer
@each_profile
def test_staff_fields_are_written_only_on_request(write, profile):
    public = written([person(CITING)], write, profile=profile)
    staff = written([person(CITING)], write, profile=profile, staff_fields=True)
    stamps = (b"cataloger7", b"020712nn", b"20020712010203.0")
    for secret in (b"0230-56-1d", b"urn:staff", b"qzxtext", b"qzxtitle", *stamps):
        assert secret in staff
        assert secret not in public
    assert rows(staff)[0]["uri"] == ZENG["uri"]


@each_profile
@pytest.mark.parametrize(("status", "letter"), [(Status.DELETED, "d"), (Status.MERGED, "x")])
def test_a_withdrawn_person_leaves_only_a_heading(profile, status, letter):
    data = written([person(ZENG, status=status, merged_into=3)], profile=profile, staff_fields=True)
    (record,) = MARCReader(data)
    assert record.leader[5] == letter
    assert [each.tag for each in record] == ["001", "003", "005", "008", "040", "100", "682", "884"]
    assert record["682"].get("0") == ("(0230)3" if letter == "x" else None)
    assert read(data)[1:] == [Skipped("deleted record")]


def test_a_long_record_is_continued_in_sound_records():
    parts = list(MARCReader(written([person(LONG)])))
    assert len(parts) > 2
    assert len({each["001"].data for each in parts}) == len(parts)
    assert {each["100"]["a"] for each in parts} == {"曾國藩"}


@pytest.mark.parametrize("lost", [0, 1, -2])
def test_a_long_record_that_lost_a_part_is_refused_not_shortened(lost):
    parts = written([person(LONG)]).split(b"\x1d")
    del parts[lost]
    _, bad, good = read(b"\x1d".join(parts) + written([person(ZENG, 57)]))
    assert (type(bad), type(good)) == (BadRow, Row)
    assert "parts of a long record" in bad.cause


def test_a_record_of_too_many_parts_points_to_marcxml(monkeypatch):
    monkeypatch.setattr(long_records, "MOST_PARTS", 2)
    with pytest.raises(RenmingError, match=r"曾國藩.*MARCXML"):
        written([person(LONG)])


def entries(required=None, **optional):
    return st.lists(st.fixed_dictionaries(required or {}, optional=optional), max_size=3)


AWKWARD = [
    *'曾𠮷\uf9e1；：，:-,.()$<>&"\\ \t\r\n\x85\u3000\u200e',
    "e\u0301",
    "&#x0041;",
    "名：",
    "]]>",
]
TEXT = (
    st.lists(st.sampled_from(AWKWARD) | st.characters(categories=["L", "N", "P", "S"]), max_size=6)
    .map("".join)
    .map(lambda text: text.strip() or "甲")
)
NAME = TEXT.map("王".__add__)


def some(*keys, **others):
    return st.fixed_dictionaries({}, optional=dict.fromkeys(keys, TEXT) | others)


REFERENCE = some("title", "number", "volume", "pages", "url")
DATE = some("chinese", western=st.sampled_from(["1811", "-0550", "[1662,1722]", "18XX", "1811~"]))
RECORDS = st.fixed_dictionaries(
    {"surname": NAME},
    optional={
        **dict.fromkeys(("forename", "dynasty", "country"), TEXT),
        **dict.fromkeys(("sources", "specialties"), st.lists(TEXT, max_size=3)),
        **dict.fromkeys(("birth", "death"), DATE),
        "native_place": some("original", "modern", point=st.just("-3.50,120"), reference=REFERENCE),
        "alternate_names": entries({"name": TEXT}, type=TEXT, reference=REFERENCE),
        "biographies": entries(
            {"content": TEXT | TEXT.map(lambda text: text * (40_000 // len(text)))},
            reference=REFERENCE,
        ),
        "education": entries(period=TEXT, degree=TEXT, remarks=TEXT, reference=REFERENCE),
        "positions": entries({"title": TEXT}, tenure=TEXT, reference=REFERENCE),
        "works": entries({"title": TEXT}, version=TEXT, reference=REFERENCE),
        "notes": entries(
            {
                "text": TEXT | TEXT.map(lambda text: text * (9000 // len(text))),
                "public": st.just(True),
            },
            reference=REFERENCE,
        ),
        "media": entries(path=TEXT, name=TEXT, type=TEXT),
        "relations": entries(
            {"name": TEXT}, relation=TEXT, person_id=st.integers(1, 2**53 - 1), reference=REFERENCE
        ),
        "identifiers": entries({"scheme": TEXT, "value": TEXT}),
    },
)


@each_writer
@settings(
    derandomize=True, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
@example(
    data={
        "surname": "晁衡",
        "country": "日本",
        "native_place": {"original": "日本", "point": "35,135"},
    }
)
@given(data=RECORDS)
def test_any_record_comes_back(write, data):
    record = rules.load(data)
    rules.build_citations(record, TABLES)
    (back,) = rows(written([Person(1, record, "0230-1", Stamp.now("a"))], write))
    assert pruned(rules.load(back)) == pruned(record)
