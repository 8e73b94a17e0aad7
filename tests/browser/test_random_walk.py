"""After each random step, the page shows the saved workspace. `WALKS=20` takes that many walks. All data are synthetic.

The plan is solved here from the saved tables, and its figures are worked out by plain arithmetic on them.
"""

import os
import re

import pytest
from playwright.sync_api import expect

from data import fields as f
from model.solve import solve
from tests.support.screen import saved, shows
from tests.support.sheets import xlsx
from tests.support.walk import GOALS, SETTINGS, WITH_SIDEBAR, Walk, goal_cell, setting

STEPS = 50
TODAY = {"Sand": (100, "Oak", 61), "Lime": (40, "Elm", 305), "Clay": (70, "Ash", 93)}  # tonnes, supplier and price
BIDS = {  # price, days and kg CO2e for a tonne
    "Sand": {"Oak": (58, 9, 110), "Elm": (53, 21, 170), "Ash": (56, 14, 60), "Yew": (63, 4, 90)},
    "Lime": {"Oak": (281, 17, 520), "Elm": (297, 8, 610), "Ash": (263, 30, 790), "Yew": (289, 12, 430)},
    "Clay": {"Oak": (88, 6, 240), "Elm": (79, 25, 205), "Ash": (91, 11, 150), "Yew": (83, 19, 310)},
}
SHEETS = {
    "Families": [
        ["Item", "Demand (t)", "Current supplier", "Current price"],
        *([item, *today] for item, today in TODAY.items()),
    ],
    "Offers": [
        ["Item", "Supplier", "Price", "Lead time (days)", "Production emissions (kg CO2e/t)"],
        *([item, supplier, *bid] for item, bids in BIDS.items() for supplier, bid in bids.items()),
    ],
    "Quick ratings": [["Supplier", "Rating"], ["Oak", 2], ["Elm", 3], ["Ash", 1], ["Yew", 2]],
    "Goals": [
        ["Goal", "Priority", "Target (% above ideal)"],
        ["Cost", 2, 6],
        ["Lead time", 1, 25],
        ["Risk", 3, 12],
        ["Emissions", 3, 18],
    ],
    "Settings": [
        ["Setting", "Value"],
        ["Max primaries", 2],
        ["Backups", 1],
        ["Carbon scheme", "tax"],
        ["Carbon price (per t CO2e)", 45],
    ],
}


def controls(tables, page):
    expected = {}
    if page in WITH_SIDEBAR:
        for goal in GOALS.values():
            expected[goal] = ("1st", "2nd", "3rd", "4th")[int(goal_cell(tables, goal, f.PRIORITY)) - 1]
            expected[f"{goal} target"] = f"{goal_cell(tables, goal, f.MARGIN):g}"
        expected |= {label: f"{setting(tables, field):g}" for label, (field, _) in SETTINGS.items()}
    if page == "Rules":
        expected |= {f"Rule {n} is on": row.get(f.RULE_ON) != "no" for n, row in enumerate(tables[f.RULES], start=1)}
        expected[f"Rule {len(tables[f.RULES]) + 1} is on"] = None
    return expected


class Figures:
    def __init__(self, work):
        tables, best = work.draft, solve(work.dataset.problem).best
        self.prices = {(x.get(f.FAMILY), x.get(f.SUPPLIER)): x.get(f.PRICE) for x in tables[f.OFFERS]}
        self.points = {x.get(f.RATED_SUPPLIER): x.get(f.QUICK_RATING) ** 2 for x in tables[f.QUICK_RATINGS]}
        self._per_kg = setting(tables, f.CARBON_PRICE) / 1000
        self.orders = [(item, x.supplier, x.quantity_t) for item in BIDS for x in best.plan[item].orders]
        demand = sum(tonnes for tonnes, _, _ in TODAY.values())
        self.spend = sum(t * (self.prices[item, who] + self._carbon(item, who)) for item, who, t in self.orders)
        self.today = sum(t * (price + self._carbon(item, who)) for item, (t, who, price) in TODAY.items())
        self.days = sum(t * BIDS[item][who][1] for item, who, t in self.orders) / demand
        self.risk = sum(t * self.points[who] for _, who, t in self.orders) / demand

    def _carbon(self, item, supplier):
        return BIDS[item][supplier][2] * self._per_kg


def shows_number(locator, pattern, value, step):
    """The number that `pattern` captures is `value`, rounded either way to `step`."""
    expect(locator).to_contain_text(re.compile(pattern))
    for _ in range(100):
        shown = float(re.search(pattern, locator.text_content())[1].replace(",", ""))
        if abs(shown - value) <= 0.501 * step:
            return
        locator.page.wait_for_timeout(100)
    raise AssertionError(f"{pattern} shows {shown}, not {value}")


def check_plan(buyer, figures):
    at = buyer.page.locator
    shows_number(at(".ss-headline").first, r"You pay USD ([\d,]+)", figures.spend, 1)
    shows_number(at("body"), r"at the Current price, you spend USD ([\d,]+(?:\.\d+)?)", figures.today, 0.01)
    shows_number(at(".ss-lead_time .ss-value"), r"([\d.]+)", figures.days, 0.1)
    shows_number(at(".ss-risk .ss-value"), r"([\d.]+)", figures.risk, 0.01)
    expect(buyer.awards()).to_have_count(len(figures.orders))
    for item, supplier, _ in figures.orders:
        expect(buyer.awards().filter(has_text=item + supplier)).to_have_count(1)


def check_data(buyer, figures):
    cells = buyer.page.get_by_test_id("stDataFrame").last.locator("tbody tr td:nth-child(5)")
    expect(cells).to_contain_text([f"{price:g}" for price in list(figures.prices.values())[:6]])


def check_bids(buyer, figures):
    won = {(item, supplier) for item, supplier, _ in figures.orders}
    for item, bids in BIDS.items():
        cells = buyer.page.locator(".ss-matrix tr").filter(has_text=item).locator(".ss-gap")
        expect(cells).to_have_text([f"{'✓ ' * ((item, x) in won)}{figures.prices[item, x]:,.2f}" for x in bids])


def check_rules(buyer, figures):
    pattern = r"cost (?:rises|falls) [^U]*USD ([\d,]+)"
    shows_number(buyer.page.locator(".st-key-outcome"), pattern, abs(figures.today - figures.spend), 1)


def check_risk(buyer, figures):
    for supplier, points in figures.points.items():
        shows_number(buyer.page.get_by_test_id("stMain"), rf"{supplier}\D*?(\d\.\d\d)", points, 0.01)


def check_compare(buyer, figures):
    cost = buyer.page.locator(".ss-figures tbody tr").first
    shows_number(cost.locator("td").nth(1), r"([\d,]+)", figures.today, 1)
    shows_number(cost.locator("td").last.locator("div").first, r"([\d,]+)", figures.spend, 1)


CHECKS = {
    "Plan": check_plan,
    "Data": check_data,
    "Bids": check_bids,
    "Rules": check_rules,
    "Risk": check_risk,
    "Compare": check_compare,
}


@pytest.mark.parametrize("seed", range(int(os.environ.get("WALKS", "3"))))
def test_after_each_random_step_the_page_shows_the_saved_workspace(buyer, visit, server, tmp_path, seed):
    (tmp_path / "bids.xlsx").write_bytes(xlsx(SHEETS))
    buyer.upload(tmp_path / "bids.xlsx")
    second_tab = visit(buyer.link())
    second_tab.sees("bids.xlsx")
    walk = Walk((buyer, second_tab), server, seed)
    for _ in range(STEPS):
        print(walk.page, walk.step())  # shown if the test fails
        work = saved(walk.buyer, server).work
        shows(walk.buyer, controls(work.draft, walk.page))
        if check := CHECKS.get(walk.page):
            check(walk.buyer, Figures(work))
