"""Every figure that is shown, worked out from the input by plain arithmetic. No solver is involved."""

import math
import operator
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from model.inputs.weighting import weights
from model.plan import Award, Plan
from model.problem import AnyGoal, Carbon, Family, Goal, OwnGoal, Problem, Terms
from model.verify.accounts import Accounts, accounts_of
from model.verify.lines import Line, family_lines, lines


class CostParts(NamedTuple):
    purchase: float  # with duty, and less discounts
    fixed: float  # of orders and of suppliers, with switching costs
    transport: float
    carbon: float
    backup: float  # notional: the price and transport of the backups' weight


class CostDetail(NamedTuple):
    """What is paid, in finer parts."""

    goods: float = 0.0  # that are needed
    surplus: float = 0.0
    discounts: float = 0.0  # never above 0
    duty: float = 0.0
    transport: float = 0.0
    order_fixed: float = 0.0
    supplier_fixed: float = 0.0
    switching: float = 0.0
    carbon: float = 0.0


class Footprint(NamedTuple):
    """The emissions of a family's real orders."""

    production_kg: float
    transport_kg: float


@dataclass(frozen=True)
class Figures:
    """With a Backup weight, the model's sums count the backups too. What really happens is in `real` and `paid`."""

    values: dict[AnyGoal, float]  # the model's sums
    cost: CostParts
    weight_t: float  # orders plus notional backup weights: the divisor of the model's averages
    footprints: dict[str, Footprint]
    transport_by_mode: dict[str, float]  # kg, of the real orders
    carbon: Carbon
    real: dict[AnyGoal, float]  # the same sums, of the orders alone
    paid: CostParts
    demand_t: float  # the divisor of the real averages
    unknown: frozenset[AnyGoal] = frozenset()  # of today, where only prices are known
    detail: CostDetail = field(default_factory=CostDetail)
    accounts: Accounts = field(default_factory=dict)

    @property
    def spent(self) -> float:
        return self.real[Goal.COST]

    @property
    def notional_carbon(self) -> float:
        """The part of the carbon cost that is on the backups' notional weight. Only released callers read it."""
        return self.cost.carbon - self.paid.carbon

    def under(self, carbon: Carbon) -> "Figures":
        """The same plan under another carbon scheme."""
        cost = self.cost._replace(carbon=carbon.cost(self.values[Goal.EMISSIONS]))
        paid = self.paid._replace(carbon=carbon.cost(self.real[Goal.EMISSIONS]))
        values, real = {**self.values, Goal.COST: math.fsum(cost)}, {**self.real, Goal.COST: math.fsum(paid)}
        detail = self.detail._replace(carbon=paid.carbon)
        return replace(self, carbon=carbon, cost=cost, values=values, paid=paid, real=real, detail=detail)


def family_sums(problem: Problem, family: Family, award: Award) -> dict[AnyGoal, float]:
    """One family's own sums: without carbon or the suppliers' accounts, and not weighed against other families."""
    roles = list(family_lines(problem, family, award))
    sums = _sums(problem, roles, [line.needed_t for line in roles])
    return {Goal.COST: math.fsum(line.cost for line in roles), **sums}


def rate(problem: Problem, goal: AnyGoal, supplier: str, terms: Terms) -> float:
    """What one tonne on these terms adds to a goal other than cost, before its sign."""
    if isinstance(goal, OwnGoal):
        return terms.own[goal.place]
    if goal is Goal.RISK:
        return problem.portfolio.supplier[supplier].risk_score
    return terms.lead_time_days if goal is Goal.LEAD_TIME else terms.kg_per_t


def _sums(problem: Problem, counted: list[Line], weighed_t: list[float]) -> dict[AnyGoal, float]:
    """Of the goals beside cost. fsum is exact, so the order of the rows plays no part."""
    sums: dict[AnyGoal, float] = {}
    goals: tuple[AnyGoal, ...] = (Goal.LEAD_TIME, Goal.RISK, Goal.EMISSIONS, *problem.portfolio.own_goals)
    for goal in goals:
        sizes = weighed_t if goal.is_average else [x.tonnes for x in counted]  # a surplus is in no average
        rates = [rate(problem, goal, x.supplier, x.terms) for x in counted]
        sums[goal] = goal.sign * math.fsum(map(operator.mul, sizes, rates))
    return sums


def _detail(orders: list[Line], accounts: Accounts) -> CostDetail:
    """Without carbon."""
    surplus = math.fsum(x.surplus_t * x.terms.price for x in orders)
    return CostDetail(
        goods=math.fsum(x.goods for x in orders) - surplus,
        surplus=surplus,
        discounts=0.0 - math.fsum(account.discount for account in accounts.values()),
        duty=math.fsum(x.duty for x in orders),
        transport=math.fsum(x.freight for x in orders),
        order_fixed=math.fsum(x.terms.fixed_cost for x in orders),
        supplier_fixed=math.fsum(account.fixed for account in accounts.values()),
        switching=math.fsum(x.switching for x in orders),
    )


def _totals(
    problem: Problem, counted: list[Line], detail: CostDetail, carbon: Carbon
) -> tuple[dict[AnyGoal, float], CostParts, float]:
    """The goals' sums, the parts of the cost, and the divisor of the averages."""
    weight = weights(problem)
    weighed_t = [x.needed_t * weight[x.family.name] for x in counted]
    sums = _sums(problem, counted, weighed_t)
    cost = CostParts(
        purchase=detail.goods + detail.surplus + detail.duty + detail.discounts,
        fixed=math.fsum(x.terms.fixed_cost for x in counted) + detail.supplier_fixed + detail.switching,
        transport=detail.transport,
        carbon=carbon.cost(sums[Goal.EMISSIONS]),
        backup=math.fsum(x.tonnes * (x.terms.price + x.terms.transport_cost) + x.duty for x in counted if x.rank),
    )
    return {Goal.COST: math.fsum(cost), **sums}, cost, math.fsum(weighed_t)


def evaluate(problem: Problem, plan: Plan, carbon: Carbon) -> Figures:
    everyone = list(lines(problem, plan))
    orders = [line for line in everyone if line.rank == 0]
    accounts = accounts_of(problem, orders)
    detail = _detail(orders, accounts)
    real, paid, demand_t = _totals(problem, orders, detail, carbon)
    values, cost, weight_t = real, paid, demand_t
    if problem.sourcing.weighs_backups:
        values, cost, weight_t = _totals(problem, everyone, detail, carbon)
    footprints: dict[str, Footprint] = {}
    by_mode = defaultdict(list)
    for x in orders:
        for mode, kg_per_t in x.terms.by_mode:
            by_mode[mode].append(x.tonnes * kg_per_t)
        production, transport = footprints.get(x.family.name, (0.0, 0.0))
        footprints[x.family.name] = Footprint(
            production + x.tonnes * x.terms.production_kg_per_t, transport + x.tonnes * x.terms.transport_kg_per_t
        )
    modes = {mode: math.fsum(kg) for mode, kg in by_mode.items()}
    detail = detail._replace(carbon=paid.carbon)
    return Figures(
        values, cost, weight_t, footprints, modes, carbon, real, paid, demand_t, detail=detail, accounts=accounts
    )
