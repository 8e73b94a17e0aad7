"""A stage as linear limits on the goals' sums."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from model.form import COST, Floats, Form
from model.problem import Carbon, Goal, Scheme
from model.rounding import SLACK
from model.solvers import tuning
from model.stage import Score, Stage


class Pieces(NamedTuple):
    """`slopes @ sums + offsets`. A score is the highest of its pieces."""

    slopes: Floats  # pieces x goals
    offsets: Floats


def pieces_of(score: Score, carbon: Carbon, form: Form) -> Pieces:
    """One piece for each set of terms that could be past their targets, and under offsets, with and without a charge.

    A piece without any term would be a constant, and is left out. With very many targets, only the sets of at most one
    term, or of all but at most one, are taken. The highest piece is then a lower bound on the score.
    """
    always = [term for term in score.terms if term.target is None]
    targeted = [term for term in score.terms if term.target is not None]
    counts = list(range(len(targeted) + 1))
    if len(targeted) > tuning.MOST_TERMS_IN_PIECES:
        counts = [*counts[:2], *counts[-2:]]
    found: list[tuple[float, ...]] = []
    for past_target in (some for count in counts for some in itertools.combinations(targeted, count)):
        terms = [*always, *past_target]
        if not terms:
            continue
        for per_kg, credit in _carbon_costs(carbon):
            slopes, offset = np.zeros(len(form.goals)), score.constant
            for goal, scale, target in terms:
                slopes[form.goals.index(goal)] += 1 / scale
                offset -= (target or 0.0) / scale
            if per_kg:
                slopes[form.goals.index(Goal.EMISSIONS)] += per_kg * slopes[COST]
                offset -= credit * slopes[COST]
            found.append((*slopes, offset))
    table = np.array(list(dict.fromkeys(found))).reshape(-1, len(form.goals) + 1)
    return Pieces(table[:, :-1], table[:, -1])


def _carbon_costs(carbon: Carbon) -> list[tuple[float, float]]:
    """The cost is the highest of these: a price for each kilogram, less a credit."""
    if not carbon.scheme.has_price:
        return [(0.0, 0.0)]
    charged = (carbon.price_per_t / 1000, carbon.price_per_t * carbon.allowance_t)
    return [charged, (0.0, 0.0)] if carbon.scheme is Scheme.OFFSETS else [charged]


def limits_of(stage: Stage, form: Form) -> Pieces:
    """The locks and any hard cap: no piece may be above 0."""
    slopes, offsets = [np.zeros((0, len(form.goals)))], [np.zeros(0)]
    for score, at_most in stage.locks:
        pieces = pieces_of(score, stage.carbon, form)
        slopes.append(pieces.slopes)
        offsets.append(pieces.offsets - at_most)
    if stage.carbon.scheme is Scheme.HARD_CAP:
        size = form.typical[Goal.EMISSIONS]
        slopes.append(np.array([[(goal is Goal.EMISSIONS) / size for goal in form.goals]]))
        offsets.append(np.array([-stage.carbon.limit_kg / size]))
    return Pieces(np.vstack(slopes), np.concatenate(offsets))


def score_of(stage: Stage, form: Form, sums: Floats) -> float:
    """Infinite where the sums break a lock or a hard cap."""
    values = dict(zip(form.goals, sums.tolist(), strict=True))
    emissions_kg = values.get(Goal.EMISSIONS, 0.0)
    values[Goal.COST] += stage.carbon.cost(emissions_kg)
    keeps_locks = all(score.of(values) <= at_most + SLACK for score, at_most in stage.locks)
    keeps_cap = emissions_kg <= stage.carbon.limit_kg * (1 + SLACK)
    return stage.objective.of(values) if keeps_locks and keeps_cap else math.inf
