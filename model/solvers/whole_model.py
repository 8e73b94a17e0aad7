"""The general path: the whole Pyomo model, compiled once and given to HiGHS at each stage."""

from collections.abc import Sequence

import numpy as np

from model.options import Options, make_award, typical_sums
from model.plan import Plan
from model.problem import Problem
from model.result import Checked
from model.solvers.formulation import UNIT, Elastic, state_awards
from model.solvers.matrix import Compiled, Effort, Floats, StageModel
from model.stage import Outcome, Stage


class WholeModel:
    def __init__(
        self, problem: Problem, options: Sequence[Options], *, orders_fixed: bool = False, elastic: Elastic = None
    ) -> None:
        awards = state_awards(problem, options, orders_fixed, elastic)
        compiled = Compiled(awards.model)
        column = compiled.column
        self._options, self._typical = options, typical_sums(options)
        self._matrix = compiled.matrix
        self._goal_sums = np.array([compiled.linear(total)[0] for total in awards.model.goal_sum.values()])
        self._primaries = {
            family: [(primary, column(chosen), column(share)) for primary, chosen, share in rows]
            for family, rows in awards.primaries.items()
        }
        self._backups = {
            family: [{backup.supplier: column(chosen) for backup, chosen in level} for level in levels]
            for family, levels in awards.backups.items()
        }
        self._counted = [(column(flag), list(map(column, held))) for flag, held in awards.counted]
        self._shift = [column(awards.model.raised), column(awards.model.lowered)]

    def least_shift(self, stage: Stage, effort: Effort) -> float | None:
        """The smallest move of the elastic limit that allows a plan, as a signed fraction, if it is proven."""
        cost = np.zeros(len(self._matrix.low))
        cost[self._shift] = UNIT
        x, _, bound = StageModel(stage, self._typical).minimise(self._matrix, self._goal_sums, None, effort, cost)
        if x is None or x[self._shift].sum() - bound > max(effort.gap * bound * 2, 1e-6):
            return None
        raised, lowered = x[self._shift]
        return float(raised - lowered)

    def minimise(self, stage: Stage, start: Checked | None, effort: Effort) -> Outcome:
        x, _, bound = StageModel(stage, self._typical).minimise(
            self._matrix, self._goal_sums, self._encode(start.plan) if start else None, effort
        )
        return Outcome(None if x is None else self._decode(x), bound)

    def _encode(self, plan: Plan) -> Floats:
        """The plan's yes-or-no decisions; the solver completes the shares."""
        x = np.zeros(len(self._matrix.low))
        for family, award in plan.items():
            ordered = {(order.supplier, order.price_break) for order in award.orders}
            for primary, chosen, _ in self._primaries[family]:
                x[chosen] = (primary.supplier, primary.price_break) in ordered
            for level, supplier in zip(self._backups[family], award.backups, strict=True):
                x[level[supplier]] = 1
        for flag, held in self._counted:
            x[flag] = x[held].max()
        return x

    def _decode(self, solution: Floats) -> Plan:
        x = solution.tolist()
        plan = {}
        for options in self._options:
            family = options.family
            orders = [(primary, x[share]) for primary, chosen, share in self._primaries[family] if x[chosen] > 0.5]
            backups = [name for level in self._backups[family] for name, chosen in level.items() if x[chosen] > 0.5]
            plan[family] = make_award(orders, backups)
        return plan
