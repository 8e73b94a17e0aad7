"""Could a family be covered at all? That decides whether a plan may have a surplus, or fewer backups than asked."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from model.problem import Family, Offer
from model.rounding import SLACK, round_down, round_up
from model.verify.audit import Audit

_MOST_SIZES_TRIED = 1000


class _Sizes(NamedTuple):
    low: float
    high: float
    lot: float
    limit: float  # of all the family's orders, beside this one


def can_be_covered(audit: Audit, family: Family, most_orders: int) -> bool:
    """Could this many suppliers, or fewer, deliver the demand, and no more than fills a lot?"""
    least_t = family.demand_t * (1 - SLACK)
    sizes_by_offer = [sizes for offer in audit.open_offers(family) if (sizes := _usable_sizes(audit, family, offer))]
    capacities = sorted((max(size.high for size in sizes) for sizes in sizes_by_offer), reverse=True)
    for count in range(1, most_orders + 1):
        if sum(capacities[:count]) < least_t:
            continue
        for offers in itertools.combinations(sizes_by_offer, count):
            for orders in itertools.product(*offers):
                if _can_total(orders, least_t, min(order.limit for order in orders)):
                    return True
    return False


def _can_total(orders: Sequence[_Sizes], least_t: float, most_t: float) -> bool:
    """Tries the sizes of the order with the largest lots, and leaves the rest to the others."""
    if sum(x.low for x in orders) > most_t or sum(x.high for x in orders) < least_t:
        return False
    if not any(order.lot for order in orders):
        return True
    first, *others = sorted(orders, key=lambda order: -order.lot)
    size_t = round_up(max(first.low, least_t - sum(x.high for x in others)), first.lot)
    for _ in range(_MOST_SIZES_TRIED):
        if size_t > min(first.high * (1 + SLACK), most_t):
            return False
        if _can_total(others, least_t - size_t, most_t - size_t):
            return True
        size_t += first.lot
    return False


def _usable_sizes(audit: Audit, family: Family, offer: Offer) -> list[_Sizes]:
    found, noise_t = [], SLACK * family.demand_t
    for terms in offer.breaks:
        low, high = audit.sizes_t(family, terms)
        limit = family.demand_t + max(noise_t, audit.room_t(terms) - noise_t)
        high = min(high, round_down(limit, terms.multiple_t or None))
        if high and low <= high * (1 + SLACK):
            found.append(_Sizes(low, high, terms.multiple_t, limit))
    return found
