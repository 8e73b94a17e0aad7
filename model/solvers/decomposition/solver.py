"""One stage by decomposition.

It goes only as far as it must to prove its gap: a dive; then branching on the large families that the relaxation
mixes, with more dives; then ever longer shortlists, which end in the whole problem.
"""

import heapq
import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from model.form import Floats, Form, Ints
from model.plan import Plan
from model.solvers import tuning
from model.solvers.decomposition.branching import widest_split
from model.solvers.decomposition.candidates import Candidates, few_enough
from model.solvers.decomposition.diving import dive
from model.solvers.decomposition.exchanges import exchanged
from model.solvers.decomposition.patience import Patience
from model.solvers.decomposition.prices import Master
from model.solvers.decomposition.relaxation import Relaxation
from model.solvers.decomposition.shortlist import Shortlist
from model.solvers.family_rows import set_apart
from model.solvers.pieces import score_of
from model.solvers.protocol import Effort, Outcome, Start
from model.solvers.stage_model import StageModel
from model.stage import Lock, Stage, all_goals_together, relative_gap


class Decomposition:
    def __init__(self, form: Form) -> None:
        self._candidates = Candidates(form)

    @staticmethod
    def suits(form: Form) -> bool:
        form, _ = set_apart(form)
        return not form.decisions and len(form.rows) <= tuning.MOST_LINKING_ROWS and few_enough(form)

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome:
        if not self._candidates.cover_every_family:
            return Outcome(None, math.inf)
        return _Run(self._candidates, stage, start, effort).outcome()


class _Branch(NamedTuple):
    bound: float
    newest_first: int  # breaks ties in the heap
    banned: tuple[Ints, ...]


class _Run:
    def __init__(self, candidates: Candidates, stage: Stage, start: Start | None, effort: Effort) -> None:
        self._candidates, self._form, self._stage = candidates, candidates.form, stage
        self._model = StageModel(stage, self._form.typical)
        self._start = start.plan if start else None
        self._best: Plan | None = None
        self._score = min(effort.cutoff, start.score if start else math.inf)
        self._root = self._guide = Master(candidates, self._model).prices(effort)
        self._bound = self._root.bound
        patience = Patience(effort)
        self._effort = replace(
            effort, stopped=lambda: effort.stopped() or patience.has_run_out(self._score, self._bound)
        )
        self._reserves = itertools.cycle(tuning.RESERVES)

    def outcome(self) -> Outcome:
        if self._root.excess is not None and self._goes_on():
            self._close_the_gap()
        return self._so_far()

    def _so_far(self) -> Outcome:
        return Outcome(self._best, self._bound, self._score if self._best else math.inf)

    def _close_the_gap(self) -> None:
        form, stage, effort = self._form, self._stage, self._effort
        # Where every plan that meets the targets scores the same, the prices say nothing about where to look.
        is_flat = self._bound <= stage.objective.floor + 1e-9
        if is_flat:
            guide = Master(self._candidates, StageModel(_doing_well(stage, form), form.typical)).prices(effort)
            self._guide = self._root if guide.excess is None else guide
        size = 0  # where nothing links the families, the relaxed optimum is nearly always a plan
        if stage.locks or form.rows or is_flat:
            size = min(tuning.FIRST_SHORTLIST, len(form.families)) + tuning.PATTERNS_PER_ROW * len(form.rows)
        elif len(self._root.support) == len(form.families):
            self._consider(self._root.support, np.ones(len(form.families)))
        is_small = not form.rows and len(self._candidates.sums) <= tuning.DIVE_ABOVE_CANDIDATES
        if size and effort.gap and not is_small:  # a small or an exact answer is for HiGHS to find
            listed = self._likeliest(tuning.LISTED_TO_DIVE * size)
            if is_flat:
                self._dive(Relaxation(self._candidates, _doing_well(stage, form), listed), (), good_enough=math.inf)
            if stage.objective.terms and self._goes_on():
                self._branch(Relaxation(self._candidates, stage, listed))
            if effort.is_quick:
                return
        while self._goes_on() and not self._shortlist_takes_all(size):
            effort.tell(self._so_far())
            size = max(tuning.SHORTLIST_GROWTH * size, tuning.FIRST_SHORTLIST)

    def _is_settled_by(self, bound: float) -> bool:
        if bound == math.inf:
            return True
        return self._score < math.inf and relative_gap(self._score, bound) <= self._effort.gap

    def _goes_on(self) -> bool:
        return not self._effort.is_over() and not self._is_settled_by(self._bound)

    @property
    def _good_enough(self) -> float:
        return self._bound + self._effort.gap * abs(self._bound)

    def _likeliest(self, count: int) -> Ints:
        """The relaxed optimum, and the candidates whose excess is least for their family's size.

        Most are the best of their corner, since another line-up alone does nothing for a linking row.
        """
        candidates, (_, dislike, support) = self._candidates, self._guide
        assert dislike is not None and self._root.excess is not None
        could_improve = self._root.excess < self._score - self._root.bound
        could_improve[support] = False
        others = np.flatnonzero(could_improve)
        for_size = dislike[others] / np.maximum(candidates.sizes, 1e-12)[candidates.family[others]]
        ranked = np.append(support, others[_smallest(for_size, tuning.RANKED_FOR_EACH_LISTED * count)])
        _, first_of_each_corner = np.unique(candidates.corner[ranked], return_index=True)
        best_of_corners = ranked[np.sort(first_of_each_corner)]
        return np.union1d(ranked[: len(support) + count // 3], best_of_corners[: len(support) + count])

    def _branch(self, relaxation: Relaxation) -> None:
        """Best first, with a dive now and then. The stage's bound is the lowest of any branch, closed or waiting."""
        waiting, lowest_closed, dives = [_Branch(self._bound, 0, ())], math.inf, 0
        most = min(tuning.MOST_BRANCHES, 1 + tuning.MOST_BRANCHING_WORK // len(self._candidates.sums))
        for count in range(1 if self._effort.is_quick else most):
            if not (waiting and relaxation.has_solution and self._goes_on()):
                return
            branch = heapq.heappop(waiting)
            bound, mix = relaxation.bounded(branch.banned, enough=self._score * (1 - self._effort.gap))
            bound, split = max(branch.bound, bound), widest_split(relaxation, mix)
            if not self._is_settled_by(bound) and (split is None or count >= tuning.BRANCHES_BETWEEN_DIVES * dives**2):
                dives += 1
                self._dive(relaxation, branch.banned, self._good_enough)
            if split and not self._is_settled_by(bound):
                for side, half in enumerate(split, start=1):
                    heapq.heappush(waiting, _Branch(bound, -2 * count - side, (*branch.banned, half)))
            else:
                lowest_closed = min(lowest_closed, bound)
            self._bound = max(self._bound, min(lowest_closed, waiting[0].bound if waiting else math.inf))
            self._effort.tell(self._so_far())

    def _dive(self, relaxation: Relaxation, banned: Sequence[Ints], good_enough: float) -> None:
        """Where rounding passes the limits beyond mending, it is tried again with a part of them kept in reserve."""
        assert self._guide.excess is not None
        if not relaxation.has_solution:
            return
        for _ in range(tuning.DIVES_IN_A_ROW):
            reserve = next(self._reserves) * self._effort.gap * abs(self._guide.bound)
            relaxation.set_limits(tuning.STIFFNESS_TO_DIVE, reserve)
            rounded = dive(relaxation, banned, self._effort)
            if rounded is None:
                continue
            if mended := exchanged(relaxation, rounded, self._guide.excess, good_enough, self._effort):
                self._consider(mended.support, mended.weights)
                return

    def _consider(self, support: Ints, weights: Floats) -> None:
        score = score_of(self._stage, self._form, weights @ self._candidates.sums[support])
        if score < self._score:
            self._best, self._score = self._candidates.plan(support, weights), score

    def _shortlist_takes_all(self, size: int) -> bool:
        """Solves the guide's relaxed optimum with the `size` other patterns that it likes best, and raises the bound.

        A plan either keeps to the shortlist, and HiGHS bounds it; or it has a pattern that was left out, and scores at
        least the prices' bound plus that pattern's excess. True where none that could improve the plan was left out.
        """
        candidates, prices, guide = self._candidates, self._root, self._guide
        assert prices.excess is not None and guide.excess is not None
        excess = np.minimum.reduceat(prices.excess, candidates.pattern_starts)
        dislike = np.minimum.reduceat(guide.excess, candidates.pattern_starts)
        is_listed = np.zeros(len(excess), bool)
        is_listed[candidates.pattern[guide.support]] = True
        could_improve = np.flatnonzero((excess < self._score - prices.bound) & ~is_listed)
        is_listed[could_improve[_smallest(dislike[could_improve], size)]] = True

        shortlist = Shortlist(candidates, np.flatnonzero(is_listed[candidates.pattern]), self._best or self._start)
        x, score, bound = self._model.minimise(
            shortlist.matrix, shortlist.sums, shortlist.start, self._effort, self._good_enough, presolve="off"
        )
        if x is None and shortlist.start is not None:
            bound = -math.inf  # HiGHS lost the plan in hand, so its word proves nothing
        if x is not None and score < self._score:
            self._best, self._score = shortlist.plan(x), score
        self._bound = max(self._bound, min(bound, prices.bound + excess[~is_listed].min(initial=math.inf)))
        return size >= len(could_improve)


def _doing_well(stage: Stage, form: Form) -> Stage:
    """All goals together, among the plans that meet this stage's targets."""
    targets_met = [Lock(stage.objective, stage.objective.constant)] if stage.objective.terms else []
    return Stage(all_goals_together(form.typical), (*stage.locks, *targets_met), stage.carbon)


def _smallest(values: Floats, count: int) -> Ints:
    """Their places, in rising order."""
    limit = np.partition(values, count)[count] if count < len(values) else math.inf
    within = np.flatnonzero(values <= limit)
    return within[np.argsort(values[within], kind="stable")[:count]]
