import pytest

from renming.web import create_app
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
def own_site(catalogue):
    """The address of the test's own catalogue."""
    with serving(create_app(catalogue)) as address:
        yield address


@pytest.fixture
def plain_page(new_page):
    """A browser with JavaScript off."""
    return new_page(java_script_enabled=False)
