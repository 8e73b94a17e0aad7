import re

from playwright.sync_api import expect


def test_two_clashing_rules_are_explained_and_switching_one_off_gives_a_plan(buyer):
    buyer.go("Rules")
    buyer.press("A local share")
    buyer.choose("Equals", "MX")
    buyer.type("Value (%)", "50")
    buyer.sees("Suppliers with Country = MX get at least 50% of all tonnes.")
    buyer.click("Add rule")
    buyer.press("Keep the incumbent")
    buyer.choose("For", "The families I choose")
    buyer.choose("Which families", "FP1")
    buyer.click("Add rule")

    # With FP1 kept in Brazil, (36.49 + 2.81) / 93.1 of the tonnes can be Mexican.
    reasons = buyer.page.locator(".st-key-outcome li")
    expect(reasons).to_have_count(2)
    expect(reasons).to_contain_text(["Keep the incumbent", "Buy local can reach 42.21% at most"])
    buyer.switch("rule-on-1")
    buyer.sees("There is a plan", ".st-key-outcome")

    buyer.click("Work out what each rule costs")
    buyer.sees("Without “Buy local”", ".ss-rule-costs")
    buyer.go("Plan")
    buyer.expects_primaries(re.compile("S02|S04"))  # the bidders for FP1 in MX


def test_asking_why_not_a_supplier_and_making_it_a_rule(buyer):
    buyer.go("Rules")
    buyer.choose("Supplier", "S09")
    buyer.sees("it has made no offer for FP1")
    buyer.choose("Supplier", "S03")
    buyer.sees("In the best plan with S03, cost rises")
    buyer.click("Make this a rule")
    buyer.sees("S03 gets at least 100% of FP1")
    buyer.go("Plan")
    buyer.expects_primaries("S03", "S06", "S10")
