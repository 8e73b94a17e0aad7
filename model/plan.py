"""A sourcing plan: who gets which order, and who stands by."""

from collections.abc import Mapping
from typing import NamedTuple


class Order(NamedTuple):
    supplier: str
    quantity_t: float
    price_break: int = 0  # index into the offer's breaks


class Award(NamedTuple):
    orders: tuple[Order, ...]
    backups: tuple[str, ...] = ()  # first backup first

    @property
    def suppliers(self) -> frozenset[str]:
        """Those with an order."""
        return frozenset(order.supplier for order in self.orders)


Plan = Mapping[str, Award]  # by family name


def without_backups(plan: Plan) -> Plan:
    return {name: Award(award.orders) for name, award in plan.items()}


def same_orders(one: Award, other: Award) -> bool:
    mine, theirs = ({order.supplier: order.quantity_t for order in award.orders} for award in (one, other))
    return mine.keys() == theirs.keys() and all(abs(mine[s] - theirs[s]) <= 1e-6 * sum(mine.values()) for s in mine)


def same_shares(one: Award, other: Award) -> bool:
    """A surplus, to reach a minimum order, changes no share."""
    if len(one.orders) == len(other.orders) == 1:
        return one.orders[0].supplier == other.orders[0].supplier
    return same_orders(one, other)


def same_award(one: Award, other: Award) -> bool:
    return one.backups == other.backups and same_orders(one, other)


def same_plan(one: Plan, other: Plan) -> bool:
    return all(same_award(award, other[family]) for family, award in one.items())
