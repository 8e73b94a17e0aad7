"""The fast path, held to the Pyomo model on problems too large to list."""

from dataclasses import replace

import pytest

from benchmarks.portfolios import SHAPES, Shape, portfolio
from data.validation.dataset import validate
from model.explain.misses import answer
from model.problem import Aim, Bound, Carbon, Goal, Measure, Rule, Scheme
from model.programme import search as searching
from model.programme.search import Search
from model.solve import solve
from model.solvers.decomposition import solver
from model.solvers.decomposition.solver import Decomposition
from model.solvers.matrix import Effort
from model.solvers.whole_model import WholeModel
from model.stage import Lock, Score, Stage, Term, relative_gap
from model.summary.goals import goal_lines
from model.verify.check import breaches
from model.verify.evaluate import evaluate
from tests.support.paths import use_path
from tests.support.problems import ALL, aims, family, offer, only, roles
from tests.support.problems import problem as small


def generated(shape, seed=1):
    return validate(portfolio(shape, seed)).problem


def effort(gap):
    return Effort(gap, 600, lambda: False)


@pytest.mark.parametrize("seed", range(24))
def test_its_bound_and_its_plan_enclose_the_pyomo_models_optimum(seed, monkeypatch):
    monkeypatch.setattr(solver, "FIRST_SHORTLIST", 3)
    problem = generated(Shape(9, 8, primaries=1 + seed % 2, shared_capacity=seed % 3 == 0), seed)
    if seed % 4 == 1:
        problem = replace(problem, rules=(Rule("R", only("S001", "S002"), ALL, Measure.SHARE, Bound.AT_LEAST, 30),))
    search = Search(problem)
    cost, days, _, kg = search.typical
    carbon = Carbon([Scheme.TAX, Scheme.OFFSETS, Scheme.HARD_CAP][seed // 8], 300, 1.02 * kg / 1000)
    lock = Lock(Score((Term(Goal.COST, cost, cost + carbon.cost(kg)),), 1.0), 1.02)
    objective = Score((Term(Goal.LEAD_TIME, days, 0.5 * days), Term(Goal.EMISSIONS, kg, 0.9 * kg)), 1.0)
    stage = Stage(objective, (lock,), carbon)

    exact = WholeModel(problem, search.options).minimise(stage, None, effort(0))
    gap = [0.0, 0.001, 0.02][seed // 2 % 3]
    fast = Decomposition(problem, search.options, search.limits, search.typical).minimise(stage, None, effort(gap))
    if exact.plan is None:
        assert fast == exact
        return
    values = evaluate(problem, fast.plan, carbon).values
    assert breaches(problem, fast.plan, carbon) == [] and lock.score.of(values) <= lock.at_most + 1e-6
    assert fast.bound - 1e-6 <= exact.bound <= objective.of(values) + 1e-6
    assert relative_gap(objective.of(values), fast.bound) <= gap + 1e-6


def test_it_is_chosen_by_itself_unless_a_rule_counts_suppliers():
    problem = generated(Shape(20))
    counting = replace(problem, rules=(Rule("R", ALL, ALL, Measure.COUNT, Bound.AT_MOST, 9),))
    assert (type(Search(problem)._solver), type(Search(counting)._solver)) == (Decomposition, WholeModel)


def test_a_slider_move_reuses_the_ideals_and_gives_the_plan_of_a_fresh_solve(monkeypatch):
    problem = generated(SHAPES["100-single"])
    moved = replace(problem, aims=aims(2, 1, 3, 4, margin=0.1))
    fresh = solve(moved)
    monkeypatch.setattr(searching, "_searches", {})
    solve(problem)
    stages, minimise = [], Decomposition.minimise
    monkeypatch.setattr(
        Decomposition, "minimise", lambda self, stage, *more: stages.append(stage) or minimise(self, stage, *more)
    )
    assert solve(moved) == fresh
    assert stages and all(stage.locks or stage.objective.constant for stage in stages), "an ideal was solved again"
    stages.clear()
    assert solve(moved) == fresh and stages == []


def test_one_second_on_shared_capacities_never_claims_too_much():
    problem = replace(generated(SHAPES["857-shared-capacity"]), time_limit_s=1)
    result = solve(problem)
    if result.best is None:
        assert result.status == "unknown" and "within the time limit" in result.warnings[0]
    else:
        assert breaches(problem, result.best.plan, result.yardstick.carbon) == []
        assert result.status == ("optimal" if result.gap <= problem.tolerance else "feasible")
        assert all(ideal <= result.best.figures.values[goal] for goal, ideal in result.yardstick.ideals.items())


def near_miss(monkeypatch, days_of_a, **target):
    """A is cheapest and just past a lead time of 10, which B meets."""
    monkeypatch.setattr(searching, "SMALL_OFFERS", 0)
    use_path(monkeypatch, fast=True)
    offers = [
        offer(name, price, lead_time_days=days)
        for name, price, days in (("A", 100, days_of_a), ("B", 105, 10), ("C", 200, 9))
    ]
    targets = (Aim(Goal.COST, 1, 0.1), Aim(Goal.LEAD_TIME, 2, 0, **target))
    return small(family("F", 1, *offers), measured=(Goal.COST, Goal.LEAD_TIME), aims=targets, tolerance=0.05)


def test_a_target_within_reach_is_met_although_a_near_miss_is_within_the_tolerance(monkeypatch):
    case = near_miss(monkeypatch, 10.4, absolute=10)
    assert roles(solve(case).best.plan) == "B"


def test_a_near_miss_that_is_not_proven_is_not_called_a_miss(monkeypatch):
    """B meets the target, but A is so near it that even the closer look need not find B."""
    case = near_miss(monkeypatch, 10.001, fixed=10)
    result, misses = answer(case)
    assert (roles(result.best.plan), misses) == ("A", {})
    assert [line.verdict for line in goal_lines(case, result)] == ["met", "too close to call"]


@pytest.mark.parametrize(("days_of_a", "all_met"), [(10, True), (10.001, False)])
def test_a_target_that_is_too_close_to_call_does_not_count_as_met(monkeypatch, days_of_a, all_met):
    assert answer(near_miss(monkeypatch, days_of_a, fixed=10)).meets_all_targets is all_met
