"""A plan as lines: one for each supplier's role in each family."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from model.inputs.backup_terms import backup_terms, backup_weight_t
from model.inputs.multiples import surplus_rank
from model.plan import Award, Order, Plan
from model.problem import Family, Problem, Terms
from model.rounding import SLACK


class Line(NamedTuple):
    """One supplier's role in one family."""

    family: Family
    supplier: str
    rank: int  # 0 for a primary, 1 for the first backup, ...
    tonnes: float  # the order, or a backup's notional weight
    terms: Terms
    surplus_t: float = 0.0  # bought only to reach a minimum order, or to fill the last lot

    @classmethod
    def of(cls, family: Family, order: Order) -> "Line":
        """One order, without regard to the family's others."""
        offer, beyond_t = family.offer(order.supplier), order.quantity_t - family.demand_t
        assert offer
        surplus_t = beyond_t if beyond_t > SLACK * family.demand_t else 0.0
        return cls(family, order.supplier, 0, order.quantity_t, offer.breaks[order.price_break], surplus_t)

    @property
    def needed_t(self) -> float:
        return self.tonnes if self.rank else min(self.tonnes - self.surplus_t, self.family.demand_t)

    @property
    def goods(self) -> float:
        """The spend that rules and discounts count."""
        return self.tonnes * self.terms.price

    @property
    def duty(self) -> float:
        return self.goods * self.terms.duty

    @property
    def freight(self) -> float:
        return self.tonnes * self.terms.transport_cost + (0.0 if self.rank else self.terms.order_freight)

    @property
    def switching(self) -> float:
        cost = 0.0 if self.rank else self.family.switching_cost
        return cost if cost and self.supplier not in dict(self.family.current) else 0.0

    @property
    def cost(self) -> float:
        """Before carbon, and before its supplier's fixed cost and discounts."""
        return self.terms.cost_of(self.tonnes) - (self.terms.order_freight if self.rank else 0.0) + self.switching


def lines(problem: Problem, plan: Plan) -> Iterator[Line]:
    """Families in input order."""
    for family in problem.portfolio.families:
        yield from family_lines(problem, family, plan[family.name])


def all_order_lines(problem: Problem, plan: Plan) -> Iterator[Line]:
    """Without the backups."""
    for family in problem.portfolio.families:
        yield from order_lines(family, plan[family.name].orders)


def order_lines(family: Family, orders: Sequence[Order]) -> list[Line]:
    found = [Line.of(family, order) for order in orders]
    if len(found) < 2:
        return found
    surplus_t = sum(order.quantity_t for order in orders) - family.demand_t
    if surplus_t <= SLACK * family.demand_t:
        return found
    holder = min(found, key=lambda line: surplus_rank(line.supplier, line.terms))
    return [line._replace(surplus_t=surplus_t if line is holder else 0.0) for line in found]


def family_lines(problem: Problem, family: Family, award: Award) -> Iterator[Line]:
    """The primaries and then the backups. Without a Backup weight, a backup costs nothing until it is called."""
    sourcing = problem.sourcing
    yield from order_lines(family, award.orders)
    for rank, supplier in enumerate(award.backups, start=1):
        offer = family.offer(supplier)
        assert offer
        terms = backup_terms(offer, rank, sourcing)
        terms = terms if sourcing.weighs_backups else terms._replace(fixed_cost=0.0)
        yield Line(family, supplier, rank, backup_weight_t(family, sourcing), terms)
