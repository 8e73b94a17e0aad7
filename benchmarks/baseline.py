"""The straightforward way: one Pyomo model, given to a fresh HiGHS solve at every stage.

It covers what the benchmark portfolios use: a carbon tax, backups, split orders and total capacities.
"""

import math
from collections import defaultdict
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from model.inputs.backup_terms import backup_terms, backup_weight_t
from model.problem import AnyGoal, Goal, Problem

GAP, SECONDS_A_STAGE = 0.001, 60


def _model(problem: Problem) -> tuple[Any, dict[AnyGoal, Any]]:
    m = pyo.ConcreteModel()
    m.x, m.z, m.rows = pyo.VarList(bounds=(0, None)), pyo.VarList(domain=pyo.Binary), pyo.ConstraintList()
    terms_of: dict[AnyGoal, list[Any]] = defaultdict(list)
    ordered = defaultdict(list)
    sourcing = problem.sourcing
    for family in problem.portfolio.families:
        orders, by_level = [], defaultdict(list)
        for offer in family.offers:
            x, roles = m.x.add(), [m.z.add() for _ in range(1 + sourcing.backups * sourcing.weighs_backups)]
            m.rows.add(x <= min(offer.breaks[0].capacity_t, family.demand_t) * roles[0])
            m.rows.add(sum(roles) <= 1)
            orders.append(x)
            ordered[offer.supplier].append(x)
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
    for supplier in problem.portfolio.suppliers:
        if supplier.total_capacity_t < math.inf:
            m.rows.add(sum(ordered[supplier.id]) <= supplier.total_capacity_t)
    return m, {goal: pyo.quicksum(terms) for goal, terms in terms_of.items()}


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
