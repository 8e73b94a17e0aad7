"""Bids whose price is so far from the others that it may be a mistake."""

import math
import statistics
from typing import NamedTuple

from model.bids.standing import bids_of
from model.problem import Family, Problem

LOW, HIGH = 0.6, 2.0  # times the middle price
_APART = 3.0  # where there are only two prices


class Doubt(NamedTuple):
    family: Family
    supplier: str
    price: float  # per t
    usual: float

    @property
    def money(self) -> float:
        """What the difference comes to on the whole demand."""
        return abs(self.price - self.usual) * self.family.demand_t

    @property
    def slipped_by(self) -> int | None:
        """10, 100 or 1,000, where the price is about that many times too high or too low."""
        if not self.price:
            return None
        places = abs(math.log10(self.price / self.usual))
        return 10 ** round(places) if 1 <= round(places) <= 3 and abs(places - round(places)) < 0.12 else None


def doubts(problem: Problem) -> list[Doubt]:
    """The largest sum first. Today's price counts as one more price, and a rejected bid as none."""
    found = []
    for name, bids in bids_of(problem).items():
        family = problem.portfolio.family[name]
        standing = [bid for bid in bids if not bid.rejected]
        prices = [price for price in (*(bid.terms.price for bid in standing), family.current_price) if price]
        for bid in standing:
            if usual := _usual_if_far(bid.terms.price, prices):
                found.append(Doubt(family, bid.supplier, bid.terms.price, usual))
    return sorted(found, key=lambda doubt: -doubt.money)


def _usual_if_far(price: float, prices: list[float]) -> float | None:
    if not prices:
        return None
    if len(prices) == 2 and price:  # either could be the wrong one
        other = prices[1] if price == prices[0] else prices[0]
        return other if max(prices) >= _APART * min(prices) else None
    usual = statistics.median(prices)
    return None if LOW * usual < price < HIGH * usual else usual
