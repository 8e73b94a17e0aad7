"""Orders that pass the demand to reach a minimum, and freight that is paid once an order."""

import random

import pytest

from model.plan import Award, Order
from model.problem import Bound, BuyExtra, Goal, Measure, Offer, Rule, Supplier, Terms
from model.result import Status
from model.solve import solve
from tests.support.problems import ALL, broken, family, offer, only, orders, problem

CLIPS = family("Clip", 60, offer("A", 0.1, minimum_t=100), offer("B", 0.08, minimum_t=250))
BREAK = family("Rail", 90, Offer("A", (Terms(10), Terms(8, minimum_t=100))), offer("B", 9.5))


def buying(extra, *families, **more):
    return problem(*families, sourcing={"buy_extra": extra}, **more)


def test_where_every_minimum_is_above_the_demand_the_cheapest_whole_order_wins():
    result = solve(problem(CLIPS))
    assert (orders(result, "Clip"), result.best.figures.cost.purchase) == ({"A": 100}, 10)
    assert "an extra 40 t of Clip" in result.warnings[0]


def test_never_means_no_plan():
    assert solve(buying(BuyExtra.NEVER, CLIPS)).status is Status.INFEASIBLE


@pytest.mark.parametrize(("extra", "bought"), [(BuyExtra.IF_NEEDED, {"B": 90}), (BuyExtra.IF_CHEAPER, {"A": 100})])
def test_a_price_break_is_reached_only_where_the_buyer_allows_it(extra, bought):
    assert orders(solve(buying(extra, BREAK)), "Rail") == bought  # 90 x 9.5 = 855, and 100 x 8 = 800


def test_a_surplus_is_paid_for_and_carried_but_not_waited_for():
    terms = {"minimum_t": 100, "transport_cost": 1, "lead_time_days": 5, "production_kg_per_t": 2}
    figures = solve(problem(family("Clip", 60, offer("A", 3, **terms)), measured=tuple(Goal))).best.figures
    assert [figures.values[goal] for goal in (Goal.COST, Goal.LEAD_TIME, Goal.EMISSIONS)] == [400, 300, 200]


@pytest.mark.parametrize(
    "limit",
    [
        {"suppliers": [Supplier("A", total_capacity_t=99)]},
        {"rules": (Rule("Cap", only("A"), ALL, Measure.SPEND, Bound.AT_MOST, 9),)},
    ],
)
def test_a_surplus_counts_against_limits(limit):
    assert orders(solve(problem(CLIPS, **limit)), "Clip") == {"B": 250}


@pytest.mark.parametrize(("extra", "tonnes"), [(BuyExtra.IF_NEEDED, 100), (BuyExtra.IF_CHEAPER, 101)])
def test_the_check_refuses_a_surplus_that_is_not_allowed_or_not_needed(extra, tonnes):
    faults = broken(buying(extra, BREAK), {"Rail": Award((Order("A", tonnes, 1),))})
    assert faults == [f"Rail gets {tonnes} t, not its demand of 90 t."]


def test_freight_per_order_is_not_charged_to_a_backup():
    result = solve(problem(family("Box", 100, offer("A", 2, order_freight=50), offer("B", 2.2)), backups=1))
    assert (orders(result, "Box"), result.best.figures.cost.transport) == ({"B": 100}, 0)
    assert solve(problem(family("Box", 100, offer("A", 2, order_freight=50)))).best.figures.cost.transport == 50


@pytest.mark.parametrize("extra", [BuyExtra.IF_NEEDED, BuyExtra.IF_CHEAPER])
@pytest.mark.parametrize("seed", range(5))
def test_each_family_gets_its_cheapest_order_on_every_solver(seed, extra, solver):
    rng, families, expected = random.Random(seed), [], 0.0
    for number in range(12):
        need = rng.randint(10, 100)
        bids = [(rng.uniform(1, 9), rng.randint(0, 150), rng.randint(0, 50)) for _ in "ABC"]
        offers = [offer(s, p, minimum_t=m, order_freight=x) for s, (p, m, x) in zip("ABC", bids, strict=True)]
        families.append(family(f"F{number}", need, *offers))
        exact = [bid for bid in bids if bid[1] <= need]
        allowed = exact if exact and extra is BuyExtra.IF_NEEDED else bids
        expected += min(price * max(need, least) + freight for price, least, freight in allowed)
    assert solve(buying(extra, *families)).best.figures.values[Goal.COST] == pytest.approx(expected)
