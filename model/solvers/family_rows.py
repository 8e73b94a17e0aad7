"""Rows that reach into one family only, as a rule on `each` family gives. They link nothing, so they need no price.

Each is kept where that family's awards are listed, by narrowing the shares that a set of orders may have.
"""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from model.form import Choices, Floats, Form, Ints, Role, Row, Switch
from model.problem import Rule
from model.rounding import SLACK


class FamilyRow(NamedTuple):
    """`low <= sum of weight * share <= high` over a family's orders. Where it counts them, each share is taken as 1."""

    weights: Floats  # by order
    low: float
    high: float
    counts: bool


class FamilyLimits(NamedTuple):
    low: Floats  # by order: the least and the most of its share, if it is picked
    high: Floats
    rows: list[FamilyRow]  # what those two do not say


@lru_cache(maxsize=1)  # a solver asks whether a form suits it, and is then built for the same form
def set_apart(form: Form) -> tuple[Form, list[FamilyLimits]]:
    """The form without such rows, and each family's limits with them. Callers share both, and must change neither."""
    family_of = {role: choices for choices in form.families for role in choices.shared} if form.rows else {}
    own: dict[Choices, list[Row]] = defaultdict(list)
    linking = []
    for row in form.rows:
        choices = _only_family(row, family_of)
        if choices and _can_be_kept(choices, row):
            own[choices].append(row)
        else:
            linking.append(row)
    if own:
        linked = {key for row in linking for key in row.weights}
        form = replace(form, rows=linking, switches=[x for x in form.switches if x.cost or x in linked])
    return form, [_limits(choices, own.get(choices, [])) for choices in form.families]


def _only_family(row: Row, family_of: dict[Role, Choices]) -> Choices | None:
    if not isinstance(row.source, Rule):
        return None
    roles = (role for key in row.weights for role in (key.roles if isinstance(key, Switch) else [key]))
    families = (family_of[role] for role in roles if isinstance(role, Role))
    first = next(families, None)
    return first if all(choices is first for choices in families) else None


def _counts(row: Row) -> bool:
    return isinstance(next(iter(row.weights)), Switch)


def _caps_one_supplier(row: Row) -> bool:
    orders = [key for key, weight in row.weights.items() if isinstance(key, Role) and weight > 0]
    is_one_supplier = len({role.supplier for role in orders}) == 1
    return is_one_supplier and len(orders) == len(row.weights) and row.low <= 0 <= row.high


def _can_be_kept(choices: Choices, row: Row) -> bool:
    """In every set of orders the row must come to a limit on one share. That holds where all the others weigh alike."""
    if _counts(row):
        return True
    if choices.surpluses or choices.pieces != choices.counted_pieces:
        return False
    if choices.max_orders <= 2 or _caps_one_supplier(row):
        return True
    is_one_supplier = len({key.supplier for key in row.weights if isinstance(key, Role)}) == 1
    weights = {row.weights.get(role, 0.0) for role in choices.orders}
    return is_one_supplier or (choices.max_orders == 3 and len(weights) <= 2)


def _limits(choices: Choices, rows: list[Row]) -> FamilyLimits:
    place = {role: number for number, role in enumerate(choices.orders)}
    low, high = np.array([x.low for x in choices.orders]), np.array([x.high for x in choices.orders])
    others = []
    for row in rows:
        if _caps_one_supplier(row):  # which has one order at most
            for key, weight in row.weights.items():
                assert isinstance(key, Role)
                high[place[key]] = min(key.high, high[place[key]], row.high / weight)
            continue
        weights = np.zeros(len(place))
        for key, weight in row.weights.items():
            roles = key.roles if isinstance(key, Switch) else [key]
            weights[[place[role] for role in roles if isinstance(role, Role)]] = weight
        others.append(FamilyRow(weights, row.low, row.high, _counts(row)))
        if _counts(row) and row.low > 1 and not choices.surpluses:  # every order must leave room for another
            high = np.minimum(high, 1 - low.min(initial=1))
    if rows:
        low, high = _in_pieces(choices, low, high)
    return FamilyLimits(low, high, others)


def share_limits(choices: Choices, limits: FamilyLimits, sets: Ints) -> tuple[Floats, Floats]:
    """Sets x orders: the least and the most of each share. In a set that a row rules out, they cross."""
    low, high = limits.low[sets], limits.high[sets]
    each_set = np.arange(len(sets))
    for row in limits.rows:
        weights = row.weights[sets]
        if row.counts:
            total, is_fixed = weights.sum(axis=1), np.ones(len(sets), bool)
        else:
            # The shares add up to 1, so the row's sum is the common weight plus the odd order's extra times its share.
            total = np.sort(weights, axis=1)[:, sets.shape[1] // 2]
            odd = np.abs(weights - total[:, np.newaxis]).argmax(axis=1)
            extra = weights[each_set, odd] - total
            is_fixed = extra == 0
            ends = np.array([row.low - total, row.high - total])[:, ~is_fixed] / extra[~is_fixed]
            moved = each_set[~is_fixed], odd[~is_fixed]
            low[moved] = np.maximum(low[moved], ends.min(axis=0))
            high[moved] = np.minimum(high[moved], ends.max(axis=0))
        noise = SLACK * np.abs(row.weights).max()
        high[is_fixed & ((total < row.low - noise) | (total > row.high + noise))] = -1.0
    return _in_pieces(choices, low, high) if limits.rows else (low, high)


def _in_pieces(choices: Choices, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    if not (pieces := choices.counted_pieces):
        return low, high
    return np.ceil((low - SLACK) * pieces) / pieces, np.floor((high + SLACK) * pieces) / pieces
