"""When there is no plan: a smallest set of limits that cannot hold together, and values that would work.

HiGHS's own conflict finder ignores integrality, so this is a deletion filter over whole solves.
"""

import bisect
import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from model import rules
from model.general import GeneralSolver
from model.matrix import Effort
from model.problem import Bound, Carbon, Family, Goal, Pick, Problem, Rule, Scheme, Supplier
from model.programme import carbon_in_force
from model.requirements import Dial, Requirement, requirements, with_families, without
from model.search import Clock, Search
from model.stage import Score, Stage, Term
from model.terms import policies
from model.wording import listing, number, quantity


class Conflict(NamedTuple):
    problem: Problem  # the part that has no plan, with only the members in force
    members: tuple[Requirement, ...]
    sentences: tuple[str, ...]
    remarks: tuple[str, ...]


class _Unsettled(Exception):
    """Time ran out before a solve showed whether a plan exists."""


def explain_conflict(problem: Problem, clock: Clock) -> Conflict:
    """`problem` must be known to have no plan."""
    clock.begin("Finding out why there is no plan")
    policy = policies(problem)
    # Freeze the number of backups. Otherwise dropping a limit could free a supplier and so demand one more.
    frozen = (replace(family, backups=policy[family.name].backups) for family in problem.portfolio.families)
    part = with_families(problem, sorted(frozen, key=lambda family: family.name))
    too_few = [
        family
        for family in part.portfolio.families
        if (policy[family.name].fewest_primaries or math.inf) > policy[family.name].max_primaries
    ]
    remarks = []
    if len(too_few) > 1:
        others = listing((family.name for family in too_few[1:]), 10)
        remarks.append(f"The demand of {others} cannot be covered by the primaries allowed either.")
    dropped: list[Requirement] = []
    with contextlib.suppress(_Unsettled):
        part = _alone(part, too_few[:1]) if too_few else _narrowed(part, clock)
    everything = requirements(part)
    try:
        _drop_what_is_not_needed(part, everything, dropped, clock)
    except _Unsettled:
        remarks.append("Time ran out while shortening this list, so some of its items may play no part.")
    members = tuple(requirement for requirement in reversed(everything) if requirement not in dropped)
    core = without(part, dropped)
    sentences = [f"{m.sentence} {_nearest(m, (part, core), clock)}".rstrip() for m in members]
    if len(part.portfolio.families) < len(problem.portfolio.families):
        family = part.portfolio.families[0].name
        if sentences and not any(family in sentence for sentence in sentences):
            sentences = [f"For {family}: {sentence}" for sentence in sentences]
    return Conflict(core, members, tuple(sentences), tuple(remarks))


def has_plan(problem: Problem, clock: Clock) -> bool:
    step = Search(problem).minimise(_any_plan(problem), [], clock, problem.tolerance)
    if step.best is None and step.bound < math.inf:
        raise _Unsettled
    return step.best is not None


def _any_plan(problem: Problem) -> Stage:
    carbon = carbon_in_force(problem)
    binding = carbon.scheme is Scheme.HARD_CAP and carbon.cap_t is not None
    return Stage(Score(()), carbon=carbon if binding else Carbon())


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


def _nearest(member: Requirement, problems: Sequence[Problem], clock: Clock) -> str:
    """The nearest value that works with all other limits or, failing that, with the rest of the conflict."""
    limit = member.limit
    for problem in problems:
        try:
            if isinstance(limit, Dial):
                words = _nearest_setting(problem, limit, clock)
            elif isinstance(limit, Carbon):
                words = _nearest_cap(member.drop(problem), clock)
            else:
                words = _nearest_limit(problem, limit, clock) if limit else ""
        except _Unsettled:
            return ""
        if words:
            return words
    return ""


def _nearest_setting(problem: Problem, dial: Dial, clock: Clock) -> str:
    first = bisect.bisect_left(dial.values, True, key=lambda value: has_plan(dial.turn(problem, value), clock))
    return f"It works with {dial.words(dial.values[first])}." if first < len(dial.values) else ""


def _nearest_cap(uncapped: Problem, clock: Clock) -> str:
    search = Search(uncapped)
    stage = Stage(Score((Term(Goal.EMISSIONS, search.typical[-1]),)))
    step = search.minimise(stage, [], clock, uncapped.tolerance)
    if step.best is None or step.gap > uncapped.tolerance:
        return ""
    lowest_t = _rounded(step.best.figures.values[Goal.EMISSIONS] / 1000, up=True)
    return f"The lowest cap that works is {number(lowest_t)} t CO2e."


def _nearest_limit(problem: Problem, limit: Rule | Supplier, clock: Clock) -> str:
    search = Search(problem)
    if isinstance(limit, Supplier) and problem.sourcing.backup_cover > 0:
        return ""  # the capacity also decides who may be a backup, which one elastic row cannot show
    solver = GeneralSolver(problem, search.options, elastic=limit)
    effort = Effort(search.gap_sought(problem.tolerance), clock.left_s / 2, clock.watch.stopped)
    shift = solver.least_shift(_any_plan(problem), effort)
    if shift is None:
        return ""
    old = limit.total_capacity_t if isinstance(limit, Supplier) else limit.value
    value = old + shift * (old or 1.0)
    if isinstance(limit, Supplier):
        return f"It works with {quantity(_rounded(value, up=True), problem.portfolio.unit)}."
    if limit.bound is Bound.EXACTLY:
        return f"The nearest value that works is {rules.amount(limit.measure, round(value, 6), problem)}."
    size = rules.amount(limit.measure, _rounded(value, up=shift > 0), problem)
    return f"{limit.name} can {f'go no lower than {size}' if shift > 0 else f'reach {size} at most'}."


def _rounded(value: float, *, up: bool) -> float:
    """Four significant digits, rounded to the side that still works."""
    if value < 1e-9:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - 3)
    steps = round(value / step, 4)
    return float(f"{(math.ceil(steps) if up else math.floor(steps)) * step:.6g}")
