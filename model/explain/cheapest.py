"""The goals under which the plan is the cheapest that keeps the rules."""

from dataclasses import replace

from model.problem import DEFAULT_AIMS, Goal, Problem

# The other goals only break ties. They do not follow the sliders, so that one solve serves every slider move.
CHEAPEST_AIMS = tuple(replace(aim, margin=0.0) if aim.goal is Goal.COST else aim for aim in DEFAULT_AIMS)


def cheapest(problem: Problem) -> Problem:
    return replace(problem, aims=CHEAPEST_AIMS)


def only_cost_counts(problem: Problem) -> bool:
    if problem.portfolio.measured == (Goal.COST,):
        return True
    cost = next(aim for aim in problem.aims if aim.goal is Goal.COST)
    return problem.levels[0] == (Goal.COST,) and (cost.margin, cost.absolute, cost.fixed) == (0, None, None)
