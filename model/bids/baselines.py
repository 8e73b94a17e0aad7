"""The simple awards that a plan is held against. They leave out rejected bids, and keep no other rule."""

from collections import defaultdict
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from model.bids.standing import Bid, bids_of
from model.inputs.delivery import best_delivery
from model.inputs.multiples import step_t, without_spare_lots
from model.plan import Award, Order, Plan
from model.problem import Carbon, Family, Goal, Problem, with_families
from model.programme.today import todays_practice
from model.result import Result
from model.rounding import SLACK, round_up
from model.verify.evaluate import Figures, evaluate, family_sums

_NEARLY_AS_WIDE = 0.8  # of the most families that any one supplier can take


class Kind(Enum):
    TODAY = auto()
    LOWEST_BIDS = auto()
    INCUMBENTS = auto()  # at their new prices
    SINGLE_SUPPLIER = auto()


class Baseline(NamedTuple):
    kind: Kind
    figures: Figures
    supplier: str = ""
    gaps: int = 0  # families without a bid from it, or from an incumbent


def baselines(problem: Problem, result: Result) -> list[Baseline]:
    assert result.best
    carbon, bids, families = result.best.figures.carbon, bids_of(problem), problem.portfolio.families
    lowest = {x.name: _lowest(problem, x, bids[x.name]) or Award(result.best.plan[x.name].orders) for x in families}
    found = [Baseline(Kind.TODAY, result.current.figures)] if result.current else []
    found.append(Baseline(Kind.LOWEST_BIDS, evaluate(problem, lowest, carbon)))
    if any(family.current and family.current_price for family in families):  # otherwise this is today
        at_bids = with_families(problem, (replace(x, current_price=None) if x.current else x for x in families))
        without_bid = sum(not family.current for family in families)
        found.append(Baseline(Kind.INCUMBENTS, todays_practice(at_bids, carbon).figures, gaps=without_bid))
    if single := _best_single(problem, lowest):
        supplier, own = single
        figures = evaluate(problem, {**lowest, **own}, carbon)
        found.append(Baseline(Kind.SINGLE_SUPPLIER, figures, supplier, len(families) - len(own)))
    return found


def _whole_order(problem: Problem, family: Family, bid: Bid) -> Award:
    offer = family.offer(bid.supplier)
    assert offer
    least_t = round_up(bid.terms.minimum_t, step_t(problem.sourcing, family, bid.terms))
    bought_t = max(round_up(family.demand_t, bid.terms.multiple_t or None), least_t)
    return Award((Order(bid.supplier, bought_t, offer.breaks.index(bid.terms)),))


def _lowest(problem: Problem, family: Family, bids: tuple[Bid, ...]) -> Award | None:
    """The lowest bid for all of the demand or, if cheaper and allowed, the lowest bids each up to its capacity."""
    usable = [bid for bid in bids if bid.share and not bid.rejected]
    whole = next((bid for bid in usable if bid.takes_all), None)
    awards = [_whole_order(problem, family, whole)] if whole else []
    if usable and not usable[0].takes_all and (split := _filled_up(problem, family, usable)):
        awards.append(split)
    if len(awards) < 2:
        return awards[0] if awards else None
    return min(awards, key=lambda award: family_sums(problem, family, award)[Goal.COST])


def _filled_up(problem: Problem, family: Family, bids: list[Bid]) -> Award | None:
    most, left_t = problem.sourcing.max_primaries_for(family), family.demand_t
    orders: list[Order] = []
    for bid in bids:
        offer = family.offer(bid.supplier)
        assert offer
        part = best_delivery(problem, family, offer, 0, left_t, bid.share * family.demand_t, may_buy_extra=False)
        if part is None:
            continue
        order = Order(bid.supplier, part.bought_t, offer.breaks.index(part.terms))
        if part.taken_t >= left_t * (1 - SLACK):
            return Award(without_spare_lots(problem.sourcing, family, (*orders, order)))
        if len(orders) + 1 < most:
            orders.append(order)
            left_t -= part.taken_t
    return None


def _best_single(problem: Problem, lowest: Plan) -> tuple[str, Plan] | None:
    """The one that adds least to the lowest bids: of those that can take all, or else of those that come near."""
    awards: dict[str, dict[str, Award]] = defaultdict(dict)
    added: dict[str, float] = defaultdict(float)
    for name, bids in bids_of(problem).items():
        family = problem.portfolio.family[name]
        least = family_sums(problem, family, lowest[name])[Goal.COST]
        for bid in (bid for bid in bids if bid.takes_all and not bid.rejected):
            awards[bid.supplier][name] = _whole_order(problem, family, bid)
            added[bid.supplier] += bid.cost_per_t * family.demand_t - least

    def can_deliver(supplier: str) -> bool:
        tonnes = sum(award.orders[0].quantity_t for award in awards[supplier].values())
        return tonnes <= problem.portfolio.supplier[supplier].total_capacity_t * (1 + SLACK)

    able = list(filter(can_deliver, awards))
    widest = max((len(awards[supplier]) for supplier in able), default=0)
    wide_enough = widest if widest == len(lowest) else _NEARLY_AS_WIDE * widest
    wide = [supplier for supplier in able if len(awards[supplier]) >= wide_enough]
    if problem.portfolio.has_supplier_terms or any(family.switching_cost for family in problem.portfolio.families):
        added = {supplier: evaluate(problem, {**lowest, **awards[supplier]}, Carbon()).spent for supplier in wide}
    best = min(wide, key=lambda supplier: (added[supplier], supplier), default=None)
    return None if best is None else (best, awards[best])
