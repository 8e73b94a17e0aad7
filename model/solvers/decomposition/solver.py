"""The fast path: price the goals, then let HiGHS choose among the few candidates that could matter.

Each stage goes only as far as it must to prove its gap: a first shortlist; then branching on the large
families that the relaxation splits; then ever longer shortlists, which end in the whole problem.
"""

import heapq
import math
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from model.options import Options, Sums
from model.plan import Plan
from model.problem import Goal, Measure, Problem
from model.result import Checked
from model.shared_limits import SharedLimit
from model.solvers.decomposition.candidates import Candidates, few_enough
from model.solvers.decomposition.prices import Master, Prices
from model.solvers.decomposition.shortlist import Shortlist
from model.solvers.matrix import Effort, Floats, Ints, StageModel
from model.stage import Lock, Outcome, Score, Stage, Term, relative_gap

FIRST_SHORTLIST = 100  # patterns, beyond those of the relaxed optimum
_GROWTH = 4
_MOST_LIMITS = 300
_MOST_LIMITS_TO_BRANCH = 8  # each limit splits another family, and branching takes them one at a time
_MOST_BRANCHES = 300
_MOST_BRANCHING_WORK = 40_000_000  # branches x candidates
_QUICK_NODES = 30  # HiGHS's, for a shortlist that is only to find a plan


def can_price(problem: Problem, options: Sequence[Options], limits: Sequence[SharedLimit]) -> bool:
    """Counting suppliers is not a sum over families, so it cannot be priced."""
    counts = any(rule.measure is Measure.COUNT for rule in problem.rules)
    return not counts and len(limits) <= _MOST_LIMITS and few_enough(options)


class Decomposition:
    def __init__(
        self, problem: Problem, options: Sequence[Options], limits: Sequence[SharedLimit], typical: Sums
    ) -> None:
        self._candidates, self._typical = Candidates(problem, options, limits), typical

    def minimise(self, stage: Stage, start: Checked | None, effort: Effort) -> Outcome:
        """The plan returned is None unless it beats `start`."""
        if not self._candidates.complete:
            return Outcome(None, math.inf)
        return _Run(self._candidates, self._typical, stage, start, effort).outcome()


class _Run:
    def __init__(
        self, candidates: Candidates, typical: Sums, stage: Stage, start: Checked | None, effort: Effort
    ) -> None:
        self._candidates, self._typical, self._stage, self._effort = candidates, typical, stage, effort
        self._model = StageModel(stage, typical)
        self._deadline = time.monotonic() + effort.seconds
        self._start = start.plan if start else None
        self._best: Plan | None = None
        self._score = stage.objective.of(start.figures.values) if start else math.inf
        self._bound, self._gap = -math.inf, effort.gap

    def outcome(self) -> Outcome:
        candidates, objective = self._candidates, self._stage.objective
        root = guide = self._prices(self._model)
        self._bound = root.bound
        if root.excess is None or not self._open():
            return Outcome(None, self._bound)
        flat = all(term.target is not None for term in objective.terms) and root.bound <= objective.constant + 1e-9
        if flat:
            # Every plan that meets the targets scores the same, so these prices say nothing about where to look.
            guide = self._guide() or root
        coupled = self._stage.locks or candidates.limits or flat
        size = min(FIRST_SHORTLIST, len(candidates.options)) + 10 * len(candidates.limits) if coupled else 0
        if len(candidates.limits) <= _MOST_LIMITS_TO_BRANCH and coupled:
            self._try(root, guide, size, quick=True)
            if not flat:
                self._branch(root, size)
        while self._open():
            proven, everything = self._try(root, guide, size)
            self._bound = max(self._bound, proven)
            if everything:
                break
            size = _GROWTH * max(size, min(FIRST_SHORTLIST, 25))
        return Outcome(self._best, self._bound)

    def _settles(self, bound: float) -> bool:
        return bound == math.inf or (self._score < math.inf and relative_gap(self._score, bound) <= self._gap)

    def _open(self) -> bool:
        return not self._settles(self._bound) and time.monotonic() < self._deadline and not self._effort.stopped()

    def _left(self) -> Effort:
        return Effort(self._gap, self._deadline - time.monotonic(), self._effort.stopped)

    def _prices(self, model: StageModel, banned: Sequence[Ints] = ()) -> Prices:
        return Master(self._candidates, model, banned).prices(self._left())

    def _guide(self) -> Prices | None:
        """Prices for doing well on all goals, among the plans that meet this stage's targets."""
        stage = self._stage
        met = [Lock(stage.objective, stage.objective.constant)] if stage.objective.terms else []
        guided = Stage(Score(tuple(map(Term, Goal, self._typical))), (*stage.locks, *met), stage.carbon)
        prices = self._prices(StageModel(guided, self._typical))
        return None if prices.excess is None else prices

    def _try(self, prices: Prices, guide: Prices, size: int, *, quick: bool = False) -> tuple[float, bool]:
        """Solve the `size` patterns that `guide` likes best. Returns a bound, and whether none was left out."""
        assert prices.excess is not None and guide.excess is not None
        candidates = self._candidates
        excess, order = (np.minimum.reduceat(x, candidates.pattern_starts) for x in (prices.excess, guide.excess))
        listed = np.zeros(len(order), bool)
        listed[candidates.pattern[guide.support]] = True
        # A pattern whose excess alone passes the plan in hand cannot be part of a better one.
        useful = np.flatnonzero((excess < self._score - prices.bound) & ~listed)
        listed[useful if size >= len(useful) else useful[_smallest(order[useful], size)]] = True
        shortlist = Shortlist(candidates, np.flatnonzero(listed[candidates.pattern]), self._best or self._start)
        floor = max(self._bound, prices.bound)
        options: dict[str, Any] = {"presolve": "off", **({"mip_max_nodes": _QUICK_NODES} if quick else {})}
        x, score, bound = self._model.minimise(
            shortlist.matrix,
            shortlist.sums,
            shortlist.start,
            self._left(),
            good_enough=floor + self._gap * abs(floor),
            **options,
        )
        if x is None and shortlist.start is not None:
            bound = -math.inf  # the solver lost the plan in hand, so its word proves nothing
        if x is not None and score < self._score:
            self._best, self._score = shortlist.plan(x), score
        return min(bound, prices.bound + excess[~listed].min(initial=math.inf)), size >= len(useful)

    def _branch(self, root: Prices, size: int) -> None:
        """Best-first branch and price. A branch bans some of one family's candidates."""
        waiting: list[tuple[float, int, tuple[Ints, ...]]] = [(root.bound, 0, ())]
        closed, tries = math.inf, 0
        for count in range(min(_MOST_BRANCHES, _MOST_BRANCHING_WORK // len(self._candidates.sums))):
            if not waiting or not self._open():
                return
            bound, _, banned = heapq.heappop(waiting)
            prices = self._prices(self._model, banned) if banned else root
            bound = max(bound, prices.bound)
            spread, halves = self._split(prices) if prices.excess is not None else (0.0, ())
            # Look for a plan where the relaxation is nearly whole, and less often the longer that fails.
            if (
                prices.excess is not None
                and not self._settles(bound)
                and (not halves or (spread < 30 * self._gap and count >= 4 * tries**2))
            ):
                tries += 1
                self._try(prices, prices, size, quick=True)
            if halves and not self._settles(bound):
                for side, half in enumerate(halves, start=1):
                    heapq.heappush(waiting, (bound, -2 * count - side, (*banned, half)))
            else:
                closed = min(closed, bound)
            self._bound = max(self._bound, min(closed, waiting[0][0] if waiting else math.inf))

    def _split(self, prices: Prices) -> tuple[float, tuple[Ints, ...]]:
        """The family that the relaxation mixes most widely: how widely, and its candidates in two halves."""
        candidates, support = self._candidates, prices.support
        assert prices.excess is not None
        family, pattern = candidates.family[support], candidates.pattern[support]
        pairs = np.flatnonzero((np.diff(family) == 0) & (np.diff(pattern) != 0))
        if not len(pairs):
            return 0.0, ()
        steps = (candidates.sums[support[pairs + 1]] - candidates.sums[support[pairs]]) / self._typical
        widest = int(np.abs(steps).sum(axis=1).argmax())
        one, other = support[pairs[widest]], support[pairs[widest] + 1]
        members = np.flatnonzero(candidates.family == candidates.family[one])
        middle = (candidates.sums[one] + candidates.sums[other]) / 2
        patterns = candidates.pattern[members] - candidates.pattern[members[0]]
        lean = np.bincount(patterns, (candidates.sums[members] - middle) / self._typical @ steps[widest])
        lean[patterns[[one - members[0], other - members[0]]]] = -1, 1
        return float(np.abs(steps[widest]).sum()), (members[lean[patterns] > 0], members[lean[patterns] <= 0])


def _smallest(values: Floats, count: int) -> Ints:
    within = np.flatnonzero(values <= np.partition(values, count)[count])
    return within[np.argsort(values[within], kind="stable")[:count]]
