"""Where the money goes, before carbon: by order and by supplier, each against today."""

import math
from collections import defaultdict
from typing import NamedTuple

from model.inputs.today import as_of_today
from model.problem import Family, Problem
from model.result import Result
from model.verify.lines import Line, lines


class Today(NamedTuple):
    """What one family costs today."""

    price: float  # per t, averaged over its suppliers
    spend: float


class SupplierSpend(NamedTuple):
    supplier: str | None  # None stands for the families whose supplier today is not known
    spend: float
    share: float  # of all orders' spend
    families: int
    today: float | None


def _todays_orders(problem: Problem, result: Result) -> list[Line]:
    return [x for x in lines(as_of_today(problem), result.current.plan) if not x.rank] if result.current else []


def today_by_family(problem: Problem, result: Result) -> dict[str, Today]:
    found: dict[str, Today] = {}
    for line in _todays_orders(problem, result):
        price, spend = found.get(line.family.name, (0.0, 0.0))
        share = line.tonnes / line.family.demand_t
        found[line.family.name] = Today(price + share * line.terms.price, spend + line.cost)
    return found


def _is_named(family: Family) -> bool:
    return bool(family.current or family.former_supplier)


def by_supplier(problem: Problem, result: Result) -> list[SupplierSpend]:
    """The largest first, and then those that lose all they have today."""
    assert result.best
    costs: dict[str | None, list[float]] = defaultdict(list)
    for line in (line for line in lines(problem, result.best.plan) if not line.rank):
        costs[line.supplier].append(line.cost)
    today: dict[str | None, float] = defaultdict(float)
    if any(map(_is_named, problem.portfolio.families)):
        for line in _todays_orders(problem, result):
            today[line.supplier if _is_named(problem.portfolio.family[line.family.name]) else None] += line.cost
    total = math.fsum(cost for own in costs.values() for cost in own)
    found = []
    for name in {*costs, *today}:
        spend = math.fsum(costs[name])
        share = spend / total if total else 0.0
        found.append(SupplierSpend(name, spend, share, len(costs[name]), today[name] if today else None))
    return sorted(found, key=lambda x: (x.supplier is None, -x.spend, -(x.today or 0), x.supplier))
