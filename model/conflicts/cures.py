"""For a limit that is part of a conflict: the nearest value that works, tried as the buyer would enter it."""

import bisect
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from model.conflicts.requirements import Requirement, eased, requirements
from model.findings import Cure, Limit
from model.problem import Bound, Carbon, Goal, Measure, Problem, Rule, Scheme, Supplier
from model.programme.clock import Clock
from model.programme.search import Search
from model.programme.sequence import carbon_in_force
from model.solvers.protocol import Effort
from model.solvers.whole_model import WholeModel
from model.stage import Score, Stage, one_goal_alone

_SECONDS = 4.0  # to try one value on the whole problem, while the buyer waits to hear what is wrong


class Unsettled(Exception):
    """Time ran out before a solve showed whether a plan exists."""


def has_plan(problem: Problem, clock: Clock) -> bool:
    step = Search(_without_discounts(problem)).minimise(_any_plan(problem), [], clock, problem.tolerance)
    if step.best is None and step.bound < math.inf:
        raise Unsettled
    return step.best is not None


def _without_discounts(problem: Problem) -> Problem:
    """They forbid no plan, and only slow the search for one."""
    if not problem.portfolio.discounts:
        return problem
    return replace(problem, portfolio=replace(problem.portfolio, discounts=()))


def _any_plan(problem: Problem) -> Stage:
    carbon = carbon_in_force(problem)
    binding = carbon.scheme is Scheme.HARD_CAP and carbon.cap_t is not None
    return Stage(Score(()), carbon=carbon if binding else Carbon())


def find_cure(member: Requirement, parts: Sequence[Problem], whole: Problem, clock: Clock) -> Cure | None:
    """A value that gives the whole problem a plan if one is found, or else one that only cures this conflict.

    Each of `parts` holds the conflict, with fewer other limits than the one before.
    """
    for_part = None
    try:
        for_part = next(filter(None, (_nearest(member, part, whole, clock) for part in parts)), None)
        if for_part is None:
            return None
        clock = Clock(min(_SECONDS, clock.left_s), clock.stopped)
        if has_plan(eased(whole, for_part), clock):
            return for_part._replace(gives_plan=True)
        twin = next((x for x in requirements(whole) if _is_same_limit(x, member, whole)), None)
        wider = twin and _nearest(twin, whole, whole, clock)
    except Unsettled:
        return for_part
    return wider._replace(gives_plan=True) if wider else for_part._replace(gives_plan=False)


def _is_same_limit(own: Requirement, member: Requirement, whole: Problem) -> bool:
    rule = member.rule and _whole_rule(member.rule, whole)
    return (own.limit, own.supplier, own.rule) == (member.limit, member.supplier, rule)


def _whole_rule(rule: Rule, whole: Problem) -> Rule:
    """A conflict may hold a rule for fewer families than it names."""
    return rule if rule in whole.rules else next(x for x in whole.rules if replace(x, families=rule.families) == rule)


def _nearest(member: Requirement, problem: Problem, whole: Problem, clock: Clock) -> Cure | None:
    """A value with which `problem` has a plan."""
    if member.looser:
        return _nearest_setting(problem, member, whole, clock)
    if member.limit is Limit.CARBON_CAP:
        cures = _caps(member.drop(problem), clock)
    elif member.supplier:
        cures = _limits(problem, problem.portfolio.supplier[member.supplier], clock)
    elif member.rule and member.rule.measure is Measure.COUNT:
        cures = _counts(problem, member.rule, clock)
    elif member.rule and member.rule.bound and member.rule.measure is not Measure.SPEND_SHARE:
        cures = _limits(problem, member.rule, clock)
    else:
        return None
    cure = next((cure for cure in cures if has_plan(eased(problem, cure), clock)), None)
    return cure._replace(rule=_whole_rule(cure.rule, whole)) if cure and cure.rule else cure


def _nearest_setting(problem: Problem, member: Requirement, whole: Problem, clock: Clock) -> Cure | None:
    """A family that has a number of its own is changed by itself."""
    family, *others = (whole.portfolio.family[name] for name in problem.portfolio.family)
    own = {Limit.MAX_PRIMARIES: family.max_primaries, Limit.BACKUPS: family.backups}.get(member.limit)
    whose = family.name if own is not None and not others else ""

    def cure(value: float) -> Cure:
        return Cure(member.limit, value, whose, member.rule)

    first = bisect.bisect_left(member.looser, True, key=lambda value: has_plan(eased(problem, cure(value)), clock))
    if first == len(member.looser):
        return None
    return cure(member.looser[first])._replace(rule=member.rule and _whole_rule(member.rule, whole))


def _caps(uncapped: Problem, clock: Clock) -> Iterator[Cure]:
    search = Search(uncapped)
    stage = Stage(one_goal_alone(Goal.EMISSIONS, search.form.typical))
    step = search.minimise(stage, [], clock, uncapped.tolerance)
    if step.best and step.gap <= uncapped.tolerance:
        lowest_t = _rounded(step.best.figures.values[Goal.EMISSIONS] / 1000, up=True)
        yield Cure(Limit.CARBON_CAP, lowest_t)


def _counts(problem: Problem, rule: Rule, clock: Clock) -> Iterator[Cure]:
    """The fewest suppliers that work, or the most. An exact number is tried as a limit on each side."""

    def works(bound: Bound, count: int) -> bool:
        rules = tuple(replace(x, bound=bound, value=count) if x == rule else x for x in problem.rules)
        return has_plan(replace(problem, rules=rules), clock)

    value, bidders = round(rule.value), len(problem.portfolio.bidders)
    sides = {Bound.AT_MOST: range(value + 1, bidders + 1), Bound.AT_LEAST: range(min(value - 1, bidders), -1, -1)}
    for bound, looser in sides.items():
        if rule.bound in (bound, Bound.EXACTLY) and (count := _first(looser, partial(works, bound))) is not None:
            yield Cure(Limit.RULE, float(count), rule=rule)


def _first(counts: range, works: Callable[[int], bool]) -> int | None:
    """The first count that works, given that all later ones do. It is seldom far, so steps start small and double."""
    step = 1
    while counts:
        near, counts = counts[:step], counts[step:]
        if works(near[-1]):
            return near[bisect.bisect_left(near, True, hi=len(near) - 1, key=works)]
        step *= 2
    return None


def _limits(problem: Problem, limit: Rule | Supplier, clock: Clock) -> Iterator[Cure]:
    if isinstance(limit, Supplier) and problem.sourcing.backup_cover:
        return  # there the capacity also decides who may be a backup
    search = Search(problem)
    solver = WholeModel(search.form, elastic=limit)
    effort = Effort(search.gap_sought(problem.tolerance), clock.left_s / 2, clock.stopped)
    shift = solver.least_shift(_any_plan(problem), effort)
    if shift is None:
        return
    old = limit.total_capacity_t if isinstance(limit, Supplier) else limit.value
    exact = old + shift * (old or 1.0)
    value = _rounded(exact, up=shift > 0)
    if isinstance(limit, Supplier):
        yield Cure(Limit.TOTAL_CAPACITY, value, limit.id)
        return
    yield Cure(Limit.RULE, value, rule=limit)
    if limit.bound is Bound.EXACTLY:  # rounding may have moved it off the one value that works
        yield Cure(Limit.RULE, float(f"{exact:.6g}"), rule=limit)


def _rounded(value: float, *, up: bool) -> float:
    """Four significant digits, rounded to the side that still works."""
    if value < 1e-9:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - 3)
    steps = round(value / step, 4)
    return float(f"{(math.ceil(steps) if up else math.floor(steps)) * step:.6g}")
