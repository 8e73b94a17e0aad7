"""Mends and improves a plan by changing one or two families' awards at a time.

A plan's *merit* is its score plus a penalty on each limit that it passes. Where no change lowers that, the penalties on
the passed limits rise, or if there are none, all fall towards their prices. So the search keeps crossing the limits.
"""

import math

import numpy as np

from model.form import Floats, Ints
from model.solvers import tuning
from model.solvers.decomposition.candidates import run_starts
from model.solvers.decomposition.relaxation import Mix, Relaxation
from model.solvers.protocol import Effort

_NOISE = 1e-10
_UNCHANGED = -1


def exchanged(relaxation: Relaxation, start: Mix, excess: Floats, good_enough: float, effort: Effort) -> Mix | None:
    """The best plan found that keeps every limit. `excess` is each candidate's, at the best prices."""
    search, best, last_gain = _Search(relaxation, start, excess), None, 0
    for step in range(tuning.MOST_EXCHANGES):
        if search.keeps_limits and (best is None or search.score < best.value):
            best, last_gain = search.mix(), step
        if best and (best.value <= good_enough or step > last_gain + tuning.EXCHANGES_WITHOUT_GAIN):
            break
        if effort.is_over() or (not best and step > tuning.EXCHANGES_TO_MEND):
            break
        search.step(worth_while=tuning.EXCHANGE_WORTH_WHILE * effort.gap * abs(search.score))
    return best


class _Search:
    def __init__(self, relaxation: Relaxation, start: Mix, excess: Floats) -> None:
        candidates, listed, pieces = relaxation.candidates, relaxation.listed, relaxation.pieces
        self._start, self._candidates, self._listed, self._pieces = start, candidates, listed, pieces
        self._family, self._excess = candidates.family[listed], excess[listed]
        in_order = np.argsort(listed)
        columns = in_order[np.searchsorted(listed[in_order], start.support)]
        firsts = run_starts(self._family[columns])
        held = np.add.reduceat(relaxation.amounts[columns] * start.weights[:, np.newaxis], firsts)
        totals = held.sum(axis=0) + relaxation.offsets

        # A limit that no plan of these candidates can reach is left out.
        most_by_family = np.maximum.reduceat(relaxation.amounts[in_order], run_starts(self._family[in_order]))
        matters = most_by_family.sum(axis=0) > -relaxation.offsets
        matters[:pieces] = True
        self._amounts, self._held, self._totals = relaxation.amounts[:, matters], held[:, matters], totals[matters]
        self._prices, self._penalties = (x[matters[pieces:]] for x in (relaxation.prices, relaxation.penalties))
        self._held_excess = np.add.reduceat(self._excess[columns] * start.weights, firsts)
        self._column = np.full(len(held), _UNCHANGED)  # by family
        self._random = np.random.default_rng(0)

    @property
    def score(self) -> float:
        return float(self._totals[: self._pieces].max())

    @property
    def keeps_limits(self) -> bool:
        return not self._passed().any()

    def mix(self) -> Mix:
        start, changed = self._start, self._listed[self._column[self._column != _UNCHANGED]]
        stays = self._column[self._candidates.family[start.support]] == _UNCHANGED
        support = np.append(start.support[stays], changed)
        weights = np.append(start.weights[stays], np.ones(len(changed)))
        in_order = np.argsort(support)
        return Mix(self.score, support[in_order], weights[in_order])

    def step(self, worth_while: float) -> None:
        passed, totals = self._passed(), self._totals.copy()
        totals[: self._pieces] -= self.score  # so that single precision is enough to compare pairs
        changes = self._amounts - self._held[self._family]
        now, singles = self._merit(totals), self._merit(totals + changes)
        moves = [[int(singles.argmin())], self._best_pair(totals, changes, singles - now)]
        merits = [self._merit(totals + changes[move].sum(axis=0)) for move in moves]
        if min(merits) < now - _NOISE:
            for column in moves[merits.index(min(merits))]:
                self._take(column)
        if min(merits) < now - worth_while:
            return
        if passed.any():
            self._penalties[passed] *= tuning.PENALTY_RISE
        else:
            self._penalties = self._prices + tuning.PENALTY_FALL * (self._penalties - self._prices)

    def _best_pair(self, totals: Floats, changes: Floats, rises: Floats) -> list[int]:
        """The first change is one of a few that help where help is most needed. The second is one that costs little."""
        extra = self._excess - self._held_excess[self._family]
        is_change = np.abs(changes).sum(axis=1) > _NOISE
        if len(passed := np.flatnonzero(self._passed())):
            line = self._pieces + self._random.choice(passed)
            helping = np.flatnonzero(changes[:, line] < -_NOISE)
            costs = np.maximum(extra[helping], 0) + tuning.SIDE_EFFECTS * np.maximum(rises[helping], 0)
            costs /= np.minimum(-changes[helping, line], totals[line])
        else:
            line = totals[: self._pieces].argmax()
            helping = np.flatnonzero(changes[:, line] < -_NOISE)
            costs = extra[helping] / np.sqrt(-changes[helping, line])
        drawn = self._random.permutation(_lowest(helping, costs, 3 * tuning.FIRSTS_OF_PAIRS))[: tuning.FIRSTS_OF_PAIRS]
        firsts = np.append(drawn, rises.argmin())
        seconds = _lowest(np.flatnonzero(is_change), extra[is_change], tuning.SECONDS_OF_PAIRS)
        after_first = (totals + changes[firsts]).astype(np.float32)
        merits = self._merit(after_first[:, np.newaxis] + changes[seconds].astype(np.float32))
        merits[self._family[firsts, np.newaxis] == self._family[seconds]] = math.inf
        if merits.min(initial=math.inf) == math.inf:
            return []
        first, second = np.unravel_index(merits.argmin(), merits.shape)
        return [firsts[first], seconds[second]]

    def _passed(self) -> np.ndarray:
        return self._totals[self._pieces :] > _NOISE

    def _merit(self, totals: np.ndarray) -> np.ndarray:
        penalty = np.maximum(totals[..., self._pieces :], 0) @ self._penalties.astype(totals.dtype)
        merit: np.ndarray = totals[..., : self._pieces].max(axis=-1) + penalty
        return merit

    def _take(self, column: int) -> None:
        family = self._family[column]
        self._totals += self._amounts[column] - self._held[family]
        self._held[family], self._held_excess[family] = self._amounts[column], self._excess[column]
        self._column[family] = column


def _lowest(columns: Ints, costs: Floats, count: int) -> Ints:
    return columns[np.argsort(costs, kind="stable")[:count]]
