"""The plans that are shown while a solve goes on."""

import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from benchmarks.portfolios import Shape, portfolio
from benchmarks.tenders import Tender, tender
from data.export.report import report
from data.validation.dataset import validate
from model.explain.misses import answer
from model.problem import Bound, Carbon, Goal, Measure, Rule, Scheme
from model.programme import drafts, search
from model.result import Watch
from model.solve import solve, solve_with_drafts
from model.solvers.whole_model import WholeModel
from model.summary.goals import goal_lines
from model.verify.check import breaches
from model.verify.evaluate import evaluate
from tests.support.problems import ALL
from ui.html_report import html_report

COUNTED = validate(tender(Tender(25, 10, at_most=4))).problem
PROBLEMS = {
    "count": COUNTED,
    "blank hard cap": replace(COUNTED, carbon=Carbon(Scheme.HARD_CAP)),
    "terms": validate(tender(Tender(25, 10, fixed_costs=True, discounts=True))).problem,
    "weighed backups": validate(portfolio(Shape(25, 10, shared_capacity=True))).problem,
}


class Collector(Watch):
    def __init__(self, stop_after=None):
        self.drafts, self.stop_after = [], stop_after

    def draft(self, result):
        self.drafts.append(result)

    def stopped(self):
        return self.stop_after is not None and len(self.drafts) >= self.stop_after


@pytest.fixture(autouse=True)
def every_draft(monkeypatch):
    for pause in ("FIRST_AFTER_S", "BEFORE_THE_IDEALS_S", "APART_S", "APART_IN_OWN_TIME"):
        monkeypatch.setattr(drafts, pause, 0)
    monkeypatch.setattr(search, "_searches", {})


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_each_draft_keeps_every_constraint_and_the_final_plan_is_that_of_a_plain_solve(problem):
    watch = Collector()
    result = solve_with_drafts(problem, watch)
    search._searches.clear()
    assert result == solve(problem) and len(watch.drafts) > 3
    for draft in watch.drafts:
        plan, carbon = draft.best.plan, draft.yardstick.carbon
        assert draft.status == "feasible" and (carbon == result.yardstick.carbon or draft.gap == 1)
        assert breaches(problem, plan, carbon) == [] and all(award.backups for award in plan.values())
        assert draft.best.figures.values == pytest.approx(evaluate(problem, plan, carbon).values)


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_no_draft_claims_to_be_nearer_the_final_plan_than_it_is(problem):
    """On the first level at which the final plan is better."""
    watch = Collector()
    result = solve_with_drafts(problem, watch)
    assert watch.drafts[0].gap == 1 and watch.drafts[-1].gap < 1
    for draft in watch.drafts:
        scores = (result.yardstick.overshoot(level) for level in problem.levels)
        behind = (1 - x.of(result.best.figures.values) / x.of(draft.best.figures.values) for x in scores)
        assert next((by for by in behind if by > 1e-9), 0) <= draft.gap + 1e-9


def test_a_stop_at_the_first_draft_leaves_a_plan():
    result = solve_with_drafts(COUNTED, Collector(stop_after=1))
    assert result.status == "feasible" and breaches(COUNTED, result.best.plan, result.yardstick.carbon) == []


def test_the_whole_model_gives_a_draft_before_its_first_stage_ends(use_solver, monkeypatch):
    use_solver(WholeModel)
    problem = replace(COUNTED, portfolio=replace(COUNTED.portfolio, measured=(Goal.COST,)), carbon=Carbon())
    told = []
    monkeypatch.setattr(drafts.Drafts, "hear", lambda self, stage, outcome: told.append(outcome))
    solve_with_drafts(problem, Watch())
    assert told[0].bound == -float("inf") and breaches(problem, told[0].plan, Carbon()) == []


def test_the_solves_that_explain_a_clash_give_no_drafts():
    watch, rule = Collector(), Rule("Many", ALL, ALL, Measure.COUNT, Bound.AT_LEAST, 5)
    assert solve_with_drafts(replace(COUNTED, rules=(*COUNTED.rules, rule)), watch).status == "infeasible"
    assert watch.drafts == []


def test_after_an_early_stop_no_target_counts_as_met_that_rests_on_an_unproven_best():
    """The stop comes in the first ideal, so nothing is known of the best cost. A fixed target needs no ideal."""
    aims = tuple(replace(aim, fixed=1000.0) if aim.goal is Goal.LEAD_TIME else aim for aim in COUNTED.aims)
    problem = replace(COUNTED, aims=aims)
    found = answer(problem, Collector(stop_after=1))
    cost, lead_time, *_ = goal_lines(problem, found.result)
    assert (cost.verdict, cost.ideal_is_proven, lead_time.verdict) == ("not proven", False, "met")
    assert not found.meets_all_targets and found.result.warnings[-1].endswith("it may be far from the best.")

    dataset = replace(validate(tender(Tender(25, 10, at_most=4))), problem=problem)
    summary = list(load_workbook(io.BytesIO(report(dataset, found.result))).worksheets[0].values)
    assert found.result.warnings[-1] in [row[0] for row in summary] and not any("Best possible" in x for x in summary)
    page = html_report(dataset, found, "").decode().split("<body>")[1]
    assert page.index("far from the best") < page.index("ss-cards")
    cost_card = page[page.index("ss-card ss-cost") : page.index("ss-card ss-lead")]
    assert "Best so far" in cost_card and "not proven" in cost_card and "Best possible" not in cost_card
