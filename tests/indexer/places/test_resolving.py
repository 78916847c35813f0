import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.indexer.places import counties_matching, place_by_key, province_of, resolve
from renming.indexer.places.gazetteer import gazetteer


def read(original):
    place = resolve({"original": original})
    return place and (place.key, place.precision)


@pytest.mark.parametrize(
    ("original", "key"),
    [
        ("江西撫州府金谿縣十六都", "江西/金溪縣"),
        ("直隸蘇州府吳縣", "江蘇/姑蘇區"),
        ("湖廣長沙府湘鄉縣人", "湖南/湘鄉市"),
        ("浙江山陰", "浙江/越城區"),
        ("浙江紹興山陰", "浙江/越城區"),
        ("山西山陰", "山西/山陰縣"),
        ("广东省东莞县", "廣東/東莞市"),
        ("台湾鹿港镇", "臺灣/彰化縣"),
        *((each, "臺灣/臺北府") for each in ("臺北", "臺灣臺北")),
        ("臺北市", "臺灣/臺北市"),
        ("臺灣省臺北縣", "臺灣/新北市"),
        ("湖南省通道侗族自治县", "湖南/通道侗族自治縣"),
        ("山東兗州府滕縣", "山東/滕州市"),
        ("山東東昌府濮州朝城縣", "山東/莘縣"),
        ("上海縣", "上海/黃浦區"),
        ("河南府洛陽縣", "河南/老城區"),
        ("常熟縣人", "江蘇/常熟市"),
        # The prefecture tells namesakes apart.
        ("江西吉安府永豐縣", "江西/永豐縣"),
        ("江西廣信府永豐縣", "江西/廣豐區"),
        ("順天府通州", "北京/通州區"),
        ("直隸揚州府通州", "江蘇/崇川區"),
        # The county has changed province.
        ("陝西鞏昌府隴西縣", "甘肅/隴西縣"),
        ("廣東瓊州府文昌縣", "海南/文昌市"),
        ("直隸徽州府婺源縣", "江西/婺源縣"),
        ("山東遼東廣寧左衛", "遼寧/北鎮市"),
        ("广东省文昌县（今属海南省）", "海南/文昌市"),
        # A register or a garrison.
        ("錦衣衛籍浙江餘姚縣人", "浙江/餘姚市"),
        ("順天府大興縣民籍", "北京/大興區"),
        ("浙江海寧衛", "浙江/海鹽縣"),
        ("遼東定遼左衛", "遼寧/遼陽市"),
    ],
)
def test_a_name_is_placed_where_it_is_today(original, key):
    assert resolve({"original": original}).key == key


@pytest.mark.parametrize(
    ("original", "expected"),
    [
        ("臺灣彰化縣", ("臺灣/彰化縣", "county")),
        ("福建泉州", ("福建/泉州市", "prefecture")),
        ("江西建昌府", ("江西/建昌府", "prefecture")),
        ("山東東昌府□□縣", ("山東/聊城市", "prefecture")),
        ("山東濟南府德州某某縣", ("山東/濟南市", "prefecture")),
        ("四川成都左護衛", ("四川/成都市", "prefecture")),
        ("江西永豐縣", ("江西", "province")),
        ("浙江莆田縣", ("浙江", "province")),
        ("直隸通州", ("直隸", "province")),
        ("湖廣", ("湖廣", "province")),
        ("長門國萩", ("山口縣", "province")),
        ("日本河內", ("大阪府", "province")),
    ],
)
def test_no_more_is_claimed_than_is_known(original, expected):
    assert read(original) == expected


@pytest.mark.parametrize(
    "original",
    ["山陰", "仁和縣", "河內", "武藏國", "蒙古正藍旗", "交阯太平縣", "某某府進賢縣", "[不詳]", ""],
)
def test_a_name_in_doubt_is_not_placed(original):
    assert read(original) is None


@pytest.mark.parametrize(
    ("modern", "key", "field"),
    [
        ("今湖南省双峰县", "湖南/雙峰縣", "modern"),
        ("湖北", "湖北", "modern"),
        ("湖南", "湖南/湘鄉市", "original"),
        ("待考", "湖南/湘鄉市", "original"),
    ],
)
def test_the_modern_name_wins_where_it_says_something(modern, key, field):
    place = resolve({"original": "湖南湘鄉", "modern": modern})
    assert (place.key, place.from_field) == (key, field)


def test_a_province_is_short_and_traditional_however_typed():
    typed = ["湖南省", "江苏", "台湾", "广西壮族自治区", "奉天"]
    assert [province_of({"modern": each}) for each in typed] == [
        *("湖南", "江蘇", "臺灣", "廣西", "遼寧")
    ]


def test_every_place_is_found_again_by_its_key_and_by_its_name():
    places = [entry.place for entry in gazetteer().by_key.values()]
    assert [each for each in places if place_by_key(each.key) != each] == []
    assert [each for each in places if resolve({"modern": each.name}) != each] == []
    assert place_by_key("湖南/莆田縣") is None


def test_counties_are_offered_by_present_name_former_name_or_prefecture():
    def offered(text):
        return {place.key for place in counties_matching(text)}

    assert offered("山阴") == {"山西/山陰縣", "浙江/越城區"}
    assert "湖南/雙峰縣" in offered("湖南雙") & offered("婁底")
    assert offered("") == offered("湖北雙峰") == set()


@settings(derandomize=True, deadline=None, database=None)
@given(st.text("山陰西太平安永新府州縣市衛人今□ ", max_size=12))
def test_nothing_written_after_a_province_raises_or_leaves_it(rest):
    assert province_of({"original": "浙江省" + rest}) == "浙江"
