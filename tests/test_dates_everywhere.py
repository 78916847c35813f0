"""One table of written dates and one of life spans, through every entrance. Model-written."""

import io
from datetime import date
from unittest.mock import patch

import pytest

from renming.indexer import edtf
from renming.indexer.dates import Outcome, convert
from renming.service.codes.tables import CodeTables
from renming.service.errors import InvalidError
from renming.service.exchange.rows import Notice
from renming.service.matching import candidates
from renming.service.reconciliation.clues import read_clues
from renming.service.reconciliation.requests import read_queries
from renming.service.records.dating import fill_western
from renming.service.search.parts import Reading
from renming.service.search.tokens import as_fact, tokens
from renming.web.pages.editing.draft import Draft
from tests.service.exchange.marc.samples import library_record, rows
from tests.service.exchange.tables.reading import only, people, workbook
from tests.support import CATALOGER, add, import_bytes, record, search

DATES = {
    "1811": "1811",
    "１８１１年": "1811",
    "1811-11-26": "1811-11-26",
    "1811.11.26": "1811-11-26",
    "1811年11月26日": "1811-11-26",
    "26/11/1811": "1811-11-26",
    "1904-11-25": "1904-11-25",
    "1893 December 26": "1893-12-26",
    "26th December 1893": "1893-12-26",
    "Dec. 26, 1893": "1893-12-26",
    "December 1893": "1893-12",
    "701 March 5": "0701-03-05",
    "5 March 701": "0701-03-05",
    "c. 1520": "1520~",
    "approximately 1520": "1520~",
    "約1520": "1520~",
    "1715?": "1715?",
    "1036/7": "[1036,1037]",
    "1099/00": "[1099,1100]",
    "1763 or 4": "[1763,1764]",
    "1895或1896": "[1895,1896]",
    "1890s": "189X",
    "19th century": "18XX",
    "十九世紀": "18XX",
    "19世紀初": "18XX",
    "7th-8th cent.": "06XX/07XX",
    "前6世紀": "-05XX",
    "前7-前6世紀": "-06XX/-05XX",
    "6th century BC": "-05XX",
    "551 BC": "-0550",
    "551 B.C.E.": "-0550",
    "公元前551年": "-0550",
    "前551年9月28日": "-0550-09-28",
    "約前145": "-0144~",
    "1 BC": "0000",
    "公元前 53 年": "-0052",
    "1823 年": "1823",
    "民國 38 年 5 月 1 日": "1949-05-01",
    "AD 18": "0018",
    "公元18年": "0018",
    "before 1750": "../1750",
    "康熙五十年八月十三日": "1711-09-25",
    "民國38.5.1": "1949-05-01",
    "民國前3/02/01": "1909-02-01",
    "永和九年": "0353",
    "東晉永和元年": "0345",
    "建安十三年": "0208",
    "曹魏太和元年": "0227",
    "元狩六年": "-0116",
    "開皇九年": "0589",
}
LIVES = {
    "1811-1872": ("1811", "1872"),
    "1811—72": ("1811", "1872"),
    "1811～1872": ("1811", "1872"),
    "1811——1872": ("1811", "1872"),
    "1811.11.26-1872.3.12": ("1811-11-26", "1872-03-12"),
    "1811-11-26-1872-03-12": ("1811-11-26", "1872-03-12"),
    "1811-11-1872-03": ("1811-11", "1872-03"),
    "1893 December 26-1976": ("1893-12-26", "1976"),
    "1893 December 26-1976 September 9": ("1893-12-26", "1976-09-09"),
    "701 March 5-761": ("0701-03-05", "0761"),
    "5 March 701 – July 9, 761": ("0701-03-05", "0761-07-09"),
    "1036/7-1101": ("[1036,1037]", "1101"),
    "1715?-1763 or 4": ("1715?", "[1763,1764]"),
    "前53-18": ("-0052", "0018"),
    "53 B.C.-18 A.D.": ("-0052", "0018"),
    "53-18 BC": ("-0052", "-0017"),
    "前53-前18": ("-0052", "-0017"),
    "前551-479": ("-0550", "-0478"),
    "前145-86": ("-0144", "-0085"),
    "approximately 145-86 B.C.": ("-0144~", "-0085"),
    "民10-80": ("1921", "1991"),
    "民前10-80": ("1902", "1991"),
    "?-1872": (None, "1872"),
    "d. 762": (None, "0762"),
    "b. 1037": ("1037", None),
    "1934-": ("1934", None),
    "1811年生": ("1811", None),
}
OF_THE_REPUBLIC = {
    "38.5.1": "1949-05-01",
    "38-05-01": "1949-05-01",
    "038/10/05": "1949-10-05",
    "101/10/05": "2012-10-05",
    "0381005": "1949-10-05",
    "38年5月1日": "1949-05-01",
    "前3/02/01": "1909-02-01",
}
PLACEHOLDERS = ("0", "-1", "-9999", "-9999.0", "0000-00-00", "XXXX")
TABLES = CodeTables.defaults()


def ends(person):
    return tuple(person.get(end, {}).get("western") for end in ("birth", "death"))


def as_table(header, *cells):
    lines = (f'王{chr(0x4E00 + at)},"{cell}"' for at, cell in enumerate(cells))
    return "\n".join((f"姓名,{header}", *lines)).encode()


def in_table(header, *cells):
    found = people(as_table(header, *cells))
    for person in found:
        fill_western(person, TABLES)
    return list(map(ends, found))


def in_list(catalogue, content):
    with (
        patch.object(candidates, "weighed", wraps=candidates.weighed) as weighed,
        catalogue.linking.link(io.BufferedReader(io.BytesIO(content))),
    ):
        return [ends(row.record) for call in weighed.call_args_list for row in call.args[1]]


def in_marc(text):
    (data,) = rows(library_record(f"100 1 $a王,一$d{text}").as_marc())
    return ends(data)


def in_search(catalogue, text):
    understood = search(catalogue, f"王一 {text}")["understood"]
    return [part["value"] for part in understood if part["kind"] == "years"]


def clues(birth, in_republic_years=False):
    batch = {"q": {"query": "王一", "properties": [{"pid": "birth_year", "v": birth}]}}
    return read_clues(read_queries(batch)["q"], Reading(), TABLES, in_republic_years)


def in_reconciliation(birth, **options):
    return [each.western for each in clues(birth, **options).person.circumstances.dates["birth"]]


def saved(catalogue, data):
    checked = catalogue.editing.checked(data)
    fill_western(checked, TABLES)
    return ends(checked)[0]


def in_api(catalogue, text, box="western"):
    return saved(catalogue, record("王一", birth={box: text}))


def in_form(catalogue, text):
    draft = Draft.of(record("王一", birth={"western": text}), TABLES)
    return saved(catalogue, draft.record())


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(catalogue, "王一")
        yield catalogue


@pytest.fixture(scope="module")
def office(new_catalogue):
    with new_catalogue(RENMING_REPUBLIC_YEARS="true") as catalogue:
        yield catalogue


@pytest.mark.parametrize(("text", "meant"), DATES.items())
def test_a_date_means_the_same_everywhere(held, text, meant):
    assert in_api(held, text) == in_form(held, text) == in_api(held, text, "chinese") == meant
    assert in_table("生年", text) == in_list(held, as_table("生年", text)) == [(meant, None)]
    assert in_marc(f"{text}-") == (meant, None)
    assert in_reconciliation(text) == [meant]
    assert in_search(held, text) == ["/".join(map(str, dict.fromkeys(edtf.years(meant).closed)))]


@pytest.mark.parametrize(("text", "meant"), LIVES.items())
def test_a_life_means_the_same_everywhere(held, text, meant):
    assert in_marc(text) == meant
    assert in_table("生卒年", text) == in_list(held, as_table("生卒年", text)) == [meant]
    years = (str(edtf.years(end).first) if end else ".." for end in meant)
    assert in_search(held, text) == ["/".join(years)]


@pytest.mark.parametrize("text", PLACEHOLDERS)
def test_a_placeholder_is_no_year(held, text):
    assert in_table("生年", text) == in_list(held, as_table("生年", text)) == [(None, None)]
    assert in_marc(f"{text}-1872") == (None, "1872")
    assert (in_reconciliation(text), clues(text).unreadable) == ([], False)


def test_a_bare_minus_is_edtf_only_in_the_api(held):
    assert [in_api(held, text) for text in ("-551", "0", "-9999")] == ["-0551", "0000", None]
    assert [in_form(held, text) for text in ("-551", "0", "-0551")] == ["-0550", None, "-0551"]
    assert in_table("生年", "-551", "-0551") == [("-0550", None), ("-0551", None)]
    assert in_marc("-551--479") == ("-0550", "-0478")
    assert in_reconciliation("-551") == ["-0550", "-0551"]


@pytest.mark.parametrize(("text", "meant"), OF_THE_REPUBLIC.items())
def test_an_offices_date_is_read_where_its_calendar_is_shown(office, text, meant):
    assert in_api(office, text) == in_form(office, text) == in_api(office, text, "chinese") == meant
    assert in_list(office, as_table("生年", text)) == [(meant, None)]
    assert in_reconciliation(text, in_republic_years=True) == [meant]
    assert in_table("出生日期(民國)", text) == [(meant, None)]
    assert in_table("出生日期", text, "民國40年")[0] == (meant, None)


def test_the_setting_reaches_an_import_and_leaves_western_years_alone(office):
    import_bytes(office, as_table("生卒年", "38.5.1-90.3.2", "701-761", "前3-80"))
    assert [ends(office.records.get(id).record) for id in (1, 2, 3)] == [
        ("1949-05-01", "2001-03-02"),
        ("0701", "0761"),
        ("1909", "1991"),
    ]


@pytest.mark.parametrize("text", OF_THE_REPUBLIC)
def test_an_offices_date_is_asked_about_where_nothing_shows_its_calendar(held, text):
    with pytest.raises(InvalidError, match="a date of the Republic"):
        held.editing.create(CATALOGER, record("王二", birth={"western": text}))
    content = as_table("出生日期", text)
    assert people(content)[0]["birth"] == {"chinese": text}
    assert any("a date of the Republic" in each.text for each in only(Notice, content))
    assert in_table("出生日期", text) == in_list(held, content) == [(None, None)]
    assert in_marc(f"{text}-") == (None, None)
    assert (in_reconciliation(text), clues(text).unreadable) == ([], True)
    assert in_search(held, text) == []


def test_a_small_year_is_asked_about_where_the_republic_is_suggested(held):
    with pytest.raises(InvalidError, match="a date of the Republic"):
        held.editing.create(CATALOGER, record("王二", dynasty="民國", birth={"western": "38"}))
    assert saved(held, record("王二", dynasty="東漢", birth={"western": "38"})) == "0038"
    assert in_table("出生日期", "38", "38.5.1") == [(None, None)] * 2
    content = "姓名,朝代,生年,卒年\n王一,民國,38,\n王二,,1909,70\n班固,東漢,32,92\n".encode()
    assert list(map(ends, people(content))) == [(None, None), ("1909", None), ("0032", "0092")]
    assert sum("a date of the Republic" in each.text for each in only(Notice, content)) == 2


def test_a_plain_life_needs_no_remark():
    remarks = only(Notice, as_table("生卒年", "1811-1872"))
    assert [each.text for each in remarks if "Western year" in each.text] == []


def test_a_surname_after_a_year_is_no_part_of_it():
    assert [each.text for each in tokens("1679 年羹堯")] == ["1679", "年羹堯"]


@pytest.mark.parametrize(
    ("lines", "births"),
    [
        (["1904-11-25,"], ["1904-11-25"]),
        (["1904-11-25,2005"], ["1904-11-25"]),
        (["1904-11-25,", "1037,1101"], ["1904-11-25", "1037"]),
        (["1904-11-25,", "1902-12-28,"], ["1904-11-25", "1902-12-28"]),
        (["1904-12-15,1872"], ["1811"]),
        (["1904-12-15,1905-02-14"], ["1811"]),
        (["1904-12-15,1872", "1902-11-02,"], ["1811", "1037"]),
        ([f"1904-12-{day}," for day in range(15, 25)], [str(y) for y in range(1811, 1821)]),
    ],
)
def test_a_day_is_taken_for_a_year_only_on_evidence(lines, births):
    content = "姓名,生年,卒年\n" + "".join(
        f"王{chr(0x4E00 + n)},{e}\n" for n, e in enumerate(lines)
    )
    assert [ends(person)[0] for person in people(content)] == births


def test_a_workbooks_day_of_1904_stays_a_day():
    content = workbook(people=[["姓名", "生年"], ["巴金", date(1904, 11, 25)]])
    assert ends(people(content)[0]) == ("1904-11-25", None)


@pytest.mark.parametrize(
    ("dynasty", "text", "meant"),
    [
        ("東晉", "永和元年", "0345"),
        ("晉", "永和元年", "0345"),
        ("東漢", "永和元年", "0136"),
        ("西漢", "建元元年", "-0139"),
        ("北魏", "太和元年", "0477"),
        ("唐", "元和三年", "0808"),
        ("明", "天順元年", "1457"),
    ],
)
def test_the_dynasty_chooses_among_eras_of_one_name(held, dynasty, text, meant):
    assert saved(held, record("王一", dynasty=dynasty, birth={"chinese": text})) == meant


@pytest.mark.parametrize(
    "words", ["和平", "永嘉", "普通", "黃初", "陳光大", "陳文明", "魏永昌", "唐永明", "黃武中"]
)
def test_an_early_eras_name_alone_is_no_date(words):
    assert convert(words).outcome is Outcome.UNREADABLE
    assert as_fact(tokens(words)[0], TABLES).when is None


@pytest.mark.parametrize("name", ["Sun Ce", "Wang Jun", "Chen May"])
def test_a_name_is_no_part_of_the_year_after_it(name):
    assert [each.text for each in tokens(f"{name} 175")] == [*name.split(), "175"]
