"""What a backup could really take over and on which terms, and the ranking of backups once the orders are settled."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from model.plan import Award, Plan
from model.problem import Family, Goal, Offer, Problem, Terms
from model.result import Checked, Yardstick
from model.rounding import SLACK
from model.terms import Policy, may_back_up, terms_at_level


class StandIn(NamedTuple):
    terms: Terms
    taken_t: float  # of what is wanted
    bought_t: float  # more than that, where it takes a minimum order

    @property
    def cost(self) -> float:
        return self.terms.cost_of(self.bought_t)


def stand_in(
    problem: Problem, offer: Offer, rank: int, wanted_t: float, spare_t: float, *, may_buy_extra: bool
) -> StandIn | None:
    """At the price break that takes most of what is wanted, and among those the cheapest. None if it takes nothing."""
    found = []
    for own in offer.breaks:
        terms = terms_at_level(offer, own, rank, problem.sourcing)
        most_t = min(terms.capacity_t, spare_t)
        taken_t = min(wanted_t, most_t)
        limit_t = most_t if may_buy_extra else taken_t
        if taken_t > SLACK * wanted_t and terms.minimum_t <= limit_t * (1 + SLACK):
            found.append(StandIn(terms, taken_t, max(taken_t, terms.minimum_t)))
    return min(found, key=lambda x: (-x.taken_t, x.cost), default=None)


def spare_capacities(problem: Problem, plan: Plan) -> dict[str, float]:
    """What each supplier's own orders leave of its total capacity."""
    busy_t: dict[str, float] = defaultdict(float)
    for _, award in sorted(plan.items()):
        for order in award.orders:
            busy_t[order.supplier] += order.quantity_t
    return {x.id: max(0.0, x.total_capacity_t - busy_t[x.id]) for x in problem.portfolio.suppliers}


def largest_order_t(family: Family, award: Award) -> float:
    return min(family.demand_t, max(order.quantity_t for order in award.orders))


def with_backups(problem: Problem, policy: Mapping[str, Policy], yardstick: Yardstick, best: Checked) -> Checked:
    """Without a Backup weight no goal counts the backups, so the figures stay as they are."""
    ranking = _Ranking(problem, yardstick, best)
    plan = {}
    for family in problem.portfolio.families:
        award = best.plan[family.name]
        backups = ranking.line_up(family, policy[family.name], award)
        # Where the buyer requires backups, the solver has shown one way to fill every level.
        plan[family.name] = award._replace(backups=backups) if len(backups) >= policy[family.name].backups else award
    return best._replace(plan=plan)


class _Ranking:
    def __init__(self, problem: Problem, yardstick: Yardstick, best: Checked) -> None:
        self._problem, self._typical, self._levels = problem, yardstick.typical, problem.levels
        self._spare_t = spare_capacities(problem, best.plan)
        self._price_per_kg = yardstick.carbon.price_per_kg(best.figures.values[Goal.EMISSIONS])

    def line_up(self, family: Family, policy: Policy, award: Award) -> tuple[str, ...]:
        sizes_t = sorted((min(order.quantity_t, family.demand_t) for order in award.orders), reverse=True)
        busy = {order.supplier for order in award.orders}
        left = [offer for offer in policy.offers if offer.supplier not in busy and self._is_apart(offer, busy)]
        chosen = []
        for rank in range(1, max(policy.backups_asked, policy.backups) + 1):
            merits = {}
            for offer in (offer for offer in left if may_back_up(self._problem, family, policy, offer, rank)):
                spare_t, extra = self._spare_t[offer.supplier], policy.may_buy_extra
                role, *others = (stand_in(self._problem, offer, rank, x, spare_t, may_buy_extra=extra) for x in sizes_t)
                if role:
                    merits[offer] = (-role.taken_t, others.count(None), *self._goals(offer.supplier, role))
                elif rank <= policy.backups:
                    merits[offer] = (0.0,)
            if not merits:
                break
            today = dict(family.current)
            best = min(merits, key=lambda offer: (merits[offer], offer.supplier not in today, offer.supplier))
            chosen.append(best.supplier)
            left.remove(best)
        return tuple(chosen)

    def _is_apart(self, offer: Offer, primaries: set[str]) -> bool:
        suppliers = self._problem.portfolio.supplier
        country = suppliers[offer.supplier].country
        return not self._problem.sourcing.backup_abroad or all(suppliers[x].country != country for x in primaries)

    def _goals(self, supplier: str, role: StandIn) -> list[float]:
        """One figure for each priority. Goals that share one add up, each against its typical size."""
        emitted_kg = role.bought_t * role.terms.kg_per_t
        values = {
            Goal.COST: role.cost + self._price_per_kg * emitted_kg,
            Goal.LEAD_TIME: role.taken_t * role.terms.lead_time_days,
            Goal.RISK: role.taken_t * self._problem.portfolio.supplier[supplier].risk_score,
            Goal.EMISSIONS: emitted_kg,
        }
        return [float(f"{sum(values[x] / self._typical[x] for x in level):.12g}") for level in self._levels]
