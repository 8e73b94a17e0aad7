"""Today's practice, evaluated beside the plan."""

from collections.abc import Iterator
from dataclasses import replace

from model.findings import Finding, TodayAtLowestBid, TodayAtPriceAlone, TodayBreaks
from model.inputs.today import as_of_today, current_orders, known_part, unknown_today
from model.plan import Award
from model.problem import Carbon, Goal, Problem, Scheme
from model.programme.clock import Clock, Task
from model.programme.search import search_for
from model.programme.sequence import least_values, rank_goals, within_cap
from model.result import Checked, Yardstick
from model.stage import Stage, one_goal_alone
from model.verify.check import Fault, breaches
from model.verify.evaluate import evaluate


def todays_practice(problem: Problem, carbon: Carbon) -> Checked:
    """Without backups."""
    today = as_of_today(problem)
    plan = {family.name: Award(current_orders(family)) for family in today.portfolio.families}
    return Checked(plan, replace(evaluate(today, plan, carbon), unknown=unknown_today(problem.portfolio)))


def with_todays_backups(problem: Problem, yardstick: Yardstick, clock: Clock) -> tuple[Checked, float]:
    """Under a Backup weight: the backups that the same sequence gives today's orders, and its gap."""
    today = as_of_today(problem)
    search, carbon = search_for(today, orders_fixed=True), yardstick.carbon
    known = []
    if carbon.scheme is Scheme.HARD_CAP:  # it holds only if today's orders can keep it
        stage = Stage(one_goal_alone(Goal.EMISSIONS, yardstick.typical))
        cleanest = search.minimise(stage, [], clock, problem.tolerance).best
        if cleanest and within_cap(carbon, cleanest):
            known.append(cleanest)
        else:
            yardstick = replace(yardstick, carbon=Carbon())
    ranked = rank_goals(
        search, today, yardstick, clock, known, least_values(today, yardstick.carbon), Task.TODAYS_BACKUPS
    )
    figures = replace(evaluate(today, ranked.best.plan, carbon), unknown=unknown_today(problem.portfolio))
    return Checked(ranked.best.plan, figures), ranked.gap


def findings_on_today(problem: Problem, current: Checked) -> Iterator[Finding]:
    """Where today's figures are not all fact, and what today's orders break."""
    without_bid = [family for family in problem.portfolio.families if not family.current]
    if new := [family.name for family in without_bid if not family.current_price]:
        yield TodayAtLowestBid(new)
    if priced := [family for family in without_bid if family.current_price]:
        bids = (terms for family in priced for offer in family.offers for terms in offer.breaks)
        has_charges = any(terms.has_charges for terms in bids)
        yield TodayAtPriceAlone([family.name for family in priced], has_charges, bool(current.figures.unknown))
    known = known_part(problem)
    known = replace(known, sourcing=replace(known.sourcing, whole_units=False))  # today's shares are averages
    if not known.portfolio.families:
        return
    carbon = Carbon() if Goal.EMISSIONS in current.figures.unknown else current.figures.carbon
    broken = breaches(known, current.plan, carbon, orders_only=not problem.sourcing.weighs_backups)
    if found := [breach for breach in broken if breach.fault is not Fault.NOT_A_MULTIPLE]:
        yield TodayBreaks(found)
