"""What-ifs: a changed copy of the problem, sent through the same solve against unchanged targets."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from model.check import breaches
from model.problem import Bound, Family, Measure, Pick, Problem, Rule, Selection
from model.programme import NoPlan, carbon_in_force, least_values, rank_goals
from model.requirements import without_rule
from model.result import Part, Result, Status, Watch
from model.search import Clock
from model.solve import search_for, solve, without_plan


class WhatIf(NamedTuple):
    problem: Problem
    result: Result


class Comparison(NamedTuple):
    base: Result
    cases: tuple[WhatIf, ...]

    @property
    def gap(self) -> float:
        return max((x.gap for x in (self.base, *(case.result for case in self.cases)) if x.best), default=0.0)


def solve_against(problem: Problem, base: Result, watch: Watch) -> WhatIf:
    """Keeps the targets and the cap of `base`, and starts from its plan where that is still allowed."""
    assert base.best and base.yardstick
    yardstick = base.yardstick
    problem = replace(problem, carbon=replace(problem.carbon, cap_t=yardstick.carbon.cap_t))
    yardstick = replace(yardstick, carbon=carbon_in_force(problem))
    search = search_for(problem)
    clock = Clock(problem.time_limit_s, len(problem.levels) + 1, watch)
    allowed = not breaches(problem, base.best.plan, yardstick.carbon, search.policy)
    known = [search.measure(base.best.plan, yardstick.carbon)] if allowed else []
    try:
        best, locks, gap = rank_goals(search, problem, yardstick, clock, known, least_values(yardstick.carbon))
    except NoPlan as failure:
        return WhatIf(problem, without_plan(problem, failure, clock))
    status = Status.OPTIMAL if gap <= problem.tolerance else Status.FEASIBLE
    return WhatIf(problem, Result(status, gap, yardstick, best, locks=locks))


def compare(problem: Problem, variants: Sequence[Problem], watch: Watch | None = None) -> Comparison:
    """Stops after the variant during which the watch stops."""
    watch = watch or Watch()
    steps = len(variants) + 1
    base = solve(problem, Part(watch, 0, steps))
    cases = []
    for index, variant in enumerate(variants if base.best else (), start=1):
        if watch.stopped():
            break
        cases.append(solve_against(variant, base, Part(watch, index, steps)))
    return Comparison(base, tuple(cases))


def rule_costs(problem: Problem, watch: Watch | None = None) -> Comparison:
    """The plan without each rule in turn."""
    return compare(problem, [without_rule(problem, rule) for rule in problem.rules], watch)


def with_rule(problem: Problem, rule: Rule, watch: Watch | None = None) -> Comparison:
    return compare(problem, [replace(problem, rules=(*problem.rules, rule))], watch)


def rule_to_use(family: str, supplier: str, share_percent: float | None) -> Rule:
    """Give a supplier at least this share of a family or, with None, make it the first backup."""
    who, where = Selection(Pick.LISTED, (supplier,)), Selection(Pick.LISTED, (family,))
    if share_percent is None:
        return Rule(f"{supplier} backs up {family}", who, where, Measure.BACKUP)
    return Rule(f"Use {supplier} for {family}", who, where, Measure.SHARE, Bound.AT_LEAST, share_percent)


def fair_share(problem: Problem, family: Family, supplier: str) -> int:
    """A share in percent that is no token: an even split among the primaries, within the offer's capacity."""
    offer, primaries = family.offer(supplier), family.max_primaries or problem.sourcing.max_primaries
    if offer is None or primaries == 1:
        return 100
    capacity = min(1.0, max(terms.capacity_t for terms in offer.breaks) / family.demand_t)
    return max(1, math.floor(100 * min(1 / primaries, capacity)))
