"""When there is no plan: a smallest set of limits that cannot hold together, and values that would work.

HiGHS's own conflict finder ignores integrality, so this is a deletion filter over whole solves.
"""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace

from model.conflicts.cures import Unsettled, find_cure, has_plan
from model.conflicts.requirements import Requirement, requirements, without
from model.features.policy import policies
from model.findings import Conflict, Member
from model.problem import Carbon, Family, Pick, Problem, with_families
from model.programme.clock import Clock, Task


def explain_conflict(problem: Problem, clock: Clock) -> Conflict:
    """`problem` must be known to have no plan."""
    clock.begin(Task.CONFLICT)
    policy = policies(problem)
    # Freeze the number of backups. Otherwise dropping a limit could free a supplier and so demand one more.
    frozen = (replace(family, backups=policy[family.name].backups) for family in problem.portfolio.families)
    part = with_families(problem, sorted(frozen, key=lambda family: family.name))
    too_few = [family for family in part.portfolio.families if not policy[family.name].can_be_covered]
    with contextlib.suppress(Unsettled):
        part = _alone(part, too_few[:1]) if too_few else _narrowed(part, clock)
    everything = requirements(part)
    dropped: list[Requirement] = []
    is_smallest = True
    try:
        _drop_what_is_not_needed(part, everything, dropped, clock)
    except Unsettled:
        is_smallest = False
    parts = (part, without(part, dropped))
    members = [
        Member(needed.limit, needed.supplier, needed.rule, find_cure(needed, parts, problem, clock))
        for needed in reversed(everything)
        if needed not in dropped
    ]
    return Conflict(part, tuple(members), is_smallest, [family.name for family in too_few[1:]])


def _alone(problem: Problem, families: Sequence[Family]) -> Problem:
    """Some families by themselves, under the limits that bear on each family separately."""
    if len(problem.portfolio.families) == 1:
        return problem
    names = {family.name for family in families}
    local = []
    for rule in problem.rules:
        listed = rule.families.names
        if listed and (len(listed) == 1 or not rule.bound):
            if kept := tuple(name for name in listed if name in names):
                local.append(replace(rule, families=replace(rule.families, names=kept)))
        elif rule.families.pick is Pick.EACH or not rule.bound:
            local.append(rule)
    suppliers = problem.portfolio.suppliers
    if len(families) > 1:
        suppliers = tuple(replace(supplier, total_capacity_t=math.inf) for supplier in suppliers)
    portfolio = replace(problem.portfolio, families=tuple(families), suppliers=suppliers)
    return replace(problem, portfolio=portfolio, rules=tuple(local), carbon=Carbon())


def _narrowed(problem: Problem, clock: Clock) -> Problem:
    """One family that has no plan even by itself, found by halving; or else the whole problem."""
    families = problem.portfolio.families
    if len(families) == 1 or has_plan(_alone(problem, families), clock):
        return problem
    while len(families) > 1:
        first, second = families[: len(families) // 2], families[len(families) // 2 :]
        families = second if has_plan(_alone(problem, first), clock) else first
    return _alone(problem, families)


def _drop_what_is_not_needed(
    problem: Problem, trying: Sequence[Requirement], dropped: list[Requirement], clock: Clock
) -> None:
    if not trying:
        return
    if not has_plan(without(problem, [*dropped, *trying]), clock):
        dropped += trying
    elif len(trying) > 1:
        for half in (trying[: len(trying) // 2], trying[len(trying) // 2 :]):
            _drop_what_is_not_needed(problem, half, dropped, clock)
