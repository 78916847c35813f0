import pytest

from renming.service.errors import InvalidError
from tests.support import add, names, search


def person(name, dynasty, place, born, sources=(), **more):
    return {
        "name": name,
        "dynasty": dynasty,
        "native_place": {"original": place},
        "birth": {"western": born},
        "sources": list(sources),
        **more,
    }


@pytest.fixture(scope="module")
def people(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("王文治", "清", "江蘇丹徒", "1730", "d", works=[{"title": "夢樓詩集"}]),
            person("王文治", "明", "浙江餘姚", "15XX", "1d"),
            person("王文治", "民國", "浙江省紹興縣", "1890~"),
            person("王文韶", "清", "浙江仁和", "1830", positions=[{"title": "直隸總督"}]),
            person("李鴻章", "清", "安徽合肥", "1823-02-15", death={"western": "1901"}),
        )
        yield catalogue


def counts(answer, facet):
    return {entry["value"]: entry["count"] for entry in answer["facets"][facet]}


def test_near_misses_follow_the_true_matches_and_are_not_counted(people):
    answer = search(people, "王文治")
    assert [hit["match"]["near_miss"] for hit in answer["hits"]] == [False, False, False, True]
    assert answer["total"] == 3
    assert counts(answer, "dynasty") == {"明": 1, "清": 1, "民國": 1}
    assert not answer["near_misses_only"]


def test_near_misses_get_no_page_of_their_own(people):
    assert search(people, "王文治", size=3)["next_cursor"] is None
    assert search(people, "王文治", size=3, page=2)["hits"] == []


def test_a_facet_that_leaves_no_true_match_does_not_call_up_near_misses(people):
    answer = search(people, "王文治", dynasty=["清"], place=["浙江"])
    assert (answer["total"], answer["hits"]) == (0, [])


def test_a_facet_is_narrowed_by_every_choice_but_its_own(people):
    answer = search(people, dynasty=["清", "明"], place=["浙江"])
    assert answer["total"] == 2
    assert counts(answer, "dynasty") == {"明": 1, "清": 1, "民國": 1}
    assert counts(answer, "place") == {"浙江": 2, "江蘇": 1, "安徽": 1}
    assert counts(answer, "source") == {"1": 1, "d": 1}


def test_a_chosen_value_is_listed_even_with_nobody_under_it(people):
    assert counts(search(people, dynasty=["唐"]), "dynasty")["唐"] == 0


@pytest.mark.parametrize(
    ("parameters", "total"),
    [
        ({"dynasty": ["民国"]}, 1),
        ({"place": ["江苏省"]}, 1),
        ({"source": ["民國人物大辭典"]}, 2),
        ({"native_place": "绍兴"}, 1),
        ({"position": "直隶总督"}, 1),
        ({"position": "總直"}, 0),
        ({"work": "梦楼"}, 1),
        ({"born_from": 1823, "born_to": 1830}, 2),
        ({"born_from": 1550, "born_to": 1560}, 1),
        ({"died_to": 1901}, 1),
        ({"q": "王文治", "born_from": 1700}, 2),
        ({"dynasty": [""], "born_from": "", "work": " "}, 5),
    ],
)
def test_limits_fold_scripts_and_need_no_name(people, parameters, total):
    assert search(people, **parameters)["total"] == total


@pytest.mark.parametrize(
    ("parameters", "field"),
    [
        ({"q": "王" * 201}, "q"),
        ({"size": 1001}, "size"),
        ({"page": 0}, "page"),
        ({"page": 1001, "size": 10}, "page"),
        ({"cursor": "nonsense"}, "cursor"),
        ({"cursor": "WzAsTmFOLDAsMV0"}, "cursor"),
        ({"born_from": "康熙"}, "born_from"),
        ({"born_from": 1900, "born_to": 1800}, "born_to"),
    ],
)
def test_a_bad_parameter_is_named(people, parameters, field):
    with pytest.raises(InvalidError) as refused:
        search(people, **parameters)
    assert list(refused.value.fields) == [field]


def test_the_cursor_pages_past_ten_thousand(catalogue):
    add(catalogue, *["王一"] * 10_050, "李二")
    seen, cursor = [], ""
    while cursor is not None:
        answer = search(catalogue, "王一", size=1000, cursor=cursor)
        seen += [hit["id"] for hit in answer["hits"]]
        cursor = answer["next_cursor"]
    assert answer["total"] == 10_050
    assert seen == list(range(1, 10_051))


def test_among_namesakes_the_fuller_record_comes_first(catalogue):
    add(catalogue, "王一", {"name": "王一", "works": [{"title": "文集"}]})
    assert [hit["id"] for hit in search(catalogue, "王一")["hits"]] == [2, 1]
    assert names(search(catalogue)) == ["王一", "王一"]
