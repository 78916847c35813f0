import pytest
from playwright.sync_api import expect

from tests.browser import answered_late, settle
from tests.support import add


@pytest.fixture
def box(page, site):
    page.goto(site)
    return page.get_by_role("combobox")


@pytest.fixture
def asked(page):
    addresses = []
    page.on("request", lambda request: "suggest?" in request.url and addresses.append(request.url))
    return addresses


def composing(page, text):
    """Begins a real composition, as an input method does. Returns the browser's protocol."""
    chromium, end = page.context.new_cdp_session(page), len(text)
    chromium.send(
        "Input.imeSetComposition", {"text": text, "selectionStart": end, "selectionEnd": end}
    )
    return chromium


def test_arrows_and_enter_open_a_suggestion(page, box):
    box.fill("曾国")
    expect(page.get_by_role("option")).to_have_count(2)
    box.press("ArrowUp")
    chosen = page.get_by_role("option", selected=True)
    expect(chosen).to_contain_text("曾國荃 清 1824–1890")
    expect(box).to_have_attribute("aria-activedescendant", chosen.get_attribute("id"))
    box.press("Enter")
    expect(page.locator("h1")).to_have_text("曾國荃")


def test_a_click_opens_a_suggestion(page, box):
    box.fill("Sun Yat")
    page.get_by_role("option", name="孫文").click()
    expect(page.locator("h1")).to_have_text("孫文")


def test_escape_closes_the_list_and_enter_then_searches(page, box):
    box.fill("曾国")
    expect(box).to_have_attribute("aria-expanded", "true")
    box.press("ArrowDown")
    box.press("Escape")
    expect(box).to_have_attribute("aria-expanded", "false")
    box.press("Enter")
    expect(page.locator("#matches h2")).to_have_text("2 people")


def test_a_suggested_near_miss_says_so(page, box):
    box.fill("曾國蕃")
    expect(page.get_by_role("option", name="曾國藩")).to_contain_text("Close match")


def test_a_burst_of_typing_asks_once(page, box, asked):
    box.evaluate("""box => [..."zeng"].forEach((letter) => {
        box.value += letter;
        box.dispatchEvent(new InputEvent("input"));
    })""")
    expect(page.get_by_role("listbox")).to_be_visible()
    assert [address.partition("?")[2] for address in asked] == ["q=zeng"]


def test_a_late_answer_to_earlier_text_is_dropped(page, box):
    with answered_late(page, "**/suggest?q=zeng", lambda: box.fill("zeng")):
        box.fill("孫")
        expect(page.get_by_role("option").first).to_contain_text("孫文")
    expect(page.get_by_role("option").first).to_contain_text("孫文")


def test_nothing_is_asked_until_an_input_method_has_finished(page, box, asked):
    box.focus()
    chromium = composing(page, "ㄗㄥ")
    settle(page)
    assert asked == []
    chromium.send("Input.insertText", {"text": "曾"})
    expect(page.get_by_role("option", name="曾國藩")).to_be_visible()


def test_keys_that_choose_a_character_choose_no_suggestion(page, box, asked, site):
    box.fill("曾")
    box.press("ArrowDown")
    expect(page.get_by_role("listbox")).to_be_visible()
    box.press("ArrowDown")
    expect(page.get_by_role("option", selected=True)).to_have_count(1)
    asked.clear()

    chromium = composing(page, "ㄍㄨㄛ")
    expect(page.get_by_role("listbox")).to_be_hidden()
    for key in ("ArrowDown", "Enter"):
        pressed = {"type": "rawKeyDown", "key": key, "windowsVirtualKeyCode": 229}
        chromium.send("Input.dispatchKeyEvent", pressed)
    settle(page)
    assert (asked, page.url) == ([], f"{site}/")

    chromium.send("Input.insertText", {"text": "國"})
    expect(box).to_have_value("曾國")
    expect(page.get_by_role("option")).to_have_count(2)
    assert len(asked) == 1


@pytest.mark.parametrize(
    ("language", "said"),
    [("en", ["551 BCE – 479 BCE", "b. c. 1811"]), ("zh-Hant", ["前 551 – 前 479", "約"])],
)
def test_years_are_worded_as_on_a_page(catalogue, page, own_site, language, said):
    confucius = {"name": "孔丘", "birth": {"western": "-0550"}, "death": {"western": "-0478"}}
    add(catalogue, confucius, {"name": "孔甲", "birth": {"western": "1811~"}})
    page.goto(f"{own_site}/?lang={language}")
    page.get_by_role("combobox").fill("孔")
    expect(page.get_by_role("option")).to_contain_text(said)
