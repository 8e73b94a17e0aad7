"""Weights from pairwise comparisons, by the analytic hierarchy process."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

# For 3 to 15 criteria, as the AHPy library lists them from Saaty (2005).
RANDOM_INDEX = dict(enumerate((0.52, 0.89, 1.11, 1.25, 1.35, 1.40, 1.45, 1.49, 1.52, 1.54, 1.56, 1.58, 1.59), start=3))
MOST_SIBLINGS = max(RANDOM_INDEX)
CONSISTENT = 0.1

Ratios = dict[tuple[int, int], float]  # by the positions of the two criteria


class Judgement(NamedTuple):
    """`criterion` is `ratio` times as important as `versus`."""

    stakeholder: str
    criterion: str
    versus: str
    ratio: float


class Doubt(NamedTuple):
    """The judgement that fits the others least, and the ratio that they imply for it."""

    criterion: str
    versus: str
    stated: float
    implied: float


class Weighing(NamedTuple):
    weights: dict[str, float]
    consistency: float
    doubt: Doubt | None
    assumed_equal: bool  # some siblings were compared, but others not even indirectly


def by_pair(siblings: Sequence[str], judgements: Iterable[Judgement]) -> dict[tuple[str, str], dict[str, float]]:
    """Each stakeholder's ratio, for pairs in the order of `siblings`."""
    ratios: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for stakeholder, one, other, ratio in judgements:
        if one in siblings and other in siblings:
            forward = siblings.index(one) < siblings.index(other)
            ratios[(one, other) if forward else (other, one)][stakeholder] = ratio if forward else 1 / ratio
    return dict(ratios)


def weigh(siblings: Sequence[str], judgements: Iterable[Judgement]) -> Weighing:
    """The principal eigenvector of the stakeholders' geometric means."""
    stated = {
        (siblings.index(a), siblings.index(b)): statistics.geometric_mean(sorted(r.values()))
        for (a, b), r in by_pair(siblings, judgements).items()
    }
    size = len(siblings)
    if not stated:
        return Weighing(dict.fromkeys(siblings, 1 / size), 0.0, None, False)
    weights, _, linked = _eigenvector(size, stated)
    consistency, worst = max(((_consistency(group), group) for group in _linked_groups(stated)), key=lambda x: x[0])
    doubt = None
    if consistency > CONSISTENT:
        misfits = {(a, b): round(abs(math.log(stated[a, b] * weights[b] / weights[a])), 9) for a, b in sorted(worst)}
        i, j = max(misfits, key=lambda pair: misfits[pair])
        others = _eigenvector(size, {pair: ratio for pair, ratio in stated.items() if pair != (i, j)})[0]
        doubt = Doubt(siblings[i], siblings[j], stated[i, j], others[i] / others[j])
    return Weighing(dict(zip(siblings, weights, strict=True)), consistency, doubt, not linked)


def _linked_groups(stated: Ratios) -> list[Ratios]:
    """Answers can contradict each other only where they link the same criteria."""
    groups: list[Ratios] = []
    for pair, ratio in sorted(stated.items()):
        touching = [group for group in groups if any(set(pair) & set(other) for other in group)]
        groups = [group for group in groups if group not in touching]
        groups.append({pair: ratio} | {other: x for group in touching for other, x in group.items()})
    return groups


def _consistency(group: Ratios) -> float:
    """Against the random index for that many unanswered pairs, by the linear rule of Ágoston and Csató (2022)."""
    members = sorted({index for pair in group for index in pair})
    size = len(members)
    loops = len(group) - (size - 1)  # the answers beyond those that it takes to link them all
    if not loops:
        return 0.0
    eigenvalue = _eigenvector(size, {(members.index(i), members.index(j)): x for (i, j), x in group.items()})[1]
    random_index = RANDOM_INDEX[size] * loops / math.comb(size - 1, 2)
    return max(0.0, eigenvalue - size) / (size - 1) / random_index


def _eigenvector(size: int, stated: Ratios) -> tuple[list[float], float, bool]:
    """Harker's method lets a missing pair follow from the others. Pairs that nothing links count as equal."""
    matrix = np.eye(size)
    for (i, j), ratio in stated.items():
        matrix[i, j], matrix[j, i] = ratio, 1 / ratio
    linked = np.linalg.matrix_power(matrix > 0, size)
    matrix[~linked] = 1
    matrix += np.diag((matrix == 0).sum(axis=1))
    values, vectors = np.linalg.eig(matrix)
    principal = int(values.real.argmax())
    vector = np.abs(vectors[:, principal].real)
    return (vector / vector.sum()).tolist(), float(values[principal].real), bool(linked.all())
