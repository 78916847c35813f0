import pytest
from flask_babel import force_locale

from renming.indexer.languages import language_of
from renming.indexer.names.ranking import How
from renming.service.search.order import SORTS
from renming.service.search.parts import Kind
from renming.service.search.request import SearchSchema
from renming.web.pages.common import wording
from renming.web.pages.common.dates import lifespan, western_date


@pytest.fixture(autouse=True)
def _in_a_request(app):
    with app.test_request_context():
        yield


def test_every_parameter_and_every_kind_of_match_has_words():
    assert wording.PARAMETERS.keys() == SearchSchema().fields.keys()
    assert sorted([*wording.HOW, *wording.MATCHED_BY, *wording.FOUND_IN]) == sorted(How)
    assert wording.PARTS.keys() == set(Kind)
    assert wording.SORTS.keys() == {each.removeprefix("-") for each in SORTS}


@pytest.mark.parametrize(
    ("edtf", "shown"),
    [
        ("1811-11", "November 1811"),
        ("1811-XX-XX", "1811"),
        ("1500-02-29", "29 February 1500 (Julian)"),
        ("1582-10-15", "15 October 1582"),
        ("0955~", "c. 955"),
        ("1811?", "1811?"),
        ("-0551", "552 BCE"),
        ("0000", "1 BCE"),
        ("181X", "181?"),
        ("1811/1813", "1811/1813"),
        ("../1813", "1813 or earlier"),
        ("[1811..]", "1811 or later"),
        ("[1662,1722]", "1662 or 1722"),
    ],
)
def test_western_dates_read_as_dates(edtf, shown):
    assert western_date(edtf) == shown


@pytest.mark.parametrize(
    ("born", "died", "shown"),
    [
        ("1811-11-26", "1872", "1811–1872"),
        ("1494~", "1552-01/1552-03", "c. 1494 – 1552"),
        ("1811", "", "b. 1811"),
        ("", "1872", "d. 1872"),
        ("", "", ""),
    ],
)
def test_a_lifespan_gives_what_is_known(born, died, shown):
    assert lifespan({"birth": {"western": born}, "death": {"western": died}}) == shown


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("曾國藩", "zh-Hant"),
        ("王安石", "zh-Hant"),
        ("曾国藩", "zh-Hans"),
        ("愛新覺羅・溥儀", "zh-Hant"),
        ("学問のすゝめ", "ja"),
        ("Sun Yat-sen", "und"),
    ],
)
def test_the_script_decides_the_language(text, language):
    assert language_of(text) == language


@pytest.mark.parametrize("language", ["zh_Hans", "zh_Hant"])
def test_a_chinese_month_is_in_figures_like_its_year_and_day(language):
    with force_locale(language):
        assert western_date("1811-11-26") == "1811年11月26日"
