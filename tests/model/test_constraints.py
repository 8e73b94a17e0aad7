"""Each constraint has a case in which it alone stands between the solver and a cheaper, wrong plan."""

import pytest

from model.plan import Award, Order
from model.problem import Bound, Carbon, Goal, Measure, Rule, Scheme, Supplier
from model.solve import solve
from model.solvers import formulation
from model.stage import SolveError
from tests.support.paths import use_path
from tests.support.problems import ALL, broken, family, offer, only, problem

A, B, C = offer("A", 10), offer("B", 20), offer("C", 30)
WEIGHED = {"backup_weight_share": 0.05}
CASES = {
    "meet_demand": (problem(family("F", 100, A, B)), {"F": ({"A": 100}, ())}),
    "stay_within_capacity": (
        problem(family("F", 100, offer("A", 10, capacity_t=60), B), primaries=2),
        {"F": ({"A": 60, "B": 40}, ())},
    ),
    "reach_minimum_order": (
        problem(family("F", 100, offer("A", 10, capacity_t=90), offer("B", 20, minimum_t=30)), primaries=2),
        {"F": ({"A": 70, "B": 30}, ())},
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
    "follow_rules": (
        problem(
            family("F", 100, A, B), primaries=2, rules=(Rule("R", only("A"), ALL, Measure.SHARE, Bound.AT_MOST, 70),)
        ),
        {"F": ({"A": 70, "B": 30}, ())},
    ),
    "count_suppliers": (
        problem(family("F", 100, A, B), primaries=2, rules=(Rule("R", ALL, ALL, Measure.COUNT, Bound.AT_LEAST, 2),)),
        {"F": ({"A": 99, "B": 1}, ())},
    ),
}
GROUPS = ("FAMILY_CONSTRAINTS", "PORTFOLIO_CONSTRAINTS")


def awards(case):
    return {
        name: ({o.supplier: o.quantity_t for o in a.orders}, a.backups) for name, a in solve(case).best.plan.items()
    }


def test_every_constraint_has_a_case():
    assert {c.__name__ for group in GROUPS for c in getattr(formulation, group)} == set(CASES)


@pytest.mark.parametrize("name", CASES)
def test_constraint_holds(name):
    case, expected = CASES[name]
    assert awards(case) == expected


@pytest.mark.parametrize("name", CASES)
def test_without_the_constraint_the_plain_code_check_refuses_the_plan(name, monkeypatch):
    for group in GROUPS:
        monkeypatch.setattr(formulation, group, tuple(c for c in getattr(formulation, group) if c.__name__ != name))
    use_path(monkeypatch, fast=False)
    with pytest.raises(SolveError, match="failed the independent check"):
        solve(CASES[name][0])


def test_the_hard_cap_holds():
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
