"""A rule on a share of spend that is met by overpaying is told."""

import pytest

from model.findings import Padding
from model.problem import Bound, Goal, Measure, Rule
from model.solve import solve
from tests.support.problems import ALL, EACH, family, offer, only, problem
from wording.findings import warnings_by_weight

ASPHALT = family("Asphalt", 1, offer("A", 100))
SIGNS = family("Signs", 1, offer("B", 40), offer("C", 70))
FENCE = family("Fence", 1, offer("D", 35))
HALF = Rule("Spread", EACH, ALL, Measure.SPEND_SHARE, Bound.AT_MOST, 50)


def paddings(result):
    return [finding.extra_cost for finding in result.findings if isinstance(finding, Padding)]


def test_overpaying_the_others_to_shrink_a_share_is_the_first_warning():
    """A has 100 of 175 at the lowest bids, and 100 of 205 with the signs at 70."""
    result = solve(problem(ASPHALT, SIGNS, FENCE, rules=(HALF,)))
    assert result.best.figures.spent == pytest.approx(205)
    assert paddings(result) == [{"Signs": pytest.approx(30)}]
    first, second = warnings_by_weight(result, "On the data")
    assert first.startswith("The rule “Spread” is partly met by overpaying, by at least USD 30") and "Signs" in first
    assert second == "On the data"


def test_overpaying_a_local_supplier_to_reach_a_least_share():
    """B and C are local. 40 of 140 is 29%, and 70 of 170 is 41%."""
    local = Rule("Local", only("B", "C"), ALL, Measure.SPEND_SHARE, Bound.AT_LEAST, 40)
    assert paddings(solve(problem(ASPHALT, SIGNS, rules=(local,)))) == [{"Signs": pytest.approx(30)}]


def test_moving_business_away_from_the_largest_supplier_is_no_padding():
    signs = family("Signs", 1, offer("A", 40), offer("C", 70))
    result = solve(problem(ASPHALT, signs, FENCE, rules=(HALF,)))
    assert result.best.figures.spent == pytest.approx(205) and paddings(result) == []


def test_a_dearer_bid_that_another_rule_calls_for_is_no_padding():
    pin = Rule("Pin", only("C"), only("Signs"), Measure.SHARE, Bound.AT_LEAST, 100)
    assert paddings(solve(problem(ASPHALT, SIGNS, FENCE, rules=(HALF, pin)))) == []


def test_a_dearer_bid_that_is_faster_is_no_padding():
    signs = family("Signs", 1, offer("B", 40, lead_time_days=9), offer("C", 70, lead_time_days=2))
    case = problem(ASPHALT, signs, FENCE, rules=(HALF,), measured=(Goal.COST, Goal.LEAD_TIME))
    assert paddings(solve(case)) == []
