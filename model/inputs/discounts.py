"""What a discount counts."""

from typing import NamedTuple

from model.inputs.weighting import percent_per_tonne
from model.problem import Discount, Family, Measure, Portfolio, Problem


class Gauge(NamedTuple):
    """How a supplier's orders count towards one discount's tiers."""

    per_t: dict[str, float]  # for each family that counts: what one tonne adds to a quantity or a share
    excess_price: float  # the spend that one of the measure stands for, beyond a tier's start


def families_of(discount: Discount, portfolio: Portfolio) -> list[Family]:
    names = discount.families.names or portfolio.family
    return [portfolio.family[name] for name in sorted(names) if name in portfolio.family]


def gauge_of(problem: Problem, discount: Discount) -> Gauge:
    """Nobody can say which units are the excess of a quantity or a share, so they are valued at the lowest price."""
    families = families_of(discount, problem.portfolio)
    if discount.measure is Measure.SPEND or not families:
        return Gauge({family.name: 1.0 for family in families}, 1.0)
    if discount.measure is Measure.SHARE:
        per_t = percent_per_tonne(problem, families)
    else:
        per_t = {family.name: 1 / family.unit.tonnes if discount.unit else 1.0 for family in families}
    prices = (
        terms.price / per_t[family.name]
        for family in families
        if (offer := family.offer(discount.supplier)) and per_t[family.name]
        for terms in offer.breaks
    )
    return Gauge(per_t, min(prices, default=0.0))
