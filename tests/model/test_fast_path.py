"""The fast path, held to the Pyomo model on problems too large to list."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from benchmarks.portfolios import SHAPES, Shape, portfolio
from data.validation.dataset import validate
from model.compile import compile_form
from model.explain.misses import answer
from model.problem import Aim, Bound, Carbon, Goal, Measure, Rule, Scheme
from model.programme import clock
from model.programme import search as searching
from model.result import Watch
from model.solve import solve
from model.solvers import tuning
from model.solvers.decomposition import patience
from model.solvers.decomposition.solver import Decomposition
from model.solvers.protocol import Effort
from model.solvers.selection import SOLVERS, solver_for
from model.solvers.supplier_search.solver import SupplierSearch
from model.solvers.whole_model import WholeModel
from model.stage import Lock, Score, Stage, Term, relative_gap
from model.summary.goals import goal_lines
from model.verify.check import breaches
from model.verify.evaluate import evaluate
from tests.support.problems import ALL, aims, family, offer, only, roles
from tests.support.problems import problem as small
from tests.support.seeds import seeds


def generated(shape, seed=1):
    return validate(portfolio(shape, seed)).problem


def effort(gap):
    return Effort(gap, 600, lambda: False)


@pytest.mark.parametrize("seed", seeds(24))
def test_its_bound_and_its_plan_enclose_the_pyomo_models_optimum(seed, monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_SHORTLIST", 3)
    monkeypatch.setattr(tuning, "DIVE_ABOVE_CANDIDATES", 0)
    problem = generated(Shape(9, 8, primaries=1 + seed % 2, shared_capacity=seed % 3 == 0), seed)
    if seed % 4 == 1:
        problem = replace(problem, rules=(Rule("R", only("S001", "S002"), ALL, Measure.SHARE, Bound.AT_LEAST, 30),))
    form = compile_form(problem)
    cost, days, _, kg = form.typical.values()
    carbon = Carbon([Scheme.TAX, Scheme.OFFSETS, Scheme.HARD_CAP][seed // 8], 300, 1.02 * kg / 1000)
    lock = Lock(Score((Term(Goal.COST, cost, cost + carbon.cost(kg)),), 1.0), 1.02)
    objective = Score((Term(Goal.LEAD_TIME, days, 0.5 * days), Term(Goal.EMISSIONS, kg, 0.9 * kg)), 1.0)
    stage = Stage(objective, (lock,), carbon)

    exact = WholeModel(form).minimise(stage, None, effort(0))
    gap = [0.0, 0.001, 0.02][seed // 2 % 3]
    fast = Decomposition(form).minimise(stage, None, effort(gap))
    if exact.plan is None:
        assert fast == exact
        return
    values = evaluate(problem, fast.plan, carbon).values
    assert breaches(problem, fast.plan, carbon) == [] and lock.score.of(values) <= lock.at_most + 1e-6
    assert fast.bound - 1e-6 <= exact.bound <= objective.of(values) + 1e-6
    assert relative_gap(objective.of(values), fast.bound) <= gap + 1e-6


@pytest.mark.parametrize("seed", range(5, 17))
def test_a_dive_alone_gives_a_plan_that_keeps_tight_limits_and_a_bound_below_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(tuning, "DIVE_ABOVE_CANDIDATES", 0)
    problem = generated(Shape(30, 8, primaries=1 + seed % 2, shared_capacity=seed % 3 > 0), seed)
    problem = replace(problem, sourcing=replace(problem.sourcing, backup_weight_share=None), carbon=Carbon())
    form = compile_form(problem)
    cost, days, *_ = form.typical.values()
    cheapest = WholeModel(form).minimise(Stage(Score((Term(Goal.COST, cost),))), None, effort(0)).bound
    stage = Stage(Score((Term(Goal.LEAD_TIME, days),)), (Lock(Score((Term(Goal.COST, cost),)), 1.03 * cheapest),))

    exact = WholeModel(form).minimise(stage, None, effort(0))
    dived = Decomposition(form).minimise(stage, None, replace(effort(0.001), is_quick=True))
    values = evaluate(problem, dived.plan, Carbon()).values
    assert breaches(problem, dived.plan, Carbon()) == [] and values[Goal.COST] <= 1.03 * cheapest * cost * (1 + 1e-7)
    assert dived.score == pytest.approx(values[Goal.LEAD_TIME] / days)
    assert dived.bound - 1e-6 <= exact.bound <= dived.score + 1e-6 <= 1.05 * exact.bound


def test_it_is_chosen_by_itself_unless_a_rule_counts_suppliers():
    problem = generated(Shape(30))
    counting = replace(problem, rules=(Rule("R", ALL, ALL, Measure.COUNT, Bound.AT_MOST, 9),))
    chosen = [type(solver_for(compile_form(x), x.portfolio.offer_count)) for x in (problem, counting)]
    assert chosen == [Decomposition, SupplierSearch]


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


class Hourglass(Watch):
    """A clock that stands still until a step of the solve begins, and then jumps past any time limit."""

    def __init__(self, step):
        self.step, self.now = step, 0.0

    def report(self, progress):
        if progress.step == self.step:
            self.now = 1e9


def out_of_time_at(step, monkeypatch):
    """857 families on shared capacities. The tolerance is wide, so that the steps that do run are quick."""
    problem = replace(generated(SHAPES["857-shared-capacity"]), tolerance=0.05, time_limit_s=3600)
    hourglass = Hourglass(step)
    monkeypatch.setattr(searching, "_searches", {})
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: hourglass.now))
    return problem, solve(problem, hourglass, with_today=False)


def test_with_no_time_for_a_first_plan_there_is_none(monkeypatch):
    _, result = out_of_time_at("Finding the best possible emissions", monkeypatch)
    assert (result.status, result.best) == ("unknown", None)
    assert result.warnings == ("No plan was found within the time limit of 3,600 s.",)


def test_a_plan_that_ran_out_of_time_keeps_every_constraint_and_claims_no_more_than_is_proven(monkeypatch):
    problem, result = out_of_time_at("Working on lead time", monkeypatch)
    assert breaches(problem, result.best.plan, result.yardstick.carbon) == []
    assert result.status == "feasible" and result.gap > problem.tolerance
    assert "best plan found within the time limit" in result.warnings[-1]
    assert result.yardstick.met(Goal.COST, result.best.figures), "the level that had its time was given up"
    assert all(ideal <= result.best.figures.values[goal] for goal, ideal in result.yardstick.ideals.items())


@pytest.mark.parametrize("kind", SOLVERS)
def test_a_solver_that_is_given_no_time_proves_nothing(kind):
    problem, few = generated(SHAPES["857-shared-capacity"]), Rule("R", ALL, ALL, Measure.COUNT, Bound.AT_MOST, 30)
    form = compile_form(replace(problem, rules=(few,)) if kind is SupplierSearch else problem)
    stage = Stage(Score((Term(Goal.COST, form.typical[Goal.COST]),)))
    outcome = kind(form).minimise(stage, None, Effort(0.001, 0.0, lambda: False))
    assert outcome.plan is None and outcome.bound < 1  # middling offers score about 1, and there are better plans


def test_patience_runs_out_only_on_a_nearly_proven_plan_that_stays_the_best(monkeypatch):
    now = SimpleNamespace(s=0.0)
    monkeypatch.setattr(patience, "time", SimpleNamespace(monotonic=lambda: now.s))
    waiting = patience.Patience(Effort(0.001, 100, lambda: False))  # 15 s of patience, within 0.2%

    def at(seconds, score):
        now.s = seconds
        return waiting.has_run_out(score, 1000)

    assert [at(0, 1003), at(50, 1003)] == [False, False], "0.3% is not nearly proven"
    assert [at(50, 1001.9), at(64, 1001.9)] == [False, False]
    assert [at(64, 1001.5), at(78, 1001.5), at(80, 1001.5)] == [False, False, True], "a better plan starts it again"


def test_a_stage_that_runs_out_of_patience_keeps_its_plan_and_a_true_bound(monkeypatch):
    problem = generated(Shape(30, 8, shared_capacity=True))
    form = compile_form(problem)
    stage = Stage(Score((Term(Goal.LEAD_TIME, form.typical[Goal.LEAD_TIME]),)))
    exact = WholeModel(form).minimise(stage, None, effort(0))
    for name, value in {"NEARLY_PROVEN": 1e6, "PATIENCE": -1, "LEAST_PATIENCE_S": -1}.items():
        monkeypatch.setattr(tuning, name, value)
    ended = Decomposition(form).minimise(stage, None, effort(1e-6))
    assert breaches(problem, ended.plan, Carbon()) == []
    assert ended.bound <= exact.score + 1e-7 <= ended.score + 2e-7 and relative_gap(ended.score, ended.bound) > 1e-6


@pytest.fixture
def inexact(monkeypatch, use_solver):
    monkeypatch.setattr(tuning, "EXACT_UP_TO_OFFERS", 0)
    use_solver(Decomposition)


def near_miss(days_of_a, **target):
    """A is cheapest and just past a lead time of 10, which B meets."""
    offers = [
        offer(name, price, lead_time_days=days)
        for name, price, days in (("A", 100, days_of_a), ("B", 105, 10), ("C", 200, 9))
    ]
    targets = (Aim(Goal.COST, 1, 0.1), Aim(Goal.LEAD_TIME, 2, 0, **target))
    return small(family("F", 1, *offers), measured=(Goal.COST, Goal.LEAD_TIME), aims=targets, tolerance=0.05)


def test_a_target_within_reach_is_met_although_a_near_miss_is_within_the_tolerance(inexact):
    case = near_miss(10.4, absolute=10)
    assert roles(solve(case).best.plan) == "B"


def test_a_near_miss_that_is_not_proven_is_not_called_a_miss(inexact):
    """B meets the target, but A is so near it that even the closer look need not find B."""
    case = near_miss(10.001, fixed=10)
    result, misses, _ = answer(case)
    assert (roles(result.best.plan), misses) == ("A", {})
    assert [line.verdict for line in goal_lines(case, result)] == ["met", "too close to call"]


@pytest.mark.parametrize(("days_of_a", "all_met"), [(10, True), (10.001, False)])
def test_a_target_that_is_too_close_to_call_does_not_count_as_met(inexact, days_of_a, all_met):
    assert answer(near_miss(days_of_a, fixed=10)).meets_all_targets is all_met
