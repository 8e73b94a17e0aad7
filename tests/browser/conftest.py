import pytest
from playwright.sync_api import sync_playwright

from tests.support.app_server import Server, chromium_path
from tests.support.visitor import Visitor, launch


def pytest_itemcollected(item):
    """A browser test takes seconds, so `make test` runs only those marked `smoke`."""
    if not item.get_closest_marker("smoke"):
        item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="module")
def browser():
    if chromium_path() is None:
        pytest.skip("Browser tests need Chromium: put it on the PATH, or name it in the CHROMIUM variable.")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("home")) as running:
        yield running
        assert "Traceback" not in running.log


@pytest.fixture
def visit(browser):
    visitors = []

    def open_page(url, kind=Visitor, **options):
        visitors.append(kind(browser, url, **options))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.context.close()


@pytest.fixture
def buyer(visit, server):
    visitor = visit(server.url)
    visitor.expects_primaries("S01", "S06", "S10")
    visitor.settle()
    return visitor
