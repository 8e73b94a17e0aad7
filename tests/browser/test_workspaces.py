import pytest
from playwright.sync_api import expect

from data.loading import load
from tests.support.app_server import Server
from tests.support.sheets import CLEAN, xlsx


@pytest.fixture
def secret(tmp_path):
    (tmp_path / "secret-bids.xlsx").write_bytes(xlsx(CLEAN))
    return tmp_path / "secret-bids.xlsx"


def test_work_survives_a_reload_and_a_restart_and_can_be_undone_and_deleted(visit, tmp_path, secret):
    with Server(tmp_path) as server:
        buyer = visit(server.url)
        buyer.expects_primaries("S01", "S06", "S10")
        buyer.go("Data")
        assert not (tmp_path / "workspaces.sqlite").exists()
        buyer.upload(secret)
        link = buyer.link().partition("?")[2]
        buyer.edit_cell(0, 3, "-7")
        buyer.page.reload()
        buyer.sees("cannot be negative", ".ss-issues")
        buyer.go("Plan")
        buyer.drag("cost", 3)
        assert buyer.link().endswith(link)
        buyer.context.close()
    with Server(tmp_path) as server:  # the first was killed, not shut down
        buyer = visit(f"{server.url}/rules?{link}")
        buyer.sees("Order: lead time, then cost")
        buyer.sees("Your latest edits have a problem")
        buyer.settle()
        for _ in range(3):
            buyer.click("Undo")
        buyer.sees("Case study", ".st-key-header")
        buyer.click("Redo")
        buyer.sees("secret-bids.xlsx", ".st-key-header")

        tomorrow = visit(server.url)
        tomorrow.click("Workspace")
        tomorrow.page.get_by_role("combobox", name="Open a recent workspace").click()
        tomorrow.page.get_by_role("option", name="secret-bids.xlsx").click()
        tomorrow.expects_primaries("Acme", "Acme")
        tomorrow.page.reload()
        tomorrow.settle()
        tomorrow.click("Workspace")
        tomorrow.page.get_by_text("Delete this workspace").click()
        tomorrow.click("Delete for good")
        buyer.page.reload()
        buyer.sees("There is no workspace at that link")


def test_on_a_shared_server_only_the_link_opens_a_workspace(visit, tmp_path, secret, monkeypatch):
    monkeypatch.setenv("SECONDSOURCE_SHARED", "1")
    with Server(tmp_path) as server:
        buyer = visit(server.url)
        buyer.upload(secret)
        visit(buyer.link()).expects_primaries("Acme", "Acme")
        stranger = visit(server.url)
        stranger.expects_primaries("S01", "S06", "S10")
        stranger.click("Workspace")
        stranger.sees("Nothing is stored yet")
        expect(stranger.page.get_by_text("Open a recent workspace")).to_have_count(0)
        assert "secret-bids" not in stranger.page.content()


def test_the_later_of_two_conflicting_edits_does_not_overwrite_the_earlier(buyer, visit):
    buyer.type("Cost target", "11")
    colleague = visit(buyer.link())
    colleague.expects_primaries("S01", "S06", "S10")
    colleague.settle()
    buyer.type("Cost target", "20")
    colleague.type("Cost target", "0")
    colleague.sees("Two edits clashed")
    expect(colleague.page.get_by_label("Cost target")).to_have_value("20")
    colleague.page.reload()
    colleague.click("Use it instead")
    expect(colleague.page.get_by_label("Cost target")).to_have_value("0")
    buyer.go("Rules")
    expect(buyer.page.get_by_label("Cost target")).to_have_value("0")


def test_a_store_that_cannot_be_written_warns_and_the_download_still_works(visit, tmp_path):
    (tmp_path / "workspaces.sqlite").mkdir()  # permissions would not stop a test that runs as root
    with Server(tmp_path) as server:
        buyer = visit(server.url)
        buyer.expects_primaries("S01", "S06", "S10")
        buyer.type("Cost target", "20")
        buyer.sees("Your latest changes are not saved")
        buyer.expects_primaries("S02", "S06", "S10")
        saved = buyer.download("Download workbook", tmp_path / "saved.xlsx")
        assert load(saved.read_bytes(), saved.name).accepted().problem.aims[0].margin == 0.2


def test_a_scenario_is_saved_renamed_restored_and_deleted(buyer):
    buyer.go("Compare")
    buyer.type("Save the plan now, with its inputs, as", "First")
    buyer.drag("cost", 4)
    buyer.sees("Cost (USD)729,218738,569+9,351 (+1.3%)863,223", ".ss-figures")
    buyer.press("Rename, restore or delete scenarios")
    buyer.type("Scenario name", "*Cheap*")
    buyer.sees("*Cheap*", ".ss-figures")
    buyer.click("Restore")
    buyer.sees("Order: cost, then lead time")
    buyer.activate(buyer.page.get_by_test_id("stExpander").get_by_test_id("stPopoverButton"))
    buyer.click("Delete this scenario")
    expect(buyer.page.locator(".ss-figures")).not_to_contain_text("Cheap")


def test_back_and_forward_go_one_page_at_a_time_and_keep_the_workspace(buyer):
    buyer.type("Cost target", "11")
    link = buyer.link().partition("?")[2]
    for page in ("Bids", "Rules", "Compare"):
        buyer.go(page)
    steps = [(buyer.page.go_back, "rules"), (buyer.page.go_back, "bids"), (buyer.page.go_back, "")]
    for move, path in [*steps, (buyer.page.go_forward, "bids"), (buyer.page.go_forward, "rules")]:
        move()
        buyer.page.wait_for_url(f"**/{path}?{link}")
        buyer.settle()
    buyer.sees("What must hold?")


def test_undo_in_a_tab_that_is_behind_says_that_it_undid_nothing(buyer, visit):
    buyer.type("Cost target", "11")
    other_tab = visit(buyer.link())
    other_tab.expects_primaries("S01", "S06", "S10")
    other_tab.settle()
    buyer.type("Cost target", "12")
    other_tab.click("Undo")
    other_tab.sees("Nothing was undone")
    expect(other_tab.page.get_by_label("Cost target")).to_have_value("12")
