"""Entering one person, with scripts: what the form offers, and how few clicks it takes."""

import pytest
from playwright.sync_api import expect

from tests.support import add, record

LIFE = {"birth": {"western": "1811"}, "death": {"western": "1872"}}


@pytest.fixture
def page(page, own_site, admit):
    admit(page, own_site, "cataloger")
    page.goto(f"{own_site}/persons/new")
    expect(page.locator("form.scripted")).to_be_visible()
    return page


def box(page, name):
    return page.locator(f'[name="{name}"]')


def fill(page, boxes):
    for name, text in ({"native_place.original": "湖南"} | boxes).items():
        box(page, name).fill(text)


def press(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name, exact=True).first.click()


class Typist:
    """Tabs from box to box, and uses the mouse for all else. A drop-down takes two clicks."""

    def __init__(self, page):
        self.page, self.clicks = page, 0

    def type(self, name, text):
        for _ in range(16):
            if self.page.evaluate("document.activeElement.name") == name:
                break
            self.page.keyboard.press("Tab")
        else:
            self.click(box(self.page, name))
        self.page.keyboard.insert_text(text)

    def choose(self, name, value):
        box(self.page, name).select_option(value)
        box(self.page, name).focus()
        self.clicks += 2

    def click(self, target):
        target.click()
        self.clicks += 1

    def add(self, what):
        """Returns the new row's path."""
        self.click(self.page.get_by_role("button", name=what))
        return self.page.evaluate("document.activeElement.name").rpartition(".")[0]


def test_a_complete_person_takes_twenty_clicks_at_most(page, own_site, catalogue):
    add(catalogue, "曾紀澤")
    typist = Typist(page)
    typist.type("surname", "曾")
    typist.type("forename", "國藩")
    for name, value in (("dynasty", "清"), ("country", "中國"), ("gender", "男")):
        typist.choose(name, value)
    for name, text in {
        "birth.western": "1811.11.26",
        "death.western": "1872年3月12日",
        "native_place.original": "湖南湘鄉",
        "cited.title": "中國人名大辭典",
        "cited.pages": "1169",
        "alternate_names.0.name": "伯涵",
        "alternate_names.1.name": "滌生",
    }.items():
        typist.type(name, text)
    typist.choose("alternate_names.2.type", "謚")
    for name, text in {
        "alternate_names.2.name": "文正",
        "biographies.0.content": "創湘軍。",
        "education.0.period": "道光十八年",
        "education.0.degree": "進士",
        "specialties.0": "古文",
        "positions.0.title": "兩江總督",
        "positions.0.tenure": "咸豐十年-同治四年",
    }.items():
        typist.type(name, text)
    typist.type(f"{typist.add('Add a post')}.title", "直隸總督")
    typist.type("works.0.title", "曾文正公全集")
    typist.choose("relations.0.relation", "子")
    typist.type("relations.0.name", "曾紀澤")
    typist.click(page.get_by_role("option", name="曾紀澤"))
    row = typist.add("Add a relation")
    typist.choose(f"{row}.relation", "父")
    typist.type(f"{row}.name", "曾麟書")
    typist.type("identifiers.0.scheme", "cbdb")
    typist.type("identifiers.0.value", "34344")
    typist.click(page.locator("[name=sources][value=d]"))
    typist.click(page.locator("#save"))

    expect(page).to_have_url(f"{own_site}/persons/2")
    saved = catalogue.records.get(2).record
    groups = ("alternate_names", "biographies", "positions", "relations")
    assert [each["reference"]["pages"] for g in groups for each in saved[g]] == ["1169"] * 8
    assert [each["type"] for each in saved["alternate_names"]] == ["字", "號", "謚"]
    assert (saved["birth"]["western"], saved["death"]["western"]) == ("1811-11-26", "1872-03-12")
    assert typist.clicks <= 20


def test_a_whole_name_is_offered_split_and_its_reading_corrected(page):
    fill(page, {"surname": "郭嵩燾", "birth.western": "4月11日", "death.western": "約1891"})
    press(page, "Split into 郭 and 嵩燾")
    expect(box(page, "forename")).to_have_value("嵩燾")
    expect(page.locator(".heading-reading")).to_have_text("Usually read Guo Songdao.")
    box(page, "reading").fill("Songtao")
    press(page, "Save")
    for text in ("Guo Songtao", "Kuo Sung-t'ao", "11 April, year unknown", "c. 1891"):
        expect(page.locator("main")).to_contain_text(text)
    expect(page.locator("main")).not_to_contain_text("read automatically")


def test_without_scripts_the_split_is_offered_after_saving(plain_page, own_site, admit, catalogue):
    admit(plain_page, own_site, "cataloger")
    plain_page.goto(f"{own_site}/persons/new")
    fill(plain_page, {"surname": "歐陽修"})
    press(plain_page, "Save")
    expect(plain_page.locator("main")).to_contain_text("split it into 歐陽 and 修")
    plain_page.get_by_role("link", name="Edit", exact=True).click()
    press(plain_page, "Split into 歐陽 and 修")
    press(plain_page, "Save")
    expect(plain_page.get_by_role("status")).to_have_text("Saved 歐陽修.")
    assert catalogue.records.get(1).record["forename"] == "修"


def test_a_row_may_have_its_own_pages_or_no_citation(page, catalogue):
    fill(page, {"name": "王一", "cited.title": "中國人名大辭典", "cited.pages": "1"})
    fill(
        page, {f"alternate_names.{at}.name": name for at, name in enumerate(("甲甫", "乙齋", "丙"))}
    )
    page.locator("#alternate_names summary").first.click()
    box(page, "alternate_names.0.reference.pages").fill("2")
    expect(page.locator("#alternate_names .preview").first).to_contain_text("1982)，頁2")
    box(page, "alternate_names.1.cited").uncheck()
    press(page, "Save")
    expect(page.get_by_role("status")).to_have_text("Saved 王一.")
    names = catalogue.records.get(1).record["alternate_names"]
    assert [each.get("reference", {}).get("pages") for each in names] == ["2", None, "1"]

    page.get_by_role("link", name="Edit", exact=True).click()
    page.locator("#alternate_names summary").first.click()
    press(page, "Use this for other entries too")
    expect(box(page, "cited.pages")).to_have_value("2")
    press(page, "Add a post")
    page.keyboard.insert_text("知縣")
    press(page, "Save")
    expect(page.get_by_role("status")).to_have_text("Saved 王一.")
    saved = catalogue.records.get(1).record
    assert (saved["positions"][0]["reference"]["pages"], saved["alternate_names"]) == ("2", names)


def test_a_title_outside_the_bibliography_is_pointed_out(page):
    fill(page, {"name": "王一", "cited.title": "中國人名辭典", "positions.0.title": "知縣"})
    expect(page.locator(".cited .remark")).to_contain_text("Did you mean “中國人名大辭典”?")
    press(page, "Save")
    expect(page.get_by_role("status").last).to_contain_text("is not in the bibliography")


def test_the_next_form_keeps_dynasty_country_and_source(page):
    fill(page, {"name": "王一", "cited.title": "中國人名大辭典", "cited.pages": "1"})
    for name, value in (("dynasty", "清"), ("country", "中國"), ("gender", "男")):
        box(page, name).select_option(value)
    page.check("[name=sources][value=d]")
    press(page, "Save and add another")
    expect(page.get_by_role("status")).to_have_text("Saved 王一.")
    kept = {"dynasty": "清", "country": "中國", "cited.title": "中國人名大辭典"}
    for name in (*kept, "gender", "name", "cited.pages"):
        expect(box(page, name)).to_have_value(kept.get(name, ""))
    expect(page.locator("[name=sources]:checked")).to_have_value("d")


@pytest.mark.parametrize("where", [".obstacle", "#candidates"])
def test_what_was_typed_is_added_to_the_same_person(page, own_site, catalogue, where):
    add(catalogue, record("曾國藩", native_place={"original": "湖南湘鄉"}, **LIFE))
    fill(page, {"name": "曾國藩", "birth.western": "1811", "death.western": "1872"})
    fill(page, {"native_place.original": "湖南雙峰", "alternate_names.0.name": "伯涵"})
    if where == ".obstacle":
        press(page, "Save")
    press(page, "This is the same person: add what I typed", where)
    expect(page).to_have_url(f"{own_site}/persons/1")
    expect(page.get_by_role("status").last).to_contain_text("kept as a note: Native place.")
    saved = catalogue.records.get(1).record
    assert (saved["alternate_names"][0]["name"], saved["notes"][0]["text"]) == ("伯涵", "湖南雙峰")
    assert (saved["native_place"]["original"], catalogue.records.count()) == ("湖南湘鄉", 1)


def test_an_edit_that_makes_a_duplicate_leads_to_the_merge(page, own_site, catalogue):
    add(catalogue, record("曾國藩", **LIFE), record("王一", **LIFE))
    page.goto(f"{own_site}/persons/2/edit")
    fill(page, {"surname": "曾", "forename": "國藩"})
    press(page, "Save")
    press(page, "This is the same person: merge the records", ".obstacle")
    expect(page).to_have_url(f"{own_site}/persons/2/merge/1")
