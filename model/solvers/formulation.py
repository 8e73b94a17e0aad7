"""The problem stated in Pyomo: one function for each family of constraints.

An order is modelled as a share of its family's demand, so that a family of a few kilograms and one of
kilotonnes are solved to the same precision.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import pyomo.core as pyo

from model.inputs import rules
from model.options import Options, Primary, Sums
from model.problem import Goal, Measure, Problem, Rule, Scheme, Supplier
from model.shared_limits import SharedLimit, rule_limits, total_capacities
from model.stage import Score, Stage

Relation = Any  # Pyomo ships no types
Elastic = Rule | Supplier | None  # the rule or total capacity whose limit may move, to find one that works

# Each goal's sum and each score is about this large in the solver, which makes
# its absolute tolerances negligible without leaving the range of its coefficients.
UNIT = 1000.0


class Awards:
    """The decisions: who is primary, with what share, and who is backup at which level."""

    def __init__(self, problem: Problem, options: Sequence[Options], elastic: Elastic) -> None:
        self.problem, self.options, self.elastic = problem, options, elastic
        self.model = model = pyo.ConcreteModel()
        model.chosen = pyo.VarList(domain=pyo.Binary)
        model.share = pyo.VarList(bounds=(0, 1))
        model.nobody = pyo.Var(bounds=(0, 0))  # stands in an empty sum, which Pyomo would refuse
        # How far the elastic limit moves, as a fraction of itself.
        model.raised = pyo.Var(bounds=(0, None if elastic else 0))
        model.lowered = pyo.Var(bounds=(0, 1 if elastic else 0))
        # By family: (option, is primary, share), and for each level (option, is backup).
        self.primaries: dict[str, list[tuple[Primary, Any, Any]]] = {}
        self.backups: dict[str, list[list[tuple[Any, Any]]]] = {}
        self.counted: list[tuple[Any, list[Any]]] = []  # (has an order, is primary in each family)
        for family in options:
            self.primaries[family.family] = rows = []
            for primary in family.primaries:
                chosen = model.chosen.add()
                rows.append((primary, chosen, chosen if primary.low == 1 else model.share.add()))
            self.backups[family.family] = [[(b, model.chosen.add()) for b in level] for level in family.backups]

    def total(self, terms: Iterable[Any]) -> Any:
        return pyo.quicksum(list(terms) or [self.model.nobody])


def meet_demand(a: Awards) -> Iterator[Relation]:
    for rows in a.primaries.values():
        yield a.total(share for _, _, share in rows) == 1


def stay_within_capacity(a: Awards) -> Iterator[Relation]:
    for rows in a.primaries.values():
        yield from (share <= p.high * chosen for p, chosen, share in rows if share is not chosen)


def reach_minimum_order(a: Awards) -> Iterator[Relation]:
    for rows in a.primaries.values():
        yield from (share >= p.low * chosen for p, chosen, share in rows if 0 < p.low < 1)


def limit_primaries(a: Awards) -> Iterator[Relation]:
    for family in a.options:
        if family.max_primaries > 1:  # with one primary, meet_demand says it already
            yield a.total(chosen for _, chosen, _ in a.primaries[family.family]) <= family.max_primaries


def fill_backup_levels(a: Awards) -> Iterator[Relation]:
    for levels in a.backups.values():
        yield from (a.total(chosen for _, chosen in level) == 1 for level in levels)


def hold_one_role(a: Awards) -> Iterator[Relation]:
    """Also lets at most one of a supplier's price breaks apply."""
    for family, rows in a.primaries.items():
        roles = defaultdict(list)
        for option, chosen, *_ in [*rows, *(pair for level in a.backups[family] for pair in level)]:
            roles[option.supplier].append(chosen)
        yield from (a.total(held) <= 1 for held in roles.values() if len(held) > 1)


def keep_backups_abroad(a: Awards) -> Iterator[Relation]:
    suppliers = a.problem.portfolio.supplier
    for family in a.options:
        for primary, chosen, _ in a.primaries[family.family] if family.abroad else ():
            home = suppliers[primary.supplier].country
            for level in a.backups[family.family]:
                if neighbours := [backup for b, backup in level if suppliers[b.supplier].country == home]:
                    yield chosen + a.total(neighbours) <= 1


def stay_within_total_capacity(a: Awards) -> Iterator[Relation]:
    yield from _shared(a, total_capacities(a.problem, a.options))


def follow_rules(a: Awards) -> Iterator[Relation]:
    """Share, quantity and spend. Exclusions and named backups have already shaped the options."""
    yield from _shared(a, rule_limits(a.problem, a.options))


def count_suppliers(a: Awards) -> Iterator[Relation]:
    a.model.has_order = pyo.VarList(domain=pyo.Binary)
    for rule in sorted((rule for rule in a.problem.rules if rule.measure is Measure.COUNT), key=repr):
        for scope in rules.scopes(rule, a.problem.portfolio):
            roles: dict[str, list[Any]] = defaultdict(list)
            for family, supplier in scope.offers:
                roles[supplier] += (chosen for p, chosen, _ in a.primaries[family] if p.supplier == supplier)
            flags = []
            for held in filter(None, roles.values()):
                flags.append(has_order := a.model.has_order.add())
                a.counted.append((has_order, held))
                yield has_order <= a.total(held)
                yield from (chosen <= has_order for chosen in held)
            yield _between(a, a.total(flags), SharedLimit(rule, {}, *rules.limits(rule)))


def _shared(a: Awards, limits: Iterable[SharedLimit]) -> Iterator[Relation]:
    shares = {(family, p.supplier, p.price_break): x for family, rows in a.primaries.items() for p, _, x in rows}
    for limit in limits:
        yield _between(a, a.total(weight * shares[key] for key, weight in limit.weights.items()), limit)


def _between(a: Awards, total: Any, limit: SharedLimit) -> Relation:
    if limit.source == a.elastic:
        total -= (min(abs(limit.low), abs(limit.high)) or 1.0) * (a.model.raised - a.model.lowered)
    size = limit.size
    return (limit.low / size, total / size, limit.high / size)


FAMILY_CONSTRAINTS: tuple[Callable[[Awards], Iterator[Relation]], ...] = (
    meet_demand,
    stay_within_capacity,
    reach_minimum_order,
    limit_primaries,
    fill_backup_levels,
    hold_one_role,
    keep_backups_abroad,
)
PORTFOLIO_CONSTRAINTS: tuple[Callable[[Awards], Iterator[Relation]], ...] = (
    stay_within_total_capacity,
    follow_rules,
    count_suppliers,
)


def state_awards(problem: Problem, options: Sequence[Options], orders_fixed: bool, elastic: Elastic) -> Awards:
    """The hard constraints, and `goal_sum`: the four goals, the cost before carbon."""
    awards = Awards(problem, options, elastic)
    for constraint in FAMILY_CONSTRAINTS + (() if orders_fixed else PORTFOLIO_CONSTRAINTS):
        rows = pyo.ConstraintList()
        awards.model.add_component(constraint.__name__, rows)
        for relation in constraint(awards):
            rows.add(relation)

    def goal_sum(_: Any, goal: int) -> Any:
        terms = []
        for family, rows in awards.primaries.items():
            terms += [primary.whole[goal] * share for primary, _, share in rows]
            terms += [primary.fixed_cost * chosen for primary, chosen, _ in rows if goal == 0]
            terms += [b.sums[goal] * chosen for level in awards.backups[family] for b, chosen in level]
        return awards.total(terms)

    awards.model.goal_sum = pyo.Expression(range(len(Goal)), rule=goal_sum)
    return awards


def state_stage(stage: Stage, typical: Sums) -> Any:
    """A stage over `goal_sum`, in which each goal's typical size is UNIT: carbon, overshoots and locks."""
    model = pyo.ConcreteModel()
    model.goal_sum = pyo.Var(range(len(Goal)), bounds=(0, None))
    model.excess = pyo.VarList(bounds=(0, None))
    model.rows = pyo.ConstraintList()
    size = dict(zip(Goal, typical, strict=True))
    value = {goal: size[goal] / UNIT * model.goal_sum[index] for index, goal in enumerate(Goal)}

    def positive_part(expression: Any, scale: float) -> Any:
        excess = model.excess.add()
        model.rows.add(excess >= expression * (UNIT / scale))
        return excess * (scale / UNIT)

    def scored(score: Score) -> Any:
        return UNIT * score.constant + sum(
            (value[goal] if target is None else positive_part(value[goal] - target, scale)) * (UNIT / scale)
            for goal, scale, target in score.terms
        )

    carbon = stage.carbon
    over_cap_kg = value[Goal.EMISSIONS] - 1000 * carbon.allowance_t
    if carbon.scheme is Scheme.HARD_CAP:
        model.rows.add(over_cap_kg * (UNIT / size[Goal.EMISSIONS]) <= 0)
    elif carbon.scheme is Scheme.OFFSETS:
        value[Goal.COST] += carbon.price_per_t / 1000 * positive_part(over_cap_kg, size[Goal.EMISSIONS])
    elif carbon.scheme.has_price:
        value[Goal.COST] += carbon.price_per_t / 1000 * over_cap_kg
    for score, at_most in stage.locks:
        model.rows.add(scored(score) <= UNIT * at_most)
    model.objective = pyo.Objective(expr=scored(stage.objective))
    return model
