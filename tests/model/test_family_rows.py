"""Rules on each family, which the decomposition keeps where it lists that family's awards."""

import random
from dataclasses import replace

import pytest

from model.compile import compile_form
from model.problem import Bound, Measure, Rule
from model.solve import solve
from model.solvers.family_rows import set_apart
from tests.model.test_against_referees import assert_agrees_with_second_statement
from tests.support.problems import ALL, EACH, family, offer, only, orders, random_problem
from tests.support.problems import problem as small
from tests.support.seeds import seeds

pytestmark = pytest.mark.usefixtures("solver")

BIDS = (offer("A", 10), offer("B", 11), offer("C", 12), offer("D", 13))


@pytest.mark.parametrize(
    ("rule", "primaries", "expected"),
    [
        ((EACH, EACH, Measure.SHARE, Bound.AT_MOST, 70), 2, {"A": 70, "B": 30}),
        ((EACH, EACH, Measure.SHARE, Bound.AT_MOST, 40), 3, {"A": 40, "B": 40, "C": 20}),
        ((only("A", "B"), EACH, Measure.SHARE, Bound.AT_MOST, 60), 3, {"A": 60, "C": 40}),
        ((only("D"), EACH, Measure.QUANTITY, Bound.AT_LEAST, 25), 4, {"A": 75, "D": 25}),
        ((only("B"), EACH, Measure.SHARE, Bound.EXACTLY, 35), 2, {"A": 65, "B": 35}),
        ((only("A", "B"), EACH, Measure.SPEND, Bound.AT_MOST, 550), 2, {"A": 55, "C": 45}),
        ((ALL, EACH, Measure.COUNT, Bound.AT_LEAST, 3), 3, {"A": 98, "B": 1, "C": 1}),
    ],
)
def test_the_rule_shapes_each_award_and_links_nothing(rule, primaries, expected):
    case = small(family("F", 100, *BIDS), family("G", 100, *BIDS), primaries=primaries, rules=(Rule("R", *rule),))
    linking, _ = set_apart(compile_form(case))
    assert linking.rows == [] and linking.decisions == []
    result = solve(case)
    assert orders(result, "F") == pytest.approx(expected) and orders(result, "G") == pytest.approx(expected)


def test_a_cap_on_a_share_of_pieces_rounds_down():
    """70% of 7 pumps is 4.9."""
    rule = Rule("R", EACH, EACH, Measure.SHARE, Bound.AT_MOST, 70)
    case = small(family("F", 7, *BIDS, piece_t=1.0), primaries=2, rules=(rule,))
    assert orders(solve(case), "F") == {"A": 4, "B": 3}


@pytest.mark.parametrize("seed", seeds(7000, 7030))
def test_two_such_rules_agree_with_a_second_statement(seed):
    rng = random.Random(seed)
    problem = random_problem(seed, split=True, commercial=seed % 2, whole=seed % 3 == 0, weighed=seed % 4 == 0)
    families = tuple(x for x in problem.portfolio.families if len(x.offers) > 2) or problem.portfolio.families
    rules = [
        Rule("Dual", EACH, EACH, Measure.SHARE, Bound.AT_MOST, rng.uniform(55, 90)),
        Rule("Region", only("S0", "S1"), EACH, Measure.SHARE, Bound.AT_MOST, rng.uniform(30, 80)),
        Rule("Floor", only("S1", "S2", "S3"), EACH, Measure.SHARE, Bound.AT_LEAST, rng.uniform(10, 50)),
        Rule("Money", only("S2", "S4"), EACH, Measure.SPEND, Bound.AT_MOST, rng.uniform(5e3, 2e4)),
        Rule("Spread", EACH, EACH, Measure.SPEND_SHARE, Bound.AT_MOST, rng.uniform(60, 90)),
        Rule("Two", ALL, EACH, Measure.COUNT, Bound.AT_LEAST, 2),
    ]
    portfolio = replace(problem.portfolio, families=families)
    assert_agrees_with_second_statement(replace(problem, portfolio=portfolio, rules=tuple(rng.sample(rules, 2))))


def test_a_clash_on_families_with_one_bidder_names_them_all():
    families = (family("F", 100, *BIDS), family("G", 100, BIDS[0]), family("H", 100, BIDS[1]))
    case = small(*families, primaries=2, rules=(Rule("R", EACH, EACH, Measure.SHARE, Bound.AT_MOST, 70),))
    assert solve(case).conflicts[0].startswith("For G, which has only one bidder (like H): Rule “R”")
