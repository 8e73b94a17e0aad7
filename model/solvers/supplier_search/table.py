"""Every deal's orders and limits as arrays, built once for a form."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.form import COST, Decision, Floats, Form, Ints, Ladder, Role, Row, Switch
from model.rounding import SLACK, TIER_SLACK
from model.solvers import tuning
from model.solvers.family_rows import FamilyLimits
from model.solvers.supplier_search.backups import weighed_backups
from model.solvers.supplier_search.deals import Bundle, Deal, bundles_of, surpluses


class Limit(NamedTuple):
    """`sum of weight * share <= most`"""

    weights: Mapping[Role | Decision, float]
    most: float


class Quota(NamedTuple):
    """How many of these bundles may be open."""

    bundles: Ints
    least: int
    most: int


class _Order(NamedTuple):
    """A role at one end of its range, with any surplus beside it at one end of its own."""

    family: int
    role: Role
    share: float
    surplus: Role
    surplus_share: float


class Table:
    """Deals are numbered across all bundles. An *open* deal is one that allows orders.

    Each deal has *slots*, a few for each family, which hold the orders that it allows there. Its *sums* are the goals,
    then the limits that bundles share, and then limits of its own.
    """

    def __init__(self, form: Form, limits: list[FamilyLimits]) -> None:
        self.form, self.bundles = form, bundles_of(form)
        surplus_of = surpluses(form)
        by_bundle = [list(bundle.deals(surplus_of)) for bundle in self.bundles]
        self.deals = [deal for deals in by_bundle for deal in deals]
        counts = np.array([len(deals) for deals in by_bundle])
        self.first_deals: Ints = np.cumsum(counts) - counts
        self.bundle: Ints = np.repeat(np.arange(len(counts)), counts)  # by deal
        self.is_open = np.array([bool(deal.roles) for deal in self.deals])

        self.quotas: list[Quota] = []
        self.shared: list[Limit] = []
        own: list[list[Limit]] = [[] for _ in self.bundles]
        self._sort_rows(own)
        own_by_deal = [[*own[bundle], *_thresholds(deal)] for bundle, deal in zip(self.bundle, self.deals, strict=True)]
        self.common = len(form.goals) + len(self.shared)  # the number of sums over all deals
        sum_count = self.common + max(map(len, own_by_deal))

        wanted = {key for row in form.rows if row.low > 0 for key in row.weights if isinstance(key, Switch)}
        self.needs_order = np.array([not wanted.isdisjoint(deal.on) for deal in self.deals])  # to count, however dear
        orders = _orders(form, limits, are_forced=bool(wanted))
        placed = [_in_slots(deal, orders, len(form.families)) for deal in self.deals]
        self.depth = 1 + max(max(slots, default=0) for slots in placed) // len(form.families)  # slots for each family

        shape = (len(self.deals), self.depth * len(form.families))
        self.shares: Floats = np.zeros(shape)  # deals x slots; 0 in an empty slot
        self.sums: Floats = np.zeros((shape[0], sum_count, shape[1]))
        self.constants: Floats = np.zeros((shape[0], sum_count))  # for a deal's own limit, with its `most` taken off
        for number, deal in enumerate(self.deals):
            self._fill(number, deal, placed[number], own_by_deal[number])
        self.has_whole_orders_only = self.depth == 1 and bool(np.isin(self.shares, (0, 1)).all())
        self.is_possible = ~self.needs_order | self.shares.any(axis=1)
        self.opens_freely = np.array([self._opens_freely(bundle) for bundle in self.bundles])
        self.backups = weighed_backups(form)
        self._most_shares = self.shares.reshape(len(self.deals), self.depth, -1).max(axis=1)

    def cover(self, allowed: NDArray[np.bool_]) -> Floats:
        """Bundles x families: the largest share that any of these deals can take."""
        return np.maximum.reduceat(self._most_shares * allowed[:, np.newaxis], self.first_deals)

    def most_sums(self) -> Floats:
        """No plan's goals are larger than this, either side of 0."""
        goals = len(self.form.goals)
        of_deals = np.abs(self.sums[:, :goals]).sum(axis=(0, 2)) + np.abs(self.constants[:, :goals]).sum(axis=0)
        most: Floats = of_deals + (np.abs(self.backups.sums).sum(axis=(0, 1, 2)) if self.backups else 0.0)
        return most

    def _opens_freely(self, bundle: Bundle) -> bool:
        """It costs nothing, and only one rule counts it, which sets no least number."""
        rows = [self.form.rows[row] for switch in bundle.switches for row, _ in self.form.uses.get(switch, ())]
        return not any(switch.cost for switch in bundle.switches) and len(rows) == 1 and rows[0].low == -math.inf

    def _sort_rows(self, own: list[list[Limit]]) -> None:
        """Makes each row a quota, one bundle's own limit, or a shared limit.

        Where there are very many, the bound prices only those with the most weights. A leaf still keeps them all.
        """
        bundle_of: dict[Role | Decision, int] = {}
        for number, bundle in enumerate(self.bundles):
            bundle_of |= dict.fromkeys((*bundle.roles, *bundle.switches), number)
        in_quotas: set[int] = set()
        rows = [row for row in self.form.rows if not isinstance(row.source, Ladder)]
        for row in sorted(rows, key=lambda row: -len(row.weights)):
            numbers = sorted({bundle_of[key] for key in row.weights})
            if in_quotas.isdisjoint(numbers) and self._counts_open_bundles(row, numbers):
                in_quotas.update(numbers)
                least, most = max(0.0, row.low), min(len(numbers), row.high)
                self.quotas.append(Quota(np.array(numbers), math.ceil(least - SLACK), math.floor(most + SLACK)))
            elif len(numbers) == 1:
                if len(own[numbers[0]]) < tuning.MOST_OWN_LIMITS:
                    own[numbers[0]] += _sides(row)
            elif len(self.shared) < tuning.MOST_SHARED_LIMITS:
                self.shared += _sides(row)

    def _counts_open_bundles(self, row: Row, numbers: list[int]) -> bool:
        if not numbers or not all(isinstance(key, Switch) and weight == 1 for key, weight in row.weights.items()):
            return False
        deals = (deal for bundle, deal in zip(self.bundle, self.deals, strict=True) if bundle in numbers)
        return all(sum(switch in row.weights for switch in deal.on) == bool(deal.roles) for deal in deals)

    def _fill(self, number: int, deal: Deal, placed: dict[int, _Order], own: list[Limit]) -> None:
        form, goals, slots, orders = self.form, len(self.form.goals), list(placed), placed.values()
        rebates, sums = deal.rebates(), self.sums[number]
        parts = (
            ([x.role for x in orders], np.array([x.share for x in orders])),
            ([x.surplus for x in orders], np.array([x.surplus_share for x in orders])),
        )
        for roles, shares in parts:
            if shares.any():
                self.shares[number, slots] += shares
                sums[:goals, slots] += form.sums[[role.index for role in roles]].T * shares
                sums[COST, slots] -= shares * [rebates.get(role, 0.0) for role in roles]
                for place, limit in enumerate([*self.shared, *own], start=goals):
                    sums[place, slots] += shares * [limit.weights.get(role, 0.0) for role in roles]
        sums[COST, slots] += form.fixed_costs[[order.role.index for order in orders]]

        self.constants[number, COST] = deal.cost
        for place, limit in enumerate([*self.shared, *own], start=goals):
            self.constants[number, place] = sum(limit.weights.get(switch, 0.0) for switch in deal.on)
        self.constants[number, self.common : self.common + len(own)] -= [limit.most for limit in own]


def _sides(row: Row) -> list[Limit]:
    sides = ((1 / row.size, row.high), (-1 / row.size, row.low))
    return [
        Limit({key: factor * weight for key, weight in row.weights.items()}, factor * end)
        for factor, end in sides
        if math.isfinite(end)
    ]


def _thresholds(deal: Deal) -> Iterator[Limit]:
    for ladder, step in deal.steps:
        if step.start:
            yield Limit({role: -reach / step.start for role, reach in ladder.reach.items()}, TIER_SLACK - 1)


def _orders(form: Form, limits: list[FamilyLimits], *, are_forced: bool) -> dict[Role, list[_Order]]:
    """An order that gains at some prices gains most at its largest, so the other end is seldom needed."""
    found: dict[Role, list[_Order]] = {}
    for family, (choices, (lows, highs, _)) in enumerate(zip(form.families, limits, strict=True)):
        for role, low, high in zip(choices.orders, lows.tolist(), highs.tolist(), strict=True):
            if high <= 0 or low > high + SLACK:
                continue
            surplus = choices.surpluses.get(role)
            ends = (high, low) if low < high and (surplus or are_forced) else (high,)
            found[role] = [_Order(family, role, share, role, 0.0) for share in ends]
            if surplus:
                found[role] += (_Order(family, role, share, surplus, surplus.low) for share in ends)
    return found


def _in_slots(deal: Deal, orders: dict[Role, list[_Order]], family_count: int) -> dict[int, _Order]:
    """Slot number `depth * family_count + family` holds that family's order at that depth."""
    placed: dict[int, _Order] = {}
    for role in deal.roles:
        for order in orders.get(role, ()):
            slot = order.family
            while slot in placed:
                slot += family_count
            placed[slot] = order
    return placed
