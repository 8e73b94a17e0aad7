"""Seeded random problems, held to a listing of all plans and to a second statement of the model."""

import random
import re
from dataclasses import replace

import pytest

from model.explain.misses import Cause, explain_misses
from model.solve import solve
from tests.support import listing, problems
from tests.support.problems import random_problem, roles, with_terms
from tests.support.second_statement import Statement
from tests.support.seeds import seeds

pytestmark = pytest.mark.usefixtures("solver")
HOUR_S = 3600.0  # as the time limit, so that a busy machine proves as much as an idle one


def assert_agrees_with_listing(problem):
    result, verdict = solve(replace(problem, time_limit_s=HOUR_S)), listing.referee(problem)
    if verdict is None:
        assert result.status == "infeasible" and result.conflicts
        return None, None
    assert result.status == "optimal"
    assert result.yardstick.ideals == pytest.approx(verdict.ideals)
    assert result.yardstick.targets == pytest.approx(verdict.targets)
    if listing.is_weighed(problem):
        assert roles(result.best.plan) == verdict.best[0]
    else:  # the listing has no reason to prefer one backup to another
        assert re.sub(r"/\w+", "", roles(result.best.plan)) == re.sub(r"/\w+", "", verdict.best[0])
    assert result.best.figures.values == pytest.approx(verdict.best[1])
    assert not any(listing.dominates(values, result.best.figures.values, verdict.ideals) for _, values in verdict.plans)
    return result, verdict


@pytest.mark.parametrize("seed", seeds(100))
def test_single_sourcing_agrees_with_listing_all_plans(seed):
    problem = random_problem(seed)
    result, verdict = assert_agrees_with_listing(problem)
    if result:
        assert roles(result.current.plan) == listing.referee_today(problem, verdict)[0]


@pytest.mark.parametrize("seed", seeds(1000, 1120))
def test_terms_and_rules_agree_with_listing_all_plans(seed):
    assert_agrees_with_listing(random_problem(seed, commercial=seed % 2, rule_count=seed % 3))


@pytest.mark.parametrize("seed", seeds(1200, 1300))
def test_orders_without_a_backup_weight_agree_with_listing_all_plans(seed):
    assert_agrees_with_listing(random_problem(seed, commercial=seed % 2, rule_count=seed % 3, weighed=False))


@pytest.mark.parametrize("seed", seeds(2000, 2120))
def test_split_orders_agree_with_a_second_statement(seed):
    problem = random_problem(
        seed, split=True, commercial=seed % 2, rule_count=seed % 4 // 2 * (seed % 3), weighed=seed < 2080
    )
    assert_agrees_with_second_statement(problem)


@pytest.mark.parametrize("seed", seeds(2200, 2280))
def test_whole_units_agree_with_a_second_statement(seed):
    options = {"commercial": seed % 2, "rule_count": seed % 3, "weighed": seed % 4 == 0}
    assert_agrees_with_second_statement(random_problem(seed, split=True, whole=True, **options))


@pytest.mark.parametrize("seed", seeds(3000, 3020))
@pytest.mark.parametrize("goals", range(1, 7))
def test_one_to_six_goals_agree_with_listing_all_plans(goals, seed):
    problem = random_problem(seed + 100 * goals, commercial=seed % 2, rule_count=seed % 3 // 2, weighed=seed % 4 < 2)
    assert_agrees_with_listing(problems.with_goal_count(problem, goals, seed))


@pytest.mark.parametrize("seed", seeds(4000, 4010))
@pytest.mark.parametrize("goals", range(1, 7))
def test_one_to_six_goals_agree_with_a_second_statement(goals, seed):
    options = {"commercial": seed % 2, "whole": seed % 3 == 0, "weighed": seed % 4 < 2}
    problem = random_problem(seed + 100 * goals, split=True, **options)
    assert_agrees_with_second_statement(problems.with_goal_count(problem, goals, seed))


@pytest.mark.parametrize("seed", seeds(5000, 5080))
def test_commercial_terms_agree_with_listing_all_plans(seed):
    problem = with_terms(
        random_problem(seed, commercial=seed % 2, rule_count=seed % 5 // 4, weighed=seed % 4 < 2), seed
    )
    result, verdict = assert_agrees_with_listing(problem)
    if result and listing.is_weighed(problem) and not (seed % 2 or problem.rules):
        assert result.current.figures.values == pytest.approx(listing.referee_today(problem, verdict)[1])


@pytest.mark.parametrize("seed", seeds(6000, 6060))
def test_commercial_terms_agree_with_a_second_statement(seed):
    options = {"commercial": seed % 2, "whole": seed % 3 == 0, "weighed": seed % 4 < 2}
    assert_agrees_with_second_statement(with_terms(random_problem(seed, split=True, **options), seed))


def assert_agrees_with_second_statement(problem):
    result, statement = solve(replace(problem, time_limit_s=HOUR_S)), Statement(problem)
    ideals = statement.ideals()
    if ideals is None:
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    assert result.yardstick.ideals == pytest.approx(ideals)
    limits, polished = statement.preempt(ideals)
    values, targets = result.best.figures.values, listing.targets_from(problem, ideals)
    for goals, limit in limits:
        assert sum(max(0, values[g] - targets[g]) / abs(targets[g]) for g in goals) <= limit + 1e-5
    assert sum(values[g] / abs(ideals[g]) for g in ideals) == pytest.approx(polished, rel=1e-5)
    fresh = Statement(problem)
    fresh.ideals()
    assert fresh.room_to_improve(values) < 1e-5


@pytest.mark.parametrize("seed", range(10))
def test_row_order_does_not_change_the_plan(seed):
    problem, rng = random_problem(seed, split=True), random.Random(seed)

    def shuffled(items):
        return tuple(rng.sample(items, len(items)))

    # Identical offers make ties, which only the order of the rows could break.
    tied = [
        replace(f, offers=tuple(f.offers[0]._replace(supplier=o.supplier) for o in f.offers))
        for f in problem.portfolio.families
    ]
    suppliers = [replace(supplier, risk_score=2.0) for supplier in problem.portfolio.suppliers]
    plans = []
    for _ in range(3):
        families = shuffled([replace(family, offers=shuffled(family.offers)) for family in tied])
        portfolio = replace(problem.portfolio, families=families, suppliers=shuffled(suppliers))
        plans.append(solve(replace(problem, portfolio=portfolio, carbon=replace(problem.carbon, cap_t=None))).best.plan)
    assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize("seed", range(0, 120, 5))
def test_a_missed_goal_is_blamed_on_the_first_level_that_shuts_it_out(seed):
    problem = random_problem(seed, family_count=3)
    verdict, result = listing.referee(problem), solve(problem)
    expected, plans = {}, [values for _, values in verdict.plans]
    missed = {g for g, value in verdict.best[1].items() if value > verdict.targets[g] * (1 + 1e-6)}
    for level in problem.levels:
        over = [sum(max(0, values[g] / verdict.targets[g] - 1) for g in level) for values in plans]
        limit = min(over) + (problem.give if min(over) > 1e-9 else 0) + 1e-9
        plans = [values for values, overshoot in zip(plans, over, strict=True) if overshoot <= limit]
        for goal in missed - set(expected):
            if goal in level:
                expected[goal] = (Cause.SHARED_PRIORITY, tuple(g for g in level if g != goal))
            elif all(values[goal] > verdict.targets[goal] * (1 + 1e-6) for values in plans):
                expected[goal] = (Cause.HIGHER_PRIORITY, level)
    assert explain_misses(problem, result) == expected
