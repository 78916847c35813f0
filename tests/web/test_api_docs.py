import re


def test_every_operation_of_the_document_is_on_the_page(client):
    page = client.get("/api/docs").text
    paths = client.get("/api/openapi.json").json["paths"]
    documented = {(m.upper(), path) for path in paths for m in paths[path] if m != "parameters"}
    assert set(re.findall(r"<b>(\w+)</b> ([^<]+)</code>", page)) == documented


def test_every_link_to_a_schema_leads_to_one(client):
    page = client.get("/api/docs").text
    linked = set(re.findall(r'href="#(schema-[^"]+)"', page))
    assert linked
    assert linked <= set(re.findall(r'id="([^"]+)"', page))


def test_an_operation_unfolds_without_scripts(site, plain_page):
    plain_page.goto(f"{site}/api/docs")
    operation = plain_page.locator("details", has_text="GET /api/suggest")
    operation.locator("summary").click()
    assert operation.locator("dt", has_text=re.compile("^q$")).is_visible()
