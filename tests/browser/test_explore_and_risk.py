from playwright.sync_api import expect

from benchmarks.portfolios import SHAPES, portfolio
from data import fields as f
from data.export.workbook import workbook
from data.loading import load
from data.tables import row_of
from tests.support.sheets import HEADER, xlsx


def test_each_view_answers_and_its_plan_can_be_used(buyer):
    buyer.go("Explore")
    buyer.sees("the 24 rankings of the goals give 5 different plans")
    buyer.press("What does improvement cost?")
    buyer.sees("Bringing emissions from 154.9 to 100.3 t CO2e takes cost from 729,218 to 863,223 USD.")
    buyer.sees("per t CO2e avoided", ".ss-steps")
    buyer.press("Dearer carbon?")
    buyer.sees("FP1: S04 instead of S01", ".ss-switches")
    buyer.choose("Change the", "Carbon cap")
    buyer.sees("Carbon scheme: hard cap. Targets move with the cap")
    buyer.press("A supplier fails?")
    buyer.sees("Without S01 you lose 53.8 t. Backups cover all of it")
    buyer.choose("Lose a", "Country")
    buyer.sees("Without MX you lose 39.3 t. Backups cover all but 36.49 t")
    buyer.press("Another mode?")
    buyer.choose("Supplier", "S09 (air)")
    buyer.sees("With S09 by sea, the awards stay as they are")
    buyer.press("Do my priorities matter?")
    buyer.choose("Look at", "Plan C")
    buyer.click("Use this plan")
    buyer.expects_primaries("S04", "S05", "S10")


def test_the_printable_report_opens_offline_with_its_charts(buyer, visit, tmp_path):
    buyer.click("Report")
    reader = visit(buyer.download("Printable page", tmp_path / "award.html").as_uri(), offline=True)
    reader.sees("738,569", ".ss-cost .ss-value")
    expect(reader.page.locator(".js-plotly-plot .main-svg:first-child")).to_have_count(4)
    assert len(reader.requests) == 1


def test_views_show_progress_on_857_families_and_can_be_stopped(buyer, tmp_path):
    (tmp_path / "large.xlsx").write_bytes(workbook(portfolio(SHAPES["857-single"])))
    buyer.upload(tmp_path / "large.xlsx")
    buyer.page.get_by_test_id("stTopNavLink").filter(has_text="Explore").last.click()
    for view, steps in ((None, 24), ("What does improvement cost?", 29), ("Dearer carbon?", 16)):
        if view:
            buyer.page.get_by_text(view, exact=True).click()
        buyer.sees(f" of {steps}: ")
        buyer.click("Stop", exact=True)
        buyer.sees("Stopped early")


def test_changing_a_rating_changes_the_plan(buyer, tmp_path):
    sheets = {
        "Bids": [HEADER[:4], ["Steel", 10, "Acme", 100], ["Steel", 10, "Cobalt", 104]],
        "Risk criteria": [["Criterion", "Parent"], ["Hazard"], ["Debt", "Hazard"]],
        "Risk ratings": [["Supplier", "Criterion", "Rating"], ["Acme", "Debt", 1], ["Cobalt", "Debt", 2]],
    }
    (tmp_path / "rated.xlsx").write_bytes(xlsx(sheets))
    buyer.upload(tmp_path / "rated.xlsx")
    buyer.expects_primaries("Acme")
    buyer.go("Risk")
    buyer.sees("Cobalt is the riskiest supplier")
    buyer.press("Full assessment")
    buyer.choose("Debt", "3 Bad")
    buyer.sees("Score from ratings: 3")
    buyer.go("Plan")
    buyer.expects_primaries("Cobalt")


def test_she_sees_what_each_supplier_is_worth_and_uses_one_count_and_then_another(buyer, tmp_path):
    bids = [("F1", "A", 100), ("F2", "A", 100), ("F2", "B", 70), ("F3", "A", 100), ("F3", "C", 90), ("F4", "X", 50)]
    bids.append(("F1", "D", 150))  # never wanted
    (tmp_path / "shop.xlsx").write_bytes(xlsx([HEADER[:4], *([name, 10, who, price] for name, who, price in bids)]))
    buyer.upload(tmp_path / "shop.xlsx")
    buyer.go("Explore")
    buyer.press("How many suppliers do we need?")
    buyer.sees("You need at least 2 suppliers. More than 4 change nothing. Going from 2 to 4 would save USD 400.")
    rows = buyer.page.locator(".ss-counts tbody tr")
    expect(rows.locator("td:first-child")).to_have_text(["1 too few", "2", "3", "4", "No limit yours"])
    expect(rows.locator("td:last-child")).to_have_text(["", "", "300", "100", ""])
    for choice, primaries, spend in (
        ("At most 2 suppliers", "AAAX", "3,500"),
        ("At most 3 suppliers", "ABAX", "3,200"),
    ):
        buyer.choose("Look at", choice)
        buyer.click("Use this plan")
        buyer.sees(f"You pay USD {spend}.")
        buyer.expects_primaries(*primaries)
        buyer.go("Explore")
    buyer.sees("3 yours", ".ss-counts")


def test_a_limit_that_is_too_low_still_shows_how_many_she_needs(buyer, tmp_path):
    bids = [("F1", "A", 100), ("F2", "A", 100), ("F2", "B", 70), ("F3", "C", 90)]
    tables = (
        load(xlsx([HEADER[:4], *([name, 10, who, price] for name, who, price in bids)]), "a.xlsx").accepted().tables
    )
    rule = {f.RULE_SUPPLIERS: "all", f.RULE_FAMILIES: "all", f.MEASURE: "count", f.BOUND: "at most", f.RULE_VALUE: 1}
    (tmp_path / "shop.xlsx").write_bytes(workbook(tables.with_rows(f.RULES, [row_of(rule)])))
    buyer.upload(tmp_path / "shop.xlsx")
    buyer.sees("It takes at least 2 suppliers.")
    buyer.go("Explore")
    buyer.press("How many suppliers do we need?")
    buyer.sees("You need at least 2 suppliers.")
    buyer.sees("Changes your limit to at most 2 suppliers.")
    buyer.click("Use this plan")
    buyer.sees("You pay USD 2,900.")
