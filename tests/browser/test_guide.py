"""The guide's tender, step by step. What the guide quotes must be on the page.

`SCREENSHOTS=docs/guide` takes its pictures, and the README's, again.
"""

import os

import pytest
from openpyxl import load_workbook

from tests.support.app_server import ROOT

GUIDE = " ".join((ROOT / "docs" / "guide.md").read_text("utf-8").replace("\n>", "\n").split())


def picture(buyer, name, of=None, height=None):
    if folder := os.environ.get("SCREENSHOTS"):
        buyer.page.mouse.move(0, 0)
        buyer.page.wait_for_timeout(1500)
        if of:
            buyer.page.locator(of).first.screenshot(path=f"{folder}/{name}.png")
        else:
            top = {"x": 0, "y": 0, "width": buyer.page.viewport_size["width"], "height": height}
            buyer.page.screenshot(path=f"{folder}/{name}.png", clip=top)


@pytest.fixture
def buyer(visit, server):
    visitor = visit(f"{server.url}?example=tender", height=1300)
    visitor.sees("more than the cheapest plan")
    visitor.settle()
    return visitor


def test_the_example_in_the_readme(buyer):
    buyer.page.set_viewport_size({"width": 1500, "height": 1300})
    buyer.sees("40 parts, 10 suppliers")
    picture(buyer, "example-plan", height=400)
    picture(buyer, "example-award", of=".st-key-awards")


def test_from_the_sheet_to_the_second_round(buyer, tmp_path):
    def quoted(text):
        buyer.sees(text)
        assert text in GUIDE

    buyer.upload(ROOT / "docs" / "guide" / "bids.csv")
    quoted("Which column holds the price?")
    picture(buyer, "question", height=620)
    buyer.answer("price-column", "I")
    buyer.go("Plan")
    quoted("1 winning bid looks wrong: Corvin Karton on Stretch film roll.")
    buyer.click("Check", role="link")
    buyer.click("Reject")

    buyer.go("Plan")
    buyer.type("Cost target", "5")
    # 118,800 + 106,000 + 25,500 + 57,600 + 27,000 + 62,400. Today is 444,700, and the lowest bids come to 379,300.
    quoted("You pay EUR 397,300 and save EUR 47,400 (11%) against today.")
    quoted("That is EUR 18,000 more than the cheapest plan that keeps your rules, for delivery 15.4 days sooner.")
    picture(buyer, "plan", height=1030)
    buyer.open_award(1)
    quoted("Donghai Packaging would cost EUR 12,000 less than Brenta Imballi, but it is 33 days slower.")  # 6 cents
    buyer.page.keyboard.press("Escape")

    buyer.go("Compare")
    buyer.type("Save the plan now, with its inputs, as", "First round")
    buyer.go("Bids")
    buyer.press("Whom to push?")
    quoted("Push Alder Verpackung first on price")
    picture(buyer, "push", height=650)

    buyer.press("Second round")
    book = load_workbook(buyer.download("Feedback workbook", tmp_path / "feedback.xlsx"))
    rows = {row[0].value: row for row in book.active.iter_rows()}
    column = next(cell.column for row in rows.values() for cell in row if str(cell.value).startswith("New price"))
    rows["Carton, large"][column - 1].value, rows["Carton, small"][column - 1].value = 0.98, 0.51
    book.save(tmp_path / "returned.xlsx")
    buyer.page.locator("input[type=file]").set_input_files(tmp_path / "returned.xlsx")
    # The cartons cost 1,200 and 4,000 less, and the trays 4,500 more.
    quoted("2 bids have changed, and 3 awards move. You pay EUR 396,600 instead of EUR 397,300.")
    picture(buyer, "round", height=760)

    buyer.go("Compare")
    buyer.sees("−47,400")
    buyer.sees("−48,100")

    buyer.go("Plan")
    buyer.click("Estimate emissions")
    buyer.type("Deliver to", "Leipzig")
    buyer.type("Carbon price (EUR per t CO2e)", "80")
    buyer.sees("on orders, and EUR")  # a tax, with no income from a cap that nobody gave
