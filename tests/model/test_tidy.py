"""The tidy pass, started from plans that a solver's tolerance could have left."""

from dataclasses import replace

import pytest

from model.compile import compile_form
from model.plan import Award, Order
from model.problem import Bound, Carbon, Discount, Goal, Measure, Rule, Scheme, Supplier, Tier
from model.solvers.tidy import tidy
from model.stage import Lock, Score, Stage, Term
from model.verify.check import breaches
from model.verify.evaluate import evaluate
from tests.support.problems import ALL, family, offer, only, problem, roles

A, B, C = offer("A", 10), offer("B", 20), offer("C", 30)
CHEAPEST = Score((Term(Goal.COST, 1.0),))
WEIGHED = {"backup_weight_share": 0.05}


def whole(supplier, *backups):
    return Award((Order(supplier, 100),), backups)


def tidied(case, locks=(), **plan):
    assert breaches(case, plan, case.carbon) == []
    stage = Stage(CHEAPEST, locks, case.carbon)
    return tidy(compile_form(case), stage, plan, evaluate(case, plan, case.carbon).values)


def test_a_plainly_worse_supplier_is_replaced():
    assert roles(tidied(problem(family("F", 100, A, B, C)), F=whole("C"))) == "A"


def test_a_fixed_cost_counts():
    assert roles(tidied(problem(family("F", 100, offer("A", 10, fixed_cost=1001), B, C)), F=whole("C"))) == "B"


def test_an_order_and_its_backup_change_places():
    case = problem(family("F", 100, A, B), backups=1, sourcing=WEIGHED)
    assert roles(tidied(case, F=whole("B", "A"))) == "A/B"


def test_a_split_keeps_its_sizes_and_each_goes_to_the_best_supplier_that_can_take_it():
    case = problem(family("F", 100, offer("A", 10, capacity_t=40), B, C), primaries=2)
    plan = tidied(case, F=Award((Order("C", 70), Order("B", 30))))
    assert plan == {"F": Award((Order("B", 70), Order("A", 30)))}


def test_room_in_a_total_capacity_is_used_once():
    case = problem(family("F", 100, A, B), family("G", 100, A, B), suppliers=[Supplier("A", total_capacity_t=150)])
    assert roles(tidied(case, F=whole("B"), G=whole("B"))) == "A, B"


def test_a_least_share_is_not_given_up():
    rule = Rule("R", only("B"), ALL, Measure.SHARE, Bound.AT_LEAST, 50)
    case = problem(family("F", 100, A, B), family("G", 100, A, B), rules=(rule,))
    assert roles(tidied(case, F=whole("B"), G=whole("B"))) == "A, B"


@pytest.mark.parametrize(
    ("bound", "count", "before", "after"),
    [(Bound.AT_MOST, 1, "CC", "C, C"), (Bound.AT_MOST, 2, "CB", "A, A"), (Bound.AT_LEAST, 2, "CA", "B, A")],
)
def test_a_count_of_suppliers_holds(bound, count, before, after):
    rule = Rule("R", ALL, ALL, Measure.COUNT, bound, count)
    case = problem(family("F", 100, A, B, C), family("G", 100, A, B, C), rules=(rule,))
    assert roles(tidied(case, F=whole(before[0]), G=whole(before[1]))) == after


def test_a_backup_stays_abroad():
    countries = [Supplier("A", country="MX"), Supplier("B", country="MX"), Supplier("C", country="US")]
    case = problem(
        family("F", 100, A, B, C), backups=1, sourcing={**WEIGHED, "backup_abroad": True}, suppliers=countries
    )
    assert roles(tidied(case, F=whole("B", "C"))) == "A/C"


def test_a_lock_holds():
    offers = offer("A", 10, lead_time_days=9), offer("B", 20, lead_time_days=5), offer("C", 30, lead_time_days=1)
    case = problem(family("F", 100, *offers), measured=(Goal.COST, Goal.LEAD_TIME))
    six_days = Lock(Score((Term(Goal.LEAD_TIME, 100.0),)), 6.0)
    assert roles(tidied(case, (six_days,), F=whole("C"))) == "B"


@pytest.mark.parametrize(
    ("carbon", "winner"), [(Carbon(), "A"), (Carbon(Scheme.TAX, 11), "B"), (Carbon(Scheme.HARD_CAP, cap_t=150), "B")]
)
def test_carbon_counts(carbon, winner):
    """A saves 1,000 on B, and emits 100 t more."""
    offers = [
        offer(name, price, production_kg_per_t=kg)
        for name, price, kg in (("A", 10, 2000), ("B", 20, 1000), ("C", 30, 1000))
    ]
    case = problem(family("F", 100, *offers), measured=(Goal.COST, Goal.EMISSIONS), carbon=carbon)
    assert roles(tidied(case, F=whole("C"))) == winner


@pytest.mark.parametrize(("rebate", "winner"), [(999, "A"), (1001, "B")])
def test_an_order_stays_where_it_earns_more_than_it_costs(rebate, winner):
    case = problem(family("F", 100, A, B))
    discount = Discount("B", ALL, Measure.SPEND, (Tier(2000, amount=rebate),))
    case = replace(case, portfolio=replace(case.portfolio, discounts=(discount,)))
    assert roles(tidied(case, F=whole("B"))) == winner


@pytest.mark.parametrize(("fixed_cost", "winner"), [(999, "A"), (1001, "B")])
def test_a_supplier_is_taken_on_only_where_that_pays(fixed_cost, winner):
    case = problem(family("F", 100, A, B), suppliers=[Supplier("A", fixed_cost=fixed_cost)])
    assert roles(tidied(case, F=whole("B"))) == winner
