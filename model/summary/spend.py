"""Where the money goes, before carbon: by order and by supplier, each against today."""

import math
from collections import defaultdict
from typing import NamedTuple

from model.inputs.today import as_of_today
from model.problem import Problem
from model.result import Result
from model.verify.accounts import Account
from model.verify.lines import Line, all_order_lines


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
    duty: float = 0.0  # these four are in the spend
    switching: float = 0.0
    fixed: float = 0.0
    discount: float = 0.0


def _todays_orders(problem: Problem, result: Result) -> list[Line]:
    return list(all_order_lines(as_of_today(problem), result.current.plan)) if result.current else []


def today_by_family(problem: Problem, result: Result) -> dict[str, Today]:
    found: dict[str, Today] = {}
    for line in _todays_orders(problem, result):
        price, spend = found.get(line.family.name, (0.0, 0.0))
        share = line.tonnes / line.family.demand_t
        found[line.family.name] = Today(price + share * line.terms.price, spend + line.cost)
    return found


def _today_by_supplier(problem: Problem, result: Result) -> dict[str | None, float]:
    today: dict[str | None, float] = defaultdict(float)
    if not result.current or not any(x.has_known_supplier for x in problem.portfolio.families):
        return today
    accounts = result.current.figures.accounts
    for line in _todays_orders(problem, result):
        discount = accounts[line.supplier].discount_on(line) if line.supplier in accounts else 0.0
        is_known = problem.portfolio.family[line.family.name].has_known_supplier  # the line's family has stand-ins
        today[line.supplier if is_known else None] += line.cost - discount
    for name, account in accounts.items():
        if account.fixed:
            today[name] += account.fixed
    return today


def by_supplier(problem: Problem, result: Result) -> list[SupplierSpend]:
    """The largest first, and then those that lose all they have today."""
    assert result.best
    orders: dict[str | None, list[Line]] = defaultdict(list)
    for line in all_order_lines(problem, result.best.plan):
        orders[line.supplier].append(line)
    today, figures = _today_by_supplier(problem, result), result.best.figures
    total = figures.spent - figures.paid.carbon
    found = []
    for name in {*orders, *today}:
        own, account = orders[name], figures.accounts.get(name or "", Account(0.0, ()))
        spend = math.fsum(line.cost for line in own) + account.cost
        found.append(
            SupplierSpend(
                name,
                spend,
                spend / total if total else 0.0,
                len(own),
                today[name] if today else None,
                math.fsum(line.duty for line in own),
                math.fsum(line.switching for line in own),
                account.fixed,
                account.discount,
            )
        )
    return sorted(found, key=lambda x: (x.supplier is None, -x.spend, -(x.today or 0), x.supplier))
