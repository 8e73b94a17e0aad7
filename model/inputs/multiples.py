"""What an order multiple means for the size of an order."""

from collections.abc import Sequence

from model.plan import Order
from model.problem import BuyExtra, Family, Sourcing, Terms
from model.rounding import SLACK, clean, round_down


def step_t(sourcing: Sourcing, family: Family, terms: Terms) -> float | None:
    """An order on these terms is a whole number of these. None where it may be of any size."""
    return terms.multiple_t or sourcing.piece_t(family)


def rounds_up(sourcing: Sourcing) -> bool:
    """May the last lot pass the demand?"""
    return sourcing.buy_extra is not BuyExtra.NEVER


def surplus_rank(supplier: str, terms: Terms) -> tuple[float, str]:
    """Where a family's orders pass its demand, the surplus is part of the order with the smallest lots."""
    return terms.multiple_t, supplier


def without_spare_lots(sourcing: Sourcing, family: Family, orders: Sequence[Order]) -> tuple[Order, ...]:
    """Where a last lot passes the demand, the other orders shrink as far as they can, the dearest first."""
    terms = {x: offer.breaks[x.price_break] for x in orders if (offer := family.offer(x.supplier))}
    spare_t, sizes = sum(order.quantity_t for order in orders) - family.demand_t, {}
    for order in sorted(orders, key=lambda order: -terms[order].price):
        least_t = max(terms[order].minimum_t, sourcing.minimum_share * family.demand_t)
        cut_t = round_down(max(0.0, min(spare_t, order.quantity_t - least_t)), step_t(sourcing, family, terms[order]))
        sizes[order], spare_t = clean(order.quantity_t - cut_t), spare_t - cut_t
    return tuple(order._replace(quantity_t=sizes[order]) for order in orders if sizes[order] > SLACK * family.demand_t)
