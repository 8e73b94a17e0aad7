"""Which decision to branch on: first who is used, and then which tier each one reaches."""

import math

import numpy as np

from model.solvers import tuning
from model.solvers.supplier_search.ascent import Bound
from model.solvers.supplier_search.quotas import Allowed, open_and_closed, split
from model.solvers.supplier_search.table import Table


def halves(table: Table, allowed: Allowed, bound: Bound) -> tuple[Allowed, Allowed]:
    """The likelier half first. Some bundle must have a choice left."""
    usage = bound.usage * allowed
    may_open, may_close = open_and_closed(table, allowed)
    if (is_free := may_open & may_close).any():
        # The bundle that is most wanted: without it the bound rises most, and with it a place is filled.
        opened = np.add.reduceat(usage * table.is_open, table.first_deals)
        missed = np.add.reduceat(np.where(allowed & ~table.is_open, bound.regrets, 0), table.first_deals)
        bundle = np.where(is_free, opened + 1e-3 * np.minimum(missed, 10), -math.inf).argmax()
        opens = table.is_open if opened[bundle] > tuning.LIKELY_OPEN else ~table.is_open
        return split(table, allowed, int(bundle), opens)
    has_choice = np.add.reduceat(allowed, table.first_deals) > 1
    bundle = np.where(has_choice, np.maximum.reduceat(usage, table.first_deals), math.inf).argmin()
    likeliest = np.where(allowed & (table.bundle == bundle), usage, -1).argmax()
    return split(table, allowed, int(bundle), np.arange(len(allowed)) == likeliest)
