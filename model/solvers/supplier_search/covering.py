"""Can as few bundles as the quotas allow cover every family? The bound alone is slow to tell."""

import math
from typing import NamedTuple

import highspy
import numpy as np

from model.solvers import tuning
from model.solvers.protocol import Effort
from model.solvers.stage_model import new_highs
from model.solvers.supplier_search.quotas import COVERED, Allowed, narrowed, open_and_closed, split
from model.solvers.supplier_search.table import Table


class Cover(NamedTuple):
    allowed: Allowed | None  # with bundles kept open that cover every family
    is_impossible: bool = False  # where there is no cover and this is False, time ran out


def find_cover(table: Table, root: Allowed, effort: Effort) -> Cover:
    """A depth-first search is quick where most suppliers bid on most families. If it drags on, HiGHS takes over."""
    waiting = [root]
    for _ in range(tuning.MOST_COVER_NODES):
        if not waiting or effort.is_over():
            return Cover(None, is_impossible=not waiting)
        if (allowed := narrowed(table, waiting.pop())) is None:
            continue
        may_open, may_close = open_and_closed(table, allowed)
        cover = table.cover(allowed)
        surely_covered = ~may_close @ cover  # by family, from the bundles that must be open
        is_lacking = surely_covered < COVERED
        if not is_lacking.any():
            return Cover(allowed)
        offered = cover[:, is_lacking] * (may_open & may_close)[:, np.newaxis]
        scarcest = np.count_nonzero(offered, axis=0).argmin()
        # Of the bundles that bid for the scarcest family, branch on the one that covers most of what is lacking.
        bundle = np.where(offered[:, scarcest] > 0, offered.sum(axis=1), 0).argmax()
        opened, closed = split(table, allowed, int(bundle), table.is_open)
        waiting += [closed, opened]  # the last is tried first
    return _by_highs(table, root, effort)


def _by_highs(table: Table, root: Allowed, effort: Effort) -> Cover:
    may_open, may_close = open_and_closed(table, root)
    highs, count = new_highs(), len(may_open)
    highs.addVars(count, np.where(may_close, 0.0, 1.0), np.where(may_open, 1.0, 0.0))
    highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    for shares in np.unique(np.minimum(table.cover(root), 1).T, axis=0):
        bundles = np.flatnonzero(shares).astype(np.int32)
        highs.addRow(COVERED, math.inf, len(bundles), bundles, shares[bundles])
    for members, least, most in table.quotas:
        highs.addRow(least, most, len(members), members.astype(np.int32), np.ones(len(members)))
    highs.setOptionValue("time_limit", effort.left_s)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(effort.stopped()))
    highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        return Cover(None, is_impossible=status == highspy.HighsModelStatus.kInfeasible)
    opens = np.array(highs.getSolution().col_value) > 0.5
    return Cover(root & (table.is_open | ~opens[table.bundle]))
