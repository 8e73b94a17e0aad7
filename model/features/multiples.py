"""Orders in multiples, such as full pallets. The last lot may pass the demand."""

import math
from collections.abc import Sequence

from model.features.context import Context
from model.form import Choices, Role
from model.inputs.multiples import rounds_up, surplus_rank
from model.rounding import SLACK, round_down, round_up

_LEAST_USED = 1e-6  # of the demand: so much of the last lot must be needed
_MOST_COUNTS_TRIED = 1000


def order_in_multiples(choices: Choices, context: Context) -> None:
    """share * demand / multiple is a whole number, and no order of a family with a surplus could spare a lot"""
    demand_t, piece_t = choices.family.demand_t, context.sourcing.piece_t(choices.family) or 0.0
    for role in (role for role in choices.orders if role.terms.multiple_t > piece_t * (1 + SLACK)):
        multiple_t, capacity_t = role.terms.multiple_t, role.terms.capacity_t
        covering_t = round_up(demand_t, multiple_t) if rounds_up(context.sourcing) else demand_t
        least_t = round_up(max(role.low * role.bought_t, multiple_t), multiple_t)
        if least_t > covering_t * (1 + SLACK):  # only Buy extra allows that, as a sole order
            role.bought_t, role.low = least_t, 1.0
            role.high = 1.0 if least_t <= capacity_t * (1 + SLACK) else 0.0
            continue
        most_t = min(capacity_t, covering_t) if role.high >= 1 else role.high * role.bought_t
        role.bought_t, role.lot = demand_t, multiple_t / demand_t
        role.low, role.high = least_t / demand_t, round_down(most_t, multiple_t) / demand_t
        if rounds_up(context.sourcing):
            used = max(_LEAST_USED, piece_t / demand_t)
            role.room = max(role.lot - used, covering_t / demand_t - 1, 0.0)


def allow_surplus(choices: Choices) -> None:
    """A sole order just buys more. Among several, the surplus is a role that takes back what is not needed."""
    in_lots = [role for role in choices.orders if role.lot]
    for role in sorted(in_lots, key=lambda role: surplus_rank(role.supplier, role.terms)):
        if choices.max_orders == 1:
            _as_sole_order(role)
        elif role.room > SLACK:
            choices.surpluses[role] = Role(role.supplier, role.terms, role.needed_t, 0.0, 0.0, low=-role.room, high=0.0)


def _as_sole_order(role: Role) -> None:
    if role.high >= 1 - SLACK:
        role.bought_t, role.low, role.high = round_up(role.needed_t, role.terms.multiple_t), 1.0, 1.0
    role.lot = 0.0


def can_add_up(roles: Sequence[Role], low: float, high: float) -> bool:
    """Can these orders' shares have a sum between the two?"""
    coarsest = max(roles, key=lambda role: role.lot, default=None)
    if coarsest is None or not coarsest.lot:
        return sum(role.low for role in roles) <= high and sum(role.high for role in roles) >= low
    others, lot = [role for role in roles if role is not coarsest], coarsest.lot
    fewest = math.ceil(max(coarsest.low - SLACK, low - sum(role.high for role in others)) / lot)
    most = math.floor(min(coarsest.high + SLACK, high - sum(role.low for role in others)) / lot)
    counts = range(fewest, most + 1)[:_MOST_COUNTS_TRIED]
    return any(can_add_up(others, low - count * lot, high - count * lot) for count in counts)
