"""An unexpected error, wherever it strikes, is logged without the buyer's data, and the page says what to do."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.support.app_server import ROOT, Server
from tests.support.sheets import CLEAN, xlsx


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(ROOT))
        command = (sys.executable, "-m", "tests.support.faulty_app")
        with Server(tmp_path_factory.mktemp("home"), command) as running:
            yield running


@pytest.fixture
def fault(buyer, server, tmp_path):
    """The file that plants one, once the buyer has uploaded her bids. Afterwards the log is checked."""
    (tmp_path / "bids.xlsx").write_bytes(xlsx(CLEAN))
    buyer.upload(tmp_path / "bids.xlsx")
    before = len(server.log)
    yield server.home / "fault"
    (server.home / "fault").unlink(missing_ok=True)
    logged = server.log[before:]
    assert "in strike" in logged and "KeyError" in logged
    assert "Acme" not in logged and buyer.link()[-32:] not in logged


def test_a_fault_in_a_page_says_what_to_do_and_where_the_log_has_it(buyer, server, fault):
    fault.write_text("page")
    buyer.page.reload()
    note = buyer.page.locator(".st-key-fault")
    expect(note).to_contain_text("do not rely on it. Reload it.")
    expect(note).to_be_in_viewport()
    assert re.search("“(Fault at .+)”", note.inner_text())[1] in server.log
    fault.unlink()
    buyer.page.reload()
    buyer.sees("Whom to push?")
    buyer.settle()


def test_a_change_that_fails_is_not_made_and_its_control_goes_back(buyer, fault):
    fault.write_text("change")
    buyer.type("Cost target", "20")
    buyer.sees("Your last step could not be carried out. Try it again.")
    expect(buyer.page.get_by_label("Cost target")).to_have_value("10")


def test_a_solve_that_fails_can_be_tried_again(buyer, fault):
    fault.write_text("solve")
    buyer.type("Cost target", "21")
    buyer.sees("The solve failed because of a fault in Second Source")
    fault.unlink()
    buyer.click("Try again")
    buyer.expects_primaries("Acme", "Acme")


def test_a_fault_in_a_dialog_is_told_there(buyer, fault):
    fault.write_text("dialog")
    buyer.open_award(0)
    buyer.sees("These bids could not be shown", "[role=dialog]")


def test_a_download_that_fails_says_so(buyer, fault):
    fault.write_text("download")
    buyer.click("Report")
    buyer.page.get_by_role("button", name="Excel workbook").click()
    buyer.sees("Failed to generate file")
