"""The solver that suits every form: all of it in Pyomo, stated once and given to HiGHS at each stage.

An order is a share of its family's demand, so that a family of a few kilograms and one of kilotonnes are solved to the
same precision.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pyomo.core as pyo

from model.form import COST, Decision, Floats, Form, Picked, Role
from model.plan import Plan
from model.problem import Rule, Supplier
from model.solvers.matrix import PyomoArrays
from model.solvers.protocol import Effort, Outcome, Start
from model.solvers.row_totals import RowTotals
from model.solvers.stage_model import StageModel
from model.solvers.tuning import SCALE
from model.stage import Stage

Relation = Any  # Pyomo ships no types
Elastic = Rule | Supplier | None  # the source of the linking rows that may move, to find a limit that works


def _counts_in_one(form: Form) -> dict[Role, float]:
    """For each order in whole lots or pieces, how many of them make a share of 1."""
    counts = {}
    for choices in form.families:
        for role in choices.orders:
            count = 1 / role.lot if role.lot else choices.counted_pieces
            if count and not role.is_all_or_nothing:
                counts[role] = count
    return counts


class Variables:
    """The variables: whether each role is picked, its share, and that in pieces or lots; and the decisions."""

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
        keys: list[Role | Decision] = [role for role in self.roles if not role.is_surplus]
        keys += (decision for decision in form.decisions if decision.is_whole)
        self.picked = {key: model.picked.add() for key in keys}
        self.share = dict(self.picked)  # what is all or nothing needs no second variable
        for role in (role for role in self.roles if not role.is_all_or_nothing):
            self.share[role] = model.share.add()
            self.share[role].bounds = (min(0, role.low), 0 if role.is_surplus else max(1, role.high))
        self.share.update((x, model.share.add()) for x in form.decisions if not x.is_whole)
        self.count = {role: model.count.add() for role in _counts_in_one(form)}

    def total(self, terms: Iterable[Any]) -> Any:
        return pyo.quicksum(list(terms) or [self.model.nobody])


def meet_demand(v: Variables) -> Iterator[Relation]:
    for choices in v.form.families:
        yield v.total(v.share[role] for role in choices.shared) == 1


def keep_shares_within_limits(v: Variables) -> Iterator[Relation]:
    for role in (role for role in v.roles if not (role.is_all_or_nothing or role.is_surplus)):
        yield v.share[role] <= role.high * v.picked[role]
        if role.low > 0:
            yield v.share[role] >= role.low * v.picked[role]


def count_whole_pieces(v: Variables) -> Iterator[Relation]:
    for role, count in _counts_in_one(v.form).items():
        yield count * v.share[role] == v.count[role]


def limit_surpluses(v: Variables) -> Iterator[Relation]:
    for choices in v.form.families:
        earlier = [order for order in choices.orders if order not in choices.surpluses]
        for order, surplus in choices.surpluses.items():
            yield v.share[surplus] >= surplus.low * v.picked[order]
            yield from (v.share[surplus] >= surplus.low * (1 - v.picked[other]) for other in earlier)
            earlier.append(order)


def limit_orders(v: Variables) -> Iterator[Relation]:
    for choices in v.form.families:
        if choices.max_orders > 1:  # with one order, meet_demand says it already
            yield v.total(v.picked[role] for role in choices.orders) <= choices.max_orders


def pick_one_backup_a_level(v: Variables) -> Iterator[Relation]:
    for choices in v.form.families:
        for level in choices.backups:
            yield v.total(v.picked[role] for role in level) == 1


def pick_one_of_a_group(v: Variables) -> Iterator[Relation]:
    for choices in v.form.families:
        members = defaultdict(list)
        for role in choices.roles:
            for group in role.groups:
                members[group].append(v.picked[role])
        yield from (v.total(picked) <= 1 for picked in members.values() if len(picked) > 1)


def set_switches(v: Variables) -> Iterator[Relation]:
    for switch in v.form.switches:
        yield v.picked[switch] <= v.total(v.picked[role] for role in switch.roles)
        yield from (v.picked[role] <= v.picked[switch] for role in switch.roles)


def keep_linking_rows(v: Variables) -> Iterator[Relation]:
    for row in v.form.rows:
        total = v.total(weight * v.share[key] for key, weight in row.weights.items())
        if row.source == v.elastic:
            limit = min(abs(row.low), abs(row.high)) or 1.0
            total -= limit * (v.model.raised - v.model.lowered)
        size = row.size
        yield (row.low / size, total / size, row.high / size)


EQUATIONS: tuple[Callable[[Variables], Iterator[Relation]], ...] = (
    meet_demand,
    keep_shares_within_limits,
    count_whole_pieces,
    limit_surpluses,
    limit_orders,
    pick_one_backup_a_level,
    pick_one_of_a_group,
    set_switches,
    keep_linking_rows,
)


class WholeModel:
    def __init__(self, form: Form, elastic: Elastic = None) -> None:
        variables = Variables(form, elastic)
        for equation in EQUATIONS:
            rows = pyo.ConstraintList()
            variables.model.add_component(equation.__name__, rows)
            for relation in equation(variables):
                rows.add(relation)
        arrays = PyomoArrays(variables.model)
        self._form, self._matrix, self._counts_in_one = form, arrays.matrix, _counts_in_one(form)
        # The column of each variable.
        self._picked = {key: arrays.column(variable) for key, variable in variables.picked.items()}
        self._share = {key: arrays.column(variable) for key, variable in variables.share.items()}
        self._count = {key: arrays.column(variable) for key, variable in variables.count.items()}
        self._shift = [arrays.column(variables.model.raised), arrays.column(variables.model.lowered)]
        self._goal_sums = np.zeros((len(form.goals), len(self._matrix.low)))
        self._goal_sums[:, [self._share[role] for role in variables.roles]] = form.sums.T
        paid_once = [self._picked.get(role, self._share[role]) for role in variables.roles]
        self._goal_sums[COST, paid_once] += form.fixed_costs
        self._goal_sums[COST, [self._share[x] for x in form.decisions]] = [x.cost for x in form.decisions]

    @staticmethod
    def suits(form: Form) -> bool:
        return True

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome:
        model, first = StageModel(stage, self._form.typical), self._encode(start.plan) if start else None

        def tell(x: Floats) -> None:
            effort.tell(Outcome(self._decode(x), -math.inf))

        # A gap of 0 is sought only on problems that are too small to be worth a word before the end.
        x, score, bound = model.minimise(
            self._matrix, self._goal_sums, first, effort, found=tell if effort.gap else None
        )
        return Outcome(None if x is None else self._decode(x), bound, score)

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
                if role in self._count:
                    x[self._count[role]] = round(share * self._counts_in_one[role])
        if self._form.decisions:
            x[[self._picked[decision] for decision in RowTotals(self._form, plan).decisions_taken()]] = 1
        return x

    def _decode(self, solution: Floats) -> Plan:
        x, plan = solution.tolist(), {}
        for choices in self._form.families:
            orders = [Picked(role, x[self._share[role]]) for role in choices.orders if x[self._picked[role]] > 0.5]
            backups = [role for level in choices.backups for role in level if x[self._picked[role]] > 0.5]
            plan[choices.family.name] = choices.award(orders, backups)
        return plan
