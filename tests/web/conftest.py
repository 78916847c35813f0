import pytest

from renming.service.access import OPERATOR
from renming.web import context, create_app, downloads
from tests.staff import PASSWORD, cheap_hashes, csrf_token_in, enrol  # noqa: F401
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


@pytest.fixture(scope="session")
def _reused_app(_reused):
    app = create_app(_reused)
    app.config["SEND_FILE_MAX_AGE_DEFAULT"] = 3600  # or each page would ask for its styles again
    return app


@pytest.fixture
def own_app(_reused_app, catalogue):
    """Serves the test's own catalogue. A test that alters its app must use `create_app`."""
    context.init_app(_reused_app, catalogue)
    downloads.init_app(_reused_app)
    _reused_app.secret_key = catalogue.staff.cookie_secret()
    return _reused_app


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
def admit(catalogue):
    """As `log_in`, but far quicker: the page gets its cookies and stays where it is."""

    def with_a_cookie(page, address, role):
        # These requests share the page's cookies.
        requests, login = page.context.request, f"{address}/login"
        token = csrf_token_in(requests.get(login).text())
        form = {"login": enrol(catalogue, role), "password": PASSWORD, "csrf_token": token}
        assert requests.post(login, form=form, max_redirects=0).status == 303

    return with_a_cookie


@pytest.fixture(scope="session")
def _reused_site(_reused_app):
    with serving(_reused_app) as address:
        yield address


@pytest.fixture
def own_site(_reused_site, own_app):
    """The address of the test's own catalogue."""
    return _reused_site
