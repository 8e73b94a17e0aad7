"""A last pass over a plan, family by family.

A solver's tolerance is relative to the whole portfolio, so it may leave a small family with a supplier that is
plainly worse than another. The totals do not notice, but that family's buyer does.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from model.form import Choices, Form, Picked, Role, are_compatible
from model.plan import Award, Plan
from model.problem import AnyGoal, Goal
from model.rounding import SLACK
from model.solvers import tuning
from model.solvers.row_totals import RowTotals
from model.stage import Stage


def tidy(form: Form, stage: Stage, plan: Plan, values: Mapping[AnyGoal, float]) -> Plan:
    """Replaces or swaps suppliers wherever that lowers the stage's score, and keeps the form and every lock.

    `values` are the plan's goals. The stage's objective has no targets.
    """
    tidier = _Tidier(form, stage, plan, values)
    return {choices.family.name: tidier.improved(choices, plan[choices.family.name]) for choices in form.families}


class _Tidier:
    def __init__(self, form: Form, stage: Stage, plan: Plan, values: Mapping[AnyGoal, float]) -> None:
        self._form, self._stage, self._values = form, stage, dict(values)
        self._rows, self._sums = RowTotals(form, plan), form.sums.tolist()
        per_unit = dict.fromkeys(form.goals, 0.0) | {term.goal: 1 / term.scale for term in stage.objective.terms}
        if stage.carbon.scheme.has_price:
            per_unit[Goal.EMISSIONS] += per_unit[Goal.COST] * stage.carbon.price_per_kg(values[Goal.EMISSIONS])
        # What each role adds to the score: in proportion to its share, and once.
        self._per_share = (form.sums @ np.array(list(per_unit.values()))).tolist()
        self._once = (form.fixed_costs * per_unit[Goal.COST]).tolist()

    def improved(self, choices: Choices, award: Award) -> Award:
        first = held = choices.picks(award)
        order_count = len(award.orders)
        # For each order and backup level, the roles that could take its place at the same share.
        rivals = [[role for role in choices.orders if role.takes(share)] for _, share in held[:order_count]]
        if choices.surpluses and sum(share for _, share in held[:order_count]) > 1 + SLACK:
            rivals = [[] for _ in rivals]  # another supplier's lots would leave a different surplus
        rivals += choices.backups
        for _ in range(tuning.MOST_TIDY_MOVES):
            moves = sorted(self._better(held, rivals), key=lambda move: move[0])
            better = next((picks for _, picks in moves if self._is_allowed(held, picks)), None)
            if better is None:
                break
            self._values = self._values_after(held, better)
            self._rows.move(held, better)
            held = better
        if held is first:
            return award
        return choices.award(held[:order_count], [role for role, _ in held[order_count:]])

    def _score(self, role: Role, share: float) -> float:
        return float(self._per_share[role.index] * share + self._once[role.index])

    def _better(self, held: list[Picked], rivals: Sequence[list[Role]]) -> Iterator[tuple[float, list[Picked]]]:
        """Each replacement or swap that lowers the score, with the change."""
        scores = [self._score(role, share) for role, share in held]
        noise = 1e-9 * sum(map(abs, scores))
        for place, (_, share) in enumerate(held):
            for rival in rivals[place]:
                if self._score(rival, share) >= scores[place]:
                    continue
                for picks in _with_rival(held, place, rival, rivals):
                    change = sum(self._score(*pick) for pick in picks) - sum(scores)
                    if change < -noise:
                        yield change, picks

    def _is_allowed(self, old: list[Picked], new: list[Picked]) -> bool:
        if not are_compatible(role for role, _ in new) or not self._rows.allow(old, new):
            return False
        stage, before, after = self._stage, self._values, self._values_after(old, new)
        if after[Goal.EMISSIONS] > max(before[Goal.EMISSIONS], stage.carbon.limit_kg):
            return False
        keeps_locks = all(score.of(after) <= max(at_most, score.of(before)) for score, at_most in stage.locks)
        return keeps_locks and stage.objective.of(after) <= stage.objective.of(before)

    def _values_after(self, old: list[Picked], new: list[Picked]) -> dict[AnyGoal, float]:
        form, carbon, before = self._form, self._stage.carbon, self._values
        after = dict(before)
        for (leaving, share), (coming, _) in zip(old, new, strict=True):
            if coming is not leaving:
                gained, lost = self._sums[coming.index], self._sums[leaving.index]
                for goal, more, less in zip(form.goals, gained, lost, strict=True):
                    after[goal] += (more - less) * share
                after[Goal.COST] += coming.fixed_cost - leaving.fixed_cost
        if form.decisions:
            after[Goal.COST] += self._rows.extra_cost(old, new)
        after[Goal.COST] += carbon.cost(after[Goal.EMISSIONS]) - carbon.cost(before[Goal.EMISSIONS])
        return after


def _with_rival(held: list[Picked], place: int, rival: Role, rivals: Sequence[list[Role]]) -> Iterator[list[Picked]]:
    """The rival takes one place. If its supplier holds another, the supplier that it displaces moves there."""
    picks = list(held)
    picks[place] = Picked(rival, held[place].share)
    vacated = next((other for other, pick in enumerate(held) if pick.role.supplier == rival.supplier), place)
    if vacated == place:
        yield picks
        return
    for role in rivals[vacated]:
        if role.supplier == held[place].role.supplier:
            picks[vacated] = Picked(role, held[vacated].share)
            yield list(picks)
