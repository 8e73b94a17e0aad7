"""What follows from the input before anything is solved: backup terms and order sizes."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from model.inputs.rules import REAL_ORDER_SHARE, selected_families, selected_suppliers
from model.inputs.weighting import weights
from model.problem import BuyExtra, Family, Goal, Measure, Offer, Problem, Sourcing, Terms
from model.rounding import SLACK

TOTAL_DIVISORS = {Goal.COST: 1.0, Goal.EMISSIONS: 1000.0}  # into money and tonnes; the other goals are averages
_MOST_SETS_TRIED = 20_000


class Policy(NamedTuple):
    """The settings and rules as they bear on one family alone."""

    offers: tuple[Offer, ...]  # those not excluded, by supplier
    max_primaries: int
    backups_asked: int
    backups: int  # the levels that a plan must fill
    least_share: float
    first_backup: frozenset[str] | None  # who may be first backup, where a rule says
    fewest_primaries: int | None  # None where no set of offers covers the demand
    may_buy_extra: bool


def policies(problem: Problem) -> dict[str, Policy]:
    excluded: dict[str, set[str]] = defaultdict(set)
    first_backup: dict[str, frozenset[str]] = {}
    counted = set()
    for rule in problem.rules:
        if rule.measure not in (Measure.EXCLUDE, Measure.BACKUP, Measure.COUNT):
            continue
        for family in selected_families(rule, problem.portfolio):
            suppliers = frozenset(selected_suppliers(rule, family))
            if rule.measure is Measure.EXCLUDE:
                excluded[family.name] |= suppliers
            elif rule.measure is Measure.BACKUP and suppliers:
                first_backup[family.name] = first_backup.get(family.name, suppliers) & suppliers
            elif suppliers:
                counted.add(family.name)

    sourcing = problem.sourcing
    found = {}
    for family in problem.portfolio.families:
        offers = tuple(sorted(o for o in family.offers if o.supplier not in excluded[family.name]))
        least = max(sourcing.minimum_share, REAL_ORDER_SHARE if family.name in counted else 0.0)
        fewest = fewest_primaries(offers, family.demand_t, least)
        most = family.max_primaries or sourcing.max_primaries
        needed = fewest is None or fewest > most
        extra = sourcing.buy_extra is BuyExtra.IF_CHEAPER or (sourcing.buy_extra is BuyExtra.IF_NEEDED and needed)
        if extra and any(passes_demand(terms, family.demand_t) for offer in offers for terms in offer.breaks):
            fewest = 1
        asked = sourcing.backups if family.backups is None else family.backups
        spare = len(offers) - (fewest or len(offers))
        required = min(asked, spare) if sourcing.requires_backups else 0
        found[family.name] = Policy(
            offers=offers,
            max_primaries=most,
            backups_asked=asked,
            backups=max(required, int(family.name in first_backup)),  # a named backup needs a level
            least_share=least,
            first_backup=first_backup.get(family.name),
            fewest_primaries=fewest,
            may_buy_extra=extra,
        )
    return found


def passes_demand(terms: Terms, demand_t: float) -> bool:
    """Can these terms be had only by buying more than is needed?"""
    return demand_t * (1 + SLACK) < terms.minimum_t <= terms.capacity_t


def share_range(terms: Terms, demand_t: float, least_share: float) -> tuple[float, float] | None:
    """The smallest and largest share of the demand that an order on these terms can be."""
    low, high = max(terms.minimum_t / demand_t, least_share), min(terms.capacity_t / demand_t, 1.0)
    return (min(low, high), high) if high > 0 and low <= high + SLACK else None


def fewest_primaries(offers: Sequence[Offer], demand_t: float, least_share: float) -> int | None:
    usable = []
    for offer in offers:
        spans = [span for terms in offer.breaks if (span := share_range(terms, demand_t, least_share))]
        if spans:
            largest = max(high for _, high in spans)
            if largest >= 1 - SLACK:
                return 1
            usable.append((largest, spans))
    usable.sort(reverse=True)
    tried = 0
    for size, reach in enumerate(itertools.accumulate(largest for largest, _ in usable), start=1):
        if reach < 1 - SLACK:
            continue
        # Minimum orders can rule out the largest offers, so look for a set that fits exactly.
        for group in itertools.combinations([spans for _, spans in usable], size):
            for chosen in itertools.product(*group):
                tried += 1
                lows, highs = zip(*chosen, strict=True)
                if tried > _MOST_SETS_TRIED or (sum(lows) <= 1 + SLACK and sum(highs) >= 1 - SLACK):
                    return size
    return None


def backup_weight_t(family: Family, sourcing: Sourcing) -> float:
    if sourcing.backup_weight_t is not None:
        return sourcing.backup_weight_t
    return (sourcing.backup_weight_share or 0.0) * family.demand_t


def backup_terms(offer: Offer, rank: int, sourcing: Sourcing) -> Terms:
    """As backup number `rank` (1 is the first), whatever the size of the order."""
    terms = offer.breaks[0]
    if len(offer.breaks) > 1:  # what the supplier can deliver does not depend on the price break
        terms = terms._replace(capacity_t=max(other.capacity_t for other in offer.breaks))
    return terms_at_level(offer, terms, rank, sourcing)


def terms_at_level(offer: Offer, terms: Terms, rank: int, sourcing: Sourcing) -> Terms:
    """Each level steps from the one before, and then takes what is quoted for it."""
    for level in range(2, rank + 2):
        terms = Terms(
            terms.price * (1 + sourcing.backup_price_step),
            terms.fixed_cost * (1 + sourcing.backup_fixed_cost_step),
            terms.transport_cost,
            terms.lead_time_days * (1 + sourcing.backup_lead_time_step),
            *terms[4:],
        )
        for quote in offer.backup_quotes:
            if quote.level == level:
                terms = terms._replace(**dict(quote.filled))
    return terms


def backup_cover(problem: Problem, family: Family, supplier: str, terms: Terms) -> float:
    """The share of the family's demand that a backup's capacity could take over, at most 1."""
    capacity_t = min(terms.capacity_t, problem.portfolio.supplier[supplier].total_capacity_t)
    return min(1.0, capacity_t / family.demand_t)


def may_back_up(problem: Problem, family: Family, policy: Policy, offer: Offer, rank: int) -> bool:
    """Under a rule that names the first backup, and under Backup cover."""
    if rank == 1 and policy.first_backup is not None and offer.supplier not in policy.first_backup:
        return False
    least = problem.sourcing.backup_cover
    if not least:
        return True
    terms = backup_terms(offer, rank, problem.sourcing)
    return backup_cover(problem, family, offer.supplier, terms) >= least - SLACK


def divisor(problem: Problem, goal: Goal) -> float:
    """What turns the model's sum for a goal into the unit of its card: money, days, points or tonnes."""
    if goal in TOTAL_DIVISORS:
        return TOTAL_DIVISORS[goal]
    weight, policy = weights(problem), policies(problem)
    return math.fsum(
        weight[x.name] * (x.demand_t + policy[x.name].backups * backup_weight_t(x, problem.sourcing))
        for x in problem.portfolio.families
    )
