import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.indexer.period import guesses, sound_keys

ATTESTED = 70


def points(query, name):
    """Score a name as the store does."""
    keys = sound_keys(name, 1)
    earned = (
        [max((slot[key] for key in keys & slot.keys()), default=0) for slot in guess.slots]
        for guess in guesses(query)
    )
    return max((sum(slots) for slots in earned if all(slots)), default=0)


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("Tsêng Kuo-fan", "曾國藩"),
        ("Ch‘ü, T‘ung-tsu", "瞿同祖"),
        ("Tsiang Ting-fu", "蔣廷黻"),
        ("Kiang Kang-hu", "江亢虎"),
        ("Wu, Chien-Shiung", "吳健雄"),
        ("Chao, Yuen Ren", "趙元任"),
        ("Chow, Tse-tsung", "周策縱"),
        ("Lee, Jiun-Shiang", "李俊祥"),
        ("Zau, Zung-mei", "邵成美"),
        ("Voong, Nyi-dzung", "馮義成"),
        ("Sun Yat-sen", "孫逸仙"),
        ("Ng Poon Chew", "伍盤照"),
        ("Chin Gee Hee", "陳志禧"),
        ("Louie, Gim Hong", "雷金康"),
        ("Goh Keng Swee", "吴庆瑞"),
        ("Lim Boon Keng", "林文慶"),
        ("Szeto, Mei Tong", "司徒美堂"),
        ("Ou-yang Hsiu", "歐陽修"),
        ("Au Yeung, Kit Ying", "歐陽潔英"),
        ("Chen, Chiin-yii", "陳俊玉"),
    ],
)
def test_well_attested_spellings_reach_the_mark(query, name):
    assert points(query, name) >= ATTESTED


@pytest.mark.parametrize(
    "query",
    [
        "Wong Kit Ying",
        "WONG, KIT-YING",
        "Kit-ying Wong",
        "Kit Ying Wong",
        "Wong Kitying",
        "wongkitying",
        "WongKitYing",
        "Wong. Kit - ying",
        "Wong, Mary Kit-ying",
        "Wong, Miss Kit-ying Mary",
        "Mary Wong Kit Ying",
        "Dr. Kit-ying Wong, Ph.D.",
        "Wong, Kit-ying (Mrs. T. Lee)",
        "Wong, Mary (Kit-ying)",
        "Wong, M. Kit-ying",
        "Wong, Philomena Kit-ying",
        "*Wong, Kit-ying 1943",
        "Wo ng, Kit-ying",
        "Ｗｏｎｇ， Kit‐ying",
    ],
)
def test_order_titles_and_western_names_make_no_difference(query):
    assert points(query, "黃潔英") >= ATTESTED


@pytest.mark.parametrize(
    "query",
    [
        "Cbang, Hsiao-ming",
        "Chaug, Hsiao-ming",
        "Chang, Hslao-ming",
        "Chang, Hs1ao-ming",
        "Chang, Hsia0-ming",
        "Chang, Hsiao-rning",
        "Chang, Hsiao-mi*ng",
        "Chang, Hsiaorning",
        "Chang, Hsiao-mxng",
        "Chang, Hsiao Mxng",
    ],
)
def test_a_scanning_error_stays_below_the_mark_and_above_a_partial_match(query):
    assert points(query, "張孝德") < points(query, "張孝明") < ATTESTED


@pytest.mark.parametrize(
    "query", ["Chang, Hsiao-???", "Chang, Xqzv-ming", "Chang Hsiao Wvvqk", "?????, Hsiao-ming"]
)
def test_one_syllable_may_be_unreadable(query):
    assert 0 < points(query, "張孝明") < ATTESTED


def test_a_damaged_compound_surname_is_read():
    assert points("Szet0, Mei Tong", "司徒美堂") > points("Szet0, Mei Tong", "張美堂")


@pytest.mark.parametrize(
    ("query", "name", "rival"),
    [
        ("T. V. Soong", "宋子文", "宋子良"),
        ("V. K. Wellington Koo", "顧維鈞", "顧孟餘"),
        ("Chen, K. C.", "陳國珍", "陳志光"),
        ("Chen KC", "陳國珍", "陳志光"),
        ("Chen, Kuo-C.", "陳國珍", "陳國明"),
        ("Wong, K. Ying", "黃潔英", "黃英"),
        ("Wong, James K.", "黃永光", "黃永明"),
        ("Wong, Winnie", "黃詠詩", "黃志明"),
        ("Lee, James", "李永明", "陳永明"),
    ],
)
def test_initials_and_western_names_are_partial_evidence(query, name, rival):
    assert points(query, rival) < points(query, name) < ATTESTED


def test_less_evidence_earns_less():
    queries = ["Wong, Kit-ying", "Wong, Kit Y.", "Wong, K. Y.", "Wong, Mary K.", "Wong, Robert"]
    earned = [points(query, "黃潔英") for query in queries]
    assert earned == sorted(set(earned), reverse=True)
    assert earned[-1] > 0


def test_the_rest_of_the_name_says_which_lect_a_syllable_is_in():
    # "Yan" is 燕 in Mandarin and 仁 in Cantonese.
    assert points("Lee, Hsiao-yan", "李孝燕") > points("Lee, Hsiao-yan", "李孝仁")
    assert points("Lee, Kwok-yan", "李國仁") > points("Lee, Kwok-yan", "李國燕")


def test_a_word_may_be_western_or_chinese():
    assert points("Wong, May Ying", "黃美英") >= ATTESTED
    assert points("Wong, May Ying", "黃英") >= ATTESTED


def test_a_lone_word_is_a_surname():
    assert points("Ng", "吳大猷") >= ATTESTED
    assert points("Wong", "李黃") == 0


def test_a_surname_is_not_enough_when_a_forename_is_given():
    assert points("Wong, Kit-ying", "黃大文") == 0
    assert points("Wong, Kit-ying", "李潔英") == 0


@pytest.mark.parametrize(
    "query",
    ["", " , ", "1944", "?", "曾國藩", "Wong 潔英", "Иванов", "Mary", "John Smith", "Wong " * 50],
)
def test_what_cannot_be_a_name_gives_no_guess(query):
    assert guesses(query) == []


FRAGMENTS = ["Wong", "chi", "an", "Mary", "K", "i", "Szeto", "ü", "rn", "1", "?", *" ,.-'()"]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.text(max_size=200) | st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join))
def test_guesses_are_always_small_and_well_formed(query):
    found = guesses(query)
    assert len(found) <= 6
    assert sum(len(slot) for guess in found for slot in guess.slots) <= 800
    for guess in found:
        assert 1 <= sum(max(slot.values()) for slot in guess.slots) <= 100
        for slot in guess.slots:
            assert len(set(slot.values())) <= 6
            assert all(key.startswith("@") and worth > 0 for key, worth in slot.items())
