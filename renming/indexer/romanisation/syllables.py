"""The syllables of Mandarin, in toneless pinyin (ü written v), and the ways to type them."""

from collections import defaultdict
from functools import cache
from typing import Literal, NamedTuple

# Each final as it is pronounced, whatever pinyin's spelling rules make of it.
_BY_FINAL = {
    "ih": "zhi chi shi ri zi ci si",
    "a": "a ba pa ma fa da ta na la ga ka ha zha cha sha za ca sa",
    "e": "e me de te ne le ge ke he zhe che she re ze ce se",
    "ai": "ai bai pai mai dai tai nai lai gai kai hai zhai chai shai zai cai sai",
    "ei": "ei bei pei mei fei dei tei nei lei gei kei hei zhei shei zei",
    "ao": "ao bao pao mao dao tao nao lao gao kao hao zhao chao shao rao zao cao sao",
    "ou": "ou pou mou fou dou tou nou lou gou kou hou zhou chou shou rou zou cou sou",
    "an": "an ban pan man fan dan tan nan lan gan kan han zhan chan shan ran zan can san",
    "en": "en ben pen men fen den nen gen ken hen zhen chen shen ren zen cen sen",
    "ang": "ang bang pang mang fang dang tang nang lang gang kang hang zhang chang shang rang"
    " zang cang sang",
    "eng": "eng beng peng meng feng deng teng neng leng geng keng heng zheng cheng sheng reng"
    " zeng ceng seng",
    "ong": "dong tong nong long gong kong hong zhong chong rong zong cong song",
    "er": "er",
    "i": "yi bi pi mi di ti ni li ji qi xi",
    "ia": "ya dia lia jia qia xia",
    "io": "yo",
    "ie": "ye bie pie mie die tie nie lie jie qie xie",
    "iao": "yao biao piao miao diao tiao niao liao jiao qiao xiao",
    "iu": "you miu diu niu liu jiu qiu xiu",
    "ian": "yan bian pian mian dian tian nian lian jian qian xian",
    "in": "yin bin pin min nin lin jin qin xin",
    "iang": "yang niang liang jiang qiang xiang",
    "ing": "ying bing ping ming ding ting ning ling jing qing xing",
    "iong": "yong jiong qiong xiong",
    "u": "wu bu pu mu fu du tu nu lu gu ku hu zhu chu shu ru zu cu su",
    "ua": "wa gua kua hua zhua chua shua",
    "uo": "wo o bo po mo fo lo duo tuo nuo luo guo kuo huo zhuo chuo shuo ruo zuo cuo suo",
    "uai": "wai guai kuai huai zhuai chuai shuai",
    "ui": "wei dui tui gui kui hui zhui chui shui rui zui cui sui",
    "uan": "wan duan tuan nuan luan guan kuan huan zhuan chuan shuan ruan zuan cuan suan",
    "un": "wen dun tun nun lun gun kun hun zhun chun shun run zun cun sun",
    "uang": "wang guang kuang huang zhuang chuang shuang",
    "ueng": "weng",
    "ü": "yu nv lv ju qu xu",
    "üe": "yue nve lve jue que xue",
    "üan": "yuan juan quan xuan",
    "ün": "yun jun qun xun",
}
_FINALS = {syllable: final for final, row in _BY_FINAL.items() for syllable in row.split()}

SYLLABLES = frozenset(_FINALS)

_WADE_GILES_INITIALS = {
    "zh": "ch", "ch": "ch'", "sh": "sh", "b": "p", "p": "p'", "d": "t", "t": "t'", "g": "k",
    "k": "k'", "j": "ch", "q": "ch'", "x": "hs", "r": "j", "z": "ts", "c": "ts'",
}  # fmt: skip
_WADE_GILES_FINALS = {
    "ong": "ung", "iong": "iung", "ian": "ien", "ie": "ieh", "üe": "üeh", "uo": "o",
}  # fmt: skip
_WADE_GILES_EXCEPTIONS = {
    "zi": "tzu", "ci": "tz'u", "si": "ssu", "er": "erh", "e": "o", "ge": "ko", "ke": "k'o",
    "he": "ho", "guo": "kuo", "kuo": "k'uo", "huo": "huo", "shuo": "shuo", "gui": "kuei",
    "kui": "k'uei", "yi": "i", "ye": "yeh", "you": "yu", "yan": "yen", "yong": "yung",
    "yu": "yü", "yue": "yüeh", "yuan": "yüan", "yun": "yün",
}  # fmt: skip

# The system of the École française d'Extrême-Orient. A space parts spellings that are both in use:
# it keeps the old difference between ki and tsi, which pinyin's ji has lost.
_EFEO_INITIALS = _WADE_GILES_INITIALS | {
    "zh": "tch", "ch": "tch'", "sh": "ch", "j": "k ts", "q": "k' ts'", "x": "h s",
}  # fmt: skip
_EFEO_FINALS = {
    "ih": "e", "e": "o e", "ou": "eou", "ong": "ong oung", "ie": "ie iai", "iu": "ieou",
    "ian": "ien", "iong": "iong ioung", "u": "ou", "ua": "oua", "uo": "o ouo", "uai": "ouai",
    "ui": "ouei oei", "uan": "ouan oan", "un": "ouen oen", "uang": "ouang oang", "ü": "iu",
    "üe": "iue io", "üan": "iuan iuen", "ün": "iun",
}  # fmt: skip
_EFEO_EXCEPTIONS = {
    "zi": "tseu", "ci": "ts'eu", "si": "sseu seu sse", "er": "eul", "e": "ngo o", "ai": "ngai ai",
    "an": "ngan an", "ang": "ngang ang", "ao": "ngao ao", "en": "ngen en", "ou": "ngeou eou",
    "yi": "yi i", "you": "yeou", "yan": "yen", "yue": "yue yo", "wu": "wou ou",
    "feng": "fong feng", "meng": "mong meng", "peng": "p'eng p'ong", "weng": "wong weng",
}  # fmt: skip

System = Literal["pinyin", "wade-giles", "efeo", "tongyong", "yale", "mps2"]


class _Respelling(NamedTuple):
    """Where a system differs from pinyin. A space parts spellings that are both in use."""

    initials: dict[str, str]
    finals: dict[str, str]
    exceptions: dict[str, str]


_RESPELLINGS: dict[System, _Respelling] = {
    "efeo": _Respelling(_EFEO_INITIALS, _EFEO_FINALS, _EFEO_EXCEPTIONS),
    # Taiwan's, from 2002 to 2008.
    "tongyong": _Respelling(
        {"zh": "jh", "q": "c", "x": "s"},
        {"iu": "iou iu", "ui": "uei ui", "iong": "yong", "ü": "yu", "üe": "yue", "üan": "yuan",
         "ün": "yun", "uo": "uo o"},
        {"feng": "fong", "weng": "wong", "wen": "wun"},
    ),
    "yale": _Respelling(
        {"zh": "j", "q": "ch", "x": "sy", "z": "dz", "c": "ts"},
        {"ih": "r", "ao": "au", "ong": "ung", "ia": "ya", "ie": "ye", "iao": "yau", "iu": "you",
         "ian": "yan", "iang": "yang", "iong": "yung", "ua": "wa", "uo": "wo",
         "uai": "wai", "ui": "wei", "uan": "wan", "un": "wun", "uang": "wang", "ü": "yu",
         "üe": "ywe", "üan": "ywan", "ün": "yun"},
        {"ri": "r", "zi": "dz", "ci": "tsz", "si": "sz", "ao": "au", "yao": "yau", "yong": "yung",
         "yue": "ywe", "yuan": "ywan"},
    ),
    # Taiwan's second Mandarin Phonetic Symbols, from 1986 to 2002.
    "mps2": _Respelling(
        {"zh": "j", "q": "ch", "x": "sh", "z": "tz", "c": "ts"},
        {"ih": "r", "ao": "au", "ong": "ung", "iao": "iau", "iu": "iou", "iong": "iung",
         "uo": "uo o", "ui": "uei", "un": "uen", "ü": "iu", "üe": "iue", "üan": "iuan",
         "ün": "iun"},
        {"ri": "r", "zi": "tz", "ci": "tsz", "si": "sz", "ao": "au", "yao": "yau", "yong": "yung"},
    ),
}  # fmt: skip

# Interjections and colloquial readings, which are next to never part of a name.
_UNLIKELY = {
    "o", "lo", "yo", "ei", "eng", "me", "ne", "dei", "tei", "gei", "kei", "zhei", "shei", "den",
    "dia", "lia", "chua", "nou", "nun",
}  # fmt: skip
# What Wade, Giles and the dictionaries after them write beside the usual form.
_WADE_GILES_ALTERNATIVES = {
    "yi": "yi", "e": "e", "ge": "ke", "ke": "k'e", "he": "he", "si": "szu sze",
    "zi": "tze", "ci": "tz'e", "ya": "yai", "yue": "yo", "jue": "chio chüo", "que": "ch'io ch'üo",
    "xue": "hsio hsüo", "lve": "lio lüo", "nve": "nio nüo", "lun": "lün", "luan": "lüan",
    "shuo": "sho", "gui": "kui", "kui": "k'ui", "le": "lo", "mo": "me", "bo": "pe", "po": "p'e",
}  # fmt: skip


def wade_giles(syllable: str) -> str:
    """A pinyin syllable in Wade-Giles as libraries wrote it: with ü and ', without ê and ŭ."""
    if syllable not in SYLLABLES:
        raise ValueError(f"{syllable!r} is not a pinyin syllable")
    if syllable in _WADE_GILES_EXCEPTIONS:
        return _WADE_GILES_EXCEPTIONS[syllable]
    if syllable[0] in "aeowy":
        return syllable
    initial, final = _initial(syllable), _FINALS[syllable]
    return _WADE_GILES_INITIALS.get(initial, initial) + _WADE_GILES_FINALS.get(final, final)


def _respelled(syllable: str, system: _Respelling) -> list[str]:
    if syllable in system.exceptions or syllable[0] in "aeowy":
        return system.exceptions.get(syllable, syllable).split()
    initial, final = _initial(syllable), _FINALS[syllable]
    initials, finals = system.initials.get(initial, initial), system.finals.get(final, final)
    joined = (first + rest for first in initials.split() for rest in finals.split())
    return [each.replace("yy", "y") for each in joined]  # Yale's sy and yau are syau


def _initial(syllable: str) -> str:
    return syllable[:2] if syllable[1] == "h" else syllable[0]


def rhymes(syllable: str) -> frozenset[str]:
    """The syllables with the same final, itself among them; none for what is no syllable."""
    return _sharing(_FINALS[syllable]) if syllable in SYLLABLES else frozenset()


@cache
def _sharing(final: str) -> frozenset[str]:
    return frozenset(_BY_FINAL[final].split())


class SyllableReading(NamedTuple):
    """One syllable that a run of letters may stand for."""

    syllable: str
    unusual: bool = False
    lost_apostrophe: bool = False
    lost_umlaut: bool = False


@cache
def spellings(system: System) -> dict[str, list[SyllableReading]]:
    """The readings of each run of lower-case letters, ü and '."""
    table: dict[str, list[SyllableReading]] = defaultdict(list)
    for syllable in sorted(SYLLABLES):
        for spelling, alternative in _forms(syllable, system).items():
            bare = spelling.replace("'", "")
            for typed in {spelling, bare, spelling.replace("ü", "u"), bare.replace("ü", "u")}:
                if all(known.syllable != syllable for known in table[typed]):
                    reading = SyllableReading(
                        syllable,
                        unusual=alternative or syllable in _UNLIKELY,
                        lost_apostrophe="'" in spelling and "'" not in typed,
                        lost_umlaut="ü" in spelling and "ü" not in typed,
                    )
                    table[typed].append(reading)
    return dict(table)


def _forms(syllable: str, system: System) -> dict[str, bool]:
    """The syllable's full spellings, the usual first, and whether each is a lesser one."""
    if system in _RESPELLINGS:
        return dict.fromkeys(_respelled(syllable, _RESPELLINGS[system]), False)
    if system == "wade-giles":
        alternatives = _WADE_GILES_ALTERNATIVES.get(syllable, "").split()
        usual = wade_giles(syllable)
        return {usual: False} | {form: True for form in alternatives if form != usual}
    if "v" in syllable:  # Passports write ü as yu.
        return {syllable.replace("v", vowel): False for vowel in ("ü", "yu")}
    if syllable[:2] in ("ju", "qu", "xu", "yu"):  # The umlaut that pinyin leaves off.
        return {syllable: False, syllable.replace("u", "ü"): False}
    return {syllable: False}
