"""Each constraint has a case in which it alone stands between the solver and a cheaper, wrong plan."""

import pytest

from model.features import backups, links, orders
from model.plan import Award, Order
from model.problem import Bound, BuyExtra, Carbon, Goal, Measure, Rule, Scheme, Supplier
from model.solve import solve
from model.solvers import pyomo_model, whole_model
from model.stage import SolveError
from tests.support.problems import ALL, broken, family, offer, only, problem

A, B, C = offer("A", 10), offer("B", 20), offer("C", 30)
WEIGHED = {"backup_weight_share": 0.05}


def limiting_a(measure, value):
    return problem(
        family("F", 100, A, B), primaries=2, rules=(Rule("R", only("A"), ALL, measure, Bound.AT_MOST, value),)
    )


CASES = {
    "leave_out_excluded": (
        problem(family("F", 100, A, B), rules=(Rule("R", only("A"), ALL, Measure.EXCLUDE),)),
        {"F": ({"B": 100}, ())},
    ),
    "reach_minimum_share": (
        problem(family("F", 100, offer("A", 10, capacity_t=90), B), primaries=2, sourcing={"minimum_share": 0.25}),
        {"F": ({"A": 75, "B": 25}, ())},
    ),
    "buy_extra_only_as_allowed": (
        problem(family("F", 100, offer("A", 10, minimum_t=110), B), sourcing={"buy_extra": BuyExtra.IF_NEEDED}),
        {"F": ({"B": 100}, ())},
    ),
    "name_the_first_backup": (
        problem(
            family("F", 100, A, B, C), backups=1, sourcing=WEIGHED, rules=(Rule("R", only("C"), ALL, Measure.BACKUP),)
        ),
        {"F": ({"A": 100}, ("C",))},
    ),
    "require_backup_cover": (
        problem(
            family("F", 100, A, offer("B", 20, capacity_t=40), C), backups=1, sourcing={**WEIGHED, "backup_cover": 0.5}
        ),
        {"F": ({"A": 100}, ("C",))},
    ),
    "stay_within_capacity": (
        problem(family("F", 100, offer("A", 10, capacity_t=60), B), primaries=2),
        {"F": ({"A": 60, "B": 40}, ())},
    ),
    "reach_minimum_order": (
        problem(family("F", 100, offer("A", 10, capacity_t=90), offer("B", 20, minimum_t=30)), primaries=2),
        {"F": ({"A": 70, "B": 30}, ())},
    ),
    "order_whole_units": (
        problem(
            family("F", 7, A, B, piece_t=1),
            primaries=2,
            rules=(Rule("R", only("A"), ALL, Measure.SHARE, Bound.AT_MOST, 80),),
        ),
        {"F": ({"A": 5, "B": 2}, ())},
    ),
    "limit_primaries": (
        problem(family("F", 100, offer("A", 10, capacity_t=50), offer("B", 20, capacity_t=30), C), primaries=2),
        {"F": ({"A": 50, "C": 50}, ())},
    ),
    "fill_backup_levels": (
        problem(family("F", 100, A, B, C), backups=2, sourcing=WEIGHED),
        {"F": ({"A": 100}, ("C", "B"))},
    ),
    "hold_one_role": (problem(family("F", 100, A, B), backups=1, sourcing=WEIGHED), {"F": ({"A": 100}, ("B",))}),
    "keep_backups_abroad": (
        problem(
            family("F", 100, A, B, C),
            backups=1,
            sourcing={**WEIGHED, "backup_abroad": True},
            suppliers=[Supplier("A", country="MX"), Supplier("B", country="MX"), Supplier("C", country="US")],
        ),
        {"F": ({"A": 100}, ("C",))},
    ),
    "stay_within_total_capacity": (
        problem(family("F", 100, A, B), family("G", 50, A, B), suppliers=[Supplier("A", total_capacity_t=120)]),
        {"F": ({"A": 100}, ()), "G": ({"B": 50}, ())},
    ),
    "limit_shares": (limiting_a(Measure.SHARE, 70), {"F": ({"A": 70, "B": 30}, ())}),
    "limit_quantities": (limiting_a(Measure.QUANTITY, 60), {"F": ({"A": 60, "B": 40}, ())}),
    "limit_spend": (limiting_a(Measure.SPEND, 550), {"F": ({"A": 55, "B": 45}, ())}),
    "limit_spend_shares": (limiting_a(Measure.SPEND_SHARE, 60), {"F": ({"A": 75, "B": 25}, ())}),  # 750 of 1,250
    "order_in_multiples": (problem(family("F", 100, offer("A", 10, multiple_t=30), B)), {"F": ({"A": 120}, ())}),
    "count_suppliers": (
        problem(family("F", 100, A, B), primaries=2, rules=(Rule("R", ALL, ALL, Measure.COUNT, Bound.AT_LEAST, 2),)),
        {"F": ({"A": 99, "B": 1}, ())},
    ),
}
# If both orders could have a surplus, A would get 90 and B 60 to meet the rule.
ONE_SURPLUS = problem(
    family("F", 100, offer("A", 10, multiple_t=30), offer("B", 20, multiple_t=30)),
    primaries=2,
    rules=(Rule("R", ALL, ALL, Measure.QUANTITY, Bound.AT_LEAST, 150),),
)
FEATURES = (orders, backups, links)
# The case that needs each equation of the whole model.
EQUATIONS = {
    "meet_demand": "leave_out_excluded",
    "keep_shares_within_limits": "stay_within_capacity",
    "count_whole_pieces": "order_whole_units",
    "limit_orders": "limit_primaries",
    "pick_one_backup_a_level": "fill_backup_levels",
    "pick_one_of_a_group": "hold_one_role",
    "set_switches": "count_suppliers",
    "keep_linking_rows": "limit_shares",
    "limit_surpluses": None,
}


def awards(case):
    return {
        name: ({o.supplier: o.quantity_t for o in a.orders}, a.backups) for name, a in solve(case).best.plan.items()
    }


def without(functions, name):
    return tuple(function for function in functions if function.__name__ != name)


def test_every_constraint_and_equation_has_a_case():
    assert {constraint.__name__ for feature in FEATURES for constraint in feature.CONSTRAINTS} == set(CASES)
    assert {equation.__name__ for equation in pyomo_model.EQUATIONS} == set(EQUATIONS)


@pytest.mark.parametrize("name", CASES)
def test_constraint_holds(name, solver):
    case, expected = CASES[name]
    assert awards(case) == expected


@pytest.mark.parametrize("name", CASES)
def test_without_the_constraint_the_check_refuses_the_plan(name, solver, monkeypatch):
    for feature in FEATURES:
        monkeypatch.setattr(feature, "CONSTRAINTS", without(feature.CONSTRAINTS, name))
    with pytest.raises(SolveError, match="failed the independent check"):
        solve(CASES[name][0])


@pytest.mark.parametrize("name", EQUATIONS)
def test_without_the_equation_the_check_refuses_the_plan(name, use_solver, monkeypatch):
    use_solver(whole_model.WholeModel)
    monkeypatch.setattr(pyomo_model, "EQUATIONS", without(pyomo_model.EQUATIONS, name))
    with pytest.raises(SolveError, match="failed the independent check"):
        solve(ONE_SURPLUS if name == "limit_surpluses" else CASES[EQUATIONS[name]][0])


def test_the_hard_cap_holds(solver):
    offers = offer("A", 10, production_kg_per_t=2000), offer("B", 20, production_kg_per_t=1000)
    case = problem(
        family("F", 100, *offers),
        primaries=2,
        measured=(Goal.COST, Goal.EMISSIONS),
        carbon=Carbon(Scheme.HARD_CAP, cap_t=110),
    )
    assert solve(case).yardstick.ideals[Goal.COST] == pytest.approx(10 * 10 + 90 * 20)


@pytest.mark.parametrize(
    ("plan", "sentence"),
    [
        ({}, "F has no award."),
        ({"F": Award((Order("Z", 100),))}, "Z has no offer for F."),
        ({"F": Award((Order("A", 99),))}, "F gets 99 t, not its demand of 100 t."),
        ({"F": Award((Order("A", 100), Order("B", 0)))}, "B gets 0 t of F, which is no order."),
    ],
)
def test_the_check_names_what_is_wrong(plan, sentence):
    assert broken(problem(family("F", 100, A, B), primaries=2), plan) == [sentence]
