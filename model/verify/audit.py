"""A plan laid out for checking."""

import itertools

from model.inputs import rules
from model.inputs.multiples import rounds_up, step_t
from model.plan import Plan
from model.problem import Carbon, Family, Measure, Offer, Problem, Terms
from model.rounding import round_down, round_up
from model.verify.lines import Line, family_lines


class Audit:
    """`orders` and `backups` are by family."""

    def __init__(self, problem: Problem, plan: Plan, carbon: Carbon) -> None:
        self.problem, self.carbon, self.families = problem, carbon, problem.portfolio.families
        self.orders: dict[str, list[Line]] = {}
        self.backups: dict[str, list[Line]] = {}
        for family in self.families:
            lines, count = list(family_lines(problem, family, plan[family.name])), len(plan[family.name].orders)
            self.orders[family.name], self.backups[family.name] = lines[:count], lines[count:]
        self.all_orders = list(itertools.chain.from_iterable(self.orders.values()))
        self.all_backups = list(itertools.chain.from_iterable(self.backups.values()))
        self._excluded = rules.named_by(problem, Measure.EXCLUDE)
        self._counted = rules.named_by(problem, Measure.COUNT)

    def open_offers(self, family: Family) -> list[Offer]:
        excluded = self._excluded.get(family.name, ())
        return [offer for offer in family.offers if not any(offer.supplier in names for names in excluded)]

    def least_t(self, family: Family, terms: Terms) -> float:
        token = rules.REAL_ORDER_SHARE if family.name in self._counted else 0.0
        return max(terms.minimum_t, max(self.problem.sourcing.minimum_share, token) * family.demand_t)

    def sizes_t(self, family: Family, terms: Terms) -> tuple[float, float]:
        """The smallest and the largest order that can be placed on these terms."""
        size_t = step_t(self.problem.sourcing, family, terms)
        least_t = max(self.least_t(family, terms), terms.multiple_t)
        return round_up(least_t, size_t), round_down(terms.capacity_t, size_t)

    def room_t(self, terms: Terms) -> float:
        """Orders may pass the demand by less than this, to fill a lot."""
        return terms.multiple_t if rounds_up(self.problem.sourcing) else 0.0
