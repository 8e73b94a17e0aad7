"""The decisions about suppliers, as columns beside the candidates.

No family owns a switch or a claim. So each is a column of the master and of every shortlist, and the linking rows tie
it to the families. A switch `y` gets rows of its own for that:

    sum of its roles' shares <= the most that they can add up to * y
    y <= sum of share / low                  where being on can help, and every role has a low
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from model.form import COST, Floats, Form, Row, Switch, Weights


def with_switch_rows(form: Form) -> Form:
    if not form.switches:
        return form
    family_of = {role: choices for choices in form.families for role in choices.orders}
    rows = list(form.rows)
    for switch in form.switches:
        most = len({family_of[role] for role in switch.roles}) * max(role.high for role in switch.roles)
        rows += _switch_rows(form, switch, most)
    return replace(form, rows=rows)


def _switch_rows(form: Form, switch: Switch, most: float) -> Iterator[Row]:
    shares: Weights = dict.fromkeys(switch.roles, 1.0)
    yield Row(switch, shares | {switch: -most}, -math.inf, 0.0, scale=1.0)
    if any(form.rows[row].low > -math.inf for row, _ in form.uses.get(switch, ())):
        orders: Weights = {role: 1 / role.low for role in switch.roles}
        yield Row(switch, orders | {switch: -1.0}, 0.0, math.inf, scale=1.0)


def decision_amounts(form: Form) -> Floats:
    """(goals, then linking rows) x decisions"""
    amounts = np.zeros((len(form.goals) + len(form.rows), len(form.decisions)))
    for column, decision in enumerate(form.decisions):
        amounts[COST, column] = decision.cost
        for row, weight in form.uses.get(decision, ()):
            amounts[len(form.goals) + row, column] = weight
    return amounts
