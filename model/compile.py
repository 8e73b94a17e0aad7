"""A problem as the one form: every feature applied in turn."""

import statistics
from collections.abc import Sequence

import numpy as np

from model.features import backups, links
from model.features.context import Context
from model.features.discounts import earn_discounts
from model.features.duty import add_duty
from model.features.fixed_orders import todays_choices
from model.features.goals import goal_sums
from model.features.multiples import allow_surplus
from model.features.orders import order_choices
from model.features.supplier_costs import add_supplier_fixed_costs
from model.features.switching import add_switching_cost
from model.form import COST, Choices, Floats, Form
from model.problem import Family, Problem
from model.rounding import SLACK


def compile_form(problem: Problem, *, orders_fixed: bool = False) -> Form:
    """With `orders_fixed`, each family's orders are today's, and no rule or total capacity applies."""
    context = Context(problem)
    choices_of = todays_choices if orders_fixed else _open_choices
    families = [choices_of(family, context) for _, family in sorted(problem.portfolio.family.items())]
    rows = [] if orders_fixed else [row for constraint in links.CONSTRAINTS for row in constraint(families, context)]

    for choices in families:
        add_duty(choices, context)
        add_switching_cost(choices, context)
    add_supplier_fixed_costs(families, context)
    rows += earn_discounts(families, context)

    roles = [role for choices in families for role in choices.roles]
    for index, role in enumerate(roles):
        role.index = index
    goals, sums = problem.portfolio.measured, goal_sums(families, context)
    fixed_costs = np.array([role.fixed_cost for role in roles])
    typical = dict(zip(goals, _typical_sizes(families, sums, fixed_costs), strict=True))
    return Form(goals, families, rows, sums, fixed_costs, typical, list(context.switches.values()))


def _open_choices(family: Family, context: Context) -> Choices:
    choices = order_choices(family, context)
    for constraint in backups.CONSTRAINTS:
        constraint(choices, context)
    _drop_impossible_orders(choices)
    return choices


def _drop_impossible_orders(choices: Choices) -> None:
    choices.max_orders = min(choices.max_orders, len(choices.offers) - len(choices.backups))
    choices.orders = [role for role in choices.orders if role.is_possible]
    allow_surplus(choices)
    if choices.max_orders > 1:
        for role in choices.orders:
            role.low = min(role.low, role.high)
    else:  # a sole order is all or nothing
        choices.orders = [role for role in choices.orders if role.high >= 1 - SLACK]
        for role in choices.orders:
            role.low = role.high = 1.0


def _typical_sizes(families: Sequence[Choices], sums: Floats, fixed_costs: Floats) -> list[float]:
    whole_orders = np.abs(sums)
    whole_orders[:, COST] += fixed_costs
    sizes = []
    for column in whole_orders.T.tolist():
        by_family = ([column[role.index] for role in choices.orders] for choices in families if choices.orders)
        sizes.append(sum(statistics.median(values) or max(values) for values in by_family) or 1.0)
    return sizes
