"""All four goals from a plain bid sheet, with no network. The bids are synthetic."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.buying import PLAIN_BIDS, to_emissions_and_risk
from tests.support.visitor import bound


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / "bids.csv").write_text(PLAIN_BIDS)
    return tmp_path / "bids.csv"


def test_a_plain_sheet_gets_a_plan_on_emissions_and_risk_and_a_map_in_under_ten_actions(buyer, sheet):
    assert to_emissions_and_risk(buyer, sheet) < 10
    buyer.sees("Emissions are for transport only")
    buyer.sees("rough: from a country alone")
    buyer.page.reload()
    buyer.sees("estimated", ".ss-emissions")


def test_a_place_in_doubt_and_the_missing_weights_are_asked_for_on_the_plan(buyer, sheet):
    """The largest spend is on hoses. Then 500 hoses of 2 kg go 10 km within Portland, Maine."""
    rows = [
        "Item,Qty,Unit,Supplier,City,Country,Price",
        "Clip,9,pcs,Oak,Portland,US,1",
        "Hose,500,pcs,Oak,Portland,US,4",
    ]
    sheet.write_text("\n".join(rows))
    buyer.upload(sheet)
    buyer.click("Estimate emissions")
    buyer.type("Deliver to", "Portland, Maine")
    buyer.sees("“Portland, US”, could be one of several")
    buyer.click(re.compile(" ME,"))
    expect(buyer.page.locator('[class*="st-key-doubt-"]')).to_have_count(0)
    buyer.sees("10 km by truck")

    grid = buyer.page.get_by_test_id("stForm").get_by_test_id("stDataFrame")
    expect(grid.locator("tbody tr").first).to_contain_text("Hose")
    grid.hover(position={"x": 60, "y": 50})
    buyer.page.wait_for_timeout(200)
    grid.click(position={"x": 60, "y": 50})
    buyer.keys(*["ArrowRight"] * 3)
    buyer.fill_cell("2")
    buyer.click("Use these weights")
    buyer.sees("cover 99% of the spend, and leave out 1 item with no weight")
    buyer.sees("0.0011", ".ss-emissions .ss-value")  # 1 t x 10 km x 3.24 x 0.033


def test_a_column_and_a_table_of_countries_rate_the_suppliers_and_a_moved_award_is_told(buyer, sheet):
    sheet.write_text("Item,Qty,Supplier,Country,Price,Stars\nPump,10,Oak,DE,102,5\nPump,10,Elm,China,100,1")
    buyer.upload(sheet)
    buyer.expects_primaries("Elm")
    buyer.go("Risk")
    buyer.click("5 is safest", exact=True)
    buyer.sees("Pump: Oak instead of Elm")
    buyer.page.get_by_role("textbox", name="Countries and scores").fill("Alemania 100\nCN 0")
    buyer.page.keyboard.press("Control+Enter")
    buyer.sees("The table has 2 countries")
    buyer.click("0 is safest", exact=True)
    buyer.sees("2.00 points")  # Oak: hazards (3 + 1) / 2, times management 1
    buyer.page.locator(bound("quick-1")).get_by_role("radio", name="High").click()  # Oak
    buyer.sees("Pump: Elm instead of Oak")


def test_a_supplier_with_a_full_assessment_has_no_quick_rating_to_press(visit, server):
    buyer = visit(f"{server.url}/risk?example=tender")
    buyer.press("Quick ratings")
    buyer.sees("Set by its full assessment")
    expect(buyer.page.get_by_role("radio", name="High")).to_have_count(0)
