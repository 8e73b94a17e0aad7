"""The linear limits on orders that can reach across families: total capacities and rules."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from model.inputs import rules
from model.options import Options, Primary
from model.problem import Measure, Problem, Rule, Supplier

OrderKey = tuple[str, str, int]  # family, supplier, price break


class SharedLimit(NamedTuple):
    """`low <= sum of weight x share of the family's demand <= high`."""

    source: Rule | Supplier
    weights: dict[OrderKey, float]
    low: float
    high: float

    @property
    def size(self) -> float:
        """What to divide by, so that a solver's tolerance is a relative one."""
        return min(abs(self.low), abs(self.high)) or min(filter(None, self.weights.values()), default=1.0)


def total_capacities(problem: Problem, options: Sequence[Options]) -> Iterator[SharedLimit]:
    suppliers = problem.portfolio.supplier
    tonnes: dict[str, dict[OrderKey, float]] = defaultdict(dict)
    for family in options:
        for primary in family.primaries:
            if suppliers[primary.supplier].total_capacity_t < math.inf:
                tonnes[primary.supplier][family.family, primary.supplier, primary.price_break] = primary.whole_t
    for name, weights in sorted(tonnes.items()):
        yield SharedLimit(suppliers[name], weights, -math.inf, suppliers[name].total_capacity_t)


def rule_limits(problem: Problem, options: Sequence[Options]) -> Iterator[SharedLimit]:
    by_family = {family.family: family for family in options}
    for rule in sorted(problem.rules, key=repr):
        linear = rule.measure.has_bound and rule.measure is not Measure.COUNT
        for scope in rules.scopes(rule, problem.portfolio) if linear else ():
            percent = rules.percent_per_tonne(problem, scope)
            weights = {
                (name, supplier, p.price_break): _weight(rule.measure, p, by_family[name].demand_t * percent[name])
                for name, supplier in scope.offers
                for p in by_family[name].primaries
                if p.supplier == supplier
            }
            yield SharedLimit(rule, weights, *rules.limits(rule))


def _weight(measure: Measure, primary: Primary, percent: float) -> float:
    """A surplus counts as quantity and as spend, but is no share of the demand."""
    if measure is Measure.SHARE:
        return percent
    return primary.whole_t * primary.price if measure is Measure.SPEND else primary.whole_t
