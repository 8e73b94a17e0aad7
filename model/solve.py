"""Solve a problem from end to end: the plan, today's practice beside it, and what the buyer should know."""

from collections.abc import Iterator
from dataclasses import replace

from cachetools import LRUCache

from model.conflicts.smallest import explain_conflict
from model.inputs.today import (
    as_of_today,
    current_orders,
    has_today,
    known_part,
    stand_ins,
    todays_practice,
    unknown_today,
)
from model.problem import Carbon, Goal, Measure, Problem, Scheme
from model.programme.backups import with_backups
from model.programme.finishing import finished
from model.programme.search import Clock, Search
from model.programme.sequence import NoPlan, Ranked, find_ideals, least_values, rank_goals, set_targets, within_cap
from model.result import Checked, Result, Status, Watch, Yardstick
from model.stage import Score, SolveError, Stage, Term
from model.summary import in_buyer_units, with_unit
from model.terms import policies
from model.verify.check import TOLERANCE, breaches
from model.verify.evaluate import evaluate
from model.wording import counted, listing, number, quantity

_SEARCHES_KEPT = 4
_MOST_BREACHES_LISTED = 10
_searches: LRUCache[object, Search] = LRUCache(_SEARCHES_KEPT)


def search_for(problem: Problem, *, orders_fixed: bool = False) -> Search:
    """The search for a problem, reused while only goals, carbon or solver settings change."""
    key = (problem.portfolio, problem.sourcing, problem.rules, orders_fixed)
    if key not in _searches:
        families = problem.portfolio.families
        _searches[key] = Search(problem, {x.name: current_orders(x) for x in families} if orders_fixed else None)
    return _searches[key]


def solve(problem: Problem, watch: Watch | None = None, *, with_today: bool = True) -> Result:
    with_today = with_today and has_today(problem.portfolio)
    sequences = 2 if with_today and problem.sourcing.weighs_backups else 1
    steps = len(problem.active_aims) + (len(problem.levels) + 1) * sequences
    clock = Clock(problem.time_limit_s, steps, watch or Watch())
    search = search_for(problem)
    try:
        ideals = find_ideals(search, problem, clock)
        yardstick = set_targets(search, problem, ideals)
        ranked = rank_goals(search, problem, yardstick, clock, ideals.plans, ideals.floors)
    except NoPlan as failure:
        return _without_plan(problem, failure, clock)

    best = with_backups(problem, search.policy, yardstick, finished(problem, search.policy, yardstick, ranked.best))
    if not problem.sourcing.weighs_backups:
        search.checked(best.plan, yardstick.carbon)
    warnings = [*_surpluses(problem, best), *_remarks(problem, search, yardstick, best)]
    gap = max(ideals.gap, ranked.gap)
    current = None
    if with_today:
        try:
            current, todays_gap = _current_practice(problem, yardstick, clock)
            gap = max(gap, todays_gap)
            warnings += _remarks_on_today(problem, current)
        except NoPlan:
            warnings.append(f"Today's practice could not be worked out {_cut_short(problem, clock)}.")
        except SolveError as error:
            warnings.append(f"Today's practice could not be worked out. {error}")
    proven = gap <= problem.tolerance
    if not proven:
        warnings.append(
            f"This is the best plan found {_cut_short(problem, clock)}. It keeps every constraint, "
            f"but each step is only proven within {number(100 * gap, 2)}% of the best."
        )
    # An ideal that is proven only within a gap can be beaten by a later stage.
    best_seen = {g: min(ideal, best.figures.values[g]) for g, ideal in yardstick.ideals.items()}
    return Result(
        Status.OPTIMAL if proven else Status.FEASIBLE,
        gap,
        replace(yardstick, ideals=best_seen),
        best,
        current,
        ranked.locks,
        warnings=tuple(warnings),
        too_close=ranked.too_close,
    )


def _without_plan(problem: Problem, failure: NoPlan, clock: Clock) -> Result:
    if not failure.proven:
        return Result(Status.UNKNOWN, warnings=(f"No plan was found {_cut_short(problem, clock)}.",))
    conflict = explain_conflict(problem, clock)
    return Result(Status.INFEASIBLE, conflicts=conflict.sentences, warnings=conflict.remarks, cures=conflict.cures)


def _cut_short(problem: Problem, clock: Clock) -> str:
    if clock.watch.stopped():
        return "before the solve was stopped"
    return f"within the time limit of {number(problem.time_limit_s)} s"


def _current_practice(problem: Problem, yardstick: Yardstick, clock: Clock) -> tuple[Checked, float]:
    """With its gap. Only under a Backup weight is there anything to solve: the same sequence, for the backups."""
    if not problem.sourcing.weighs_backups:
        return todays_practice(problem, yardstick.carbon), 0.0
    today = as_of_today(problem)
    ranked = _with_todays_backups(today, yardstick, clock)
    figures = evaluate(today, ranked.best.plan, yardstick.carbon)
    return Checked(ranked.best.plan, replace(figures, unknown=unknown_today(problem.portfolio))), ranked.gap


def _with_todays_backups(problem: Problem, yardstick: Yardstick, clock: Clock) -> Ranked:
    """The hard cap holds only if today's orders can keep it."""
    search = search_for(problem, orders_fixed=True)
    known = []
    if yardstick.carbon.scheme is Scheme.HARD_CAP:
        stage = Stage(Score((Term(Goal.EMISSIONS, yardstick.typical[Goal.EMISSIONS]),)))
        cleanest = search.minimise(stage, [], clock, problem.tolerance).best
        if cleanest and within_cap(yardstick.carbon, cleanest):
            known.append(cleanest)
        else:
            yardstick = replace(yardstick, carbon=Carbon())
    floors = least_values(yardstick.carbon)
    return rank_goals(search, problem, yardstick, clock, known, floors, "Choosing today's backups for")


def _surpluses(problem: Problem, best: Checked) -> Iterator[str]:
    extras = []
    for family in problem.portfolio.families:
        extra_t = best.plan[family.name].orders[0].quantity_t - family.demand_t
        if extra_t > TOLERANCE * family.demand_t:
            extras.append(f"{quantity(extra_t, family.unit)} of {family.name}")
    if extras:
        yield f"To reach minimum orders, the plan buys more than you need: an extra {listing(extras)}."


def _remarks(problem: Problem, search: Search, yardstick: Yardstick, best: Checked) -> Iterator[str]:
    short: dict[tuple[int, int], list[str]] = {}
    for family, policy in search.policy.items():
        if (backups := len(best.plan[family].backups)) < policy.backups_asked:
            short.setdefault((backups, policy.backups_asked), []).append(family)
    for (backups, asked), families in sorted(short.items()):
        yield (
            f"Too few suppliers for {counted(asked, 'backup')}: {listing(families, 10)} "
            f"{'gets' if len(families) == 1 else 'get'} {backups or 'none'}."
        )
    if problem.carbon.scheme is not Scheme.NONE and Goal.EMISSIONS not in problem.portfolio.measured:
        yield "There are no emissions data, so the carbon price and cap are not applied."
    for goal, target in yardstick.targets.items():
        if target < yardstick.ideals[goal]:
            wanted, ideal = (
                with_unit(goal, in_buyer_units(goal, total, best.figures), problem.currency)
                for total in (target, yardstick.ideals[goal])
            )
            yield f"The fixed target for {goal.label.lower()}, {wanted}, is below the best possible, {ideal}."


def _remarks_on_today(problem: Problem, current: Checked) -> Iterator[str]:
    yield from stand_ins(problem)
    known = known_part(problem)
    if not known.portfolio.families:
        return
    policy = policies(known)
    if not problem.sourcing.weighs_backups:  # today has no backups to check
        known = replace(known, rules=tuple(rule for rule in known.rules if rule.measure is not Measure.BACKUP))
        policy = {name: own._replace(backups=0) for name, own in policy.items()}
    carbon = Carbon() if Goal.EMISSIONS in current.figures.unknown else current.figures.carbon
    faults = breaches(known, current.plan, carbon, policy)
    yield from (f"Current practice: {fault}" for fault in faults[:_MOST_BREACHES_LISTED])
    if len(faults) > _MOST_BREACHES_LISTED:
        yield f"Current practice breaks {len(faults) - _MOST_BREACHES_LISTED:,} more limits."
