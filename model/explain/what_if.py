"""What-ifs: a changed copy of the problem, solved afresh, so that it shows what making the change would give."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from model.problem import Family, Problem, Rule, without_rule
from model.result import Result, Watch
from model.solve import Part, solve


class Comparison(NamedTuple):
    base: Result
    cases: tuple[Result, ...]

    @property
    def gap(self) -> float:
        return max((x.gap for x in (self.base, *self.cases) if x.best), default=0.0)


def compare(problem: Problem, variants: Sequence[Problem], watch: Watch | None = None) -> Comparison:
    """Stops after the variant during which the watch stops."""
    watch = watch or Watch()
    steps = len(variants) + 1
    base = solve(problem, Part(watch, 0, steps))
    cases = []
    for index, variant in enumerate(variants, start=1):
        if not base.best or watch.stopped():
            break
        cases.append(solve(variant, Part(watch, index, steps), with_today=False))
    return Comparison(base, tuple(cases))


def rule_costs(problem: Problem, watch: Watch | None = None) -> Comparison:
    """The plan without each rule in turn."""
    return compare(problem, [without_rule(problem, rule) for rule in problem.rules], watch)


def with_rule(problem: Problem, rule: Rule, watch: Watch | None = None) -> Comparison:
    return compare(problem, [replace(problem, rules=(*problem.rules, rule))], watch)


def fair_share(problem: Problem, family: Family, supplier: str) -> int:
    """A share in percent that is no token: an even split among the primaries, within the offer's capacity."""
    offer, primaries = family.offer(supplier), problem.sourcing.max_primaries_for(family)
    if offer is None or primaries == 1:
        return 100
    capacity = min(1.0, max(terms.capacity_t for terms in offer.breaks) / family.demand_t)
    return max(1, math.floor(100 * min(1 / primaries, capacity)))
