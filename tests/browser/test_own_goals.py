"""A goal of the buyer's own, from one press to every page. The data are synthetic."""

from playwright.sync_api import expect

from tests.support.sheets import xlsx

NAME = "On-time *rate* <b>"
BIDS = [
    ["Item", "Qty", "Unit", "Supplier", "Price", NAME],
    ["Pump", 7, "pieces", "Oak", 100, "80%"],
    ["Pump", 7, "pieces", "Elm", 130, "99%"],
]


def test_a_column_becomes_a_goal_with_one_press_and_moves_the_award(buyer, tmp_path):
    (tmp_path / "bids.xlsx").write_bytes(xlsx({"Offers": BIDS}))
    buyer.upload(tmp_path / "bids.xlsx")
    buyer.expects_primaries("Oak")
    buyer.click("Goals of your own")
    buyer.click("Higher is better")
    buyer.page.keyboard.press("Escape")
    card = buyer.page.locator(".ss-own-0")
    expect(card).to_contain_text(f"Average {NAME}")
    expect(card).to_contain_text("Held back by cost")
    buyer.settle()

    buyer.drag("cost", 3)
    buyer.expects_primaries("Elm")
    expect(card.locator(".ss-value")).to_contain_text("99 %")
    buyer.sees(f"USD 210 more than the cheapest plan, for 19 points better on {NAME}")

    buyer.go("Explore")
    buyer.sees("the 2 rankings of the goals give 2 different plans")
    buyer.go("Plan")
    buyer.click("Goals of your own")
    buyer.click("Remove")
    buyer.page.keyboard.press("Escape")
    buyer.expects_primaries("Oak")
    expect(card).to_have_count(0)
