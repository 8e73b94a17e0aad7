"""The preemptive goal programme: ideals, targets, priority levels, locks and the polish."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from model.problem import Aim, AnyGoal, Carbon, Goal, Problem, Scheme
from model.programme.clock import Clock, Task
from model.programme.search import Search, StageResult
from model.result import MET, Checked, Yardstick
from model.stage import Lock, Stage, one_goal_alone
from model.summary.goals import divisor
from model.verify.check import TOLERANCE

CAP_MARGIN = 0.30  # a blank carbon cap is the ideal emissions plus this
_CLOSER = 20  # how many times more closely a near miss is solved again
_TIME_FOR_CLOSER = 0.1  # of the time limit; the plan is within the tolerance already


class NoPlan(Exception):
    def __init__(self, *, proven: bool) -> None:
        self.proven = proven


class Ideals(NamedTuple):
    carbon: Carbon
    plans: list[Checked]
    floors: dict[AnyGoal, float]  # proven lower bounds
    gaps: dict[AnyGoal, float]


class Ranked(NamedTuple):
    best: Checked
    locks: tuple[Lock, ...]
    gap: float
    too_close: frozenset[AnyGoal]


def carbon_in_force(problem: Problem) -> Carbon:
    """Where orders come first, a blank allowance rests on the offers alone, so that no rule moves today's cost."""
    carbon = problem.carbon
    if Goal.EMISSIONS not in problem.portfolio.measured:
        return Carbon()
    is_allowance = carbon.scheme.has_cap and carbon.scheme.has_price
    if carbon.cap_t is not None or not is_allowance or problem.sourcing.weighs_backups:
        return carbon
    cleanest_kg = math.fsum(
        family.demand_t * min(terms.kg_per_t for offer in family.offers for terms in offer.breaks)
        for family in problem.portfolio.families
    )
    return replace(carbon, cap_t=cleanest_kg / 1000 * (1 + CAP_MARGIN))


def with_blank_cap_set(carbon: Carbon, cleanest: Checked) -> Carbon:
    if not carbon.scheme.has_cap or carbon.cap_t is not None:
        return carbon
    return replace(carbon, cap_t=cleanest.figures.values[Goal.EMISSIONS] / 1000 * (1 + CAP_MARGIN))


def within_cap(carbon: Carbon, candidate: Checked) -> bool:
    return candidate.figures.values[Goal.EMISSIONS] <= carbon.limit_kg * (1 + TOLERANCE / 10)


def least_values(problem: Problem, carbon: Carbon) -> dict[AnyGoal, float]:
    """Bounds that need no solve. Only an own goal, rebates, or the selling of allowances can go below zero."""
    least: dict[AnyGoal, float] = dict.fromkeys(Goal, 0.0)
    least[Goal.COST] = -math.inf if problem.portfolio.discounts else carbon.cost(0.0)
    return least | dict.fromkeys(problem.portfolio.own_goals, -math.inf)


def find_ideals(search: Search, problem: Problem, clock: Clock) -> Ideals:
    """Minimise each goal alone."""
    carbon = carbon_in_force(problem)
    plans: list[Checked] = []
    floors = least_values(problem, Carbon())
    gaps = {}
    # Emissions come first, since a blank cap needs them. Cost comes last, so that the stages remembered for the other
    # goals still apply after a change of carbon price.
    for goal in sorted(problem.portfolio.measured, key=lambda goal: (goal is not Goal.EMISSIONS, goal is Goal.COST)):
        clock.begin(Task.IDEAL, [goal], plans[-1] if plans else None)
        needs_carbon = goal is Goal.COST or (carbon.scheme is Scheme.HARD_CAP and goal is not Goal.EMISSIONS)
        stage = Stage(one_goal_alone(goal, search.form.typical), carbon=carbon if needs_carbon else Carbon())
        found = _ideal(search, problem, stage, plans, clock)
        if found.best and goal is Goal.EMISSIONS:
            carbon = with_blank_cap_set(carbon, found.best)
            if not within_cap(carbon, found.best):  # the cap may lie between this plan and its bound
                found = _ideal(search, problem, replace(stage, carbon=carbon), [], clock)
        if found.best is None:
            raise NoPlan(proven=found.bound == math.inf)
        plans.append(Checked(found.best.plan, found.best.figures.under(carbon)))
        floors[goal], gaps[goal] = found.bound * search.form.typical[goal], found.gap
    return Ideals(carbon, plans, floors, gaps)


def _ideal(search: Search, problem: Problem, stage: Stage, known: list[Checked], clock: Clock) -> StageResult:
    floor = stage.objective.of(least_values(problem, stage.carbon))
    return search.minimise(stage, known, clock, problem.tolerance, floor)


def set_targets(search: Search, problem: Problem, ideals: Ideals) -> Yardstick:
    best = {aim.goal: min(x.figures.values[aim.goal] for x in ideals.plans) for aim in problem.active_aims}
    targets = {aim.goal: _target(problem, aim, best[aim.goal]) for aim in problem.active_aims}
    typical = {goal: search.form.typical.get(goal, 1.0) for goal in ideals.floors}  # also the goals without data
    return Yardstick(ideals.carbon, best, targets, typical)


def _target(problem: Problem, aim: Aim, ideal: float) -> float:
    if aim.fixed is not None:
        return aim.fixed * divisor(problem, aim.goal)
    return ideal + aim.margin * abs(ideal) if aim.absolute is None else aim.absolute


def rank_goals(
    search: Search,
    problem: Problem,
    yardstick: Yardstick,
    clock: Clock,
    known: list[Checked],
    floors: Mapping[AnyGoal, float],
    task: Task = Task.LEVEL,
) -> Ranked:
    """Minimise each level's overshoot and lock it; then polish, so that no other plan is better all round."""
    known, gap = list(known), 0.0
    locks: tuple[Lock, ...] = ()
    best = None
    too_close: set[AnyGoal] = set()
    for level in (*problem.levels, ()):
        score = yardstick.overshoot(level) if level else yardstick.polish()
        clock.begin(task, level, best)
        stage = Stage(score, locks, yardstick.carbon)
        found = search.minimise(stage, known, clock, problem.tolerance, score.of(floors))
        if level and found.best and _may_be_no_miss(score.of(found.best.figures.values), found.bound, problem):
            # Met or missed decides the lock, so it deserves a closer look.
            found = search.minimise(
                stage, [found.best], clock.part(_TIME_FOR_CLOSER), problem.tolerance / _CLOSER, found.bound
            )
        if found.best is None:
            raise NoPlan(proven=found.bound == math.inf)
        best, gap = found.best, max(gap, found.gap)
        known.insert(0, best)
        if level:
            reached = score.of(best.figures.values)
            if reached <= 1 + MET:
                locks += (Lock(score, 1.0),)
            elif _may_be_no_miss(reached, found.bound, problem):
                locks += (Lock(score, reached),)  # Give would turn what may be no miss into one
                too_close.update(level)
            else:
                locks += (Lock(score, reached + problem.give),)
    assert best is not None
    best = search.tidied(best, stage)
    return Ranked(best, locks, gap, frozenset(x for x in too_close if not yardstick.met(x, best.figures)))


def _may_be_no_miss(reached: float, bound: float, problem: Problem) -> bool:
    """The level is missed by a hair, and the bound leaves room for a plan that meets it."""
    return bound <= 1 + MET < reached <= 1 + 2 * problem.tolerance
