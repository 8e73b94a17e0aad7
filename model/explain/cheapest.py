"""The goals under which the plan is the cheapest that keeps the rules."""

from dataclasses import replace

from model.problem import DEFAULT_AIMS, Aim, Goal, Problem, default_aim


def cheapest(problem: Problem) -> Problem:
    """The other goals only break ties. They do not follow the sliders, so that one solve serves every slider move."""
    own = (default_aim(goal) for goal in problem.portfolio.own_goals)
    return replace(problem, aims=(Aim(Goal.COST, 1, 0.0), *DEFAULT_AIMS[1:], *own))


def only_cost_counts(problem: Problem) -> bool:
    if problem.portfolio.measured == (Goal.COST,):
        return True
    cost = next(aim for aim in problem.aims if aim.goal is Goal.COST)
    return problem.levels[0] == (Goal.COST,) and (cost.margin, cost.absolute, cost.fixed) == (0, None, None)
