"""The roles open to each supplier, with what each adds to the goals. Solvers choose among these."""

import statistics
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from model.inputs.weighting import is_by_value, weights
from model.plan import Award, Order
from model.problem import Family, Offer, Problem, Terms
from model.rounding import SLACK
from model.terms import Policy, backup_terms, backup_weight_t, may_back_up, passes_demand, share_range

Sums = tuple[float, float, float, float]  # in the order of Goal; the cost is before carbon
FixedOrders = Mapping[str, tuple[Order, ...]]

_DUST = 1e-7  # a share this small is solver noise


class Primary(NamedTuple):
    supplier: str
    price_break: int
    low: float  # shares of the family's demand
    high: float
    price: float
    fixed_cost: float
    whole: Sums  # of supplying the whole demand, without the fixed cost
    whole_t: float  # what that takes: the demand, or a minimum order above it

    def sums(self, share: float) -> Sums:
        cost, days, risk, kg = self.whole
        return cost * share + self.fixed_cost, days * share, risk * share, kg * share


class Backup(NamedTuple):
    supplier: str
    sums: Sums


class Options(NamedTuple):
    family: str
    demand_t: float
    max_primaries: int
    primaries: tuple[Primary, ...]
    backups: tuple[tuple[Backup, ...], ...]  # by level
    abroad: bool  # backups must be in another country than every primary


def list_options(problem: Problem, policy: Mapping[str, Policy], fixed: FixedOrders | None) -> list[Options]:
    """Sorted by name, so that the solver sees the same model in any row order.

    With `fixed` the primaries are facts, whatever they break, and only backups are left to choose.
    """
    families = sorted(problem.portfolio.families, key=lambda family: family.name)
    if fixed is None:
        found = [_open_options(problem, family, policy[family.name]) for family in families]
    else:
        found = [_fixed_options(problem, family, policy[family.name], fixed[family.name]) for family in families]
    if not is_by_value(problem):
        return found
    weight = weights(problem)
    return [_weighted(options, weight[options.family]) for options in found]


def _weighted(options: Options, weight: float) -> Options:
    """The goals that are averages count a family by its weight."""

    def scaled(sums: Sums) -> Sums:
        cost, days, risk, kg = sums
        return cost, days * weight, risk * weight, kg

    return options._replace(
        primaries=tuple(primary._replace(whole=scaled(primary.whole)) for primary in options.primaries),
        backups=tuple(tuple(x._replace(sums=scaled(x.sums)) for x in level) for level in options.backups),
    )


def _sums(problem: Problem, supplier: str, terms: Terms, needed_t: float, bought_t: float, fixed_cost: float) -> Sums:
    """A surplus is paid for and carried, but nobody waits for it or depends on it."""
    return (
        bought_t * (terms.price + terms.transport_cost) + fixed_cost,
        needed_t * terms.lead_time_days,
        needed_t * problem.portfolio.supplier[supplier].risk_score,
        bought_t * terms.kg_per_t,
    )


def _primary(
    problem: Problem, family: Family, offer: Offer, price_break: int, span: tuple[float, float], whole_t: float
) -> Primary:
    terms = offer.breaks[price_break]
    whole = _sums(problem, offer.supplier, terms, family.demand_t, whole_t, 0.0)
    return Primary(offer.supplier, price_break, *span, terms.price, terms.order_cost, whole, whole_t)


def share_of(order: Order, demand_t: float) -> float:
    """An order with a surplus meets the whole demand, and no more."""
    return min(1.0, order.quantity_t / demand_t)


def _open_options(problem: Problem, family: Family, policy: Policy) -> Options:
    most = min(policy.max_primaries, len(policy.offers) - policy.backups)
    primaries = []
    for offer in policy.offers:
        for index, terms in enumerate(offer.breaks):
            span = share_range(terms, family.demand_t, policy.least_share)
            if span and (most > 1 or span[1] >= 1 - SLACK):
                span = span if most > 1 else (1.0, 1.0)
                primaries.append(_primary(problem, family, offer, index, span, family.demand_t))
            elif policy.may_buy_extra and passes_demand(terms, family.demand_t):
                primaries.append(_primary(problem, family, offer, index, (1.0, 1.0), terms.minimum_t))
    backups = _backups(problem, family, policy, restricted=True)
    return Options(family.name, family.demand_t, most, tuple(primaries), backups, problem.sourcing.backup_abroad)


def _fixed_options(problem: Problem, family: Family, policy: Policy, orders: tuple[Order, ...]) -> Options:
    offers = {offer.supplier: offer for offer in family.offers}
    primaries = []
    for order in sorted(orders):
        share, whole_t = share_of(order, family.demand_t), max(order.quantity_t, family.demand_t)
        primaries.append(_primary(problem, family, offers[order.supplier], order.price_break, (share, share), whole_t))
    taken = {order.supplier for order in orders}
    others = tuple(offer for offer in policy.offers if offer.supplier not in taken)
    policy = policy._replace(offers=others, backups=min(policy.backups, len(others)))
    backups = _backups(problem, family, policy, restricted=True)
    if problem.sourcing.backup_abroad:
        suppliers = problem.portfolio.supplier
        home = {suppliers[supplier].country for supplier in taken}
        backups = tuple(tuple(b for b in level if suppliers[b.supplier].country not in home) for level in backups)
    if not _can_fill(backups):
        backups = _backups(problem, family, policy, restricted=False)
    return Options(family.name, family.demand_t, len(orders), tuple(primaries), backups, abroad=False)


def _backups(problem: Problem, family: Family, policy: Policy, *, restricted: bool) -> tuple[tuple[Backup, ...], ...]:
    sourcing = problem.sourcing
    weight_t = backup_weight_t(family, sourcing)
    levels = []
    for rank in range(1, policy.backups + 1):
        level = []
        for offer in policy.offers:
            if restricted and not may_back_up(problem, family, policy, offer, rank):
                continue
            terms = backup_terms(offer, rank, sourcing)
            fixed_cost = terms.fixed_cost if sourcing.weighs_backups else 0.0
            sums = _sums(problem, offer.supplier, terms, weight_t, weight_t, fixed_cost)
            level.append(Backup(offer.supplier, sums))
        levels.append(tuple(level))
    return tuple(levels)


def _can_fill(levels: Sequence[Sequence[Backup]]) -> bool:
    """Can every level have a supplier of its own? Bipartite matching by augmenting paths."""
    holder: dict[str, int] = {}

    def seat(level: int, seen: set[str]) -> bool:
        for supplier, _ in levels[level]:
            if supplier not in seen:
                seen.add(supplier)
                if supplier not in holder or seat(holder[supplier], seen):
                    holder[supplier] = level
                    return True
        return False

    return all(seat(level, set()) for level in range(len(levels)))


def typical_sums(options: Sequence[Options]) -> Sums:
    """Each goal if every family went to a middling offer: a positive size to scale by."""
    totals = [0.0] * 4
    for family in options:
        rows = [p.sums(1.0) for p in family.primaries]
        for goal, column in enumerate(zip(*rows, strict=True)):
            totals[goal] += statistics.median(column) or max(column)
    cost, lead_time, risk, emissions = (total or 1.0 for total in totals)
    return cost, lead_time, risk, emissions


def make_award(chosen: Sequence[tuple[Primary, float]], backups: Sequence[str]) -> Award:
    """Turn a solver's shares into orders: no dust, inside their limits, adding up to the demand."""
    if len(chosen) == 1 and abs(chosen[0][1] - 1) <= _DUST:
        only = chosen[0][0]
        return Award((Order(only.supplier, only.whole_t, only.price_break),), tuple(backups))
    kept = [(primary, share) for primary, share in chosen if share > _DUST or primary.low > 0]
    shares = [next((end for end in (p.high, p.low) if abs(share - end) <= _DUST), share) for p, share in kept]
    for index in sorted(range(len(kept)), key=lambda i: shares[i] in (kept[i][0].low, kept[i][0].high)):
        primary, missing = kept[index][0], 1 - sum(shares)
        if 0 < abs(missing) <= 100 * _DUST:  # more is no rounding, and is left for the check to refuse
            shares[index] = min(primary.high, max(primary.low, shares[index] + missing))
    orders = [
        Order(primary.supplier, float(f"{share * primary.whole_t:.12g}"), primary.price_break)
        for (primary, _), share in zip(kept, shares, strict=True)
    ]
    return Award(tuple(sorted(orders, key=lambda order: (-order.quantity_t, order.supplier))), tuple(backups))
