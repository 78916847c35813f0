"""Brings the translations in step with the source.

New sentences are added to zh_Hant.po with no translation, and dropped ones are removed. Translate
them there and run this again: zh_Hans.po is made from zh_Hant.po, and is never edited.
"""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po, write_po
from opencc import OpenCC

PACKAGE = Path(__file__).parent.parent / "renming"
CATALOGS = PACKAGE / "web/translations"

HEADER = """# {credit}
msgid ""
msgstr ""
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=1; plural=0;\\n"

"""

# Applied before the characters are converted. A general table of Taiwanese words would also
# change words that are right as they are, such as 檔案 for an archive's files.
MAINLAND_WORDS = {
    "搜尋": "搜索",
    "儲存格": "單元格",
    "儲存": "保存",
    "登入": "登錄",
    "登出": "退出",
    "帳號": "賬號",
    "權杖": "令牌",
    "匯入": "導入",
    "匯出": "導出",
    "連結": "鏈接",
    "欄位": "字段",
    "資料夾": "文件夾",
    "試算表": "電子表格",
    "伺服器": "服務器",
    "列印": "打印",
    "設定": "設置",
    "字元": "字符",
    "範本": "模板",
    "識別碼": "標識符",
    "磁碟": "磁盤",
    "位元組": "字節",
    "活頁簿": "工作簿",
    "叢集": "集群",
    "唯讀": "只讀",
    "物件": "對象",
    "程式": "程序",
    "佇列": "隊列",
    "預設": "默認",
    "群組": "組",
    "檔名": "文件名",
    "資料庫": "數據庫",
    "西元": "公元",
    "紀錄": "記錄",
    "檢視": "查看",
    "「": "“",
    "」": "”",
}


def sentences() -> Catalog:
    catalog = Catalog(locale="zh_Hant")
    found = extract_from_dir(
        PACKAGE,
        [("**.py", "python"), ("web/templates/**.html", "jinja2")],
        {"web/templates/**.html": {"trimmed": "true", "silent": "false"}},
        DEFAULT_KEYWORDS | {"Message": (1,), "lazy_gettext": (1,), "lazy_pgettext": ((1, "c"), 2)},
    )
    for _, _, message, _, context in found:
        catalog.add(message, context=context)
    return catalog


def read(locale: str) -> Catalog:
    with (CATALOGS / f"{locale}.po").open("rb") as file:
        return read_po(file, locale=locale)


def write(locale: str, catalog: Catalog, credit: str) -> None:
    for message in catalog:
        message.flags.clear()
    with (CATALOGS / f"{locale}.po").open("wb") as file:
        file.write(HEADER.format(credit=credit).encode())
        write_po(file, catalog, width=0, omit_header=True, sort_output=True, ignore_obsolete=True)


def simplified(text: str, convert=OpenCC("t2s").convert) -> str:  # noqa: B008
    for taiwan, mainland in MAINLAND_WORDS.items():
        text = text.replace(taiwan, mainland)
    return convert(text)


def main() -> None:
    catalog = read("zh_Hant")
    catalog.update(sentences(), no_fuzzy_matching=True)
    write("zh_Hant", catalog, "Model-written.")
    for message in catalog:
        if message.id:
            text = message.string
            message.string = (
                tuple(map(simplified, text)) if message.pluralizable else simplified(text or "")
            )
    write(
        "zh_Hans", catalog, "Made from zh_Hant.po by scripts/update_translations.py; do not edit."
    )


if __name__ == "__main__":
    main()
