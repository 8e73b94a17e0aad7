"""One stage by decomposition.

It goes only as far as it must to prove its gap: a first shortlist; then branching on the large families that the
relaxation splits; then ever longer shortlists, which end in the whole problem. Where there are yes-or-no decisions
about suppliers, it first branches on those, and does all that in each branch whose relaxation decides them all.
"""

import heapq
import math
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from model.form import Floats, Form, Ints
from model.plan import Plan
from model.solvers import tuning
from model.solvers.decomposition.branching import least_decided, widest_split
from model.solvers.decomposition.candidates import Candidates, few_enough
from model.solvers.decomposition.prices import Fixed, Master, Prices
from model.solvers.decomposition.shortlist import Shortlist
from model.solvers.family_rows import set_apart
from model.solvers.protocol import Effort, Outcome, Start
from model.solvers.stage_model import StageModel
from model.stage import Lock, Score, Stage, Term, relative_gap


class Decomposition:
    def __init__(self, form: Form) -> None:
        self._candidates = Candidates(form)

    @staticmethod
    def suits(form: Form) -> bool:
        form, _ = set_apart(form)
        is_few = sum(decision.is_whole for decision in form.decisions) <= tuning.MOST_DECISIONS
        return is_few and len(form.rows) <= tuning.MOST_LINKING_ROWS and few_enough(form)

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome:
        if not self._candidates.cover_every_family:
            return Outcome(None, math.inf)
        return _Run(self._candidates, stage, start, effort).outcome()


class _Tried(NamedTuple):
    bound: float
    left_none_out: bool  # of the patterns that could be in a better plan


class _Branch(NamedTuple):
    bound: float
    newest_first: int  # breaks ties in the heap
    banned: tuple[Ints, ...]


class _Node(NamedTuple):
    bound: float
    newest_first: int
    fixed: Fixed


class _Run:
    def __init__(self, candidates: Candidates, stage: Stage, start: Start | None, effort: Effort) -> None:
        self._candidates, self._form, self._stage, self._effort = candidates, candidates.form, stage, effort
        self._model = StageModel(stage, self._form.typical)
        self._deadline = time.monotonic() + effort.seconds
        self._start = start.plan if start else None
        self._best: Plan | None = None
        self._score = start.score if start else math.inf
        # Of the branch on the decisions that is being solved.
        self._fixed: Fixed = {}
        self._bound = -math.inf

    def outcome(self) -> Outcome:
        """Depth first until there is a plan, and then best first."""
        waiting, lowest_closed, count = [_Node(-math.inf, 0, {})], math.inf, 0
        while waiting and (count == 0 or self._has_time()):
            node = min(waiting, key=lambda x: (x.bound if self._score < math.inf else 0, x.newest_first))
            if self._is_settled_by(node.bound) and self._score < math.inf:
                break
            waiting.remove(node)
            self._fixed, count = node.fixed, count + 2
            prices = self._prices(self._model)
            self._bound = max(node.bound, prices.bound)
            if prices.excess is not None and self._goes_on():
                if (place := least_decided(self._form, prices.decided)) is not None:
                    likely = float(prices.decided[place] >= 0.5)
                    waiting.append(_Node(self._bound, -count - 1, {**node.fixed, place: likely}))
                    waiting.append(_Node(self._bound, -count, {**node.fixed, place: 1 - likely}))
                    continue
                self._close_the_gap(prices)
            lowest_closed = min(lowest_closed, self._bound)
        return Outcome(self._best, min([lowest_closed, *(node.bound for node in waiting)]))

    def _close_the_gap(self, root: Prices) -> None:
        form, objective, guide = self._form, self._stage.objective, root
        # Where every plan that meets the targets scores the same, the prices say nothing about where to look.
        is_flat = all(term.target is not None for term in objective.terms) and root.bound <= objective.constant + 1e-9
        if is_flat:
            guide = self._guide() or root
        size = 0  # where nothing links the families, the relaxed optimum is nearly always a plan
        if self._stage.locks or form.rows or is_flat:
            size = min(tuning.FIRST_SHORTLIST, len(form.families)) + tuning.PATTERNS_PER_ROW * len(form.rows)
            if len(form.rows) <= tuning.MOST_ROWS_TO_BRANCH:
                self._try_shortlist(root, guide, size, quick=True)
                if not is_flat:
                    self._branch(root, size)
        while self._goes_on():
            tried = self._try_shortlist(root, guide, size)
            self._bound = max(self._bound, tried.bound)
            if tried.left_none_out:
                break
            size = max(tuning.SHORTLIST_GROWTH * size, tuning.FIRST_SHORTLIST)

    def _is_settled_by(self, bound: float) -> bool:
        if bound == math.inf:
            return True
        return self._score < math.inf and relative_gap(self._score, bound) <= self._effort.gap

    def _has_time(self) -> bool:
        return time.monotonic() < self._deadline and not self._effort.stopped()

    def _goes_on(self) -> bool:
        return self._has_time() and not self._is_settled_by(self._bound)

    def _effort_left(self) -> Effort:
        return self._effort._replace(seconds=self._deadline - time.monotonic())

    def _prices(self, model: StageModel, banned: Sequence[Ints] = ()) -> Prices:
        return Master(self._candidates, model, banned, self._fixed).prices(self._effort_left())

    def _guide(self) -> Prices | None:
        """Prices for doing well on all goals, among the plans that meet this stage's targets."""
        stage, typical = self._stage, self._form.typical
        targets_met = [Lock(stage.objective, stage.objective.constant)] if stage.objective.terms else []
        all_goals = Score(tuple(Term(goal, size) for goal, size in typical.items()))
        prices = self._prices(StageModel(Stage(all_goals, (*stage.locks, *targets_met), stage.carbon), typical))
        return None if prices.excess is None else prices

    def _try_shortlist(self, prices: Prices, guide: Prices, size: int, *, quick: bool = False) -> _Tried:
        """Solve the guide's relaxed optimum with the `size` other patterns that it likes best. `prices` give the proof.

        A plan either keeps to the shortlist, and HiGHS bounds it; or it has a pattern that was left out, and scores at
        least the prices' bound plus that pattern's excess.
        """
        assert prices.excess is not None and guide.excess is not None
        candidates = self._candidates
        excess = np.minimum.reduceat(prices.excess, candidates.pattern_starts)
        dislike = np.minimum.reduceat(guide.excess, candidates.pattern_starts)
        is_listed = np.zeros(len(excess), bool)
        is_listed[candidates.pattern[guide.support]] = True
        could_improve = np.flatnonzero((excess < self._score - prices.bound) & ~is_listed)
        takes_all = size >= len(could_improve)
        is_listed[could_improve if takes_all else could_improve[_smallest(dislike[could_improve], size)]] = True

        shortlist = Shortlist(candidates, np.flatnonzero(is_listed[candidates.pattern]), self._best or self._start)
        options: dict[str, Any] = {"presolve": "off"}
        if quick:
            options["mip_max_nodes"] = tuning.QUICK_NODES
        floor = max(self._bound, prices.bound)
        good_enough = floor + self._effort.gap * abs(floor)
        x, score, bound = self._model.minimise(
            shortlist.matrix, shortlist.sums, shortlist.start, self._effort_left(), good_enough=good_enough, **options
        )
        if x is None and shortlist.start is not None:
            bound = -math.inf  # HiGHS lost the plan in hand, so its word proves nothing
        if x is not None and score < self._score:
            self._best, self._score = shortlist.plan(x), score
        return _Tried(min(bound, prices.bound + excess[~is_listed].min(initial=math.inf)), takes_all)

    def _branch(self, root: Prices, size: int) -> None:
        """Best-first branch and price. The stage's bound is the lowest of any branch, closed or waiting."""
        waiting = [_Branch(root.bound, 0, ())]
        lowest_closed, tries = math.inf, 0
        for count in range(min(tuning.MOST_BRANCHES, tuning.MOST_BRANCHING_WORK // len(self._candidates.sums))):
            if not waiting or not self._goes_on():
                return
            branch = heapq.heappop(waiting)
            prices = self._prices(self._model, branch.banned) if branch.banned else root
            bound, split = max(branch.bound, prices.bound), None
            if prices.excess is not None and not self._is_settled_by(bound):
                split = widest_split(self._candidates, prices.support)
                is_due = count >= tuning.BRANCHES_BETWEEN_TRIES * tries**2
                if split is None or (is_due and split.width < tuning.NEARLY_WHOLE_GAPS * self._effort.gap):
                    tries += 1
                    self._try_shortlist(prices, prices, size, quick=True)
            if split and not self._is_settled_by(bound):
                for side, half in enumerate(split.halves, start=1):
                    heapq.heappush(waiting, _Branch(bound, -2 * count - side, (*branch.banned, half)))
            else:
                lowest_closed = min(lowest_closed, bound)
            lowest_waiting = waiting[0].bound if waiting else math.inf
            self._bound = max(self._bound, min(lowest_closed, lowest_waiting))


def _smallest(values: Floats, count: int) -> Ints:
    within = np.flatnonzero(values <= np.partition(values, count)[count])
    return within[np.argsort(values[within], kind="stable")[:count]]
