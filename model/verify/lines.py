"""A plan as lines: one for each supplier's role in each family."""

from collections.abc import Iterator
from typing import NamedTuple

from model.inputs.backup_terms import backup_terms, backup_weight_t
from model.plan import Award, Order, Plan
from model.problem import Family, Problem, Terms


class Line(NamedTuple):
    """One supplier's role in one family."""

    family: Family
    supplier: str
    rank: int  # 0 for a primary, 1 for the first backup, ...
    tonnes: float  # the order, or a backup's notional weight
    terms: Terms

    @classmethod
    def of(cls, family: Family, order: Order) -> "Line":
        offer = family.offer(order.supplier)
        assert offer
        return cls(family, order.supplier, 0, order.quantity_t, offer.breaks[order.price_break])

    @property
    def needed_t(self) -> float:
        """Without what is bought only to reach a minimum order."""
        return self.tonnes if self.rank else min(self.tonnes, self.family.demand_t)

    @property
    def cost(self) -> float:
        """Before carbon."""
        return self.terms.cost_of(self.tonnes) - (self.terms.order_freight if self.rank else 0.0)


def lines(problem: Problem, plan: Plan) -> Iterator[Line]:
    """Families in input order."""
    for family in problem.portfolio.families:
        yield from family_lines(problem, family, plan[family.name])


def family_lines(problem: Problem, family: Family, award: Award) -> Iterator[Line]:
    """The primaries and then the backups. Without a Backup weight, a backup costs nothing until it is called."""
    offers, sourcing = {offer.supplier: offer for offer in family.offers}, problem.sourcing
    for supplier, tonnes, price_break in award.orders:
        yield Line(family, supplier, 0, tonnes, offers[supplier].breaks[price_break])
    for rank, supplier in enumerate(award.backups, start=1):
        terms = backup_terms(offers[supplier], rank, sourcing)
        terms = terms if sourcing.weighs_backups else terms._replace(fixed_cost=0.0)
        yield Line(family, supplier, rank, backup_weight_t(family, sourcing), terms)
