"""A last pass over a plan, family by family.

A solver's tolerance is relative to the whole portfolio, so it may leave a small family with a supplier that is
plainly worse than another. The totals do not notice, but that family's buyer does.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from model.options import Options, Sums, share_of
from model.plan import Award, Order, Plan
from model.problem import Goal, Measure, Problem, Scheme
from model.result import Checked
from model.shared_limits import OrderKey, SharedLimit
from model.stage import Stage

_MOST_MOVES = 12  # for one family


class _Seat(NamedTuple):
    """A supplier in one role."""

    score: float
    sums: Sums
    supplier: str
    price_break: int
    quantity_t: float


class Tidier:
    """Replaces or swaps suppliers wherever that lowers the stage's score and keeps every limit and lock."""

    def __init__(
        self, problem: Problem, limits: Sequence[SharedLimit], stage: Stage, start: Checked, *, orders_fixed: bool
    ) -> None:
        self._stage, self._limits, self._plan = stage, limits, start.plan
        self._countries = {supplier.id: supplier.country for supplier in problem.portfolio.suppliers}
        self._orders_fixed = orders_fixed or any(rule.measure is Measure.COUNT for rule in problem.rules)
        self._values = dict(start.figures.values)
        per_unit = {term.goal: 1 / term.scale for term in stage.objective.terms}
        self._weights = [per_unit.get(goal, 0.0) for goal in Goal]
        self._weights[-1] += self._weights[0] * stage.carbon.price_per_kg(self._values[Goal.EMISSIONS])
        self._rows: dict[OrderKey, list[tuple[int, float]]] = defaultdict(list)
        self._used = [0.0] * len(limits)
        for row, limit in enumerate(limits):
            for key, weight in limit.weights.items():
                self._rows[key].append((row, weight))
        for family in problem.portfolio.families if limits else ():
            for order in start.plan[family.name].orders:
                for row, weight in self._rows.get((family.name, order.supplier, order.price_break), ()):
                    self._used[row] += weight * share_of(order, family.demand_t)

    def tidy(self, options: Sequence[Options]) -> Plan:
        return {family.family: self._tidy_family(family, self._plan[family.family]) for family in options}

    def _seat(self, sums: Sums, supplier: str, price_break: int = 0, quantity_t: float = 0.0) -> _Seat:
        w = self._weights
        score = w[0] * sums[0] + w[1] * sums[1] + w[2] * sums[2] + w[3] * sums[3]
        return _Seat(score, sums, supplier, price_break, quantity_t)

    def _tidy_family(self, family: Options, award: Award) -> Award:
        shares = [share_of(order, family.demand_t) for order in award.orders]
        roles: list[list[_Seat]] = []
        held: list[_Seat] = []
        for order, share in zip(award.orders, shares, strict=True):
            seats = []
            for p in family.primaries:
                own = p.supplier == order.supplier and p.price_break == order.price_break
                if own or (p.low <= share <= p.high and not self._orders_fixed):
                    quantity_t = p.whole_t if share == 1 else order.quantity_t
                    seats.append(self._seat(p.sums(share), p.supplier, p.price_break, quantity_t))
                    held += seats[-1:] * own
            roles.append(seats)
        for supplier, level in zip(award.backups, family.backups, strict=True):
            roles.append([self._seat(backup.sums, backup.supplier) for backup in level])
            held += (seat for seat in roles[-1] if seat.supplier == supplier)
        first = held
        for _ in range(_MOST_MOVES):
            moves = (seats for _, seats in sorted(_better(roles, held)))
            better = next((seats for seats in moves if self._accept(family, shares, held, seats)), None)
            if better is None:
                break
            held = better
        if held is first:
            return award
        orders = (Order(seat.supplier, seat.quantity_t, seat.price_break) for seat in held[: len(shares)])
        return Award(tuple(orders), tuple(seat.supplier for seat in held[len(shares) :]))

    def _accept(self, family: Options, shares: list[float], old: list[_Seat], new: list[_Seat]) -> bool:
        if family.abroad:
            countries = [self._countries[seat.supplier] for seat in new]
            if set(countries[: len(shares)]) & set(countries[len(shares) :]):
                return False
        before, carbon = self._values, self._stage.carbon
        change = [sum(b.sums[i] - a.sums[i] for a, b in zip(old, new, strict=True)) for i in range(len(Goal))]
        after = {goal: before[goal] + change[i] for i, goal in enumerate(Goal)}
        after[Goal.COST] += carbon.cost(after[Goal.EMISSIONS]) - carbon.cost(before[Goal.EMISSIONS])
        if carbon.scheme is Scheme.HARD_CAP and change[-1] > 0 and after[Goal.EMISSIONS] > 1000 * carbon.allowance_t:
            return False
        bounds = [*self._stage.locks, (self._stage.objective, -float("inf"))]
        if any(score.of(after) > max(at_most, score.of(before)) for score, at_most in bounds):
            return False
        used: dict[int, float] = {}
        for sign, seats in ((-1, old), (1, new)):
            for seat, share in zip(seats, shares, strict=False):
                for row, weight in self._rows.get((family.family, seat.supplier, seat.price_break), ()):
                    used[row] = used.get(row, 0.0) + sign * weight * share
        for row, more in used.items():
            total = self._used[row] + more
            if (more > 0 and total > self._limits[row].high) or (more < 0 and total < self._limits[row].low):
                return False
        for row, more in used.items():
            self._used[row] += more
        self._values = after
        return True


def _better(roles: list[list[_Seat]], held: list[_Seat]) -> Iterator[tuple[float, list[_Seat]]]:
    """Each replacement or swap that lowers the score, with the change."""
    role_of = {seat.supplier: role for role, seat in enumerate(held)}
    noise = 1e-9 * sum(seat.score for seat in held)
    for role, seats in enumerate(roles):
        for seat in (seat for seat in seats if seat.score < held[role].score):
            other = role_of.get(seat.supplier, role)
            swaps = [x for x in roles[other] if x.supplier == held[role].supplier] if other != role else [seat]
            for swapped in swaps:
                new = held[:]
                new[other], new[role] = swapped, seat
                change = sum(b.score - a.score for a, b in zip(held, new, strict=True))
                if change < -noise:
                    yield change, new
