"""Each family's award: who has which role, on what terms."""

import math
from typing import NamedTuple

from model.features.policy import policies
from model.inputs.delivery import best_delivery, spare_capacities
from model.plan import Award, Plan, same_shares, without_backups
from model.problem import Family, Problem, Terms
from model.result import Checked
from model.verify.lines import Line, family_lines


class Holding(NamedTuple):
    supplier: str
    rank: int  # 0 for a primary
    tonnes: float  # 0 for a backup
    terms: Terms
    spend: float  # before carbon
    cover: float
    beside_primary: bool  # a backup in the same country as a primary
    order: Line | None = None  # of a primary


class AwardLine(NamedTuple):
    family: Family
    primaries: list[Holding]
    backups: list[Holding]
    changed: bool | None  # None where today's supplier is not known

    @property
    def spend(self) -> float:
        return math.fsum(role.spend for role in self.primaries)


def decided(checked: Checked) -> Plan:
    """The part of a plan that the goals depend on: without the backups, unless they have a weight."""
    if checked.figures.values != checked.figures.real:
        return checked.plan
    return without_backups(checked.plan)


def award_lines(problem: Problem, plan: Plan, current: Checked | None) -> list[AwardLine]:
    """A backup is shown at the terms on which it would take the family's largest order."""
    suppliers, spare_t, policy = problem.portfolio.supplier, spare_capacities(problem, plan), policies(problem)

    def backup(line: Line, award: Award) -> Holding:
        family, name = line.family, line.supplier
        offer, extra = family.offer(name), policy[family.name].may_buy_extra
        assert offer
        largest_t = min(family.demand_t, max(order.quantity_t for order in award.orders))
        for_order, for_all = (
            best_delivery(problem, family, offer, line.rank, wanted_t, spare_t[name], may_buy_extra=extra)
            for wanted_t in (largest_t, family.demand_t)
        )
        terms, cover = (for_order or for_all or line).terms, for_all.taken_t / family.demand_t if for_all else 0.0
        country = suppliers[name].country
        beside = bool(country) and any(suppliers[order.supplier].country == country for order in award.orders)
        return Holding(name, line.rank, 0.0, terms, 0.0, cover, beside)

    def primary(line: Line) -> Holding:
        return Holding(line.supplier, 0, line.tonnes, line.terms, line.cost, 1.0, False, line)

    found = []
    for family in problem.portfolio.families:
        award = plan[family.name]
        changed = None
        if current and family.has_known_supplier:
            changed = not same_shares(award, current.plan[family.name])
        own = list(family_lines(problem, family, award))
        primaries, backups = [primary(x) for x in own if not x.rank], [backup(x, award) for x in own if x.rank]
        found.append(AwardLine(family, primaries, backups, changed))
    return found
