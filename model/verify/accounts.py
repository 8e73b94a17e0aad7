"""What depends on all of a supplier's orders together: its fixed cost, and the tiers that it reaches."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from model.inputs.discounts import Gauge, gauge_of
from model.problem import Discount, Measure, Problem, Tier
from model.rounding import TIER_SLACK
from model.verify.lines import Line


class Standing(NamedTuple):
    """Where a supplier's orders stand on one of its discounts."""

    discount: Discount
    gauge: Gauge
    reached: float = 0.0  # in the discount's measure
    spend: float = 0.0  # price times quantity, before any discount of this kind

    def has_reached(self, tier: Tier) -> bool:
        return self.reached >= tier.start * (1 - TIER_SLACK)

    def worth_of(self, tier: Tier) -> float:
        excess = max(0.0, self.reached - tier.start) * self.gauge.excess_price
        return tier.amount + tier.rate * (excess if tier.on_excess else self.spend)

    @property
    def tier(self) -> Tier | None:
        """The best one reached; among equals the highest."""
        return max(filter(self.has_reached, reversed(self.discount.tiers)), key=self.worth_of, default=None)

    @property
    def next_tier(self) -> Tier | None:
        return next((tier for tier in self.discount.tiers if not self.has_reached(tier)), None)

    @property
    def worth(self) -> float:
        return self.worth_of(tier) if (tier := self.tier) else 0.0

    def after(self, lost: Sequence[Line], won: Sequence[Line]) -> "Standing":
        reached, spend = [self.reached], [self.spend]
        for sign, orders in ((-1, lost), (1, won)):
            for line in (line for line in orders if line.family.name in self.gauge.per_t):
                reached.append(sign * self._counted(line))
                spend.append(sign * line.goods)
        return self._replace(reached=max(0.0, math.fsum(reached)), spend=max(0.0, math.fsum(spend)))

    def _counted(self, line: Line) -> float:
        """A surplus is bought, but is no share."""
        if self.discount.measure is Measure.SPEND:
            return line.goods
        tonnes = line.needed_t if self.discount.measure is Measure.SHARE else line.tonnes
        return tonnes * self.gauge.per_t[line.family.name]


class Account(NamedTuple):
    """Of one supplier that has a fixed cost or discounts."""

    fixed_cost: float
    standings: tuple[Standing, ...]
    orders: int = 0

    @property
    def fixed(self) -> float:
        return self.fixed_cost if self.orders else 0.0

    @property
    def discount(self) -> float:
        return math.fsum(standing.worth for standing in self.standings)

    @property
    def cost(self) -> float:
        return self.fixed - self.discount

    def rate_on(self, family: str) -> float:
        """What its tiers take off any further spend on this family."""
        rate = 0.0
        for standing in (x for x in self.standings if family in x.gauge.per_t):
            if (tier := standing.tier) and (not tier.on_excess or standing.discount.measure is Measure.SPEND):
                rate += tier.rate
        return rate

    def discount_on(self, order: Line) -> float:
        """Its part of each discount, by its spend."""
        counting = (x for x in self.standings if x.spend and order.family.name in x.gauge.per_t)
        return math.fsum(standing.worth * order.goods / standing.spend for standing in counting)

    def after(self, lost: Sequence[Line], won: Sequence[Line]) -> "Account":
        standings = tuple(standing.after(lost, won) for standing in self.standings)
        return Account(self.fixed_cost, standings, self.orders - len(lost) + len(won))


Accounts = Mapping[str, Account]  # by supplier


def accounts_of(problem: Problem, orders: Iterable[Line]) -> Accounts:
    portfolio = problem.portfolio
    if not portfolio.has_supplier_terms:
        return {}
    standings = defaultdict(list)
    for discount in portfolio.discounts:
        standings[discount.supplier].append(Standing(discount, gauge_of(problem, discount)))
    with_terms = (x for x in portfolio.suppliers if x.fixed_cost or x.id in standings)
    empty = {supplier.id: Account(supplier.fixed_cost, tuple(standings[supplier.id])) for supplier in with_terms}
    return empty | changed_accounts(empty, [], orders)


def changed_accounts(accounts: Accounts, lost: Iterable[Line], won: Iterable[Line]) -> dict[str, Account]:
    """The accounts that these orders touch, as they would be."""
    moves: dict[str, tuple[list[Line], list[Line]]] = defaultdict(lambda: ([], []))
    for side, orders in enumerate((lost, won)):
        for line in (line for line in orders if line.supplier in accounts):
            moves[line.supplier][side].append(line)
    return {supplier: accounts[supplier].after(*move) for supplier, move in moves.items()}


def extra_cost(accounts: Accounts, changed: Accounts) -> float:
    return math.fsum(account.cost - accounts[supplier].cost for supplier, account in changed.items())
