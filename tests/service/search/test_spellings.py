import pytest

from tests.support import add, names, search


@pytest.mark.parametrize(
    ("query", "heading", "matched", "how"),
    [
        ("曾國藩", "曾國藩", "曾國藩", "exact"),
        ("曾\u3000國\u200b藩", "曾國藩", "曾國藩", "exact"),
        ("曾國藩 (1811-1872)", "曾國藩", "曾國藩", "exact"),
        ("曾國藩 Zeng Guofan", "曾國藩", "曾國藩", "exact"),
        ("國藩", "曾國藩", "曾國藩", "exact"),
        ("滌生", "曾國藩", "滌生", "exact"),
        ("曾国藩", "曾國藩", "曾國藩", "folded"),
        ("曽国藩", "曾國藩", "曾國藩", "folded"),
        ("钱锺书", "錢鍾書", "錢鍾書", "folded"),
        ("蒋介石", "蔣中正", "蔣介石", "folded"),
        ("曾涤生", "曾國藩", "曾滌生", "folded"),
        ("曾□藩", "曾國藩", "曾國藩", "unknown_character"),
        ("?國藩", "曾國藩", "曾國藩", "unknown_character"),
        ("左宗", "左宗棠", "左宗棠", "part"),
        ("Chiang Kai-shek", "蔣中正", "Chiang Kai-shek", "exact"),
        ("Kai-shek Chiang", "蔣中正", "Chiang Kai-shek", "exact"),
        ("Kai-shek", "蔣中正", "Chiang Kai-shek", "part"),
        ("Jiang Zhongzheng", "蔣中正", "蔣中正", "pinyin"),
        ("Jiang Jieshi", "蔣中正", "蔣介石", "pinyin"),
        ("zeng guofan", "曾國藩", "曾國藩", "pinyin"),
        ("zengguofan", "曾國藩", "曾國藩", "pinyin"),
        ("Zēng Guófān", "曾國藩", "曾國藩", "pinyin"),
        ("Guofan Zeng", "曾國藩", "曾國藩", "pinyin"),
        ("Ceng Guofan", "曾國藩", "曾國藩", "pinyin"),
        ("guofan", "曾國藩", "曾國藩", "pinyin"),
        ("Zeng Guo?an", "曾國藩", "曾國藩", "unknown_character"),
        ("Tseng Kuo-fan", "曾國藩", "曾國藩", "wade_giles"),
        ("Kuo-fan Tseng", "曾國藩", "曾國藩", "wade_giles"),
        ("Tso Tsung-t'ang", "左宗棠", "左宗棠", "wade_giles"),
        ("Tso Tsung-tang", "左宗棠", "左宗棠", "wade_giles"),
    ],
)
def test_a_true_match_comes_first_and_says_how(demo, query, heading, matched, how):
    first = search(demo, query)["hits"][0]
    assert (first["name"], first["match"]["name"], first["match"]["how"]) == (heading, matched, how)
    assert not first["match"]["near_miss"]


@pytest.mark.parametrize(
    ("query", "heading", "how"),
    [
        ("曾國蕃", "曾國藩", "homophone"),
        ("曾藩國", "曾國藩", "swapped_characters"),
        ("曾藩", "曾國藩", "missing_character"),
        ("曾國潘", "曾國藩", "wrong_character"),
        ("左大棠", "左宗棠", "wrong_character"),
        ("曾國之藩", "曾國藩", "extra_character"),
        ("增果凡", "曾國藩", "homophone"),
        ("Chiang Kai-shak", "蔣中正", "typo"),
        ("Sun Yat-sin", "孫文", "typo"),
        ("Zeng Guofna", "曾國藩", None),
        ("Lee Hung Chang", "李鴻章", "guess"),
        ("Tsang, Kwok-fan", "曾國藩", "guess"),
    ],
)
def test_a_near_miss_finds_the_person_and_is_labelled(demo, query, heading, how):
    answer = search(demo, query)
    first = answer["hits"][0]
    assert first["name"] == heading
    assert first["match"]["near_miss"]
    assert answer["near_misses_only"]
    assert first["match"]["how"] in ([how] if how else ["typo", "guess"])


def test_a_match_names_the_type_and_form_of_an_alternate_name(demo):
    match = search(demo, "曾伯涵")["hits"][0]["match"]
    assert (match["form"], match["type"]) == ("surname_and_alternate", "字")


def test_exact_beats_folded_beats_loose_and_the_heading_beats_an_alternate(catalogue):
    def known_as(heading, alternate):
        return {"name": heading, "alternate_names": [{"type": "別名", "name": alternate}]}

    add(catalogue, "肖乾", known_as("王二", "萧乾"), "萧乾", known_as("王一", "蕭乾"), "蕭乾")
    assert names(search(catalogue, "蕭乾")) == ["蕭乾", "王一", "萧乾", "王二", "肖乾"]


def test_the_spelling_with_fewer_other_characters_comes_first(catalogue):
    add(catalogue, "劉悳", "劉德")
    assert names(search(catalogue, "刘德")) == ["劉德", "劉悳"]


def test_syllables_are_not_run_into_each_other(catalogue):
    add(catalogue, "楊安", "嚴幹")
    assert names(search(catalogue, "Yan Gan"))[0] == "嚴幹"
    assert names(search(catalogue, "Yang An"))[0] == "楊安"
    assert search(catalogue, "yangan")["total"] == 2


def test_the_order_typed_is_preferred(catalogue):
    add(catalogue, "楊禮", "李陽")
    assert names(search(catalogue, "Li Yang")) == ["李陽", "楊禮"]


@pytest.mark.parametrize("query", ["Lü Kun", "Lv Kun", "Lu Kun", "Lyu Kun", "Lü K'un"])
def test_every_way_of_typing_u_umlaut_is_read(catalogue, query):
    add(catalogue, "呂坤")
    assert names(search(catalogue, query)) == ["呂坤"]


def test_search_does_not_depend_on_the_split(catalogue):
    zi = [{"type": "字", "name": "永叔"}]
    add(catalogue, {"surname": "歐", "forename": "陽修", "alternate_names": zi})
    for query in ("歐陽永叔", "Ouyang Xiu", "Xiu Ouyang"):
        assert not search(catalogue, query)["hits"][0]["match"]["near_miss"]


def test_a_qualifier_in_brackets_is_not_the_name(catalogue):
    add(catalogue, "李氏(王凝妻)", "王凝", "李氏(張某母)")
    assert names(search(catalogue, "王凝")) == ["王凝", "李氏(王凝妻)"]
    assert search(catalogue, "李氏")["total"] == 2
    assert names(search(catalogue, "李氏（張某母）"))[0] == "李氏(張某母)"


def test_a_romanised_heading_is_found_in_either_system(catalogue):
    add(catalogue, "Shen, Congwen")
    for query in ("shen congwen", "Congwen Shen", "Shen Ts'ung-wen", "Shen Congwne"):
        assert names(search(catalogue, query)) == ["Shen, Congwen"]


@pytest.mark.parametrize(
    "query",
    [
        "*",
        "□□□",
        "...",
        "\\",
        '"',
        "name:*",
        "{}",
        "曾 OR 李",
        "\ud800",
        "\0",
        "曾" * 200,
        "a " * 100,
    ],
)
def test_query_syntax_is_only_text(demo, query):
    answer = search(demo, query)
    assert all(hit["match"]["near_miss"] for hit in answer["hits"])


@pytest.mark.parametrize("typed", ["曾國", "曾国", "zeng guof", "Tseng Kuo-f", "曾涤", "曾國蕃"])
def test_suggestions_follow_a_name_being_typed(demo, typed):
    assert "曾國藩" in names(demo.search.suggest(typed))[:3]


def test_nothing_typed_suggests_nobody(demo):
    assert demo.search.suggest(" ") == {"hits": []}


def test_a_surname_that_is_pinyin_and_dialect_finds_both(catalogue):
    add(catalogue, "陳明", "譚明")
    hits = search(catalogue, "Tan Ming")["hits"]
    assert [(hit["name"], hit["match"]["how"]) for hit in hits] == [
        ("譚明", "pinyin"),
        ("陳明", "guess"),
    ]
