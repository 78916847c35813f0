from playwright.sync_api import expect


def test_the_other_calendar_is_filled_in_while_typing(catalogue, own_site, page, admit):
    admit(page, own_site, "cataloger")
    page.goto(f"{own_site}/persons/new?name=弘曆")
    born, died = (page.get_by_label(f"{verb}, Chinese date") for verb in ("Born", "Died"))
    western = page.get_by_label("Born, Western date")

    born.fill("乾隆元年閏四月")
    expect(page.get_by_text("1736 has no leap month")).to_be_visible()
    born.fill("康熙壬寅")
    page.get_by_role("button", name="1722").click()
    expect(western).to_have_value("1722")
    born.fill("康熙五十年八月十三日")
    expect(western).to_have_value("1711-09-25")

    page.get_by_label("Died, Western date").fill("1799-02-07")
    expect(died).to_have_value("嘉慶四年正月初三日")
    page.get_by_label("Native place, as then named").fill("[不詳]")
    born.press("Enter")
    page.wait_for_url("**/persons/1")
    assert catalogue.records.get(1).record["birth"]["western"] == "1711-09-25"


def test_the_api_gives_candidates_a_reason_or_a_tenure(client):
    def answer(text):
        return client.get("/api/dates", query_string={"text": text}).json

    assert [each["western"] for each in answer("康熙壬寅")["candidates"]] == ["1662", "1722"]
    assert answer("1711-09-25")["candidates"][0]["chinese"] == "康熙五十年八月十三日"
    assert answer("順治十一年-康熙五年")["candidates"][0]["western"] == "1654/1666"
    assert answer("康熙六十二年")["reason"] == "康熙 has the years 1 to 61."
    assert client.get("/api/dates").status_code == 400
    assert answer("5 March 1900")["candidates"][0]["western"] == "1900-03-05"


def test_the_form_says_what_saving_will_make_of_a_date(own_site, page, admit):
    admit(page, own_site, "cataloger")
    page.goto(f"{own_site}/persons/new?name=王一")
    page.get_by_label("Native place, as then named").fill("[不詳]")
    page.get_by_label("Born, Western date").fill("明末")
    expect(page.get_by_text("This is no Western date.")).to_be_visible()
    page.get_by_label("Born, Western date").fill("1824")
    page.get_by_label("Born, Chinese date").fill("道光五年")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text(
        "道光五年 is 1825, but the Western date is 1824."
    )
