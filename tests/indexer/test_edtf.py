import pytest

from renming.indexer import edtf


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
        ("1811/..", (1811, 1811)),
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
