"""Who comes first where a stranger fits the letters of a query, and not its sense."""

import pytest

from tests.service.search.people import person
from tests.support import add, names, search


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            *("蘇瑗", "袁肅", "葉封", "康曄", "孫義", "孫應時", "馮元錫", "李端方", "托活洛端方"),
            person("袁世凱", years="1859 1916"),
            person("馮玉祥", years="1882 1948", 字="煥章"),
            person("康有為", years="1858 1927"),
            person("孫文", years="1866 1925"),
            *(person("王安", place=each) for each in ("河北雄縣", "河北蔚縣", "山西太原")),
        )
        yield catalogue


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("Yuan, S. K.", "袁世凱"),
        ("S. K. Yuan", "袁世凱"),
        ("Feng, Y. H.", "馮玉祥"),
        ("Y.H. Feng", "馮玉祥"),
        ("Kang, Y. W.", "康有為"),
        ("Sun, Y. S.", "孫文"),
    ],
)
def test_two_initials_are_two_syllables_and_the_best_known_comes_first(held, query, name):
    hits = search(held, query)["hits"]
    assert (hits[0]["name"], hits[0]["match"]["near_miss"]) == (name, True)
    assert "typo" not in [hit["match"]["how"] for hit in hits]


def test_a_wife_is_not_found_by_her_husbands_initials(held):
    assert "孫文" not in names(search(held, "Mrs. Y. S. Sun"))


def test_a_slip_does_not_move_the_surname_from_before_a_comma(held):
    found = names(search(held, "Yuan, Sux"))
    assert "袁肅" in found
    assert "蘇瑗" not in found


def test_a_name_under_a_clan_comes_before_a_forename(held):
    assert names(search(held, "端方"))[:2] == ["托活洛端方", "李端方"]


def test_a_province_takes_in_its_lost_counties_and_not_their_neighbours(held):
    hits = search(held, "王安 山西")["hits"]
    fits = {hit["native_place"]["original"]: hit["facts"][0]["fit"] for hit in hits if hit["facts"]}
    assert {place for place, fit in fits.items() if fit == "agrees"} == {"河北蔚縣", "山西太原"}
