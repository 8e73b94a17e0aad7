"""Seven pumps are never awarded as 5.6 and 1.4."""

import pytest

from model.explore.failure import Drill
from model.plan import Award, Order
from model.problem import Bound, Carbon, Goal, Measure, Rule, Scheme
from model.solve import solve
from tests.support.problems import ALL, EACH, aims, broken, family, offer, only, orders, problem

A, B = offer("A", 100), offer("B", 130)


def pumps(count, *offers, **more):
    return problem(family("Pump", count, *offers, piece_t=1.0), **{"primaries": 2, **more})


def share_of_a(bound, percent):
    return (Rule("R", only("A"), ALL, Measure.SHARE, bound, percent),)


def test_a_capacity_is_rounded_down_and_a_minimum_up(solver):
    assert orders(solve(pumps(7, offer("A", 100, capacity_t=5.9), B)), "Pump") == {"A": 5, "B": 2}
    assert orders(solve(pumps(7, offer("A", 100, capacity_t=6), offer("B", 130, minimum_t=2.1))), "Pump") == {
        "A": 4,
        "B": 3,
    }


def test_a_surplus_is_whole_too(solver):
    assert orders(solve(pumps(7, offer("A", 100, minimum_t=9.5))), "Pump") == {"A": 10}


def test_halves_of_an_odd_number_leave_it_to_a_minimum_above_the_demand(solver):
    halves = offer("A", 1, capacity_t=3.5), offer("B", 1, capacity_t=3.5)
    assert orders(solve(pumps(7, *halves, offer("C", 100, minimum_t=8))), "Pump") == {"C": 8}


@pytest.mark.parametrize("count", [7, 12_347, 1_234_567, 987_654_321, 9_876_543_217])
def test_a_limit_is_kept_to_the_piece_at_any_size(count, solver):
    found = orders(solve(pumps(count, A, B, rules=share_of_a(Bound.AT_MOST, 80))), "Pump")
    assert found == {"A": count * 4 // 5, "B": count - count * 4 // 5}


@pytest.mark.parametrize(("count", "to_a"), [(7, 5), (10, 7), (12_345, 8_642)])
def test_an_exact_share_is_met_by_a_whole_number_beside_it(count, to_a, solver):
    assert orders(solve(pumps(count, A, B, rules=share_of_a(Bound.EXACTLY, 70))), "Pump")["A"] == to_a


def test_where_whole_numbers_leave_no_plan_the_conflict_says_so_and_gives_the_share_that_works():
    """4 of 7 is 57.143%."""
    result = solve(pumps(7, A, B, rules=(Rule("Half", EACH, EACH, Measure.SHARE, Bound.AT_MOST, 50),)))
    assert result.conflicts == (
        "Rule “Half”: Each supplier gets at most 50% of each family. Half can go no lower than 57.15%.",
        "Pump needs 7 t, in whole numbers (Whole units).",
    )


def test_the_buyer_can_allow_fractions():
    case = pumps(7, A, B, rules=share_of_a(Bound.AT_MOST, 80), sourcing={"whole_units": False})
    assert orders(solve(case), "Pump") == {"A": 5.6, "B": 1.4}


def test_todays_shares_may_be_fractions():
    today = (("A", 0.6), ("B", 0.4))
    for sourcing in ({}, {"backup_weight_share": 0.05}):
        result = solve(problem(family("Pump", 7, A, B, today=today, piece_t=1.0), primaries=2, sourcing=sourcing))
        assert (result.current.figures.spent, result.warnings) == (pytest.approx(4.2 * 100 + 2.8 * 130), ())


def test_a_backup_takes_over_whole_pumps():
    case = pumps(7, A, offer("B", 130, capacity_t=4.5), primaries=1, backups=1)
    (relief,) = Drill(case, solve(case)).harm(["A"]).families
    assert (relief.taken, relief.uncovered_t) == ([("B", 4)], 3)


def test_among_millions_of_pieces_the_last_one_keeps_a_hard_cap(solver):
    offers = offer("A", 100, production_kg_per_t=1000), B
    capped = {"measured": (Goal.COST, Goal.EMISSIONS), "carbon": Carbon(Scheme.HARD_CAP, cap_t=150_000.7)}
    result = solve(pumps(3_000_000, *offers, aims=aims(1, 2, 2, 2), **capped))
    assert result.yardstick.ideals[Goal.COST] == 150_000 * 100 + 2_850_000 * 130


@pytest.mark.parametrize("count", [1_500_000, 20_000_000])
def test_among_millions_of_pieces_none_goes_missing(count, solver):
    case = pumps(count, offer("A", 100, capacity_t=count - 1), B)
    assert sum(orders(solve(case), "Pump").values()) == count
    assert broken(case, {"Pump": Award((Order("A", count - 1),))}) != []


@pytest.mark.parametrize("count", [1_000, 3_000_000])
def test_an_exact_spend_is_met_to_within_a_piece(count, solver):
    rule = Rule("R", only("A"), ALL, Measure.SPEND, Bound.EXACTLY, 1_050)
    assert orders(solve(pumps(count, A, B, rules=(rule,))), "Pump")["A"] == 11


def test_bulk_that_a_supplier_does_not_quote_leaves_its_exact_share_its_piece_of_room():
    """25% of 100 pieces and 50 t is 37.5."""
    families = family("Pump", 100, A, B, piece_t=1.0), family("Sand", 50, B)
    assert orders(solve(problem(*families, primaries=2, rules=share_of_a(Bound.EXACTLY, 25))), "Pump")["A"] == 38
