"""One stage by branch and bound over the suppliers' deals.

It takes the branch with the lowest bound first, and now and then follows the likelier halves down to a plan. A *leaf*
has one deal for each bundle. It is solved quickly when it is met, and to the gap sought only if its bound is then still
the lowest.
"""

import heapq
import itertools
import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache

from model.form import Form
from model.plan import Plan
from model.solvers import tuning
from model.solvers.decomposition.solver import Decomposition
from model.solvers.family_rows import set_apart
from model.solvers.pieces import limits_of, pieces_of
from model.solvers.protocol import Effort, Outcome, Solver, Start
from model.solvers.row_totals import RowTotals
from model.solvers.supplier_search.ascent import Ascent, Bound, Position
from model.solvers.supplier_search.branching import halves
from model.solvers.supplier_search.covering import Cover, find_cover
from model.solvers.supplier_search.deals import bundles_of
from model.solvers.supplier_search.lagrangian import Lines, is_covered
from model.solvers.supplier_search.large_families import Part, parts_of
from model.solvers.supplier_search.quotas import Allowed, narrowed
from model.solvers.supplier_search.settled import settled_form
from model.solvers.supplier_search.table import Table
from model.solvers.whole_model import WholeModel
from model.stage import Stage, all_goals_together

_PRECISION = 5e-8  # a score this near the best is no better


class SupplierSearch:
    def __init__(self, form: Form) -> None:
        self.form, self.table = form, Table(*set_apart(form))
        self._leaves: LRUCache[bytes, Solver] = LRUCache(tuning.LEAVES_KEPT)

    @staticmethod
    def suits(form: Form) -> bool:
        if not form.decisions:
            return False
        form, _ = set_apart(form)
        return bool(form.decisions) and all(x.deal_count <= tuning.MOST_DEALS for x in bundles_of(form))

    def minimise(self, stage: Stage, start: Start | None, effort: Effort) -> Outcome:
        root = narrowed(self.table, self.table.is_possible)
        if root is None:
            return Outcome(None, math.inf)
        promising = Cover(self._deals_of(start.plan)) if start else find_cover(self.table, root, effort)
        if promising.allowed is None:
            return Outcome(None, math.inf if promising.is_impossible else -math.inf)
        run = _Run(self, stage, start.score if start else math.inf, effort)
        found = run.outcome(root, promising.allowed)
        return self._by_whole_model(stage, start, found, effort) if run.has_given_up else found

    @cached_property
    def _whole_model(self) -> WholeModel:
        return WholeModel(self.form)

    def _by_whole_model(self, stage: Stage, start: Start | None, found: Outcome, effort: Effort) -> Outcome:
        whole = self._whole_model.minimise(stage, Start(found.plan, found.score) if found.plan else start, effort)
        return min(found, whole, key=lambda outcome: outcome.score)._replace(bound=max(found.bound, whole.bound))

    def solver_for(self, leaf: Allowed) -> Solver:
        """Later stages mostly come back to the same few."""
        key = leaf.tobytes()
        if key not in self._leaves:
            form = settled_form(self.form, self.table.form.rows, list(itertools.compress(self.table.deals, leaf)))
            self._leaves[key] = Decomposition(form) if Decomposition.suits(form) else WholeModel(form)
        return self._leaves[key]

    def _deals_of(self, plan: Plan) -> Allowed:
        taken, table = RowTotals(self.table.form, plan).decisions_taken(), self.table
        is_taken = []
        for deal, bundle in zip(table.deals, table.bundle, strict=True):
            is_taken.append(deal.decisions == taken.intersection(table.bundles[bundle].decisions))
        return np.array(is_taken)


class _Node(NamedTuple):
    bound: float
    newest_first: int  # breaks ties in the heap
    allowed: Allowed
    position: Position
    part: Part = ()


class _Run:
    def __init__(self, search: SupplierSearch, stage: Stage, score: float, effort: Effort) -> None:
        self._search, self._table, self._stage, self._effort = search, search.table, stage, effort
        form, objective = search.form, stage.objective
        # Where any plan will do, all goals together say where to look.
        guide = objective if objective.terms else all_goals_together(form.typical)
        pieces = pieces_of(guide, stage.carbon, form)
        self._ascent = Ascent(self._table, Lines(self._table, pieces, limits_of(stage, form)), effort)
        steps = tuning.STEPS if self._table.is_open.sum() > tuning.FEW_DEALS else tuning.STEPS_FOR_FEW_DEALS
        self._root_steps, self._node_steps, self._leaf_steps = steps
        self._floor = objective.floor
        self._ceiling = 1 + float((np.abs(pieces.slopes) @ self._table.most_sums() + pieces.offsets).max())
        self._best: Plan | None = None
        self._score = min(score, effort.cutoff)
        self._waiting: list[_Node] = []
        self._tried: dict[bytes, float] = {}  # each leaf's bound
        self._closed: set[bytes] = set()
        self._leaves: list[_Node] = []  # with their bounds before they were tried
        self._lowest_closed = math.inf  # of the leaves that were solved to the end
        self._count = 0
        self._patience = 1.0  # how long the search may get before it is tried in parts

    @property
    def _cutoff(self) -> float:
        """A branch whose bound reaches this is closed. Without a plan, it is more than any could score."""
        if self._score == math.inf:
            return self._ceiling
        return self._score - max(self._effort.gap * abs(self._score), _PRECISION * max(1.0, abs(self._score)))

    def outcome(self, root: Allowed, promising: Allowed) -> Outcome:
        """`promising` are deals that are likely to allow a plan."""
        position = self._ascent.start
        for _ in range(2):
            bound = self._ascent.bound(root, position, self._cutoff, self._root_steps, to_prove=False)
            position = bound.position
            self._ascent.set_step_sizes(position.multipliers.lines)
        top = _Node(bound.score, 0, root, position)
        self._plunge(top)
        if self._best is None or promising.sum() == len(self._table.bundles):
            self._plunge(_Node(bound.score, 0, promising, position), keeps_others=False)
        plunges = 1
        while self._waiting and self._waiting[0].bound < self._cutoff and self._goes_on():
            if self._drags_on:
                self._start_again_in_parts(top)
                continue
            node = heapq.heappop(self._waiting)
            if node.allowed.tobytes() in self._tried:
                self._close(node)
            elif self._score == math.inf or self._count >= tuning.NODES_BETWEEN_PLUNGES * plunges**2:
                plunges += 1
                self._plunge(node)
            else:
                self._wait(self._children(node, to_prove=True))
            self._effort.tell(self._so_far())
        return self._so_far()

    @property
    def has_given_up(self) -> bool:
        """With few families, many leaves can tie within what rounding costs. HiGHS then does better on the whole."""
        is_long = len(self._tried) > tuning.MOST_LEAVES_IF_SMALL or self._count > tuning.MOST_NODES_IF_SMALL
        return is_long and len(self._table.form.sums) <= tuning.SMALL_UP_TO_ROLES

    def _goes_on(self) -> bool:
        return self._cutoff > self._floor and not self.has_given_up and not self._effort.is_over()

    def _so_far(self) -> Outcome:
        closed = min(self._lowest_closed, self._cutoff if self._score < math.inf else math.inf)
        bound = min(closed, self._waiting[0].bound) if self._waiting else closed
        if bound >= self._ceiling and self._score == math.inf:
            bound = math.inf
        elif not self._stage.objective.terms:
            bound = self._floor
        return Outcome(self._best, max(bound, self._floor), self._score if self._best else math.inf)

    def _wait(self, nodes: list[_Node]) -> None:
        for node in nodes:
            heapq.heappush(self._waiting, node)

    def _plunge(self, node: _Node, *, keeps_others: bool = True) -> None:
        """Follows the likelier halves down to a leaf. The other halves wait, unless the tree has them already."""
        left = [node]
        while left and self._goes_on() and left[0].allowed.tobytes() not in self._tried:
            likelier, *others = left
            if keeps_others:
                self._wait(others)
            left = self._children(likelier, to_prove=False)
        if keeps_others:
            self._wait(left)

    def _children(self, node: _Node, *, to_prove: bool) -> list[_Node]:
        """Empty where it holds no better plan. A leaf comes back as its own child, with the bound of its first try."""
        table, allowed = self._table, narrowed(self._table, node.allowed)
        if allowed is None or not is_covered(table, allowed, node.part):
            return []
        self._count += 1
        is_leaf = allowed.sum() == len(table.bundles)
        steps = self._leaf_steps if is_leaf else self._node_steps
        steps *= min(1 + self._count // tuning.NODES_BEFORE_MORE_STEPS, tuning.MOST_STEPS_TIMES)
        bound = self._ascent.bound(allowed, node.position, self._cutoff, steps, to_prove=to_prove, bars=node.part)
        node = _Node(max(node.bound, bound.score), -2 * self._count, allowed, bound.position, node.part)
        if node.bound >= self._cutoff:
            return []
        if is_leaf:
            self._leaves.append(node)
            return [node._replace(bound=max(node.bound, self._try(allowed)))]
        steady = bound.usage > tuning.STEADY_USAGE
        if self._score == math.inf and steady.sum() == len(table.bundles):
            self._try(steady)
        return self._branches(node, bound)

    def _branches(self, node: _Node, bound: Bound) -> list[_Node]:
        table = self._table
        allowed = narrowed(table, node.allowed & (bound.score + bound.regrets < self._cutoff))
        if allowed is None:
            return []
        is_leaf = allowed.sum() == len(table.bundles)
        choices = [allowed] if is_leaf else halves(table, allowed, bound)
        branches: list[_Node] = []
        for half in choices:
            regret = np.minimum.reduceat(np.where(half, bound.regrets, math.inf), table.first_deals).max()
            number = node.newest_first + len(branches)
            branches.append(_Node(max(node.bound, bound.score + regret), number, half, bound.position, node.part))
        return branches

    def _try(self, leaf: Allowed) -> float:
        key = leaf.tobytes()
        if key not in self._tried:
            self._tried[key] = self._solve(leaf, is_quick=True)
        return self._tried[key]

    def _close(self, node: _Node) -> None:
        key = node.allowed.tobytes()
        if self._tried[key] > node.bound:
            self._wait([node._replace(bound=self._tried[key])])
            return
        if key not in self._closed:
            self._closed.add(key)
            self._tried[key] = max(self._tried[key], self._solve(node.allowed, is_quick=False))
        self._lowest_closed = min(self._lowest_closed, max(node.bound, self._tried[key]))

    def _start_again_in_parts(self, root: _Node) -> None:
        """Where the search drags on, and rounding a large family is what holds the likeliest leaf's bound down."""
        leaf = min(self._leaves, key=lambda node: node.bound)
        parts = parts_of(
            self._table, self._ascent, leaf.allowed, leaf.position, self._score, self._score - self._cutoff
        )
        if len(parts) == 1:
            self._patience *= 2
            return
        lowest, self._waiting, self._patience = self._waiting[0].bound, [], math.inf
        for number, part in enumerate(parts, start=1):
            if is_covered(self._table, root.allowed, part):
                steps = self._root_steps
                bound = self._ascent.bound(root.allowed, root.position, self._cutoff, steps, to_prove=False, bars=part)
                self._wait([_Node(max(lowest, bound.score), number, root.allowed, bound.position, part)])

    @property
    def _drags_on(self) -> bool:
        length = max(len(self._tried) / tuning.LEAVES_BEFORE_PARTS, self._count / tuning.NODES_BEFORE_PARTS)
        return length >= self._patience and bool(self._leaves) and self._score < math.inf

    def _solve(self, leaf: Allowed, *, is_quick: bool) -> float:
        """Returns its bound."""
        effort = replace(self._effort, cutoff=self._score, is_quick=is_quick, tell=self._tell_plan)
        found = self._search.solver_for(leaf).minimise(self._stage, None, effort)
        if found.plan and found.score < self._score:
            self._best, self._score = found.plan, found.score
        self._tell_plan(found)
        return found.bound

    def _tell_plan(self, of_leaf: Outcome) -> None:
        """A leaf's bound holds for that leaf alone."""
        if of_leaf.score <= self._score:
            self._effort.tell(of_leaf._replace(bound=-math.inf))
