"""The words that stand around a name, and what is left of it without them.

The lists are model-written. One script is enough, since they are compared folded.
"""

import re
from collections.abc import Iterator
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from renming.indexer.characters import fold, is_han
from renming.indexer.written import ROLES

_RELIGIOUS = """
    大禪師 大法師 大和尚 禪師 法師 大師 國師 律師 尊者 和尚 上人 長老 闍黎 闍梨 三藏 菩薩"""
_REVERENT = f"{_RELIGIOUS} 公 先生 夫子"
# How someone is addressed. A forename hardly ever ends in one of these.
_HONORIFICS = f"""{_REVERENT} 老先生 居士 山人 老人 道人 真人 處士 徵君 女士 女史 太夫人 夫人
    小姐 大人 同志 教授 博士 老師 皇帝 大帝"""
# What else a 號 or a studio name ends in.
_STYLES = """
    主人 散人 野人 漁人 學人 詞人 山樵 山民 山長 逸民 遺民 老民 老農 野老 老翁 老衲 逸士 隱士
    道士 隱者 道者 行者 頭陀 庵主 外史 內史 仙史 散吏 布衣 漁隱 漁父 漁翁 釣叟 釣徒 山房 草堂
    書屋 山館 精舍 子 翁 叟 生 君 堂 齋 軒 樓 閣 亭 園 館 室 庵 廬 居"""
# These end forenames too, and so are taken off only when nobody bears the whole.
_DOUBTFUL = "氏 子 君 翁 師 帝 王 侯"
# Posts by which a holder is called, and words that end the titles of others.
_POSTS = """
    丞相 宰相 相國 相公 中堂 閣老 太師 太傅 太保 少師 少傅 少保 宮保 太尉 司徒 司空 司馬 僕射
    尚書 侍郎 郎中 員外 員外郎 主事 吏部 戶部 禮部 兵部 刑部 工部 水部 祠部 考功 左丞 右丞 中丞
    中書 舍人 給事 給事中 常侍 侍中 侍御 御史 諫議 司諫 拾遺 補闕 大學士 學士 翰林 承旨 待制
    侍讀 侍講 編修 檢討 太史 左史 右史 內翰 正字 校書 秘書 秘監 少監 少卿 太常 光祿 祭酒 司業
    詹事 賓客 庶子 洗馬 樞密 參政 平章 大夫 總督 巡撫 制軍 提督 總兵 布政使 按察使 節度使 觀察使
    觀察 方伯 刺史 太守 知府 知州 知縣 縣令 縣丞 縣尉 明府 通判 別駕 長史 參軍 主簿 記室 教諭
    訓導 將軍 都督 都統 校尉 步兵 元帥 大臣 總統 總理 主席 總裁 總長 部長 院長 校長 省長 縣長
    市長 局長 委員長 委員 司令 大使 公使"""
# The next lists are read in forms of address only, so no key depends on them.
# What letters and telegrams call the holder of a post.
_POSTS_IN_ADDRESS = """
    閣學 閣部 相 元輔 首輔 少宰 太宰 冢宰 冡宰 宗伯 司寇 司農 司成 中允 宮詹 宮諭 宮允 宮贊 宮端
    諭德 贊善 修撰 殿撰 庶常 吉士 館丈 掌科 都諫 給諫 黃門 銀臺 納言 通政 廷尉 廷評 評事 大理
    太僕 冏卿 鴻臚 尚寶 符卿 京兆 京卿 府尹 府丞 大行 行人 中翰 中舍 銓部 選部 文選 驗封 稽勳
    儀部 儀制 膳部 主客 民部 計部 度支 駕部 職方 武選 庫部 比部 秋官 虞部 繕部 屯田 都水 主政
    部郎 正郎 副郎 郎 都憲 總憲 副憲 僉都 都御史 都堂 道長 直指 柱史 巡按 按院 按臺 代巡 撫院
    撫臺 撫軍 開府 制府 制臺 督府 督師 督撫 經略 總制 總河 總漕 漕撫 河道 藩伯 藩臺 左轄 右轄
    大參 少參 參議 參知 參藩 廉訪 廉憲 憲長 憲使 憲副 副使 僉憲 僉事 臬臺 兵憲 兵備 兵道 道尊
    道臺 督學 提學 學憲 學使 學政 學院 學道 文宗 運使 轉運 都運 鹽運 郡守 郡伯 郡侯 太尊 使君
    郡丞 同知 同守 貳守 二守 少府 郡倅 司理 司李 節推 推官 推府 州守 州牧 大尹 大令 明尹 邑侯
    邑令 令君 縣尹 父母 公祖 廣文 學博 學正 學諭 掌教 司訓 總戎 參戎 參將 游擊 都司 指揮 錦衣
    金吾 軍門 大帥 帥 太監 駙馬 中書令 尚書令 令公 侍從 龍圖 直閣 提刑 提舉 安撫 制置 宣撫 留守
    節度 運判 寺丞 著作 狀元 會元 解元 進士 孝廉 舉人 貢士 明經 太學 上舍 秀才 茂才 文學 國學
    總司令 司令長官 長官 督軍 督辦 都護 巡閱使 執政 主任 次長 廳長 處長 司長 署長 科長 會長 社長
    所長 館長 軍長 師長 旅長 團長 營長 議長 議員 理事長 董事長 秘書長 參謀長 參謀 教育長 顧問
    專員 代表 領事 參贊 經理 上將 中將 少將"""
_KIN_AND_FRIENDS = """
    兄 弟 丈 翁 老 君 氏 生 子 師 仁兄 吾兄 我兄 賢兄 尊兄 學兄 道兄 年兄 鄉兄 世兄 大兄 老兄 姻兄
    賢弟 仁弟 吾弟 老弟 賢侄 賢姪 賢契 賢友 年丈 年伯 老丈 老伯 世伯 姻丈 親家 同年 同學 座師 座主
    房師 吾師 前輩 長者 高士 隱君 逸人 封君 閣下 足下 大姊 大姐"""
_CLERICS = "導師 老人 老和尚 方丈 住持 首座 上座 座元 侍者 禪人 禪者 論師 講師 上師 活佛 喇嘛 大士"
_OF_WOMEN = "夫人 女士 女史 小姐 大姊 大姐"
# They make another title of a title: 大司馬, 老法師, 副總統.
_GRADES = "大老副總少左右前代"
# What opens the title of a letter, or stands between its writer and its reader, and what ends it.
_SENDING = """與 答 荅 畣 復 覆 報 寄 致 上 奉 簡 柬 呈 示 贈 送 謝 賀 啟 電 函 諭 回 候 和 酬
    慰 唁 祭 再與 再答 再復 又與 又答 奉答 奉寄 代答 電復 函復 電呈 電令 電告"""
_SENT = "書 函 電 啟 札 牘 箋 信 簡 來函 來書 來電 來信"
# What someone was, as English says it beside a name. Few names end as the longer ones do.
_CALLING = re.compile(
    r"poet(?:ess)?|author|scholar|official|literatus|diplomat|eunuch|warlord|rebel|merchant|consort"
    r"|concubine|playwright|revolutionary|critic|[a-z]{3,}(?:ist|cian|rian|sman|[ht]er|mer|or)"
)

_ENDINGS = f"{_HONORIFICS} {_STYLES}"
_COURTESIES = f"{_HONORIFICS} {ROLES}"
_AFTER_A_NAME = f"{_COURTESIES} {_DOUBTFUL} {_POSTS}"
_BEFORE_A_NAME = f"{_HONORIFICS} {_POSTS}"

# 瀛王, 魏國公, 新建伯: the fief, and the rank.
FIEF = re.compile("(.{1,3}?)(国|郡|县)?(?:开国)?(亲王|[王公侯伯])")
# Between two names of one person, folded: 蘇軾字子瞻, 憨山釋德清.
_LINKING_WORD = re.compile("^(?:[别又自]?号|[表小]?字|谥号?|[又原初本]?名|讳|释|僧)(?=.)")
SHORTEST = 2


class TitleKind(StrEnum):
    POST = "post"
    RELIGIOUS = "religious"
    HONORIFIC = "honorific"
    SLIGHT = "slight"  # of one character, which is as often part of another word


class Title(NamedTuple):
    """A word in a text by which someone may be addressed."""

    start: int
    end: int
    kind: TitleKind


def titles_in(folded: str) -> Iterator[Title]:
    """The longest title that begins at each place. They may overlap: 老法師, 法師, 師."""
    kinds = _title_kinds()
    for found in _any_title().finditer(folded):
        yield Title(*found.span(1), kinds.get(found[1]) or kinds[found[2]])


def sending_words() -> tuple[str, ...]:
    """The words before the name of whoever gets a letter, folded, the longest first."""
    return _words(_SENDING)


def letter_words() -> tuple[str, ...]:
    """The words for a letter, as they follow a name."""
    return _words(_SENT)


def without_ending(name: str) -> str:
    """The folded name without its ending: 東坡 for 東坡居士. Empty if it has none to spare."""
    return _less(fold(name), _ENDINGS, SHORTEST) or ""


def without_honorifics(name: str) -> list[str]:
    """The folded name as each honorific is taken off: 文正公先生 gives 文正公 and 文正."""
    return _peeled(fold(name), _HONORIFICS)


def without_any_title(name: str) -> list[str]:
    """As `without_honorifics`, for every word that may follow a name."""
    return _peeled(fold(name), _AFTER_A_NAME)


def without_linking_word(text: str) -> str:
    """The folded text without a word that introduces a name: 子瞻 for 字子瞻."""
    return _LINKING_WORD.sub("", fold(text)) if is_han(text[:1]) else text


def credit_length(name: str) -> int:
    """How many characters at the end say what an author did: 2 for 蘇軾等撰."""
    left = [each for each in _peeled(fold(name), ROLES) if len(each) > SHORTEST]
    return len(fold(name)) - len(left[-1]) if left else 0


def is_courtesy(text: str) -> bool:
    """Whether it is nothing but an honorific or a credit, as 先生 and 等撰 are."""
    return _peeled("-" + fold(text), _COURTESIES)[-1:] == ["-"]


def is_religious_title(text: str) -> bool:
    return fold(text).endswith(_words(_RELIGIOUS))


def is_reverent(text: str) -> bool:
    """Whether it ends in a word that only others would use of someone."""
    return fold(text).endswith(_words(_REVERENT))


def is_for_a_woman(title: str) -> bool:
    return fold(title).endswith(_words(_OF_WOMEN))


def is_post(text: str) -> bool:
    """Whether it ends as the name of a post does, like 兩江總督."""
    return fold(text).endswith(_words(_POSTS))


def is_calling(text: str) -> bool:
    """Whether it is a word such as poet or painter. With a capital it may be a name: Walter."""
    return bool(_CALLING.fullmatch(text))


def is_title(text: str) -> bool:
    """Whether it may stand before a name: a post, a fief, or a form of address."""
    folded = fold(text)
    return bool(FIEF.fullmatch(folded)) or folded.endswith(_words(_BEFORE_A_NAME))


def _peeled(text: str, endings: str) -> list[str]:
    left = []
    while shorter := _less(text, endings, 1):
        left.append(text := shorter)
    return left


def _less(text: str, endings: str, least: int) -> str | None:
    """The text without the longest of the endings that leaves `least` characters."""
    words = _words(endings)
    if not text.endswith(words):
        return None
    fitting = (word for word in words if text.endswith(word) and len(text) - len(word) >= least)
    return next((text.removesuffix(word) for word in fitting), None)


@cache
def _words(listed: str) -> tuple[str, ...]:
    return tuple(sorted(map(fold, listed.split()), key=len, reverse=True))


@cache
def _title_kinds() -> dict[str, TitleKind]:
    lists = {
        TitleKind.POST: f"{_POSTS} {_POSTS_IN_ADDRESS}",
        TitleKind.HONORIFIC: f"{_HONORIFICS} {_KIN_AND_FRIENDS}",
        TitleKind.RELIGIOUS: f"{_RELIGIOUS} {_CLERICS}",
    }
    return {
        word: kind if word[1:] else TitleKind.SLIGHT
        for kind, listed in lists.items()
        for word in _words(listed)
    }


@cache
def _any_title() -> re.Pattern[str]:
    words = sorted(_title_kinds(), key=len, reverse=True)
    initials = "".join({word[0] for word in words}) + fold(_GRADES)
    return re.compile(f"(?=[{initials}])(?=([{fold(_GRADES)}]{{0,2}}({'|'.join(words)})))")
