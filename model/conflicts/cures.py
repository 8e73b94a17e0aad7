"""For a limit that is part of a conflict: the nearest value that works, tried as the buyer would enter it."""

import bisect
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from model.conflicts.requirements import Dial, Requirement, eased, requirements
from model.inputs import rules
from model.problem import Bound, Carbon, Goal, Problem, Rule, Scheme, Supplier
from model.programme.search import Clock, Search
from model.programme.sequence import carbon_in_force
from model.result import Cure, Limit
from model.solvers.matrix import Effort
from model.solvers.whole_model import WholeModel
from model.stage import Score, Stage, Term
from model.wording import number, quantity

_SECONDS = 4.0  # to try one value on the whole problem, while the buyer waits to hear what is wrong


class Unsettled(Exception):
    """Time ran out before a solve showed whether a plan exists."""


def has_plan(problem: Problem, clock: Clock) -> bool:
    step = Search(problem).minimise(_any_plan(problem), [], clock, problem.tolerance)
    if step.best is None and step.bound < math.inf:
        raise Unsettled
    return step.best is not None


def _any_plan(problem: Problem) -> Stage:
    carbon = carbon_in_force(problem)
    binding = carbon.scheme is Scheme.HARD_CAP and carbon.cap_t is not None
    return Stage(Score(()), carbon=carbon if binding else Carbon())


def find_cure(member: Requirement, parts: Sequence[Problem], whole: Problem, clock: Clock) -> Cure | None:
    """`parts` hold the conflict with ever fewer other limits. A value that gives the whole a plan comes first."""
    partial = None
    try:
        partial = next(filter(None, (_nearest(member, part, whole, clock) for part in parts)), None)
        if partial is None:
            return None
        clock = Clock(min(_SECONDS, clock.left_s), 0, clock.watch)
        if has_plan(eased(whole, partial), clock):
            return partial._replace(gives_plan=True)
        twin = next((x for x in requirements(whole) if _is_same_limit(x, member, whole)), None)
        wider = twin and _nearest(twin, whole, whole, clock)
    except Unsettled:
        return partial
    return wider._replace(gives_plan=True) if wider else partial._replace(gives_plan=False)


def _is_same_limit(own: Requirement, member: Requirement, whole: Problem) -> bool:
    one, other = own.limit, member.limit
    if isinstance(one, Dial) and isinstance(other, Dial):
        return one.limit is other.limit
    return one == (_whole_rule(other, whole) if isinstance(other, Rule) else other)


def _whole_rule(rule: Rule, whole: Problem) -> Rule:
    """A conflict may hold a rule for fewer families than it names."""
    return rule if rule in whole.rules else next(x for x in whole.rules if replace(x, families=rule.families) == rule)


def _nearest(member: Requirement, problem: Problem, whole: Problem, clock: Clock) -> Cure | None:
    """A value with which `problem` has a plan."""
    limit = member.limit
    if isinstance(limit, Dial):
        return _nearest_setting(problem, limit, whole, clock)
    if limit is None:
        return None
    cures = _caps(member.drop(problem), clock) if isinstance(limit, Carbon) else _limits(problem, limit, clock)
    cure = next((cure for cure in cures if has_plan(eased(problem, cure), clock)), None)
    return cure._replace(rule=_whole_rule(cure.rule, whole)) if cure and cure.rule else cure


def _nearest_setting(problem: Problem, dial: Dial, whole: Problem, clock: Clock) -> Cure | None:
    """A family that has a number of its own is changed by itself."""
    family, *others = (whole.portfolio.family[name] for name in problem.portfolio.family)
    own = {Limit.MAX_PRIMARIES: family.max_primaries, Limit.BACKUPS: family.backups}.get(dial.limit)
    whose = family.name if own is not None and not others else ""

    def cure(value: float) -> Cure:
        words = dial.words(value)
        return Cure(dial.limit, value, words, f"It works with {words}.", whose)

    first = bisect.bisect_left(dial.values, True, key=lambda value: has_plan(eased(problem, cure(value)), clock))
    return cure(dial.values[first]) if first < len(dial.values) else None


def _caps(uncapped: Problem, clock: Clock) -> Iterator[Cure]:
    search = Search(uncapped)
    stage = Stage(Score((Term(Goal.EMISSIONS, search.typical[-1]),)))
    step = search.minimise(stage, [], clock, uncapped.tolerance)
    if step.best and step.gap <= uncapped.tolerance:
        lowest_t = _rounded(step.best.figures.values[Goal.EMISSIONS] / 1000, up=True)
        words = f"{number(lowest_t)} t CO2e"
        yield Cure(Limit.CARBON_CAP, lowest_t, words, f"The lowest cap that works is {words}.")


def _limits(problem: Problem, limit: Rule | Supplier, clock: Clock) -> Iterator[Cure]:
    if isinstance(limit, Supplier) and problem.sourcing.backup_cover:
        return  # there the capacity also decides who may be a backup
    search = Search(problem)
    solver = WholeModel(problem, search.options, elastic=limit)
    effort = Effort(search.gap_sought(problem.tolerance), clock.left_s / 2, clock.watch.stopped)
    shift = solver.least_shift(_any_plan(problem), effort)
    if shift is None:
        return
    old = limit.total_capacity_t if isinstance(limit, Supplier) else limit.value
    exact = old + shift * (old or 1.0)
    value = _rounded(exact, up=shift > 0)
    if isinstance(limit, Supplier):
        words = quantity(value, problem.portfolio.unit)
        yield Cure(Limit.TOTAL_CAPACITY, value, words, f"It works with {words}.", limit.id)
    elif limit.bound is Bound.EXACTLY:
        for size in (value, float(f"{exact:.6g}")):
            words = rules.amount(limit.measure, size, problem)
            yield Cure(Limit.RULE, size, words, f"The nearest value that works is {words}.", rule=limit)
    else:
        words = rules.amount(limit.measure, value, problem)
        sentence = f"{limit.name} can {f'go no lower than {words}' if shift > 0 else f'reach {words} at most'}."
        yield Cure(Limit.RULE, value, words, sentence, rule=limit)


def _rounded(value: float, *, up: bool) -> float:
    """Four significant digits, rounded to the side that still works."""
    if value < 1e-9:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - 3)
    steps = round(value / step, 4)
    return float(f"{(math.ceil(steps) if up else math.floor(steps)) * step:.6g}")
