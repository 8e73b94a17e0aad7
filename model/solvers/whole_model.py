"""The solver that suits every form: all of it in Pyomo, stated once and given to HiGHS at each stage.

An order is a share of its family's demand, so that a family of a few kilograms and one of kilotonnes are solved to the
same precision.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pyomo.core as pyo

from model.form import COST, Floats, Form, Picked, Role, Switch
from model.plan import Plan
from model.problem import Rule, Supplier
from model.solvers.matrix import PyomoArrays
from model.solvers.protocol import Effort, Outcome, Start
from model.solvers.stage_model import StageModel
from model.solvers.tuning import SCALE
from model.stage import Stage

Relation = Any  # Pyomo ships no types
Elastic = Rule | Supplier | None  # the source of the linking rows that may move, to find a limit that works


class Decisions:
    """The variables: whether each role is picked or each switch is on, its share, and that in whole pieces."""

    def __init__(self, form: Form, elastic: Elastic) -> None:
        self.form, self.elastic = form, elastic
        self.model = model = pyo.ConcreteModel()
        model.picked = pyo.VarList(domain=pyo.Binary)
        model.share = pyo.VarList(bounds=(0, 1))
        model.count = pyo.VarList(domain=pyo.NonNegativeIntegers)
        model.nobody = pyo.Var(bounds=(0, 0))  # stands in an empty sum, which Pyomo would refuse
        # How far the elastic limit moves, as a fraction of itself.
        model.raised = pyo.Var(bounds=(0, None if elastic else 0))
        model.lowered = pyo.Var(bounds=(0, 1 if elastic else 0))
        self.roles = [role for choices in form.families for role in choices.roles]
        keys: list[Role | Switch] = [*self.roles, *form.switches]
        self.picked = {key: model.picked.add() for key in keys}
        self.share = dict(self.picked)  # what is all or nothing needs no second variable
        self.share.update((role, model.share.add()) for role in self.roles if role.low < 1)
        counted = (
            role for choices in form.families if choices.counted_pieces for role in choices.orders if role.low < 1
        )
        self.count = {role: model.count.add() for role in counted}

    def total(self, terms: Iterable[Any]) -> Any:
        return pyo.quicksum(list(terms) or [self.model.nobody])


def meet_demand(d: Decisions) -> Iterator[Relation]:
    for choices in d.form.families:
        yield d.total(d.share[role] for role in choices.orders) == 1


def keep_shares_within_limits(d: Decisions) -> Iterator[Relation]:
    for role in d.roles:
        if role.low < 1:
            yield d.share[role] <= role.high * d.picked[role]
        if 0 < role.low < 1:
            yield d.share[role] >= role.low * d.picked[role]


def count_whole_pieces(d: Decisions) -> Iterator[Relation]:
    for choices in d.form.families:
        yield from (
            choices.counted_pieces * d.share[role] == d.count[role] for role in choices.orders if role in d.count
        )


def limit_orders(d: Decisions) -> Iterator[Relation]:
    for choices in d.form.families:
        if choices.max_orders > 1:  # with one order, meet_demand says it already
            yield d.total(d.picked[role] for role in choices.orders) <= choices.max_orders


def pick_one_backup_a_level(d: Decisions) -> Iterator[Relation]:
    for choices in d.form.families:
        for level in choices.backups:
            yield d.total(d.picked[role] for role in level) == 1


def pick_one_of_a_group(d: Decisions) -> Iterator[Relation]:
    for choices in d.form.families:
        members = defaultdict(list)
        for role in choices.roles:
            for group in role.groups:
                members[group].append(d.picked[role])
        yield from (d.total(picked) <= 1 for picked in members.values() if len(picked) > 1)


def set_switches(d: Decisions) -> Iterator[Relation]:
    for switch in d.form.switches:
        yield d.picked[switch] <= d.total(d.picked[role] for role in switch.roles)
        yield from (d.picked[role] <= d.picked[switch] for role in switch.roles)


def keep_linking_rows(d: Decisions) -> Iterator[Relation]:
    for row in d.form.rows:
        total = d.total(weight * d.share[key] for key, weight in row.weights.items())
        if row.source == d.elastic:
            limit = min(abs(row.low), abs(row.high)) or 1.0
            total -= limit * (d.model.raised - d.model.lowered)
        size = row.size
        yield (row.low / size, total / size, row.high / size)


EQUATIONS: tuple[Callable[[Decisions], Iterator[Relation]], ...] = (
    meet_demand,
    keep_shares_within_limits,
    count_whole_pieces,
    limit_orders,
    pick_one_backup_a_level,
    pick_one_of_a_group,
    set_switches,
    keep_linking_rows,
)


class WholeModel:
    def __init__(self, form: Form, elastic: Elastic = None) -> None:
        decisions = Decisions(form, elastic)
        for equation in EQUATIONS:
            rows = pyo.ConstraintList()
            decisions.model.add_component(equation.__name__, rows)
            for relation in equation(decisions):
                rows.add(relation)
        arrays = PyomoArrays(decisions.model)
        self._form, self._matrix = form, arrays.matrix
        # The column of each variable.
        self._picked = {key: arrays.column(variable) for key, variable in decisions.picked.items()}
        self._share = {key: arrays.column(variable) for key, variable in decisions.share.items()}
        self._count = {key: arrays.column(variable) for key, variable in decisions.count.items()}
        self._shift = [arrays.column(decisions.model.raised), arrays.column(decisions.model.lowered)]
        self._goal_sums = np.zeros((len(form.goals), len(self._matrix.low)))
        self._goal_sums[:, [self._share[role] for role in decisions.roles]] = form.sums.T
        self._goal_sums[COST, [self._picked[role] for role in decisions.roles]] += form.fixed_costs

    @staticmethod
    def suits(form: Form) -> bool:
        return True

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome:
        model, first = StageModel(stage, self._form.typical), self._encode(start.plan) if start else None
        x, _, bound = model.minimise(self._matrix, self._goal_sums, first, effort)
        return Outcome(None if x is None else self._decode(x), bound)

    def least_shift(self, stage: Stage, effort: Effort) -> float | None:
        """The smallest move of the elastic limit that allows a plan, as a signed fraction, if it is proven."""
        cost = np.zeros(len(self._matrix.low))
        cost[self._shift] = SCALE
        x, _, bound = StageModel(stage, self._form.typical).run(self._matrix, self._goal_sums, None, effort, cost)
        if x is None or x[self._shift].sum() - bound > max(effort.gap * bound * 2, 1e-6):
            return None
        raised, lowered = x[self._shift]
        return float(raised - lowered)

    def _encode(self, plan: Plan) -> Floats:
        """The plan's whole-number decisions; the solver completes the shares."""
        x = np.zeros(len(self._matrix.low))
        for choices in self._form.families:
            for role, share in choices.picks(plan[choices.family.name]):
                x[self._picked[role]] = 1
                if choices.counted_pieces and role in self._count:
                    x[self._count[role]] = round(share * choices.counted_pieces)
        for switch in self._form.switches:
            x[self._picked[switch]] = max(x[self._picked[role]] for role in switch.roles)
        return x

    def _decode(self, solution: Floats) -> Plan:
        x, plan = solution.tolist(), {}
        for choices in self._form.families:
            orders = [Picked(role, x[self._share[role]]) for role in choices.orders if x[self._picked[role]] > 0.5]
            backups = [role for level in choices.backups for role in level if x[self._picked[role]] > 0.5]
            plan[choices.family.name] = choices.award(orders, backups)
        return plan
