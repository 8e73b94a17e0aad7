"""Do my priorities matter? Every order of the goals, grouped by the plan that it gives."""

import itertools
from dataclasses import replace
from typing import NamedTuple

from model.plan import Plan, same_orders, same_plan
from model.problem import Goal, Problem
from model.result import Result, Watch
from model.solve import Part, solve
from model.summary.awards import decided


class Group(NamedTuple):
    result: Result
    orders: list[tuple[Goal, ...]]


class Orders(NamedTuple):
    groups: list[Group]  # the most common first
    tried: int
    settled: list[str]  # families whose orders are the same in every plan


def in_order(problem: Problem, order: tuple[Goal, ...]) -> Problem:
    ranking = [*order, *(goal for goal in Goal if goal not in order)]
    return replace(problem, aims=tuple(replace(aim, priority=ranking.index(aim.goal) + 1) for aim in problem.aims))


def every_order(problem: Problem, watch: Watch | None = None) -> Orders:
    watch = watch or Watch()
    orders = list(itertools.permutations(problem.portfolio.measured))
    groups: list[Group] = []
    plans: list[Plan] = []
    for index, order in enumerate(orders):
        result = solve(in_order(problem, order), Part(watch, index, len(orders)), with_today=False)
        if watch.stopped():
            break
        if result.best:
            twin = next((i for i, plan in enumerate(plans) if same_plan(plan, decided(result.best))), len(plans))
            if twin == len(plans):
                plans.append(decided(result.best))
                groups.append(Group(result, []))
            groups[twin].orders.append(order)
    settled = [
        name for name in problem.portfolio.family if plans and all(same_orders(plans[0][name], p[name]) for p in plans)
    ]
    return Orders(sorted(groups, key=lambda group: -len(group.orders)), sum(len(g.orders) for g in groups), settled)
