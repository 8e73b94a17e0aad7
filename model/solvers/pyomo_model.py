"""The whole form in Pyomo, and that as arrays.

An order is a share of its family's demand, so that a family of a few kilograms and one of kilotonnes are solved to the
same precision.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.repn import generate_standard_repn

from model.form import Decision, Form, Role
from model.problem import Rule, Supplier
from model.solvers.matrix import Matrix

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
        self.counts_in_one = _counts_in_one(form)
        self.count = {role: model.count.add() for role in self.counts_in_one}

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
    for role, count in v.counts_in_one.items():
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


def state_form(form: Form, elastic: Elastic) -> Variables:
    variables = Variables(form, elastic)
    for equation in EQUATIONS:
        rows = pyo.ConstraintList()
        variables.model.add_component(equation.__name__, rows)
        for relation in equation(variables):
            rows.add(relation)
    return variables


class PyomoArrays:
    """A Pyomo model's variables and constraints, in the order in which they were declared."""

    def __init__(self, model: Any) -> None:
        variables = list(model.component_data_objects(pyo.Var))
        self._columns = {id(variable): index for index, variable in enumerate(variables)}
        row_low, row_high, starts, columns, values = [], [], [], [], []  # type: ignore[var-annotated]
        for constraint in model.component_data_objects(pyo.Constraint):
            low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
            linear = generate_standard_repn(body, quadratic=False)
            row_low.append(-math.inf if low is None else low - linear.constant)
            row_high.append(math.inf if high is None else high - linear.constant)
            starts.append(len(columns))
            columns += map(self.column, linear.linear_vars)
            values += linear.linear_coefs
        bounds = [variable.bounds for variable in variables]
        self.matrix = Matrix(
            low=np.array([-math.inf if low is None else low for low, _ in bounds], float),
            high=np.array([math.inf if high is None else high for _, high in bounds], float),
            integer=np.array([variable.is_integer() for variable in variables]),
            row_low=np.array(row_low, float),
            row_high=np.array(row_high, float),
            starts=np.array(starts, np.intp),
            columns=np.array(columns, np.intp),
            values=np.array(values, float),
        )

    def column(self, variable: Any) -> int:
        return self._columns[id(variable)]
