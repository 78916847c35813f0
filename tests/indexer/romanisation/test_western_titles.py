import pytest

from renming.indexer.romanisation.look_alikes import in_latin_letters
from renming.indexer.romanisation.western_titles import TitledName, read_titles


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Mr. Yen Fu", "Yen Fu"),
        ("MR YEN FU", "YEN FU"),
        ("Dr.Sun Yat Sen.", "Sun Yat Sen."),
        ("Yen Fu, Esq.", "Yen Fu"),
        ("Wong, Mrs. Kit-ying", "Wong, Kit-ying"),
        ("Generalissimo and Madame Chiang", "Chiang"),
        ("the Young Marshal Chang Hsueh-liang", "Chang Hsueh-liang"),
        ("Lt.-Col. Tsai Ao", "Tsai Ao"),
        ("Commander-in-Chief Chu Teh", "Chu Teh"),
        ("Governor-General Yeh", "Yeh"),
        ("The Rt. Rev. Shen Tzu-kao, D.D.", "Shen Tzu-kao"),
        ("H.E. Li Hung-chang, Viceroy of Chihli", "Li Hung-chang"),
        ("H. I. M. the Empress Dowager Tz'u-hsi", "Tz'u-hsi"),
        ("Wu Lien-teh, M.A., MD, LL. D.", "Wu Lien-teh"),
        ("Hu Shih PhD", "Hu Shih"),
        ("the Kangxi Emperor", "Kangxi"),
        ("Chan Master Huineng", "Huineng"),
        ("Gen Tseng Kuo-fan", "Tseng Kuo-fan"),
        ("Hon. Ho Kai", "Ho Kai"),
        ("Kong, Lingyi, Duke", "Kong, Lingyi"),
        ("Dr. H. H. Kung", "H. H. Kung"),
        ("Mr. King", "King"),
        ("Mrs. King Pao-shan", "King Pao-shan"),
        ("Dr. Hon Sui Sen", "Hon Sui Sen"),
        ("Lau, Dr. Sen", "Lau, Sen"),
        ("Sun Yat Sen Esq.", "Sun Yat Sen"),
        ("Maj Gen Tso Tsung-t'ang", "Tso Tsung-t'ang"),
        ("Major-Gen Tsai Ao", "Tsai Ao"),
        ("the Hon Ho Kai", "Ho Kai"),
        ("King Wen of Zhou", "Wen"),
    ],
)
def test_titles_come_off(text, name):
    assert read_titles(text).name == name


@pytest.mark.parametrize(
    "text",
    [
        *("Hon Sui Sen", "King Pao-shan", "King, Gen", "Wong King", "Tan King-sen", "Wang Duke"),
        *("H. H. Kung", "Chen, M. A.", "Wong, Mary M. S.", "Ying Jeou, MA", "He Zhi Zhang"),
        *(
            "Chen, ST",
            "Young Chan",
            "Sirui Wang",
            "Wang Drung",
            "General",
            "Empress Dowager",
            "The",
        ),
    ],
)
def test_syllables_initials_and_a_lone_title_stay(text):
    assert read_titles(text) == TitledName(text)


@pytest.mark.parametrize(
    ("copied", "meant"),
    [
        ("Zhɑnɡ", "Zhang"),
        ("W\u0430\u0301ng \u0410nshi", "Wáng Anshi"),
        ("Ｓｕ Ｓｈｉ", "Su Shi"),
        ("Su Shi (Су Ши)", "Su Shi (Су Ши)"),
    ],
)
def test_only_look_alikes_among_latin_letters_become_latin(copied, meant):
    assert in_latin_letters(copied) == meant
