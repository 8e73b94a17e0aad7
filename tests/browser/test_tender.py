"""A tender from the first bids to the second round. All data are synthetic."""

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.support.sheets import xlsx
from tests.support.visitor import bound

TENDER = [
    ["Part no", "Description", "Qty", "Unit", "Current supplier", "Current price (EUR)", "Oak", "Elm", "Ash"],
    ["T-1", "Tray", 1000, "pieces", "Oak", 2, 1.8, 1.7, 1.9],
    ["L-2", "Lid", 5000, "pieces", "Ash", 0.3, 0.25, 0.28, 0.03],
    ["W-3", "Wax", 200, "kg", "Elm", 11, 10.5, 10, 12],
]


@pytest.fixture
def tender(tmp_path):
    (tmp_path / "tender.xlsx").write_bytes(xlsx(TENDER))
    return tmp_path / "tender.xlsx"


def test_pin_reject_send_feedback_and_see_the_award_move(buyer, tender, tmp_path):
    buyer.upload(tender)
    buyer.sees("You pay EUR 3,850 and save EUR 1,850 (32%) against today.")  # 1,700 + 150 + 2,000 of 5,700
    buyer.sees("1 winning bid looks wrong: Ash on L-2. At the usual price you would pay EUR 1,175 more.")
    buyer.expects_awards("Price", "1.7", "0.03", "10")
    buyer.expects_awards("Saving", "300", "1350", "200")

    buyer.open_award(0)
    buyer.sees("Elm has the lowest cost, ahead of Oak.", "[role=dialog]")
    buyer.decide("Ash", "Pin")
    buyer.open_award(1)
    buyer.decide("Ash", "Reject")
    buyer.expects_primaries("Ash", "Oak", "Elm")
    expect(buyer.page.get_by_test_id("stMain").locator(".ss-note")).to_have_count(0)
    buyer.sees("You pay EUR 5,150 and save EUR 550")  # 1,900 + 1,250 + 2,000
    buyer.click("Undo")
    buyer.expects_primaries("Ash", "Ash", "Elm")
    buyer.click("Redo")

    buyer.go("Bids")
    buyer.press("Whom to push?")
    buyer.sees("Push Oak first on price: a cut of up to 15% can win it 1 part, worth EUR 2,000.")
    buyer.choose("Supplier", "Oak")
    buyer.sees("200 kg10.509.99", ".ss-chances")
    book = load_workbook(buyer.download("Its feedback workbook", tmp_path / "feedback.xlsx"))
    assert [(row[0], *row[4:7]) for row in book.active.values][-1] == ("W-3", 10.5, 2, None)
    book.active["G9"] = 9.99
    book.save(tmp_path / "returned.xlsx")

    buyer.press("Second round")
    buyer.page.locator("input[type=file]").set_input_files(tmp_path / "returned.xlsx")
    buyer.sees("1 bid has changed, and 1 award moves. You pay EUR 5,148 instead of EUR 5,150.")
    buyer.sees("W-3ElmOak-2.00yes", ".ss-changes")
    buyer.page.reload()
    buyer.press("Second round")
    buyer.sees("W-3WaxOakkg10.509.99-4.9%", ".ss-price-moves")
    buyer.go("Plan")
    buyer.expects_primaries("Ash", "Oak", "Oak")
    buyer.go("Rules")
    buyer.sees("Use Ash for T-1")
    buyer.sees("Reject Ash for L-2")


def test_a_new_sheet_shows_its_changes_before_it_makes_them(buyer, tender, tmp_path):
    buyer.upload(tender)
    buyer.go("Bids")
    buyer.press("Second round")
    (tmp_path / "round 2.csv").write_text("Part,Vendor,Price (EUR/t)\nW-3,Ash Ltd,9000\n")
    buyer.upload(tmp_path / "round 2.csv")
    buyer.sees("W-3WaxAshkg12.009.00", ".ss-price-moves")
    buyer.go("Plan")
    buyer.expects_primaries("Elm", "Ash", "Elm")
    buyer.click("Finish loading it", role="link")
    buyer.click("Update the bids")
    buyer.go("Plan")
    buyer.expects_primaries("Elm", "Ash", "Ash")


def test_to_the_cheapest_plan_and_back_even_after_a_reload(buyer, tmp_path):
    rows = [
        ["Item", "Qty", "Supplier", "Price", "Lead time"],
        ["Tray", 1000, "Oak", 1.8, 4],
        ["Tray", 1000, "Elm", 1.7, 10],
    ]
    (tmp_path / "timed.xlsx").write_bytes(xlsx({"Bids": rows, "Goals": [["Goal", "Priority"], ["Lead time", 1]]}))
    buyer.upload(tmp_path / "timed.xlsx")
    buyer.sees("That is USD 100 more than the cheapest plan, for delivery 6.0 days sooner.")
    expect(buyer.page.locator(f"{bound('priority-risk')}, {bound('carbon-price')}, .ss-risk")).to_have_count(0)
    buyer.sees("To pay less, lower the cost target.")
    buyer.click("Go to the cheapest")
    buyer.sees("You pay USD 1,700.")
    buyer.page.reload()
    buyer.click("Back to my priorities")
    buyer.sees("Order: lead time, then cost.")
    buyer.expects_primaries("Oak")
    buyer.click("Whom to push?", role="link")
    buyer.sees("No cut of up to 15% would win an award by itself.")
    buyer.sees("The most to gain is on Tray: Elm is already USD 100 cheaper in all, but is 6 days slower.")
    buyer.go("Plan")
    buyer.click("Estimate emissions")
    buyer.click("Or type your own distances", role="link")
    buyer.sees("Fill in Mode and Distance (km) below.")
    assert "view=" not in buyer.link()
    expect(buyer.page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(buyer.page.get_by_role("radio", name="Suppliers")).to_be_checked()


def test_the_example_survives_a_reload_and_its_grid_sorts_and_searches(buyer, tmp_path):
    buyer.go("Data")
    buyer.choose("Or try an example", "Appliance maker (synthetic)")
    buyer.click("Load", exact=True)
    buyer.go("Plan")
    buyer.page.reload()
    buyer.sees("40 parts, 10 suppliers")
    buyer.settle()
    buyer.click_in_awards(110, 17)
    buyer.expects_awards("Part", "EL-3010", "EL-3020")
    buyer.open_award(1)
    buyer.sees("Condenser fan motor", "[role=dialog]")
    buyer.click("Close")
    buyer.page.get_by_placeholder("Search by part or supplier").fill("hinge")
    expect(buyer.awards()).to_have_count(2)

    rows = [["Part", "Qty", "Supplier", "Price"], *([f"P{n}", 1, "Oak", 1] for n in range(9))]
    (tmp_path / "other.xlsx").write_bytes(xlsx(rows))
    buyer.upload(tmp_path / "other.xlsx")
    expect(buyer.awards()).to_have_count(9)


def test_another_mode_opens_on_a_supplier_with_orders(buyer):
    buyer.go("Explore")
    buyer.press("Another mode?")
    buyer.sees("With S01 by")


def test_a_round_tells_apart_what_is_newly_bought_and_what_can_no_longer_be(buyer, tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    first.write_text("Item,Qty,Oak price,Elm price\nJam,10,5,6\nTea,10,7,8\nInk,10,,\nWax,10,,3\n")
    second.write_text(
        "Item,Supplier,Price,Status\nJam,Elm,4,valid\nTea,Oak,6.5,valid\nInk,Oak,20,valid\nWax,Elm,3,withdrawn\n"
    )
    buyer.upload(first)
    buyer.go("Bids")
    buyer.press("Second round")
    buyer.page.locator("input[type=file]").set_input_files(second)
    buyer.click("Update the bids")
    buyer.sees("You pay USD 305 instead of USD 150.")  # 40 + 65 + 200, and 50 + 70 + 30
    buyer.sees("That includes USD 200 for 1 item (Ink), which nobody could supply before.")
    buyer.sees("The earlier total included USD 30.00 for 1 item (Wax), which nobody can supply now.")
    buyer.sees("Without that, what you pay changes by USD -15.00.")
    buyer.sees("WaxElmunits3.00no longer counts", ".ss-price-moves")
    buyer.sees("The rest of the change, USD -5.00, is in the awards that stay")
    buyer.go("Plan")
    buyer.click("Report")
    page = buyer.download("Printable page", tmp_path / "plan.html").read_text()
    assert "no usable offer for Wax" in page and "no usable offer for Ink" not in page
