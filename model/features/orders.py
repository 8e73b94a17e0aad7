"""Who may get an order in a family, and how large it may be. Sizes are shares of the demand."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

from model.features.context import Context, FamilyConstraint
from model.features.multiples import can_add_up, order_in_multiples
from model.form import Choices, Role, are_compatible
from model.inputs.rules import REAL_ORDER_SHARE
from model.problem import BuyExtra, Family
from model.rounding import SLACK, round_down, round_up

_MOST_SETS_TRIED = 20_000


def order_choices(family: Family, context: Context) -> Choices:
    """An order at every price break, narrowed by the constraints below. A minimum above the demand is bought whole."""
    choices = Choices(family, sorted(family.offers), max_orders=len(family.offers))
    for offer in choices.offers:
        for price_break, terms in enumerate(offer.breaks):
            role = Role(offer.supplier, terms, family.demand_t, family.demand_t, terms.order_cost, price_break)
            if terms.minimum_t > family.demand_t * (1 + SLACK):
                role.bought_t, role.low = round_up(terms.minimum_t, context.sourcing.piece_t(family)), 1.0
            choices.orders.append(role)
    for constraint in CONSTRAINTS:
        constraint(choices, context)
    return choices


def leave_out_excluded(choices: Choices, context: Context) -> None:
    for excluded in context.excluded.get(choices.family.name, ()):
        choices.offers = [offer for offer in choices.offers if offer.supplier not in excluded]
        choices.orders = [role for role in choices.orders if role.supplier not in excluded]


def stay_within_capacity(choices: Choices, context: Context) -> None:
    """share <= capacity / demand"""
    for role in choices.orders:
        role.high = min(role.high, role.terms.capacity_t / role.bought_t)


def reach_minimum_order(choices: Choices, context: Context) -> None:
    """share >= minimum order / demand"""
    for role in choices.orders:
        role.low = max(role.low, role.terms.minimum_t / role.bought_t)


def reach_minimum_share(choices: Choices, context: Context) -> None:
    """share >= Minimum share, and no token order where a rule counts suppliers"""
    token = REAL_ORDER_SHARE if choices.family.name in context.counted else 0.0
    if least := max(context.sourcing.minimum_share, token):
        for role in choices.orders:
            role.low = max(role.low, least)


def order_whole_units(choices: Choices, context: Context) -> None:
    """share * demand / size of a piece is a whole number"""
    if piece_t := context.sourcing.piece_t(choices.family):
        choices.pieces = pieces = round(choices.family.demand_t / piece_t)
        for role in choices.orders:
            role.low, role.high = round_up(role.low * pieces, 1) / pieces, round_down(role.high * pieces, 1) / pieces


def limit_primaries(choices: Choices, context: Context) -> None:
    """number of orders <= Max primaries"""
    choices.max_orders = context.sourcing.max_primaries_for(choices.family)


def buy_extra_only_as_allowed(choices: Choices, context: Context) -> None:
    exact = _without_surplus(choices)
    if len(exact) < len(choices.orders) and not may_buy_extra(choices, context):
        choices.orders = exact


CONSTRAINTS: tuple[FamilyConstraint, ...] = (
    leave_out_excluded,
    stay_within_capacity,
    reach_minimum_order,
    reach_minimum_share,
    limit_primaries,
    # A new constraint goes above these three. They round what the others leave, and ask whether that covers the demand.
    order_in_multiples,
    order_whole_units,
    buy_extra_only_as_allowed,
)


def may_buy_extra(choices: Choices, context: Context) -> bool:
    if context.sourcing.buy_extra is BuyExtra.IF_NEEDED:
        fewest = fewest_orders(_without_surplus(choices))
        return fewest is None or fewest > choices.max_orders
    return context.sourcing.buy_extra is BuyExtra.IF_CHEAPER


def _without_surplus(choices: Choices) -> list[Role]:
    return [role for role in choices.orders if role.bought_t == role.needed_t]


def fewest_orders(orders: Sequence[Role]) -> int | None:
    """How many suppliers it takes to cover the demand. None if no set of them can."""
    by_supplier = defaultdict(list)
    for role in orders:
        if role.is_possible and role.high >= 1 - SLACK:
            return 1
        if role.is_possible:
            by_supplier[role.supplier].append(role)

    def largest(roles: list[Role]) -> float:
        return max(role.high for role in roles)

    offers = sorted(by_supplier.values(), key=largest, reverse=True)
    tried = 0
    for count, reach in enumerate(itertools.accumulate(map(largest, offers)), start=1):
        if reach < 1 - SLACK:
            continue
        # Minimum orders can rule out the largest offers, so look for a set that fits exactly.
        for some in itertools.combinations(offers, count):
            for roles in itertools.product(*some):
                tried += 1
                fits = can_add_up(roles, 1 - SLACK, 1 + SLACK + min(role.room for role in roles))
                if (fits and are_compatible(roles)) or tried > _MOST_SETS_TRIED:
                    return count
    return None
