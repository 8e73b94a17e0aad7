"""Bids whose price is so far from the others that it may be a mistake."""

import math
import statistics
from typing import NamedTuple

from model.bids.standing import bids_of
from model.problem import Family, Problem

_LOW, _HIGH = 0.6, 2.0  # times the middle price, in a tender whose bids lie close together
_APART = 3.0  # between the lowest price and the next
_WIDEST = 6.0  # however widely a tender's bids scatter, a slipped decimal mark must show
_ENOUGH = 30  # prices, to judge that scatter


class Bounds(NamedTuple):
    """A price at or beyond these, in times the middle price, looks wrong."""

    low: float
    high: float


class Doubt(NamedTuple):
    family: Family
    supplier: str
    price: float  # per t
    usual: float
    is_one_of_two: bool = False  # `usual` is then the only other price, which may as well be the wrong one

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


def _prices(problem: Problem) -> dict[str, list[float]]:
    """By family. Today's price counts as one more price, and a rejected bid or a price of 0 as none."""
    found = {}
    for name, bids in bids_of(problem).items():
        bid_prices = (bid.terms.price for bid in bids if not bid.rejected)
        found[name] = [price for price in (*bid_prices, problem.portfolio.family[name].current_price) if price]
    return found


def bounds(problem: Problem) -> Bounds:
    """Wider where all bids scatter, as in building work: three standard deviations, estimated from the median gap."""
    gaps: list[float] = []
    for prices in (prices for prices in _prices(problem).values() if len(prices) > 2):
        middle = statistics.median(prices)
        gaps += (abs(math.log(price / middle)) for price in prices)
    spread = min(_WIDEST, math.exp(3 * 1.4826 * statistics.median(gaps))) if len(gaps) >= _ENOUGH else 1.0
    return Bounds(min(_LOW, 1 / spread), max(_HIGH, spread))


def doubts(problem: Problem) -> list[Doubt]:
    """The largest sum first."""
    found, limits, bids = [], bounds(problem), bids_of(problem)
    for name, prices in _prices(problem).items():
        for bid in (bid for bid in bids[name] if prices and not bid.rejected):
            if usual := _usual_if_far(bid.terms.price, prices, limits):
                family, price = problem.portfolio.family[name], bid.terms.price
                found.append(Doubt(family, bid.supplier, price, usual, len(prices) == 2 and bool(price)))
    return sorted(found, key=lambda doubt: -doubt.money)


def _usual_if_far(price: float, prices: list[float], limits: Bounds) -> float | None:
    if len(prices) == 2 and price:  # either could be the wrong one
        other = prices[1] if price == prices[0] else prices[0]
        return other if max(prices) >= max(_APART, limits.high) * min(prices) else None
    usual = statistics.median(prices)
    if len(prices) > 2 and _APART * price <= sorted(prices)[1]:  # alone, far below all others
        return usual
    return None if limits.low * usual < price < limits.high * usual else usual
