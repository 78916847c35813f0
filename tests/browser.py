"""A pytest plugin: a real Chromium, whose pages fail their test when they misbehave.

A page misbehaves when it logs an error, throws, or asks for anything outside 127.0.0.1.
A test that expects one of these checks `page_problems` and clears it.
"""

from contextlib import suppress
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from run import find_browser

# Routes do not see redirects or the browser's own traffic; with these, neither can get out.
SEALED = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

expect.set_options(timeout=20_000)  # a busy machine is no failure


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=find_browser(), args=SEALED)
        yield chromium
        chromium.close()


@pytest.fixture
def page_problems():
    return []


@pytest.fixture
def new_page(browser, page_problems):
    """Opens a page with its own cookies. Takes Playwright's context options, such as `viewport`."""
    contexts = []

    def open_page(**options):
        contexts.append(browser.new_context(**options))
        _watch(contexts[-1], page_problems)
        return contexts[-1].new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield
    fixtures = getattr(item, "funcargs", {})
    if "new_page" in fixtures:
        _deliver_events(fixtures["browser"])
        if problems := fixtures["page_problems"]:
            pytest.fail("\n".join(["The page misbehaved:", *problems]), pytrace=False)
    return result


def _deliver_events(browser):
    # Playwright passes events on only during a call.
    for context in browser.contexts:
        for page in context.pages:
            with suppress(Error):
                page.title()


def _watch(context, problems):
    visited = set()

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            problems.append(f"outside request: {request.url}")
        if request.is_navigation_request():
            visited.add(request.url)

    def on_console(message):
        source = message.location.get("url", "").partition("#")[0]
        # The status of the page itself is the test's to judge, and the browser guesses at an icon.
        excused = message.text.startswith("Failed to load resource") and (
            source in visited or source.endswith("/favicon.ico")
        )
        if message.type == "error" and not excused:
            problems.append(f"console error: {message.text} ({source})")

    context.on("request", on_request)
    context.on("console", on_console)
    context.on("weberror", lambda event: problems.append(f"uncaught exception: {event.error}"))
