"""The solver that suits every form: all of it, stated once and given to HiGHS at each stage."""

import math

import numpy as np

from model.form import COST, Floats, Form, Picked
from model.plan import Plan
from model.problem import Rule, Supplier
from model.solvers.protocol import Effort, Outcome, Start
from model.solvers.row_totals import RowTotals
from model.solvers.stage_model import StageModel
from model.solvers.tuning import SCALE
from model.stage import Stage


class WholeModel:
    def __init__(self, form: Form, elastic: Rule | Supplier | None = None) -> None:
        from model.solvers.pyomo_model import PyomoArrays, state_form  # slow to load, and large problems seldom need it

        variables = state_form(form, elastic)
        arrays = PyomoArrays(variables.model)
        self._form, self._matrix, self._counts_in_one = form, arrays.matrix, variables.counts_in_one
        # The column of each variable.
        self._picked = {key: arrays.column(variable) for key, variable in variables.picked.items()}
        self._share = {key: arrays.column(variable) for key, variable in variables.share.items()}
        self._count = {key: arrays.column(variable) for key, variable in variables.count.items()}
        self._shift = [arrays.column(variables.model.raised), arrays.column(variables.model.lowered)]
        places = [role.index for role in variables.roles]
        self._goal_sums = np.zeros((len(form.goals), len(self._matrix.low)))
        self._goal_sums[:, [self._share[role] for role in variables.roles]] = form.sums[places].T
        paid_once = [self._picked.get(role, self._share[role]) for role in variables.roles]
        self._goal_sums[COST, paid_once] += form.fixed_costs[places]
        self._goal_sums[COST, [self._share[x] for x in form.decisions]] = [x.cost for x in form.decisions]

    @staticmethod
    def suits(form: Form) -> bool:
        return True

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome:
        model, first = StageModel(stage, self._form.typical), self._encode(start.plan) if start else None

        def tell(x: Floats) -> None:
            effort.tell(Outcome(self._decode(x), -math.inf))

        # A gap of 0 is sought only on small problems, which end too soon to need drafts.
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
