"""Whole numbers for the families that have too many pieces for a solver to count."""

import itertools
import math

from model.form import Form, Picked
from model.plan import Plan
from model.rounding import clean
from model.solvers.row_totals import RowTotals


def in_whole_steps(form: Form, plan: Plan) -> Plan:
    """Each split goes to the nearest whole numbers that keep the linking rows, or else to the nearest."""
    fine = [x for x in form.families if x.steps != x.counted_steps and len(plan[x.family.name].orders) > 1]
    if not fine:
        return plan
    rows, rounded = RowTotals(form, plan), dict(plan)
    for choices in fine:
        assert choices.steps
        award = plan[choices.family.name]
        old = choices.picks(award._replace(backups=()))
        ways = _roundings(old, choices.steps)
        new = next((way for way in ways if rows.allow(old, way)), ways[0])
        rows.move(old, new)
        sizes_t = (float(f"{share * role.bought_t:.12g}") for role, share in new)
        orders = (order._replace(quantity_t=size_t) for order, size_t in zip(award.orders, sizes_t, strict=True))
        rounded[choices.family.name] = award._replace(orders=tuple(order for order in orders if order.quantity_t))
    return rounded


def _roundings(orders: list[Picked], steps: int) -> list[list[Picked]]:
    """Every way to round the orders down and hand out the pieces left over, one each; the nearest first."""
    exact = [clean(share * steps) for _, share in orders]
    counts = [math.floor(count) for count in exact]
    fractional = sorted((n for n, count in enumerate(exact) if count % 1), key=lambda n: -(exact[n] % 1))
    left_over = min(len(fractional), max(0, steps - sum(counts)))
    return [
        [Picked(role, (counts[n] + (n in lucky)) / steps) for n, (role, _) in enumerate(orders)]
        for lucky in itertools.combinations(fractional, left_over)
    ]
