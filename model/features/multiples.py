"""Orders in multiples, such as full pallets. The last lot may pass the demand."""

import math

from model.features.context import Context
from model.form import MOST_PIECES_COUNTED, Choices, Role
from model.inputs.multiples import rounds_up, surplus_rank
from model.rounding import SLACK, round_down, round_up

_LEAST_USED = 1e-6  # of the demand: so much of the last lot must be needed


def order_in_multiples(choices: Choices, context: Context) -> None:
    """share * demand / multiple is a whole number, and no order of a family with a surplus could spare a lot"""
    demand_t = choices.family.demand_t
    for role in (role for role in choices.orders if role.terms.multiple_t):
        multiple_t, capacity_t = role.terms.multiple_t, role.terms.capacity_t
        covering_t = round_up(demand_t, multiple_t) if rounds_up(context.sourcing) else demand_t
        least_t = round_up(max(role.low * role.bought_t, multiple_t), multiple_t)
        if least_t > covering_t * (1 + SLACK):  # only Buy extra allows that, as a sole order
            role.bought_t, role.low, role.high = least_t, 1.0, float(least_t <= capacity_t * (1 + SLACK))
            continue
        most_t = min(capacity_t, covering_t) if role.high >= 1 else role.high * role.bought_t
        role.bought_t, role.lot = demand_t, multiple_t / demand_t
        role.low, role.high = least_t / demand_t, round_down(most_t, multiple_t) / demand_t
        if rounds_up(context.sourcing):
            used = max(_LEAST_USED, (context.sourcing.piece_t(choices.family) or 0.0) / demand_t)
            role.room = max(role.lot - used, covering_t / demand_t - 1, 0.0)


def allow_surplus(choices: Choices) -> None:
    """A sole order just buys more. Among several, the surplus is a role that takes back what is not needed."""
    in_lots = [role for role in choices.orders if role.lot]
    for role in sorted(in_lots, key=lambda role: surplus_rank(role.supplier, role.terms)):
        if choices.max_orders == 1:
            _as_sole_order(role)
            continue
        _coarsen(role)
        if role.room > SLACK:
            choices.surpluses[role] = Role(role.supplier, role.terms, role.needed_t, 0.0, 0.0, low=-role.room, high=0.0)


def _as_sole_order(role: Role) -> None:
    if role.high >= 1 - SLACK:
        role.bought_t, role.low, role.high = round_up(role.needed_t, role.terms.multiple_t), 1.0, 1.0
    role.lot = 0.0


def _coarsen(role: Role) -> None:
    """A solver cannot count more lots than pieces, so it takes several at a time."""
    if (together := math.ceil(1 / role.lot / MOST_PIECES_COUNTED)) > 1:
        role.lot *= together
        role.low = round_up(role.low, role.lot)
        role.high = round_up(1.0, role.lot) if role.high >= 1 - SLACK else round_down(role.high, role.lot)
        role.room = role.lot
