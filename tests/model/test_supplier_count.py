"""How many suppliers do we need? Against arithmetic, and against the listing of all plans."""

from dataclasses import replace

import pytest

from data import fields as f
from data.edits import changed, with_most_suppliers, with_rule
from data.examples import CASE_STUDY
from data.validation.dataset import validate
from data.validation.rules import rule_row
from model.explore import supplier_count
from model.explore.supplier_count import Point, count_suppliers, worth
from model.problem import Bound, Goal, Measure, Rule
from model.result import Status, Watch
from model.solve import solve
from tests.support import listing
from tests.support.problems import ALL, EACH, aims, family, offer, only, problem, random_problem, roles


def counted(most, bound=Bound.AT_MOST, name="Count", families=ALL):
    return Rule(name, ALL, families, Measure.COUNT, bound, most)


def swept(case, watch=None):
    *_, last = count_suppliers(case, watch)
    return last


def costs(found):
    return {point.most: pytest.approx(point.best.figures.spent) for point in found.points}


# Only X bids for F4. A does the others for 300; B then saves 30 on F2, and C 10 on F3. D is never wanted.
SHOP = problem(
    family("F1", 1, offer("A", 100), offer("D", 150)),
    family("F2", 1, offer("A", 100), offer("B", 70)),
    family("F3", 1, offer("A", 100), offer("C", 90)),
    family("F4", 1, offer("X", 50)),
)


def test_it_runs_from_the_fewest_that_cover_everything_to_where_more_change_nothing():
    found = swept(SHOP)
    assert (found.too_few, costs(found), found.is_complete) == (1, {2: 350, 3: 320, 4: 310}, True)
    assert worth(*found.points[:2]) == pytest.approx((30, 30, 30))
    assert worth(*found.points[1:]) == pytest.approx((10, 10, 10))


@pytest.mark.parametrize("own", [counted(2), counted(3, Bound.EXACTLY), counted(1)])
def test_her_own_limit_is_replaced_and_other_rules_stay(own):
    found = swept(replace(SHOP, rules=(own, Rule("No B", only("B"), ALL, Measure.EXCLUDE))))
    assert costs(found) == {2: 350, 3: 340}


def test_a_least_number_and_a_limit_on_some_families_are_other_rules():
    rules = (counted(3, Bound.AT_LEAST), counted(1, name="One", families=only("F1", "F2")))
    found = swept(replace(SHOP, rules=rules))
    assert (found.too_few, costs(found)) == (2, {3: 340})


def test_it_goes_on_while_more_suppliers_still_move_a_target():
    """A alone is the plan without a limit. With one supplier the best lead time is 5 days and not 1, so B meets it."""
    slow, quick = {"lead_time_days": 20}, {"lead_time_days": 1}
    both = (offer("A", 100, lead_time_days=5), offer("B", 50, lead_time_days=6))
    case = problem(
        family("F1", 1, *both, offer("C", 900, **quick), offer("D", 900, **slow)),
        family("F2", 1, *both, offer("C", 900, **slow), offer("D", 900, **quick)),
        measured=(Goal.COST, Goal.LEAD_TIME),
        aims=(replace(aims(1)[0], margin=1.0), replace(aims(1, 2)[1], margin=0.25)),
    )
    found = swept(case)
    assert roles(found.unlimited.best.plan) == "A, A"
    assert [roles(point.best.plan) for point in found.points] == ["B, B", "A, A"]


def test_enough_is_where_her_plan_stops_changing_though_the_best_possible_cost_still_falls():
    families = [
        family(f"F{n}", 1, offer("A", 100, lead_time_days=1), offer(f"S{n}", 90, lead_time_days=9)) for n in (1, 2)
    ]
    found = swept(problem(*families, measured=(Goal.COST, Goal.LEAD_TIME), aims=aims(2, 1)))
    assert [point.ideals[Goal.COST] for point in found.points] == pytest.approx([200, 180])
    assert (found.enough.most, swept(SHOP).enough.most) == (1, 4)


@pytest.mark.parametrize("seed", ["case study", *range(12)])
def test_every_count_has_the_plan_that_listing_all_plans_gives(seed):
    case = CASE_STUDY.dataset().problem if seed == "case study" else random_problem(seed)
    found = swept(case)
    points = {point.most: point for point in found.points}
    assert found.is_complete or listing.referee(case) is None
    for most in range(1, len(case.portfolio.bidders) + 1):
        verdict = listing.referee(replace(case, rules=(counted(most),)))
        assert (verdict is None) == (most <= found.too_few or not points)
        if verdict:
            point = points[min(most, max(points))]
            assert point.ideals == pytest.approx(verdict.ideals)
            assert point.best.figures.values == pytest.approx(verdict.best[1])


def test_with_many_bidders_the_later_counts_are_further_apart():
    """Each of 30 specialists saves 1 on the generalist."""
    case = problem(*(family(f"F{n}", 1, offer("All", 10), offer(f"S{n}", 9)) for n in range(30)))
    expected = {most: 300 - (most - 1) for most in (*range(1, 13), 15, 19, 24)}
    assert costs(swept(case)) == expected | {30: 270}


def test_the_worth_between_unproven_points_is_a_range():
    def point(cost, gap):
        return Point(1, Status.FEASIBLE, None, {Goal.COST: cost}, gap)

    assert worth(point(1000, 0.02), point(900, 0.1)) == pytest.approx((100, 80, 190))
    assert worth(point(1000, 0.02), point(1010, 0.1)) == pytest.approx((0, 0, 91))


def test_stopping_keeps_the_rows_found_and_claims_no_end():
    class Impatient(Watch):
        halt = False

        def report(self, progress):
            self.halt = progress.step == "With at most 4"

        def stopped(self):
            return self.halt

    found = swept(SHOP, Impatient())
    assert (costs(found), found.is_complete, found.enough) == ({2: 350, 3: 320}, False, None)


def test_a_count_that_time_ran_out_on_is_not_called_too_few(monkeypatch):
    monkeypatch.setattr(supplier_count, "seconds_for_each", lambda _: 0.0)
    assert supplier_count._too_few(SHOP, 4, Watch()) == 0


def test_using_a_plan_replaces_only_the_limits_that_are_on_and_gives_that_plan():
    dataset = CASE_STUDY.dataset()
    tables = dataset.tables
    for row in (
        rule_row(counted(3, name="Lean")),
        rule_row(counted(5, name="Twice")),
        changed(rule_row(counted(1, name="Off")), {f.RULE_ON: "no"}),
        rule_row(counted(1, name="Single", families=EACH)),
    ):
        tables = with_rule(tables, row)
    found = swept(validate(tables).problem)
    for point in (*found.points, found.unlimited):
        used = validate(with_most_suppliers(tables, dataset.catalogue, point.most))
        rows = [(row.get(f.RULE_NAME), row.get(f.RULE_VALUE)) for row in used.tables[f.RULES]]
        assert rows == [("Off", 1), ("Single", 1), *[("Lean", point.most)] * bool(point.most)]
        assert solve(used.problem).best.plan == point.best.plan
