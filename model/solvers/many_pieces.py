"""Whole numbers for the families that have too many pieces for a solver to count."""

import itertools
import math

from model.form import Form, Picked, as_orders
from model.plan import Plan
from model.problem import Carbon
from model.rounding import clean
from model.solvers.row_totals import RowTotals


def in_whole_pieces(form: Form, plan: Plan, carbon: Carbon) -> Plan:
    """Each split goes to the nearest whole numbers that keep the linking rows; under a hard cap, to the cleanest."""
    fine = [x for x in form.families if x.pieces != x.counted_pieces and len(plan[x.family.name].orders) > 1]
    if not fine:
        return plan
    rows, rounded = RowTotals(form, plan), dict(plan)
    for choices in fine:
        assert choices.pieces
        award = plan[choices.family.name]
        old = choices.picks(award._replace(backups=()))
        ways = _roundings(old, choices.pieces)
        if carbon.limit_kg < math.inf:
            ways.sort(key=lambda way: sum(share * role.terms.kg_per_t for role, share in way))
        new = next((way for way in ways if rows.allow(old, way)), ways[0])
        rows.move(old, new)
        rounded[choices.family.name] = award._replace(orders=as_orders(new))
    return rounded


def _roundings(orders: list[Picked], pieces: int) -> list[list[Picked]]:
    """Every way to round the orders down and hand out the pieces left over, one each; the nearest first."""
    exact = [clean(share * pieces) for _, share in orders]
    counts = [math.floor(count) for count in exact]
    fractional = sorted((n for n, count in enumerate(exact) if count % 1), key=lambda n: -(exact[n] % 1))
    missing = pieces - sum(counts)
    if missing < 0 and all(role.room for role, _ in orders):
        missing = 0  # it is a lot's surplus
    left_over = min(len(fractional), max(0, missing))
    # What the solver's tolerance lost goes to the largest order that is not in lots.
    counts[next((n for n, (role, _) in enumerate(orders) if not role.lot), 0)] += missing - left_over
    return [
        [Picked(role, (counts[n] + (n in lucky)) / pieces) for n, (role, _) in enumerate(orders)]
        for lucky in itertools.combinations(fractional, left_over)
    ]
