"""Discounts across families, in tiers.

Write `M` for a supplier's spend, quantity or share of a discount's families, and `S` for its spend on them. Each tier
has a yes-or-no claim `y`, and may claim an excess `e` and a spend `s`:

    sum of y <= 1
    sum of (start * y + e) <= M        e <= (the most that M can be - start) * y
    sum of s <= S                      s <= the most that S can be * y

The cost falls by `gain * y + per_excess * e + per_spend * s`. Nothing has to force a claim, since no goal gains by
leaving one out.
"""

import math
from collections.abc import Iterator, Sequence

from model.features.context import Context
from model.form import Choices, Claim, Ladder, Role, Row, Step, Weights
from model.inputs.discounts import Gauge, gauge_of
from model.problem import Discount, Measure, Tier
from model.rounding import TIER_FINER, TIER_SLACK


def earn_discounts(families: Sequence[Choices], context: Context) -> Iterator[Row]:
    by_name = {choices.family.name: choices for choices in families}
    for discount in sorted(context.problem.portfolio.discounts, key=repr):
        gauge = gauge_of(context.problem, discount)
        counted = [by_name[name] for name in gauge.per_t]
        reach, spend = _sums(discount, gauge, counted)
        most_reach, most_spend = _most(reach, counted), _most(spend, counted)
        tiers = (tier for tier in discount.tiers if tier.start * (1 - TIER_SLACK) <= most_reach)
        steps = tuple(_step(discount, gauge, tier) for tier in tiers if tier.rate or tier.amount)
        if steps and most_reach:
            yield from _rows(Ladder(reach, spend, steps), most_reach, most_spend)


def _sums(discount: Discount, gauge: Gauge, families: list[Choices]) -> tuple[dict[Role, float], dict[Role, float]]:
    """What each of the supplier's orders adds to M, and to S."""
    reach, spend = {}, {}
    for choices in families:
        per_t = gauge.per_t[choices.family.name]
        if discount.measure is Measure.SHARE and discount.tiers[0].start == 100:
            per_t = 100 / len(families) / choices.family.demand_t  # so that a package needs its smallest family too
        for role in (role for role in choices.shared if role.supplier == discount.supplier):
            spend[role] = role.bought_t * role.terms.price
            reach[role] = per_t * (role.needed_t if discount.measure is Measure.SHARE else role.bought_t)
    if discount.measure is Measure.SPEND:
        return spend, spend
    return reach, spend


def _most(weights: dict[Role, float], families: list[Choices]) -> float:
    return math.fsum(max((weights.get(x, 0.0) * x.high for x in choices.orders), default=0.0) for choices in families)


def _step(discount: Discount, gauge: Gauge, tier: Tier) -> Step:
    gain, per_excess, per_spend = tier.amount, 0.0, 0.0
    if tier.on_excess:
        per_excess = tier.rate * gauge.excess_price
    elif discount.measure is Measure.SPEND:  # S is M, which saves a row
        gain, per_excess = gain + tier.rate * tier.start, tier.rate
    else:
        per_spend = tier.rate
    return Step(tier.start, gain, per_excess, per_spend, Claim(-gain, is_whole=True))


def _rows(ladder: Ladder, most_reach: float, most_spend: float) -> Iterator[Row]:
    """Each claim is a fraction of the most that it can be."""
    spare_reach: Weights = {role: weight for role, weight in ladder.reach.items() if weight}
    spare_spend: Weights = {role: weight for role, weight in ladder.spend.items() if weight}
    for step in ladder.steps:
        spare_reach[step.reached] = -step.start
        for rate, most, spare in (
            (step.per_excess, most_reach - step.start, spare_reach),
            (step.per_spend, most_spend, spare_spend),
        ):
            if rate and most > 0:
                claim = Claim(-rate * most)
                spare[claim] = -most
                yield Row(ladder, {claim: 1.0, step.reached: -1.0}, -math.inf, 0.0, scale=1.0)
    if len(ladder.steps) > 1:
        yield Row(ladder, {step.reached: 1.0 for step in ladder.steps}, -math.inf, 1.0)
    yield Row(ladder, spare_reach, 0.0, math.inf, scale=(ladder.steps[-1].start or most_reach) / TIER_FINER)
    if most_spend and any(step.per_spend for step in ladder.steps):
        yield Row(ladder, spare_spend, 0.0, math.inf, scale=most_spend)
