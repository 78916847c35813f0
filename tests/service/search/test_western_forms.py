"""Names as Western writers give them: with titles, in older spellings and in rarer systems."""

import pytest

from tests.service.search.people import person
from tests.support import add, names, search

MAN, WOMAN = {"gender": "男"}, {"gender": "女"}


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue(RENMING_SHIPPED_NAMES="false") as catalogue:  # the rules alone
        add(
            catalogue,
            person("高適", "唐", "704 765", 字="達夫", 謚="忠") | MAN,
            person("高氏(葉適妻)", "南宋", "1160 1211", "浙江永嘉", 字="淑真") | WOMAN,
            person("高氏(趙曙妻)", "北宋", 謚="宣仁聖烈") | WOMAN,
            person("高氏(趙炅妃)", "北宋") | WOMAN,
            person("葉赫那拉氏", "清", 異名="慈禧皇太后") | WOMAN,
            person("李氏(太平公主)", "唐", 異名="太平公主") | WOMAN,
            person("李清照", "北宋", 號="易安居士") | WOMAN,
            person("李珹", "明", "1577 1588", 謚="懷", 異名="義安君") | MAN,
            person("孫文", "民國", "1866 1925", "廣東香山", 號="逸仙 中山") | MAN,
            person("蔣中正", "民國", 字="介石") | MAN,
            person("辜湯生", "清", 字="鴻銘"),
            person("蘇軾", "北宋", 號="東坡居士"),
            # Invented: one has the syllables in two names, and one has a heading as his 字.
            person("蔣文", 字="介夫 安石"),
            person("林元彬", "明", "1500 1560", "福建莆田", 字="文慶", 號="南湖"),
            *("林文慶", "嚴復", "張居正", "秦觀", "文天祥", "馮夢龍", "莊存與", "王思", "王熙"),
            *("齊桓公", "桓恭", "韓瑞生", "隋森"),
        )
        yield catalogue


@pytest.mark.parametrize(
    ("query", "heading", "how"),
    [
        ("Mr. Yen Fu", "嚴復", "wade_giles"),
        ("Miss Yen Fu", "嚴復", "wade_giles"),  # the record gives no gender
        ("Grand Secretary Zhang Juzheng", "張居正", "pinyin"),
        ("Empress Dowager Gao", "高氏(趙曙妻)", "pinyin"),
        ("Empress Kao", "高氏(趙曙妻)", "wade_giles"),
        ("Consort Gao", "高氏(趙炅妃)", "pinyin"),
        ("Madame Gao", "高氏(葉適妻)", "pinyin"),
        ("Mr. Gao", "高適", "pinyin"),
        ("Empress Dowager Cixi", "葉赫那拉氏", "pinyin"),
        ("Cixi, Empress dowager of China", "葉赫那拉氏", "pinyin"),
        ("Tz'u-hsi", "葉赫那拉氏", "wade_giles"),
        ("Princess Taiping", "李氏(太平公主)", "pinyin"),
        ("Duke Huan of Qi", "齊桓公", "pinyin"),
        ("Li Yi'an", "李清照", "pinyin"),
        ("Jhang Jyujheng", "張居正", "tongyong"),
        ("Cin Guan", "秦觀", "tongyong"),
        ("Tiansiang Wun", "文天祥", "tongyong"),
        ("Fong Menglong", "馮夢龍", "tongyong"),
        ("Jhuang Cunyu", "莊存與", "tongyong"),
        ("Jang Jyu-jeng", "張居正", "guess"),
        ("Chin Gwan", "秦觀", "guess"),
        ("Zhɑnɡ Juzhenɡ", "張居正", "pinyin"),
        ("Hon Sui Sen", "韓瑞生", "guess"),
        ("Lim Boon Keng", "林文慶", "guess"),
    ],
)
def test_a_western_form_finds_its_person_and_says_how(held, query, heading, how):
    first = search(held, query)["hits"][0]
    assert (first["name"], first["match"]["how"]) == (heading, how)


@pytest.mark.parametrize(
    ("query", "heading", "name"),
    [
        ("Sun Yat-sen", "孫文", "逸仙"),
        ("Yat-sen", "孫文", "逸仙"),
        ("Generalissimo Chiang Kai-shek", "蔣中正", "介石"),
        ("Kai-shek Chiang", "蔣中正", "介石"),
        ("Koo Hung-ming", "辜湯生", "鴻銘"),
        ("Soo Tung-po", "蘇軾", "東坡居士"),
    ],
)
def test_a_period_spelling_is_a_guess_at_another_name(held, query, heading, name):
    first = search(held, query)["hits"][0]
    match = first["match"]
    assert (first["name"], match["name"], match["how"]) == (heading, name, "guess")
    assert match["near_miss"]


@pytest.mark.parametrize(
    ("query", "heading"),
    [
        ("Empress Dowager Gao", "高適"),
        ("Lady Gao Shi", "高適"),
        ("Mrs. Koo Shih", "高適"),
        ("Madame Chiang Kai-shek", "蔣中正"),
        ("Mme Chiang Chung-cheng", "蔣中正"),
        ("Mr. Li Qingzhao", "李清照"),
        ("Sir Lee Ching-chao", "李清照"),
        ("Wang Si", "王熙"),
    ],
)
def test_whom_a_name_does_not_mean(held, query, heading):
    assert heading not in names(search(held, query))


def test_the_syllables_of_two_names_do_not_make_a_third(held):
    hits = search(held, "Chiang Kai-shek")["hits"]
    assert [hit["name"] for hit in hits if hit["match"]["form"] == "alternate"] == ["蔣中正"]


def test_a_rank_is_its_character_and_not_only_its_sound(held):
    match = next(hit for hit in search(held, "Duke Huan")["hits"] if hit["name"] == "桓恭")["match"]
    assert match["form"] == "surname"
