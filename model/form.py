"""The one compiled form of a problem. `features/` fills it in, and every solver reads it.

A plan picks roles in each family. With `x` the share of the demand that a role gets (1 for a backup):

    the orders' shares add up to 1, each between its `low` and `high`, in at most `max_orders` orders
    where the demand is counted in `pieces`, each `x * pieces` is a whole number
    an order with a `lot` is a whole number of lots
    where every picked order has a surplus role, the first of those in `surpluses` may take a share below 0
    each backup level has exactly one role
    no two picked roles are in the same exclusive group
    a switch is on if and only if one of its roles is picked
    each linking row holds:  low <= sum of weight * x, over its roles and decisions <= high

A picked role adds `sums * x` to the goals, and its fixed cost to the cost. A decision, which is a switch or a claim,
adds `cost * x` to the cost.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.plan import Award, Order
from model.problem import AnyGoal, Family, Offer, Rule, Supplier, Terms
from model.rounding import MOST_PIECES_COUNTED, SLACK, TIER_SLACK

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

COST = 0  # its place among a form's goals
_DUST = 1e-7  # a share this small is solver noise


@dataclass(eq=False, slots=True)
class Role:
    """One way for a supplier to serve a family: an order at one price break, or a backup at one level."""

    supplier: str
    terms: Terms
    needed_t: float  # at a share of 1: the demand, or a backup's notional weight
    bought_t: float  # more than that, where it takes a minimum order above the demand
    fixed_cost: float
    price_break: int = 0
    low: float = 0.0
    high: float = 1.0
    groups: tuple[int, ...] = ()  # its family's exclusive groups that it is in
    index: int = -1  # its place in the form's arrays
    charge_per_t: float = 0.0  # beside its price and transport cost
    lot: float = 0.0  # one order multiple, as a share; low and high are whole numbers of lots
    room: float = 0.0  # how far its last lot could take the family's orders past the demand

    @property
    def is_possible(self) -> bool:
        return self.high > 0 and self.low <= self.high + SLACK

    @property
    def is_all_or_nothing(self) -> bool:
        return self.low >= 1 and not self.lot

    @property
    def is_surplus(self) -> bool:
        return self.low < 0

    def takes(self, share: float) -> bool:
        if self.lot and abs(share - round(share / self.lot) * self.lot) > SLACK:
            return False
        return self.low - SLACK <= share <= self.high + SLACK


class Picked(NamedTuple):
    role: Role
    share: float


@dataclass(eq=False)
class Choices:
    """The roles open in one family."""

    family: Family
    offers: list[Offer]  # by supplier
    max_orders: int
    orders: list[Role] = field(default_factory=list)
    backups: list[list[Role]] = field(default_factory=list)  # by level
    surpluses: dict[Role, Role] = field(default_factory=dict)  # by order, smallest lots first: bought, but not needed
    pieces: int | None = None  # where it is set, every order's low and high are whole numbers of pieces too
    group_count: int = 0

    @property
    def shared(self) -> list[Role]:
        """The roles whose shares add up to 1."""
        return [*self.orders, *self.surpluses.values()]

    @property
    def roles(self) -> list[Role]:
        return [*self.shared, *(role for level in self.backups for role in level)]

    @property
    def counted_pieces(self) -> int | None:
        """The pieces, if a solver is to count them. Where there are too many, its shares are rounded afterwards."""
        return self.pieces if self.pieces and self.pieces <= MOST_PIECES_COUNTED else None

    def allow_at_most_one(self, roles: Sequence[Role]) -> None:
        if len(roles) > 1:
            for role in roles:
                role.groups += (self.group_count,)
            self.group_count += 1

    def allows(self, order: Order) -> bool:
        roles = (x for x in self.orders if x.supplier == order.supplier and x.price_break == order.price_break)
        return any(role.takes(order.quantity_t / role.bought_t) for role in roles)

    def picks(self, award: Award) -> list[Picked]:
        """The orders, and then the backups for which the form has a level."""
        picks = []
        for supplier, quantity_t, price_break in award.orders:
            role = next(x for x in self.orders if x.supplier == supplier and x.price_break == price_break)
            picks.append(Picked(role, quantity_t / role.bought_t))
        for level, supplier in zip(self.backups, award.backups, strict=False):
            picks.append(Picked(next(x for x in level if x.supplier == supplier), 1.0))
        return picks

    def surplus_beside(self, orders: Sequence[Role]) -> Role | None:
        if any(order not in self.surpluses for order in orders):
            return None
        return next((surplus for order, surplus in self.surpluses.items() if order in orders), None)

    def all_picks(self, award: Award) -> list[Picked]:
        """With any surplus last."""
        picks = self.picks(award)
        if not self.surpluses:
            return picks
        orders = picks[: len(award.orders)]
        if surplus := self.surplus_beside([role for role, _ in orders]):
            picks.append(Picked(surplus, min(0.0, 1 - sum(share for _, share in orders))))
        return picks

    def award(self, orders: Sequence[Picked], backups: Iterable[Role]) -> Award:
        """From a solver's shares."""
        in_lots = [Picked(role, round(share / role.lot) * role.lot) for role, share in orders if role.lot]
        others = [pick for pick in orders if not pick.role.lot and not pick.role.is_surplus]
        if pieces := self.counted_pieces:
            others = [Picked(role, round(share * pieces) / pieces) for role, share in others]
        elif len(orders) > 1:
            rest = 1 - sum(share for _, share in in_lots)
            others = _without_noise(others, rest, min(_DUST, 0.25 / (self.pieces or 1)))
        return Award(as_orders([*in_lots, *others]), tuple(role.supplier for role in backups))


def as_orders(picks: Sequence[Picked]) -> tuple[Order, ...]:
    """The largest first. Twelve digits drop the noise of multiplying a share out."""
    placed = [(role, share) for role, share in picks if share]
    if len(placed) == 1 and abs(placed[0][1] - 1) <= _DUST:
        only = placed[0][0]
        return (Order(only.supplier, only.bought_t, only.price_break),)
    orders = (Order(role.supplier, float(f"{share * role.bought_t:.12g}"), role.price_break) for role, share in placed)
    return tuple(sorted(orders, key=lambda order: (-order.quantity_t, order.supplier)))


def roles_by_supplier(roles: Iterable[Role]) -> dict[str, list[Role]]:
    found = defaultdict(list)
    for role in roles:
        found[role.supplier].append(role)
    return dict(found)


def are_compatible(roles: Iterable[Role]) -> bool:
    groups = [group for role in roles for group in role.groups]
    return len(set(groups)) == len(groups)


def _without_noise(orders: Sequence[Picked], total: float, dust: float) -> list[Picked]:
    """No dust, each inside its limits, and adding up to the total."""
    shares = {}
    for role, share in orders:
        if share > dust or role.low > 0:
            shares[role] = next((limit for limit in (role.high, role.low) if abs(share - limit) <= dust), share)
    for role in sorted(shares, key=lambda role: shares[role] in (role.low, role.high)):
        missing = total - sum(shares.values())
        if 0 < abs(missing) <= 100 * _DUST:  # more is a surplus, or is left for the check to refuse
            shares[role] = min(role.high, max(role.low, shares[role] + missing))
    return [Picked(role, share) for role, share in shares.items()]


@dataclass(eq=False)
class Switch:
    """A yes-or-no fact about a supplier, such as having any order."""

    roles: tuple[Role, ...]
    cost: float = 0.0
    is_whole = True


@dataclass(frozen=True, eq=False)
class Claim:
    """A value from 0 to 1 that the solver may set as it likes, within the rows."""

    cost: float
    is_whole: bool = False


Decision = Switch | Claim
Weights = dict[Role | Decision, float]


class Step(NamedTuple):
    """From `start` on, the cost falls by `gain + per_excess * (reach - start) + per_spend * spend`."""

    start: float
    gain: float
    per_excess: float
    per_spend: float
    reached: Claim


@dataclass(frozen=True, eq=False)
class Ladder:
    """Steps on one sum of orders, of which the best one reached applies. Its rows state the same for a solver."""

    reach: dict[Role, float]
    spend: dict[Role, float]
    steps: tuple[Step, ...]

    def best(self, reach: float, spend: float) -> tuple[float, Step | None]:
        """The gain at these sums, and its step."""
        reached = (step for step in self.steps if reach >= step.start * (1 - TIER_SLACK))
        gains = ((x.gain + x.per_excess * (reach - x.start) + x.per_spend * spend, x) for x in reached)
        return max(gains, key=lambda pair: pair[0], default=(0.0, None))


class Row(NamedTuple):
    """A limit that can link families."""

    source: Rule | Supplier | Ladder | Switch
    weights: Weights
    low: float
    high: float
    scale: float = 0.0  # its size, where the limits do not show that

    @property
    def size(self) -> float:
        """What to divide by, so that a solver's tolerance is a relative one."""
        limit = self.scale or min(abs(self.low), abs(self.high))
        return limit or min(map(abs, filter(None, self.weights.values())), default=1.0)


@dataclass(frozen=True, eq=False)
class Form:
    goals: tuple[AnyGoal, ...]  # those with data, cost first
    families: list[Choices]  # by name, so that a solver sees the same model in any row order
    rows: list[Row]
    # These two are by `Role.index`. They can hold roles that no family has any more.
    sums: Floats  # roles x goals, at a share of 1; the cost is before carbon and without the fixed cost
    fixed_costs: Floats
    typical: dict[AnyGoal, float]  # each goal's size if every family went to a middling offer; above 0
    switches: list[Switch]

    @cached_property
    def uses(self) -> dict[Role | Decision, list[tuple[int, float]]]:
        """The rows that each role or decision is in, with its weight as a fraction of the row's size."""
        found = defaultdict(list)
        for number, row in enumerate(self.rows):
            size = row.size
            for key, weight in row.weights.items():
                found[key].append((number, weight / size))
        return dict(found)

    @cached_property
    def row_limits(self) -> tuple[Floats, Floats]:
        """Each row's low and high, as fractions of its size."""
        sizes = np.array([row.size for row in self.rows])
        return np.array([row.low for row in self.rows]) / sizes, np.array([row.high for row in self.rows]) / sizes

    @cached_property
    def decisions(self) -> list[Decision]:
        return [*self.switches, *(key for key in self.uses if isinstance(key, Claim))]

    @cached_property
    def ladders(self) -> list[Ladder]:
        return list(dict.fromkeys(row.source for row in self.rows if isinstance(row.source, Ladder)))
