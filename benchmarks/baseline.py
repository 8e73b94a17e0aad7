"""The straightforward way: one Pyomo model, given to a fresh HiGHS solve at every stage.

It covers what the benchmarks use: a carbon tax, backups, split orders, total capacities, supplier fixed costs, tiers on
all of a supplier's spend, and rules that cap the number of suppliers, each one's spend or its share of each family.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from model.inputs.backup_terms import backup_terms, backup_weight_t
from model.problem import AnyGoal, Goal, Measure, Problem, Supplier

GAP, SECONDS_A_STAGE = 0.001, 60


class _Order(NamedTuple):
    tonnes: Any
    is_placed: Any
    price: float
    demand_t: float


def _model(problem: Problem) -> tuple[Any, dict[AnyGoal, Any]]:
    m = pyo.ConcreteModel()
    m.x, m.z, m.rows = pyo.VarList(bounds=(0, None)), pyo.VarList(domain=pyo.Binary), pyo.ConstraintList()
    terms_of: dict[AnyGoal, list[Any]] = defaultdict(list)
    ordered = defaultdict(list)
    sourcing, caps = problem.sourcing, {rule.measure: rule.value for rule in problem.rules}
    for family in problem.portfolio.families:
        orders, by_level = [], defaultdict(list)
        for offer in family.offers:
            x, roles = m.x.add(), [m.z.add() for _ in range(1 + sourcing.backups * sourcing.weighs_backups)]
            m.rows.add(x <= min(offer.breaks[0].capacity_t, family.demand_t) * roles[0])
            m.rows.add(sum(roles) <= 1)
            if Measure.SHARE in caps:
                m.rows.add(x <= caps[Measure.SHARE] / 100 * family.demand_t)
            orders.append(x)
            ordered[offer.supplier].append(_Order(x, roles[0], offer.breaks[0].price, family.demand_t))
            for rank, z in enumerate(roles):
                by_level[rank].append(z)
                terms = backup_terms(offer, rank, sourcing)
                q = backup_weight_t(family, sourcing) * z if rank else x
                kg = terms.kg_per_t
                per_t = terms.price + terms.transport_cost + problem.carbon.cost(kg)
                terms_of[Goal.COST] += [terms.fixed_cost * z, per_t * q]
                terms_of[Goal.LEAD_TIME].append(terms.lead_time_days * q)
                terms_of[Goal.RISK].append(problem.portfolio.supplier[offer.supplier].risk_score * q)
                terms_of[Goal.EMISSIONS].append(kg * q)
        m.rows.add(sum(orders) == family.demand_t)
        for rank, held in by_level.items():
            m.rows.add(sum(held) == 1 if rank else sum(held) <= sourcing.max_primaries)
    in_use = []
    for name, orders in ordered.items():
        supplier = problem.portfolio.supplier[name]
        if supplier.total_capacity_t < math.inf:
            m.rows.add(sum(order.tonnes for order in orders) <= supplier.total_capacity_t)
        if Measure.SPEND in caps:
            m.rows.add(_spend(orders) <= caps[Measure.SPEND])
        if Measure.COUNT in caps or supplier.fixed_cost:
            in_use.append(m.z.add())
            for order in orders:
                m.rows.add(order.is_placed <= in_use[-1])
            terms_of[Goal.COST].append(supplier.fixed_cost * in_use[-1])
        terms_of[Goal.COST] += _discounts(m, problem, supplier, orders)
    if Measure.COUNT in caps:
        m.rows.add(sum(in_use) <= caps[Measure.COUNT])
    return m, {goal: pyo.quicksum(terms) for goal, terms in terms_of.items()}


def _spend(orders: list[_Order]) -> Any:
    return pyo.quicksum(order.price * order.tonnes for order in orders)


def _discounts(m: Any, problem: Problem, supplier: Supplier, orders: list[_Order]) -> Iterator[Any]:
    """At most one tier is chosen. It takes its rate off as much of the spend as it can, which must reach its start."""
    most = sum(order.price * order.demand_t for order in orders)
    for discount in (x for x in problem.portfolio.discounts if x.supplier == supplier.id):
        chosen, spends = [m.z.add() for _ in discount.tiers], [m.x.add() for _ in discount.tiers]
        m.rows.add(sum(chosen) <= 1)
        m.rows.add(sum(spends) <= _spend(orders))
        for tier, is_chosen, spend in zip(discount.tiers, chosen, spends, strict=True):
            m.rows.add(spend >= tier.start * is_chosen)
            m.rows.add(spend <= most * is_chosen)
            yield -tier.rate * spend


def solve(problem: Problem) -> tuple[float, dict[AnyGoal, float] | None]:
    """The largest gap of any stage, and the goals' values; None where a stage ended without a plan."""
    m, goals = _model(problem)
    m.objective, m.over = pyo.Objective(expr=0), pyo.Var(list(Goal), bounds=(0, None))
    gaps = []

    def minimise(expression: Any) -> float:
        m.objective.expr = expression
        found = Highs().solve(
            m, rel_gap=GAP, time_limit=SECONDS_A_STAGE, load_solutions=False, raise_exception_on_nonoptimal_result=False
        )
        if found.incumbent_objective is None:
            raise TimeoutError
        found.solution_loader.load_vars()
        gaps.append(min(1.0, 1 - found.objective_bound / found.incumbent_objective))
        return float(found.incumbent_objective)

    try:
        ideals = {goal: minimise(value) for goal, value in goals.items()}
        for aim in problem.aims:
            target = ideals[aim.goal] * (1 + aim.margin)
            m.rows.add(goals[aim.goal] <= target * (1 + m.over[aim.goal]))
        for level in problem.levels:
            overshoot = sum(m.over[goal] for goal in level)
            best = minimise(1 + overshoot) - 1
            m.rows.add(overshoot <= (best + problem.give if best > 1e-6 else 0))
        minimise(sum(value / ideals[goal] for goal, value in goals.items()))
    except TimeoutError:
        return 1.0, None
    return max(gaps), {goal: pyo.value(value) for goal, value in goals.items()}
