"""Do my priorities matter? Rankings of the goals, grouped by the plan that each gives."""

import itertools
from dataclasses import replace
from typing import NamedTuple

from model.plan import Plan, same_orders, same_plan
from model.problem import AnyGoal, Problem
from model.result import Result, Watch
from model.solve import Part, solve
from model.summary.awards import decided

_ALL_UP_TO_GOALS = 4  # five have 120 rankings, and eight have 40,320


class Group(NamedTuple):
    result: Result
    rankings: list[tuple[AnyGoal, ...]]


class Rankings(NamedTuple):
    groups: list[Group]  # the most common first
    tried: int
    settled: list[str]  # families whose orders are the same in every plan


def in_order(problem: Problem, order: tuple[AnyGoal, ...]) -> Problem:
    ranking = [*order, *(aim.goal for aim in problem.aims if aim.goal not in order)]
    return replace(problem, aims=tuple(replace(aim, priority=ranking.index(aim.goal) + 1) for aim in problem.aims))


def rankings_to_try(goals: tuple[AnyGoal, ...]) -> list[tuple[AnyGoal, ...]]:
    """All of them; or with many goals each choice of a first and a second, with the rest as they are listed."""
    if len(goals) <= _ALL_UP_TO_GOALS:
        return list(itertools.permutations(goals))
    return [(*top, *(goal for goal in goals if goal not in top)) for top in itertools.permutations(goals, 2)]


def try_rankings(problem: Problem, watch: Watch | None = None) -> Rankings:
    watch = watch or Watch()
    rankings = rankings_to_try(problem.portfolio.measured)
    groups: list[Group] = []
    plans: list[Plan] = []
    for index, order in enumerate(rankings):
        result = solve(in_order(problem, order), Part(watch, index, len(rankings)), with_today=False)
        if watch.stopped():
            break
        if result.best:
            twin = next((i for i, plan in enumerate(plans) if same_plan(plan, decided(result.best))), len(plans))
            if twin == len(plans):
                plans.append(decided(result.best))
                groups.append(Group(result, []))
            groups[twin].rankings.append(order)
    settled = [
        name for name in problem.portfolio.family if plans and all(same_orders(plans[0][name], p[name]) for p in plans)
    ]
    groups.sort(key=lambda group: -len(group.rankings))
    return Rankings(groups, sum(len(group.rankings) for group in groups), settled)
