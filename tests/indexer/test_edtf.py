import pytest
from edtf import parse_edtf
from hypothesis import given
from hypothesis import strategies as st

from renming.indexer import edtf
from renming.indexer.edtf import EARLIEST, LATEST, Years
from renming.indexer.lifespan import lifespan


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("1811", (1811, 1811)),
        ("1811-11-26", (1811, 1811)),
        ("1811~", (1811, 1811)),
        ("-0551", (-551, -551)),
        ("181X", (1810, 1819)),
        ("-01XX", (-199, -100)),
        ("1811-21", (1811, 1811)),
        ("1811?/1813", (1811, 1813)),
        ("1811/..", (1811, LATEST)),
        ("../1750", (EARLIEST, 1750)),
        ("[1811..]", (1811, LATEST)),
        ("[..1750,1760]", (EARLIEST, 1760)),
        # An end that is unknown is no nearer than an open one.
        ("1811/", (1811, LATEST)),
        ("/1750", (EARLIEST, 1750)),
        ("[1662,1722]", (1662, 1722)),
        ("1500-02-29", (1500, 1500)),
    ],
)
def test_the_years_of_a_date(text, years):
    assert edtf.years(text) == years


@pytest.mark.parametrize(
    "text",
    ["", "/", "[]", "x", "18111", "1811-13", "1700-02-29", "1811-21-01", "1813/1811", "１８１１"],
)
def test_what_is_no_date_is_refused(text):
    with pytest.raises(ValueError, match=r"not a date|has no|ends before"):
        edtf.years(text)


@pytest.mark.parametrize(
    ("text", "normal"),
    [("955", "0955"), ("-551", "-0551"), ("15XX", "15XX"), ("79-01-02~", "0079-01-02~")],
)
def test_years_get_four_digits(text, normal):
    assert edtf.normalise(text) == normal


@st.composite
def dates(draw):
    """In every shape that renming reads, where the edtf package reads it the same way."""

    def day(year):
        sign = "-" * (year < 0)
        return f"{sign}{abs(year):04}{draw(st.sampled_from(['', '-02', '-11-26']))}"

    year = draw(st.integers(-2000, 2000).filter(bool))
    a, b = day(year), day(year + draw(st.integers(1, 90)) or 1)
    shapes = [a, f"{a}~", f"{a}?", f"{a}/{b}", f"{a}~/{b}", f"../{a}", f"{a}/.."]
    shapes += [f"[{a},{b}]", f"[..{a}]", f"[{a}..]", f"[..{a},{b}]", f"[{a},{b}..]"]
    if year > 1000:
        shapes += [f"{year // 10}X", f"{year // 100}XX", f"{year}-XX", f"[{year}..{year + 3}]"]
    return draw(st.sampled_from(shapes))


@given(dates())
def test_the_years_are_those_that_the_edtf_package_gives(text):
    date = parse_edtf(text)
    first, last = date.lower_strict(), date.upper_strict()
    assert edtf.years(text) == (
        EARLIEST if first == float("-inf") else first.tm_year,
        LATEST if last == float("inf") else last.tm_year,
    )


def test_an_open_end_is_closed_by_the_other_date():
    assert lifespan(edtf.years("../1750"), Years(1740, 1740)).birth == (1630, 1740)
    assert lifespan(Years(1811, 1811), edtf.years("[1860..]")).death == (1860, 1921)
    assert lifespan(edtf.years("../1750"), None).death == (EARLIEST, 1860)
