"""What each role adds to each goal. A surplus is paid for and carried, but nobody waits for it or depends on it."""

from collections.abc import Sequence

import numpy as np

from model.features.context import Context
from model.form import Choices, Floats, Role
from model.inputs.weighting import weights
from model.problem import AnyGoal, Goal, OwnGoal


def goal_sums(families: Sequence[Choices], context: Context) -> Floats:
    """Roles x goals, at a share of 1. In an average, a family counts by its weight."""
    weight = weights(context.problem)
    roles = [role for choices in families for role in choices.roles]
    bought_t = np.array([role.bought_t for role in roles])
    weighed_t = np.array([x.needed_t * weight[choices.family.name] for choices in families for x in choices.roles])
    columns = [
        (weighed_t if goal.is_average else bought_t) * _per_tonne(goal, roles, context)
        for goal in context.problem.portfolio.measured
    ]
    return np.column_stack(columns)


def _per_tonne(goal: AnyGoal, roles: Sequence[Role], context: Context) -> list[float]:
    match goal:
        case Goal.COST:
            return [role.terms.price + role.terms.transport_cost + role.charge_per_t for role in roles]
        case OwnGoal():
            return [goal.sign * role.terms.own[goal.place] for role in roles]
        case Goal.LEAD_TIME:
            return [role.terms.lead_time_days for role in roles]
        case Goal.RISK:
            return [context.suppliers[role.supplier].risk_score for role in roles]
        case Goal.EMISSIONS:
            return [role.terms.kg_per_t for role in roles]
