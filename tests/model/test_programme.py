"""The goal programme on cases small enough to check by reading."""

from dataclasses import replace

import pytest

from data.examples import APPLIANCES
from model.explain.misses import Cause, explain_misses
from model.inputs.backup_terms import backup_terms
from model.problem import Aim, BackupQuote, Carbon, Goal, Offer, Scheme, Sourcing, Supplier, Terms
from model.result import Watch
from model.solve import solve
from model.stage import SolveError
from model.verify.check import breaches
from tests.support.problems import aims, family, offer, orders, problem, roles

COST_AND_TIME = (Goal.COST, Goal.LEAD_TIME)
COST_AND_CARBON = (Goal.COST, Goal.EMISSIONS)


@pytest.mark.parametrize(
    ("carbon", "charge"),
    [
        (Carbon(Scheme.NONE, 50), 0),
        (Carbon(Scheme.TAX, 50), 50 * 20),
        (Carbon(Scheme.CAP_AND_TRADE, 50, 15), 50 * 5),
        (Carbon(Scheme.CAP_AND_TRADE, 50, 1000), 50 * -980),  # the whole cost is negative
        (Carbon(Scheme.CAP_AND_TRADE, 50), 50 * (20 - 26)),  # a blank cap is 20 t + 30%
        (Carbon(Scheme.OFFSETS, 50, 15), 50 * 5),
        (Carbon(Scheme.OFFSETS, 50, 25), 0),
        (Carbon(Scheme.HARD_CAP, 50, 25), 0),
    ],
)
def test_carbon_cost_of_20_tonnes(carbon, charge):
    result = solve(
        problem(family("F", 10, offer("A", 100, production_kg_per_t=2000)), measured=COST_AND_CARBON, carbon=carbon)
    )
    cost = 1000 + charge
    assert result.best.figures.cost == pytest.approx((1000, 0, 0, charge, 0))
    assert result.yardstick.targets[Goal.COST] == pytest.approx(cost + 0.1 * abs(cost))
    assert result.status == "optimal"


def test_cost_parts_keep_the_backups_notional_part_apart():
    offers = offer("A", 10, fixed_cost=100, transport_cost=1), offer("B", 20, fixed_cost=100, transport_cost=2)
    figures = solve(problem(family("F", 100, *offers), backups=1, sourcing={"backup_weight_share": 0.05})).best.figures
    assert figures.cost == pytest.approx((1000, 100 + 90, 100, 0, 5 * (22 + 2)))
    assert figures.spent == pytest.approx(1000 + 100 + 100)


def test_backup_terms_step_from_the_level_before_and_fill_a_quotes_blanks():
    quoted = Offer("A", (Terms(100, 1000, 7, 10),), (BackupQuote(3, (("price", 150.0),)),))
    found = [backup_terms(quoted, rank, Sourcing())[:4] for rank in (1, 2, 3)]
    assert found == [pytest.approx(terms) for terms in [(110, 900, 7, 11), (150, 810, 7, 12.1), (165, 729, 7, 13.31)]]


def test_a_sole_sourced_family_gets_no_backup_and_a_warning():
    result = solve(problem(family("F", 1, offer("A", 1)), family("G", 1, offer("A", 1), offer("B", 2)), backups=1))
    assert roles(result.best.plan) == "A, A/B"
    assert result.warnings == ("Too few suppliers for 1 backup: F gets none.",)


@pytest.mark.parametrize(("give", "winner"), [(0.0, "A"), (0.005, "B")])
def test_give_trades_a_trivial_gain_for_a_large_one(give, winner):
    offers = offer("A", 1000, lead_time_days=60), offer("B", 1001, lead_time_days=5)
    unreachable = (Aim(Goal.COST, 1, 0, absolute=900), Aim(Goal.LEAD_TIME, 2, 0))
    case = problem(family("F", 1, *offers), measured=COST_AND_TIME, aims=unreachable, give=give)
    result = solve(case)
    assert roles(result.best.plan) == winner
    assert explain_misses(case, result)[Goal.COST].cause is Cause.OUT_OF_REACH


def test_a_met_target_gets_no_give():
    offers = offer("A", 1000, lead_time_days=60), offer("B", 1001, lead_time_days=5)
    assert roles(solve(problem(family("F", 1, *offers), measured=COST_AND_TIME, aims=aims(1, 2))).best.plan) == "A"


def test_a_zero_ideal_neither_divides_by_zero_nor_overrides_a_higher_priority():
    offers = offer("A", 100, lead_time_days=9), offer("B", 105, lead_time_days=3), offer("C", 200, lead_time_days=0)
    case = problem(family("F", 1, *offers), measured=COST_AND_TIME, aims=aims(1, 2, margin=0.1))
    assert roles(solve(case).best.plan) == "B"
    assert roles(solve(replace(case, aims=aims(2, 1, margin=0.1))).best.plan) == "C"


def test_carbon_settings_without_emissions_data_are_not_applied():
    result = solve(problem(family("F", 1, offer("A", 100)), carbon=Carbon(Scheme.CAP_AND_TRADE, 50, 1000)))
    assert result.best.figures.values[Goal.COST] == 100
    assert "no emissions data" in result.warnings[0]


def test_grams_beside_kilotonnes_both_get_their_cheapest_supplier():
    offers = offer("A", 30), offer("B", 10, capacity_t=1e9), offer("C", 20)
    result = solve(problem(family("Big", 1e6, *offers), family("Tiny", 1e-6, *offers), primaries=2, backups=1))
    assert roles(result.best.plan) == "B/C, B/C"
    assert orders(result, "Tiny") == {"B": 1e-6}


def test_numbers_too_far_apart_are_refused_rather_than_solved_wrongly():
    offers = offer("A", 1e-9), offer("B", 2e-9), offer("C", 1e12)
    limit = [Supplier("A", total_capacity_t=1)]
    with pytest.raises(SolveError, match="too far apart"):
        solve(problem(family("F", 2, *offers), primaries=2, suppliers=limit))


def test_current_practice_is_shown_even_where_it_breaks_limits():
    offers = offer("A", 10, capacity_t=60, production_kg_per_t=2000), offer("B", 20, production_kg_per_t=500)
    case = problem(
        family("F", 100, *offers, today="A"), measured=COST_AND_CARBON, carbon=Carbon(Scheme.HARD_CAP, cap_t=80)
    )
    result = solve(case)
    assert (roles(result.best.plan), result.current.figures.values[Goal.COST]) == ("B", 1000)
    assert result.warnings == (
        "Current practice: A gets 100 t of F, above its capacity of 60 t.",
        "Current practice: Emissions of 200 t CO2e are above the hard cap of 80 t CO2e.",
    )


def test_a_new_family_counts_today_at_its_lowest_bid():
    offers = offer("A", 10), offer("B", 20)
    result = solve(
        problem(family("New", 1, *offers), family("Old", 1, *offers, today=(("A", 0.5), ("B", 0.5))), primaries=2)
    )
    assert result.current.figures.values[Goal.COST] == 10 + 15
    assert "No current supplier or price for New" in result.warnings[0]


def test_too_few_primaries_is_explained():
    result = solve(problem(family("F", 100, offer("A", 1, capacity_t=60), offer("B", 1, capacity_t=70))))
    assert (result.status, result.best) == ("infeasible", None)
    assert result.conflicts == (
        "F may have at most 1 supplier (Suppliers per family). It works with 2 suppliers.",
        "F needs 100 t, and capacities are limited: A 60 t and B 70 t.",
    )


class StopAt(Watch):
    def __init__(self, words):
        self.words, self.reached = words, False

    def report(self, progress):
        self.reached = self.reached or self.words in progress.step

    def stopped(self):
        return self.reached


def test_a_solve_cut_short_returns_a_checked_plan_and_says_so():
    case = APPLIANCES.dataset().problem
    result = solve(case, StopAt("Working on lead time"))
    assert result.status == "feasible" and result.gap > case.tolerance
    assert breaches(case, result.best.plan, result.yardstick.carbon) == []
    assert any("best plan found before the solve was stopped" in warning for warning in result.warnings)


def test_no_time_at_all_is_unknown_not_infeasible():
    result = solve(problem(family("F", 7, offer("A", 1), offer("B", 2)), time_limit_s=1e-12))
    assert (result.status, result.best) == ("unknown", None)
    assert "time limit" in result.warnings[0]
