"""What is left of a form once every bundle has its deal: a smaller form, with no decision that links families."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from model.form import COST, Floats, Form, Ladder, Role, Row, Switch, Weights
from model.rounding import TIER_FINER
from model.solvers.supplier_search.deals import Deal


def settled_form(form: Form, linking: Sequence[Row], deals: Sequence[Deal]) -> Form:
    """The deals set the switches of the `linking` rows. A row that counts one family's suppliers stays as it is."""
    allowed = {role for deal in deals for role in deal.roles}
    families = [
        replace(
            choices,
            orders=[role for role in choices.orders if role in allowed],
            surpluses={order: surplus for order, surplus in choices.surpluses.items() if order in allowed},
        )
        for choices in form.families
    ]
    on = {switch for deal in deals for switch in deal.on}
    counts = {id(row) for row in linking if any(isinstance(key, Switch) for key in row.weights)}
    rows: list[Row] = []
    for row in (row for row in form.rows if not isinstance(row.source, Ladder)):
        rows += _counted(row, on, allowed) if id(row) in counts else _over_allowed(row, allowed)
    for ladder, step in (pair for deal in deals for pair in deal.steps):
        if step.start:
            threshold = Row(ladder, dict(ladder.reach.items()), step.start, math.inf, scale=step.start / TIER_FINER)
            rows += _over_allowed(threshold, allowed)
    switches = [key for row in rows for key in row.weights if isinstance(key, Switch)]
    return replace(form, families=families, rows=rows, sums=_sums(form, deals, families[0].shared), switches=switches)


def _sums(form: Form, deals: Sequence[Deal], of_one_family: list[Role]) -> Floats:
    """With the rebates. One family's shares add up to 1, so its roles can carry what the deals cost."""
    sums = form.sums.copy()
    for deal in deals:
        for role, rebate in deal.rebates().items():
            sums[role.index, COST] -= rebate
    sums[[role.index for role in of_one_family], COST] += sum(deal.cost for deal in deals)
    return sums


def _counted(row: Row, on: set[Switch], allowed: set[Role]) -> Iterator[Row]:
    """Where a least number is asked for, each supplier that counts must have an order. Each order has a least share."""
    counted = [key for key in row.weights if isinstance(key, Switch) and key in on]
    if not row.low <= len(counted) <= row.high:
        yield Row(row.source, {}, 1.0, math.inf)  # which no plan can keep
    if row.low > 0:
        for switch in counted:
            yield Row(switch, {role: 1 / role.low for role in switch.roles if role in allowed}, 1.0, math.inf)


def _over_allowed(row: Row, allowed: set[Role]) -> Iterator[Row]:
    """Over the roles that are left, unless it then says nothing."""
    weights: Weights = {}
    for key, weight in row.weights.items():
        if isinstance(key, Switch):
            if roles := tuple(role for role in key.roles if role in allowed):
                weights[Switch(roles)] = weight
        elif key in allowed:
            weights[key] = weight
    if weights or not row.low <= 0 <= row.high:
        yield row._replace(weights=weights, scale=row.size)
