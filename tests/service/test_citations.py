import re
import tomllib
from importlib.resources import files
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.service.codes.citations import check_template, cite, render

BIBLIOGRAPHY = tomllib.loads((files("renming.config") / "bibliography.toml").read_text("utf-8"))
TEMPLATES = {entry["value"]: entry["template"] for entry in BIBLIOGRAPHY["bibliography"]}
PARTS = {
    "number": "A-0042",
    "volume": "第七冊",
    "pages": "311-312",
    "url": "https://example.org/a",
    "type": "jpg",
}
SUBSETS = [
    {name: PARTS[name] for name in names}
    for size in range(len(PARTS) + 1)
    for names in combinations(PARTS, size)
]
STRAY = re.compile(r"[，。][，。]|^[，。]|，$|(頁|檔號)([，。]|$)|\(\)|[\[\]{}]")
TEXTDB = "http://~linux1.drnh.gov.tw/~textdb/"


def test_the_23_titles_of_the_specification_come_first():
    titles = list(TEMPLATES)
    assert (titles[0], titles[22]) == ("總統府侍從室檔案", "國史館藏視聽資料")
    assert len(titles) == len(BIBLIOGRAPHY["bibliography"])


@pytest.mark.parametrize("title", [*TEMPLATES, "未登錄的書"])
def test_any_subset_of_parts_is_cited_once_each_with_no_stray_punctuation(title):
    for parts in SUBSETS:
        citation = cite({"title": title, **parts}, TEMPLATES.get(title))
        assert title.partition("《")[0] in citation
        assert not STRAY.search(citation), citation
        assert citation.count("(") == citation.count(")")
        for name, value in PARTS.items():
            assert citation.count(value) == (name in parts), citation


@pytest.mark.parametrize(
    ("title", "parts", "citation"),
    [
        (
            "民國人物大辭典",
            {"pages": "9"},
            "徐友春，《民國人物大辭典》(河北：河北出版社，1991)，頁9。",
        ),
        ("民國人物大辭典", {"pages": "　"}, "徐友春，《民國人物大辭典》(河北：河北出版社，1991)。"),
        ("國民政府檔案", {"volume": "卷3", "pages": "9"}, "總統府移轉，國民政府檔案，卷3，頁9。"),
        ("國民政府檔案", {"number": "12"}, "總統府移轉，國民政府檔案，檔號12。"),
        ("國史館藏個人檔案", {"number": "12"}, "各方移轉，國史館藏個人檔案，檔號12。"),
        ("國史館藏視聽資料", {"type": "jpg"}, "各方移轉，國史館藏視聽資料，jpg。"),
        ("湘軍志", {}, "《湘軍志》。"),
        ("湘軍志", {"pages": "9", "volume": "卷一"}, "《湘軍志》，卷一，頁9。"),
        ("王闓運，《湘軍志》", {"pages": "9"}, "王闓運，《湘軍志》，頁9。"),
        ("", {"url": "https://example.org/a"}, "https://example.org/a。"),
        ("", {"pages": "", "volume": None}, ""),
    ],
)
def test_a_reference_reads_as_its_template_or_in_the_general_form(title, parts, citation):
    assert cite({"title": title, **parts}, TEMPLATES.get(title)) == citation


def test_an_address_that_the_template_spells_out_is_not_repeated():
    assert cite({"title": TEXTDB, "url": TEXTDB}, TEMPLATES[TEXTDB]).count(TEXTDB) == 1


def test_a_part_is_kept_when_its_stretch_falls_with_another_part():
    template = "《書》[，{volume}:{pages}]。"
    assert render(template, {"pages": "9"}) == "《書》。"
    assert cite({"pages": "9"}, template) == "《書》，頁9。"


def test_an_added_part_follows_a_western_template_in_its_punctuation():
    assert cite({"volume": "vol. 2"}, "Eminent Chinese.") == "Eminent Chinese, vol. 2."


@pytest.mark.parametrize(
    ("template", "empty", "filled"),
    [
        ("《書》，頁{pages}。", "《書》。", "《書》，頁9。"),
        ("Eminent Chinese, p. {pages}.", "Eminent Chinese.", "Eminent Chinese, p. 9."),
        ("[頁{pages}]，《書》。", "《書》。", "頁9，《書》。"),
        ("《書》([出版地不詳])[，頁{pages}]", "《書》([出版地不詳])", "《書》([出版地不詳])，頁9"),
    ],
)
def test_templates_as_an_administrator_might_type_them(template, empty, filled):
    assert render(template, {}) == empty
    assert render(template, {"pages": "9"}) == filled


@settings(derandomize=True, database=None, max_examples=60, deadline=None)
@given(st.lists(st.sampled_from(["{pages}", "{0}", *"{}[]\\1，。%s"]), min_size=1).map("".join))
def test_the_catalogers_text_is_never_read_as_syntax(text):
    assert render("[{volume}]/[{pages}]", {"volume": text, "pages": "9"}) == f"{text}/9"
    assert cite({"title": text, "volume": text}, None) == f"《{text}》，{text}。"


@pytest.mark.parametrize(
    ("template", "cause"),
    [
        (" ", "is empty"),
        ("書{page}", "Unknown placeholder {page} at character 2; use one of {number}"),
        ("書{}", "Unknown placeholder {} at character 2"),
        ("書{pages", "The { at character 2 is never closed"),
        ("書}", "The } at character 2 closes nothing"),
        ("書[{pages}", "The [ at character 2 is never closed"),
        ("書{pages}]", "The ] at character 9 closes nothing"),
        ("[{volume}[{pages}]]", "The [ at character 10 lies inside the [ at character 1"),
    ],
)
def test_a_faulty_template_is_refused_with_its_cause_and_place(template, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        check_template(template)
