"""Commercial terms on the pages. All data are synthetic."""

from playwright.sync_api import expect

from tests.support.sheets import xlsx

BIDS = [
    ["Item", "Qty", "Supplier", "Country", "Price"],
    ["Bolt", 100, "Oak", "MX", 10],
    ["Bolt", 100, "Elm", "CN", 10.5],
    ["Tray", 100, "Oak", "MX", 21],
    ["Tray", 100, "Elm", "CN", 20],
]


def start(buyer, tmp_path):
    (tmp_path / "bids.xlsx").write_bytes(xlsx(BIDS))
    buyer.upload(tmp_path / "bids.xlsx")
    buyer.expects_primaries("Oak", "Elm")


def test_a_discount_consolidates_the_award_and_the_page_says_why(buyer, tmp_path):
    start(buyer, tmp_path)
    expect(buyer.page.get_by_label("Group by").or_(buyer.page.locator(".ss-discounts"))).to_have_count(0)
    buyer.go("Rules")
    buyer.choose("Offered by", "Oak")
    buyer.type("Takes off", "5")
    buyer.type("From (USD)", "3000")
    buyer.sees("Oak gives 5% off once you spend USD 3,000 with it on all items.")
    buyer.click("Add discount")
    buyer.type("Takes off", "2")
    buyer.type("From (USD)", "4000")
    buyer.sees("This tier takes off less than the lower one")
    expect(buyer.page.get_by_role("button", name="Add discount")).to_be_disabled()
    buyer.type("Takes off", "6")
    buyer.click("Add discount")

    buyer.go("Plan")
    buyer.sees("You pay USD 2,945.")
    buyer.expects_primaries("Oak", "Oak")
    buyer.sees("USD 900 more for 6% off", ".ss-discounts")
    buyer.open_award(1)
    buyer.sees("Elm bids less than Oak, but would cost USD 55.00 more with discounts.", "[role=dialog]")
    buyer.sees("You would lose the discount of Oak, 5% off from USD 3,000: that costs USD 155.", "[role=dialog]")
    buyer.click("Close")

    buyer.go("Explore")
    buyer.press("A supplier fails?")
    buyer.choose("Lose a", "Single order")
    buyer.sees("The extra cost allows for USD 155 less in discounts.")


def test_a_table_of_tiers_is_uploaded_with_its_question(buyer, tmp_path):
    start(buyer, tmp_path)
    (tmp_path / "tiers.csv").write_text("Vendor,Spend from,Spend to,Rebate\nElm,0,3000,0\nElm,3000,,0.05\n")
    buyer.go("Rules")
    buyer.page.locator(".st-key-compact_tiers input[type=file]").set_input_files(tmp_path / "tiers.csv")
    buyer.sees("Elm gives 5% off once you spend USD 3,000")
    buyer.answer("percent-D", "percent")
    buyer.sees("Elm gives 0.05% off once you spend USD 3,000")
    buyer.click("Add these tiers")
    buyer.sees("USD 1,000 more for 0.05% off", ".ss-discounts")


def test_the_duty_at_which_an_award_switches_can_be_taken_over(buyer, tmp_path):
    start(buyer, tmp_path)
    buyer.go("Explore")
    buyer.press("What if duty changes?")
    buyer.sees("on goods from CN, the plan switches 1 time, first at about 5% (Tray: Oak instead of Elm).")
    buyer.click("Use this plan")
    buyer.sees("You pay USD 3,100.")


def test_the_example_groups_by_category_and_takes_a_rule_on_each(buyer):
    buyer.go("Data")
    buyer.choose("Or try an example", "Appliance maker (synthetic)")
    buyer.click("Load", exact=True)
    buyer.go("Plan")
    buyer.choose("Group by", "By Category")
    buyer.sees("GHG emissions per Category")
    expect(buyer.page.locator(".ss-groups tbody tr")).to_have_count(5)
    buyer.expects_awards("Category", "Electrical")
    buyer.go("Rules")
    buyer.press("No supplier above x% of spend")
    buyer.type("Value (%)", "70")
    buyer.choose("For", "Each Category")
    buyer.sees("Each supplier gets at most 70% of the spend on each Category")
    buyer.click("Add rule")
    buyer.sees("There is a plan", ".st-key-outcome")


def test_a_tier_and_a_rule_are_each_deleted_from_their_own_list(buyer, tmp_path):
    start(buyer, tmp_path)
    buyer.go("Rules")
    buyer.choose("Offered by", "Oak")
    buyer.type("Takes off", "5")
    buyer.type("From (USD)", "3000")
    buyer.click("Add discount")
    buyer.press("No supplier above x% of spend")
    buyer.type("Value (%)", "70")
    buyer.click("Add rule")
    tier, rule = (buyer.page.locator(f".st-key-{kind}-delete-0 button:visible") for kind in ("discount", "rule"))

    rule.click()
    expect(rule).to_have_count(0)
    buyer.sees("Oak gives 5% off once you spend USD 3,000", ".st-key-discount-row-0")
    tier.click()
    expect(tier).to_have_count(0)
    buyer.go("Plan")
    buyer.sees("You pay USD 3,000.")  # 100 * 10 + 100 * 20
