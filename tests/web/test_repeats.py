"""A reason that many rows have is said once."""

from playwright.sync_api import expect

from renming.web.pages.common.repeats import runs, usual
from tests.support import add

NAMES = ("林大同", "林大中", "林大本", "林大受")


def test_a_row_with_nothing_to_say_is_not_spoken_for():
    assert usual(["a", "a", "b", "a"]) == "a"
    assert usual(["a", "a", "", "a"]) == usual(["a", "a"]) == ""


def test_only_a_long_run_has_one_speaker():
    assert runs("aabbbba") == [1, 1, 4, 0, 0, 0, 1]


def test_hits_say_only_how_they_differ(plain_page, own_site, catalogue):
    styled = {"name": "王某", "alternate_names": [{"type": "號", "name": "林大山人"}]}
    add(catalogue, *({"dynasty": "清", **each} for each in (styled, *({"name": n} for n in NAMES))))
    plain_page.goto(f"{own_site}/?q=林大")
    expect(plain_page.locator("#matches").get_by_text("Matches the name")).to_have_count(1)
    expect(plain_page.locator(".hit", has_text="王某").locator(".match")).to_contain_text(
        "林大山人"
    )
    plain_page.goto(f"{own_site}/?q=林大 湖南")
    facts = plain_page.locator("#matches .fact")
    expect(facts).to_have_text("This record and the next 4 do not confirm 湖南")


def test_the_best_hit_is_not_put_under_a_weaker_reason(plain_page, own_site, catalogue):
    add(catalogue, "林大", *NAMES)
    plain_page.goto(f"{own_site}/?q=林大")
    expect(plain_page.locator("#matches .said-once")).to_have_count(0)
    said = plain_page.locator("#matches .match")
    expect(said).to_contain_text(["exactly as typed", "(as do the next 3)"])
    expect(said).to_have_count(2)


def test_a_list_and_a_text_give_their_usual_reason_once(catalogue, api_as):
    add(catalogue, *({"name": name, "dynasty": "清"} for name in NAMES))
    listed = api_as(None).post("/link", data={"text": "\n".join(NAMES)}).text
    assert listed.count("The name is the same.") == 1
    read = api_as(None).post("/read", data={"text": "、".join(NAMES) + "皆至。"}).text
    assert read.count("The text has their name.") == 1


def test_the_namesakes_of_one_row_do_not_speak_for_a_list(catalogue, api_as):
    add(catalogue, *({"name": "陳誠", "dynasty": each} for each in ("宋", "元", "明")))
    add(catalogue, "曾國藩", "張之洞")
    listed = api_as(None).post("/link", data={"text": "曾国藩\nZhang Zhidong\n陳誠"}).text
    assert "Unless noted" not in listed
    assert listed.count("The name is the same.") == 1
