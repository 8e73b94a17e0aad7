"""Which deals can still be chosen, and the cheapest choice among them."""

import math

import numpy as np
from numpy.typing import NDArray

from model.form import Floats, Ints
from model.solvers.supplier_search.table import Table

Allowed = NDArray[np.bool_]  # by deal
COVERED = 1 - 1e-7


def open_and_closed(table: Table, allowed: Allowed) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For each bundle: may it be open, and may it be closed?"""
    may_open = np.logical_or.reduceat(allowed & table.is_open, table.first_deals)
    may_close = np.logical_or.reduceat(allowed & ~table.is_open, table.first_deals)
    return may_open, may_close


def split(table: Table, allowed: Allowed, bundle: int, is_in_first: Allowed) -> tuple[Allowed, Allowed]:
    """One bundle's deals in two halves. Every other bundle keeps its deals in both."""
    is_other = table.bundle != bundle
    return allowed & (is_other | is_in_first), allowed & (is_other | ~is_in_first)


def narrowed(table: Table, allowed: Allowed) -> Allowed | None:
    """Without the deals that the quotas or the need to cover every family rule out. None where no choice is left.

    A bundle is also opened where that costs nothing and its quota has room for all: it need not get an order.
    """
    while True:
        may_open, may_close = open_and_closed(table, allowed)
        cover = table.cover(allowed)
        spare = cover.sum(axis=0) - COVERED
        if not (may_open | may_close).all() or spare.min() < 0:
            return None
        is_free = may_open & may_close
        scarce = spare < 1
        opens = is_free & (cover[:, scarce] > spare[scarce]).any(axis=1)
        closes = np.zeros_like(opens)
        for quota in table.quotas:
            free = quota.bundles[is_free[quota.bundles]]
            taken = int(np.count_nonzero(~may_close[quota.bundles]))
            if taken > quota.most or taken + len(free) < quota.least or quota.least > quota.most:
                return None
            if taken + len(free) == quota.least:
                opens[free] = True
            elif taken + len(free) <= quota.most:
                opens[free] |= table.opens_freely[free]
            else:
                lacking = cover[free].sum(axis=0) - spare
                closes[free] = ~_can_complete(cover[free], lacking, quota.most - taken)
        if not (opens | closes).any():
            return allowed
        allowed = allowed & ~np.where(table.is_open, closes[table.bundle], opens[table.bundle])


def _can_complete(cover: Floats, lacking: Floats, places: int) -> Allowed:
    """For each bundle: could it be one of so many that cover what the families lack?"""
    if places == 0:
        return np.zeros(len(cover), bool)
    cover, lacking = cover[:, lacking > 0], lacking[lacking > 0]
    if places == 1:
        return np.asarray((cover >= lacking).all(axis=1))
    if places == 2:  # one of the two has half of what is lacking
        falls_short = (2 * cover < lacking).astype(np.float32)
        in_a_pair: Allowed = (falls_short @ falls_short.T == 0).any(axis=1)
        return in_a_pair
    return np.ones(len(cover), bool)


class Chooser:
    """Picks one deal for each bundle, at the lowest sum of values that the quotas allow."""

    def __init__(self, table: Table, allowed: Allowed) -> None:
        self._table = table
        self._barred_if_open = np.where(allowed & table.is_open, 0.0, math.inf)
        self._barred_if_closed = np.where(allowed & ~table.is_open, 0.0, math.inf)

    def cheapest(self, values: Floats) -> Ints:
        table = self._table
        when_open, when_closed = self._lowest(values)
        extra = when_open - when_closed
        opens = extra < 0
        for quota in table.quotas:
            count = int(np.count_nonzero(opens[quota.bundles]))
            if not quota.least <= count <= quota.most:
                ranked = quota.bundles[np.argsort(extra[quota.bundles], kind="stable")]
                opens[ranked] = np.arange(len(ranked)) < min(max(count, quota.least), quota.most)
        values = values + np.where(opens[table.bundle], self._barred_if_open, self._barred_if_closed)
        hits = np.flatnonzero(values == np.where(opens, when_open, when_closed)[table.bundle])
        return hits[np.searchsorted(hits, table.first_deals)]

    def regrets(self, values: Floats) -> Floats:
        """For each deal, how much higher the lowest sum is if it has to be chosen."""
        table, chosen = self._table, self.cheapest(values)
        when_open, when_closed = self._lowest(values)
        extra, opens = when_open - when_closed, table.is_open[chosen]
        knock_on = np.zeros(len(opens))  # what it takes to make up for a bundle that opens or closes
        for quota in table.quotas:
            inside, outside = quota.bundles[opens[quota.bundles]], quota.bundles[~opens[quota.bundles]]
            to_add, to_drop = extra[outside].min(initial=math.inf), -extra[inside].max(initial=-math.inf)
            knock_on[inside] = to_add if len(inside) == quota.least else min(to_add, 0.0)
            knock_on[outside] = to_drop if len(inside) == quota.most else min(to_drop, 0.0)
        turns = table.is_open != opens[table.bundle]
        barred = np.minimum(self._barred_if_open, self._barred_if_closed)
        regrets: Floats = values + barred - values[chosen][table.bundle] + np.where(turns, knock_on[table.bundle], 0.0)
        return regrets

    def _lowest(self, values: Floats) -> tuple[Floats, Floats]:
        """Of each bundle's open deals, and of its closed ones."""
        when_open = np.minimum.reduceat(values + self._barred_if_open, self._table.first_deals)
        return when_open, np.minimum.reduceat(values + self._barred_if_closed, self._table.first_deals)
