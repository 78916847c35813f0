import pytest

from renming.service.access import OPERATOR
from renming.web import create_app
from tests.staff import PASSWORD, cheap_hashes, enrol  # noqa: F401
from tests.support import serving


@pytest.fixture(scope="session")
def app(demo):
    return create_app(demo)


@pytest.fixture
def client(app):
    """Asks the demo catalogue, with no browser."""
    return app.test_client()


@pytest.fixture(scope="session")
def site(app):
    """The address of the demo catalogue."""
    with serving(app) as address:
        yield address


@pytest.fixture
def own_app(catalogue):
    return create_app(catalogue)


@pytest.fixture
def api_as(catalogue, own_app):
    """`api_as("cataloger")` asks the test's own catalogue with a token; `api_as(None)` without."""

    def client_of(role):
        client = own_app.test_client()
        if role:
            token = catalogue.staff.tokens.issue(OPERATOR, enrol(catalogue, role))["token"]
            client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token}"
        return client

    return client_of


@pytest.fixture
def log_in(catalogue):
    """`log_in(page, own_site, "cataloger")` goes through the login page. The login is the role."""

    def through_the_page(page, address, role):
        page.goto(f"{address}/login")
        page.fill("#login", enrol(catalogue, role))
        page.fill("#password", PASSWORD)
        page.get_by_role("button", name="Log in").click()
        page.get_by_role("button", name="Log out").wait_for()

    return through_the_page


@pytest.fixture
def own_site(own_app):
    """The address of the test's own catalogue."""
    with serving(own_app) as address:
        yield address


@pytest.fixture
def plain_page(new_page):
    """A browser with JavaScript off."""
    return new_page(java_script_enabled=False)
