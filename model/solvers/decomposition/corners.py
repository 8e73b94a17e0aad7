"""The ways in which one family's demand can be shared out.

A set of orders may share the demand in any way between their limits. Those shares form a polytope, at whose *corners*
all orders but one are at a limit. An order in lots cannot be mixed, so each number of lots makes a set of its own.
"""

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.form import Choices, Floats, Ints
from model.rounding import SLACK
from model.solvers.family_rows import FamilyLimits, share_limits

Groups = tuple[tuple[int, ...], ...]  # for each of several roles, its exclusive groups
Limits = list[tuple[float, float]]  # for each of several roles, the least and the most of its share


class Corners(NamedTuple):
    """Those of one set stand together."""

    shares: Floats  # corners x the family's `shared` roles
    picked: NDArray[np.bool_]  # the same; an order may be picked with a share of 0
    order_set: Ints  # by corner: a number for its set of orders


class _Sets(NamedTuple):
    """Sets of one size: each array is sets x roles."""

    places: Ints  # among the family's `shared` roles
    low: Floats
    high: Floats


def corners_of(choices: Choices, limits: FamilyLimits) -> Corners:
    width = len(choices.shared)
    if choices.max_orders == 1 and not limits.rows:  # the commonest case, and much the quickest
        picked = np.eye(width, dtype=bool)[limits.high >= 1 - SLACK]
        return Corners(picked.astype(float), picked, np.arange(len(picked)))
    parts, set_count = [Corners(np.zeros((0, width)), np.zeros((0, width), bool), np.zeros(0, np.intp))], 0
    for sets in _order_sets(choices, limits):
        owner, found = _corner_shares(sets.low, sets.high)
        shares, picked = np.zeros((len(owner), width)), np.zeros((len(owner), width), bool)
        cells = np.arange(len(owner))[:, np.newaxis], sets.places[owner]
        shares[cells], picked[cells] = found, True
        parts.append(Corners(shares, picked, set_count + owner))
        set_count += len(sets.places)
    return Corners(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def _order_sets(choices: Choices, limits: FamilyLimits) -> Iterator[_Sets]:
    groups = tuple(role.groups for role in choices.orders)
    is_in_lots = np.array([role.lot > 0 for role in choices.orders])
    for size in range(1, min(choices.max_orders, len(groups)) + 1):
        places = _compatible_sets(groups, size)
        low, high = share_limits(choices, limits, places)
        is_open = (low <= high + SLACK).all(axis=1)
        high, has_lots = np.maximum(low, high), is_in_lots[places].any(axis=1)
        plain = is_open & ~has_lots
        yield _Sets(places[plain], low[plain], high[plain])
        if (in_lots := is_open & has_lots).any():
            yield from _in_lots(choices, _Sets(places[in_lots], low[in_lots], high[in_lots]))


@lru_cache(maxsize=256)
def _compatible_sets(groups: Groups, size: int) -> Ints:
    """Sets x orders. Many families have the same."""
    sets = np.array(list(itertools.combinations(range(len(groups)), size)), np.intp)
    clash = np.array([[not set(one).isdisjoint(other) for other in groups] for one in groups])
    is_compatible = np.ones(len(sets), bool)
    for one, other in itertools.combinations(sets.T, 2):
        is_compatible &= ~clash[one, other]
    compatible: Ints = sets[is_compatible]
    return compatible


def _in_lots(choices: Choices, sets: _Sets) -> Iterator[_Sets]:
    """These sets with any surplus, once for each number of lots that they can have."""
    shared = choices.shared
    by_size: dict[int, list[tuple[list[int], Limits]]] = {}
    for places, low, high in zip(*(x.tolist() for x in sets), strict=True):
        limits = list(zip(low, high, strict=True))
        if surplus := choices.surplus_beside([shared[place] for place in places]):
            places.append(shared.index(surplus))
            limits.append((surplus.low, surplus.high))
        lots = [shared[place].lot for place in places]
        by_size.setdefault(len(places), []).extend((places, fixed) for fixed in _with_lots_fixed(lots, limits))
    for found in filter(None, by_size.values()):
        ends = np.array([limits for _, limits in found])
        yield _Sets(np.array([places for places, _ in found]), ends[:, :, 0], ends[:, :, 1])


def _with_lots_fixed(lots: list[float], limits: Limits, place: int = 0) -> Iterator[Limits]:
    if place == len(lots):
        yield limits
    elif lot := lots[place]:
        before, after = limits[:place], limits[place + 1 :]
        least = max(limits[place][0], 1 - sum(high for _, high in before + after))
        most = min(limits[place][1], 1 - sum(low for low, _ in before + after))
        for count in range(math.ceil((least - SLACK) / lot), math.floor((most + SLACK) / lot) + 1):
            yield from _with_lots_fixed(lots, [*before, (count * lot, count * lot), *after], place + 1)
    else:
        yield from _with_lots_fixed(lots, limits, place + 1)


def _corner_shares(low: Floats, high: Floats) -> tuple[Ints, Floats]:
    """Each corner's set, and its shares. The shares add up to 1, and all but one are at a limit."""
    is_free, is_high = _ways(low.shape[1])
    low, high = low[:, np.newaxis], high[:, np.newaxis]  # sets x ways x roles, from here on
    at_limits = np.where(is_free, 0.0, np.where(is_high, high, low))
    rest = 1 - at_limits.sum(axis=2, keepdims=True)
    is_at_low, is_at_high = np.abs(rest - low) <= SLACK, np.abs(rest - high) <= SLACK
    rest = np.where(is_at_low, low, np.where(is_at_high, high, rest))
    shares = np.where(is_free, rest, at_limits)
    fits = ((low <= shares) & (shares <= high)).all(axis=2)

    # One corner can be reached in several ways. Keep the way that frees the first role that is not at a limit.
    is_inside = (low < shares) & (shares < high)
    frees_the_first = is_free.argmax(axis=1) == is_inside.argmax(axis=2)
    repeats_a_low = (is_high & (low == high)).any(axis=2)
    owner, way = np.nonzero(fits & frees_the_first & ~repeats_a_low)
    return owner, shares[owner, way]


@lru_cache
def _ways(size: int) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Ways x roles: the one that takes the rest, and those at their most. The others are at their least."""
    ways = [(free, ends) for free in range(size) for ends in itertools.product((False, True), repeat=size)]
    ways = [(free, ends) for free, ends in ways if not ends[free]]
    return np.eye(size, dtype=bool)[[free for free, _ in ways]], np.array([ends for _, ends in ways])
