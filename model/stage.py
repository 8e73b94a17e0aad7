"""One step of the goal programme, as every solver sees it, and what a solver answers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from model.problem import AnyGoal, Carbon


class Term(NamedTuple):
    """`value / scale`, or with a target the overshoot `max(0, value - target) / scale`."""

    goal: AnyGoal
    scale: float
    target: float | None = None


@dataclass(frozen=True)
class Score:
    """A constant plus terms. It never falls when a goal's value rises."""

    terms: tuple[Term, ...]
    constant: float = 0.0

    @property
    def floor(self) -> float:
        """What it comes to once every target is met. There is no such floor where a term has no target."""
        return self.constant if all(term.target is not None for term in self.terms) else -math.inf

    def of(self, values: Mapping[AnyGoal, float]) -> float:
        return self.constant + sum(
            (values[goal] if target is None else max(0.0, values[goal] - target)) / scale
            for goal, scale, target in self.terms
        )


def one_goal_alone(goal: AnyGoal, typical: Mapping[AnyGoal, float]) -> Score:
    """Over its typical size."""
    return Score((Term(goal, typical[goal]),))


def all_goals_together(typical: Mapping[AnyGoal, float]) -> Score:
    """Each over its typical size."""
    return Score(tuple(Term(goal, size) for goal, size in typical.items()))


class Lock(NamedTuple):
    score: Score
    at_most: float


@dataclass(frozen=True)
class Stage:
    """Minimise `objective` while every lock holds."""

    objective: Score
    locks: tuple[Lock, ...] = ()
    carbon: Carbon = Carbon()  # noqa: RUF009 (frozen)


class SolveError(Exception):
    """The solver failed, or gave an answer that the plain-code check refused."""


def relative_gap(score: float, bound: float) -> float:
    if score - bound <= 1e-7 * max(1.0, abs(score)):  # the solver's own precision
        return 0.0
    if bound == -math.inf:
        return 1.0
    return min(1.0, (score - bound) / max(abs(score), abs(bound)))
