import re
import tomllib

import pytest

from renming.service.codes.tables import CodeTables
from renming.service.matching import weights
from renming.service.matching.judge import compare
from renming.service.matching.places import compare_homes, place_of
from renming.service.matching.profile import Profile
from renming.service.records import rules

TABLES = CodeTables.defaults().adding("dynasty", "未詳")


def person(name, dynasty=None, born=None, place=None, cbdb=None, more=None, **alternates):
    record = {
        "name": name,
        "dynasty": dynasty,
        "birth": {"western": born},
        "native_place": {"original": place},
        "identifiers": [{"scheme": "cbdb", "value": cbdb}] if cbdb else None,
        "alternate_names": [{"type": kind, "name": each} for kind, each in alternates.items()],
    }
    return Profile(rules.load(record | (more or {})))


def weighed(ours, theirs, **bearers):
    return compare(ours, theirs, bearers, TABLES).as_candidate(1)


def both_ways(one, other):
    return [each and each.verdict for each in (weighed(one, other), weighed(other, one))]


WRITER = {"specialties": ["古文"]}  # tells two records apart, and is no evidence

SAME = {
    "sent twice": (person("王氏"), person("王氏", place="[不詳]", more={"sources": ["d"]})),
    "one identifier": (person("魯迅", cbdb=1), person("周樹人", cbdb=1)),
    "pen name": (person("魯迅", "民國", 1881), person("周樹人", "中華民國", 1881, 筆名="魯迅")),
    "surname and 號": (person("蘇東坡", born=1037), person("蘇軾", born=1037, 號="東坡")),
    "loose": (person("肖楚女", born=1893), person("蕭楚女", born=1893)),
    "changed surname": (
        person("徐容", "明", 1436, 字="式齋"),
        person("陸容", "明", 1436, 號="式齋"),
    ),
    "miswritten 字": (person("李攀龍", 字="于麟"), person("李攀龍", 字="于鱗")),
    "half-lost 字": (person("柯挺", 字="以□"), person("柯挺", 字="以拔")),
    "official age": (person("柯挺", born=1548, 字="以拔"), person("柯挺", born=1537, 字="以拔")),
    "filed under the next dynasty": (person("錢謙益", "明", 1582), person("錢謙益", "清", 1582)),
    "a 字 that ends like a title": (person("林霽", "明", 字="子公"), person("林霽", 字="子公")),
    "a monk": (person("定演", born=1237), person("釋定演", born=1237)),
    "a monk with his dynasty": (person("(唐)慧能", born=638), person("釋慧能", born=638)),
    "two dynasties in brackets": (person("(明)王夫之", born=1619), person("(清)王夫之", born=1619)),
    "two titles of a monk": (person("僧一行", born=683), person("釋一行", born=683)),
    "without the clan": (person("成明", "清", 1750), person("葉赫納喇成明", "清", 1750)),
    "clan in brackets": (person("(葉赫納喇)成明", born=1750), person("葉赫納喇成明", born=1750)),
    "two transcriptions": (person("(瓜勒佳)榮祿", born=1836), person("瓜爾佳榮祿", born=1836)),
    "a padded identifier": (person("王安石", cbdb="0001762"), person("王安石", "宋", cbdb=1762)),
    "born before a year": (
        person("施世綸", born="../1750", 字="文賢"),
        person("施世綸", 字="文賢", more={"death": {"western": "1722"}}),
    ),
    "a centenarian": (
        person("張學良", born=1901, 字="漢卿"),
        person("張學良", 字="漢卿", more={"death": {"western": "2004"}}),
    ),
    "misfiled by a dynasty or two": (
        person("王偉", "明", 字="立夫"),
        person("王偉", "宋", 字="立夫"),
    ),
}
NOT_LIKELY = {
    "like forenames and one 字": (
        person("李士實", "明", 字="若虛"),
        person("李萬實", "明", 字="若虛"),
    ),
    "folded key alone": (person("于謙"), person("於謙")),
    "name and dynasty": (person("曾國藩", "清"), person("曾國藩", "清", 1811)),
    "common name": (person("王偉", "清", place="湖南湘鄉"), person("王偉", "清", 1800, "湖南湘鄉")),
    "forename and its usual 字": (person("李錦", "明", 字="尚絅"), person("黃錦", "明", 字="尚絅")),
    "no forename": (person("王氏", "清", 1800), person("王氏", "清", 1800, more=WRITER)),
    "某": (person("張某", "唐", 700), person("張某", "唐", 700, more=WRITER)),
    "lost character": (person("李□", "唐", 700), person("李□", "唐", 700, more=WRITER)),
    "lost 字": (person("柯挺", 字="□□"), person("柯挺", "明", 字="□□")),
    "shared 謚": (person("范仲淹", "宋", 謚="文正"), person("范仲淹", "宋", 989, 謚="文正")),
    "twins": (person("曾國荃", "清", 1811, "湖南湘鄉"), person("曾國藩", "清", 1811, "湖南湘鄉")),
    "two identifiers": (
        person("曾國藩", born=1811, cbdb=1, 字="伯涵"),
        person("曾國藩", born=1811, cbdb=2, 字="伯涵"),
    ),
    "centuries apart": (
        person("曾國藩", born=1511, 字="伯涵"),
        person("曾國藩", born=1811, 字="伯涵"),
    ),
    "vague date": (person("曾國藩", born="18XX"), person("曾國藩", born=1811)),
    "two clans": (person("富察成明", "清", 1750), person("(瓜爾佳)成明", "清", 1750)),
    "a monk and a Manchu": (person("釋成明", born=1750), person("富察成明", born=1750)),
    "born after a death": (
        person("施世綸", born="1750/..", 字="文賢"),
        person("施世綸", 字="文賢", more={"death": {"western": "1722"}}),
    ),
    "two wives": (person("李氏(王凝妻)", "唐"), person("李氏(趙某妻)", "唐")),
}


@pytest.mark.parametrize("case", SAME)
def test_one_person_is_likely_whichever_record_came_first(case):
    assert both_ways(*SAME[case]) == ["likely", "likely"]


@pytest.mark.parametrize("case", NOT_LIKELY)
def test_too_little_is_not_likely(case):
    assert "likely" not in both_ways(*NOT_LIKELY[case])


def test_brothers_and_spouses_are_not_even_listed():
    home = {"dynasty": "清", "place": "湖南湘鄉"}
    assert weighed(person("曾國荃", **home), person("曾國藩", **home)) is None
    assert weighed(person("李氏(王凝妻)", "唐"), person("王凝", "唐")) is None


def test_a_shared_relative_adds_nothing():
    father = {"relations": [{"name": "曾麟書", "relation": "父"}]}
    ours, theirs = person("曾國藩", more=father), person("曾國藩", "清", more=father)
    assert weighed(ours, theirs).bits == weighed(person("曾國藩"), theirs).bits


def test_a_rare_name_counts_for_more():
    def bits(name, zi, **bearers):
        return weighed(person(name, 字=zi), person(name, "清", 字=zi), **bearers).bits

    assert (
        bits("柯挺之", "以拔") > bits("柯挺", "以拔") > bits("王挺", "以拔") > bits("王氏", "以拔")
    )
    assert bits("柯挺", "以拔") > bits("柯挺", "以拔", 柯挺=9)
    assert bits("柯挺", "以拔") > bits("柯挺", "以拔", 以拔=40)
    assert bits("柯挺", "以拔") > bits("柯挺", "子文")


@pytest.mark.parametrize(
    ("ours", "theirs", "sign"),
    [
        ({"dynasty": "明"}, "明-清", 1),
        ({"dynasty": "民國"}, "中華民國", 1),
        ({"dynasty": "未詳"}, "未詳", 0),
        ({"dynasty": "[不詳]"}, "明", 0),
        ({"dynasty": "明"}, "清", -1),
        ({"born": 1613}, "清", 0),
        ({"born": 1613}, "唐", -1),
    ],
)
def test_dynasties_are_compared_by_their_years(ours, theirs, sign):
    other = person("顧炎武", theirs, more=WRITER)
    change = weighed(person("顧炎武", **ours), other).bits - weighed(person("顧炎武"), other).bits
    assert (change > 0) - (change < 0) == sign


@pytest.mark.parametrize(
    ("ours", "theirs", "weight"),
    [
        ("湖南湘鄉", "湖南省湘乡县", "SAME_COUNTY"),
        ("湖廣長沙府湘鄉縣", "湖南湘鄉", "SAME_COUNTY"),
        ("直隸蘇州府吳縣", "江蘇吳縣", "SAME_COUNTY"),
        ("江蘇蘇州", "蘇州府", "SAME_COUNTY"),
        ("河南江北等處行中書省-廬州路-合肥縣", "合肥", "SAME_COUNTY"),
        ("福建閩縣；本籍：福建連城縣", "連城", "SAME_COUNTY"),
        ("江蘇揚州府儀真縣", "儀徵", "SAME_SEAT"),
        ("山陰", "浙江紹興", "SAME_SEAT"),
        ("直隸完縣", "河北順平縣", "SAME_SEAT"),
        ("江西南昌府義寧州", "南昌府", "SAME_PREFECTURE"),
        ("湖北江陵縣", "湖北公安縣", "NEXT_COUNTY"),
        ("湖南", "湖南湘鄉", "SAME_PROVINCE"),
        ("浙江", "山陰", "SAME_PROVINCE"),
        ("湖南長沙府湘陰縣", "湖南長沙府湘鄉縣", "OTHER_COUNTY"),
        ("浙江山陰", "山西山陰", "OTHER_PROVINCE"),
        ("滿洲鑲黃旗", "厢黄旗满洲", "SAME_BANNER"),
        ("福建晉江;漢軍鑲黃旗", "漢軍鑲黃旗", "SAME_BANNER"),
        ("福建晉江;漢軍鑲黃旗", "晉江", "SAME_COUNTY"),
        ("滿洲", "滿洲正白旗", "BOTH_BANNERMEN"),
        ("滿洲正白旗", "滿洲鑲白旗", "OTHER_BANNER"),
        ("滿洲正白旗", "浙江山陰", "BANNER_AND_COUNTY"),
    ],
)
def test_native_places_are_compared_under_old_and_new_names(ours, theirs, weight):
    a, b = ([place_of({"original": each})] for each in (ours, theirs))
    found = [each.bits for each in (*compare_homes(a, b), *compare_homes(b, a))]
    assert found == [getattr(weights, weight)] * 2


def test_an_unknown_native_place_says_nothing():
    assert compare_homes(*[[place_of({"original": "[不詳]"})]] * 2) == []


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [((1153, 1217), (1159, 1223)), ((None, 1217), (None, 1223)), ((1153, None), (1165, None))],
)
def test_dates_that_sources_dispute_beat_none(ours, theirs):
    def chen(born, died):
        return person("陳淳", "宋", born, more={"death": {"western": died}})

    assert weighed(chen(*ours), chen(*theirs)).bits > weighed(chen(*ours), chen(None, None)).bits


def test_another_name_that_many_bear_is_not_likely_for_the_county_alone():
    pair = person("蔣介石", place="浙江奉化"), person("蔣中正", place="浙江奉化", 字="介石")
    assert [weighed(*pair, 蒋介石=n).verdict for n in (1, 9)] == ["likely", "possible"]


def test_a_customary_name_weighs_the_same_with_no_look_up_and_from_either_side():
    custom, held = person("曾文正公"), person("曾國藩", 謚="文正")
    for found in (weighed(custom, held), weighed(held, custom)):
        assert found.bits == weights.CUSTOMARY_NAME
        assert found.reasons_for == ("曾文正公 may mean 曾國藩.",)


def test_the_weights_in_the_file_are_those_that_matching_reads():
    sources = (each.read_text("utf-8") for each in weights.FILE.parent.glob("*.py"))
    read = {name for text in sources for name in re.findall(r"weights\.([A-Z_]+)", text)}
    assert read == set(tomllib.loads(weights.FILE.read_text("utf-8")))


def test_two_women_are_likelier_one_than_two_men():
    def bits(gender):
        ours = person("王端淑", more={"gender": gender})
        return weighed(ours, person("王端淑", "清", more={"gender": gender})).bits

    assert bits("女") > bits("男")


def test_a_year_is_written_plainly_and_agrees_with_a_day_in_it():
    found = weighed(person("王勃", born="0650"), person("王勃", born="0650-03-05"))
    assert "Both were born in 650." in found.reasons_for


def test_reasons_are_given_on_both_sides():
    found = weighed(person("陳誠", "明", 1365, 字="子魯"), person("陳誠", "明", 1398, 字="辭修"))
    assert found.reasons_for == ("The name is the same.", "Both belong to the 明 period.")
    assert found.reasons_against == (
        "The births differ: 1365 and 1398.",
        "The courtesy names differ: 子魯 and 辭修.",
    )


def test_two_states_of_one_time_are_not_called_one():
    found = weighed(person("李豐", "三國魏"), person("李豐", "三國蜀"))
    assert "三國魏 and 三國蜀 overlap in time." in found.reasons_for


def test_a_point_tells_two_counties_of_one_name_apart():
    def bits(other):
        ours = place_of({"original": "山陰", "point": "30.00,120.58"})
        return [each.bits for each in compare_homes([ours], [place_of(other)])]

    assert bits({"original": "浙江山陰"}) == bits({"original": "山陰"}) == [weights.SAME_COUNTY]
    assert bits({"original": "山陰", "point": "39.52,112.82"}) == [weights.OTHER_PROVINCE]
    assert bits({"original": "山西山陰"}) == [weights.OTHER_PROVINCE]
