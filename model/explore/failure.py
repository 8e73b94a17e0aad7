"""What if a supplier fails? The plan's own backups step in, level by level. Nothing is solved again."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from model.features.policy import policies
from model.inputs.delivery import best_delivery, spare_capacities
from model.inputs.today import as_of_today
from model.inputs.weighting import in_mixed_units
from model.problem import Goal, Problem
from model.result import Result
from model.verify.lines import Line, lines


class Relief(NamedTuple):
    """One family's loss, and who makes it up."""

    family: str
    lost_t: float
    taken: list[tuple[str, float]]  # (backup, tonnes)
    size: float  # of one tonne, in the drill's unit

    @property
    def uncovered_t(self) -> float:
        left = self.lost_t - sum(tonnes for _, tonnes in self.taken)
        return left if left > 1e-9 * self.lost_t else 0.0


class Harm(NamedTuple):
    """Losses are in the drill's unit. The extras are on what backups take over: what never arrives is no saving."""

    families: list[Relief]
    extra_cost: float
    extra_days: float  # on average
    extra_kg: float
    uncovered_today: float | None  # today has no backups, so all that it loses is uncovered

    @property
    def lost(self) -> float:
        return sum(family.lost_t * family.size for family in self.families)

    @property
    def uncovered(self) -> float:
        return sum(family.uncovered_t * family.size for family in self.families)


class Drill:
    def __init__(self, problem: Problem, result: Result) -> None:
        assert result.best and result.yardstick
        self._problem, self._carbon = problem, result.yardstick.carbon
        self._emitted_kg = result.best.figures.real[Goal.EMISSIONS]
        self._policy, self._spare_t = policies(problem), spare_capacities(problem, result.best.plan)
        self._by_value = in_mixed_units(problem.portfolio.families)
        self.unit = problem.currency if self._by_value else problem.portfolio.unit.name
        self._orders: dict[str, list[Line]] = defaultdict(list)  # by supplier
        self._backups: dict[str, list[Line]] = defaultdict(list)  # by family
        for line in lines(problem, result.best.plan):
            (self._backups[line.family.name] if line.rank else self._orders[line.supplier]).append(line)
        self._today: dict[str, float] = defaultdict(float)
        for line in lines(as_of_today(problem), result.current.plan) if result.current else ():
            if not line.rank and problem.portfolio.family[line.family.name].current:
                self._today[line.supplier] += line.cost if self._by_value else line.tonnes

    def _relief(self, family: str, lost: list[Line]) -> Relief:
        lost_t = math.fsum(line.needed_t for line in lost)
        return Relief(family, lost_t, [], math.fsum(line.cost for line in lost) / lost_t if self._by_value else 1.0)

    def harm(self, failed: Collection[str]) -> Harm:
        lost: dict[str, list[Line]] = defaultdict(list)
        for line in (line for supplier in sorted(failed) for line in self._orders.get(supplier, ())):
            lost[line.family.name].append(line)
        reliefs = {name: self._relief(name, group) for name, group in lost.items()}
        # All first backups go before any second one; where a supplier's total capacity runs out, large losses first.
        backups = [x for name in lost for x in self._backups.get(name, ()) if x.supplier not in failed]
        backups.sort(
            key=lambda x: (x.rank, -reliefs[x.family.name].lost_t * reliefs[x.family.name].size, x.family.name)
        )
        spare_t = {backup.supplier: self._spare_t[backup.supplier] for backup in backups}
        cost = days = kg = moved = 0.0
        for backup in backups:
            relief, name, offer = reliefs[backup.family.name], backup.supplier, backup.family.offer(backup.supplier)
            assert offer
            extra = self._policy[relief.family].may_buy_extra
            new = best_delivery(
                self._problem, backup.family, offer, backup.rank, relief.uncovered_t, spare_t[name], may_buy_extra=extra
            )
            if new is None:
                continue
            relief.taken.append((name, new.taken_t))
            spare_t[name] -= new.bought_t
            part, old = new.taken_t / relief.lost_t, lost[relief.family]
            cost += new.cost - part * math.fsum(x.cost - x.terms.fixed_cost for x in old)  # which is sunk
            kg += new.bought_t * new.terms.kg_per_t - part * math.fsum(x.tonnes * x.terms.kg_per_t for x in old)
            waited = math.fsum(x.needed_t * x.terms.lead_time_days for x in old)
            days += relief.size * (new.taken_t * new.terms.lead_time_days - part * waited)
            moved += relief.size * new.taken_t
        cost += self._carbon.cost(self._emitted_kg + kg) - self._carbon.cost(self._emitted_kg)
        today = math.fsum(self._today.get(supplier, 0.0) for supplier in failed) if self._today else None
        return Harm(list(reliefs.values()), cost, days / moved if moved else 0.0, kg, today)

    def ranking(self, *, by_country: bool) -> dict[str, Harm]:
        """Every supplier or country, the most harmful loss first: by what is uncovered, then by extra cost."""
        groups = defaultdict(set)
        for supplier in self._problem.portfolio.suppliers:
            if name := supplier.country if by_country else supplier.id:
                groups[name].add(supplier.id)
        harms = {name: self.harm(failed) for name, failed in sorted(groups.items())}
        return dict(
            sorted(
                harms.items(),
                key=lambda x: (-x[1].uncovered, not x[1].lost, -x[1].extra_cost, -(x[1].uncovered_today or 0)),
            )
        )
