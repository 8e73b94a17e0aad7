"""Does a plan keep every hard constraint? This shares no code with `features/`, which states them for the solvers."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from model.inputs import rules
from model.inputs.weighting import percent_per_tonne
from model.plan import Plan
from model.problem import BuyExtra, Carbon, Family, Measure, Problem, Rule, Scheme
from model.rounding import SLACK, round_down
from model.verify.audit import Audit
from model.verify.covering import can_be_covered
from model.verify.lines import Line

TOLERANCE = 1e-6  # relative; the solver's own is tighter


class Fault(Enum):
    NO_AWARD = auto()
    NO_OFFER = auto()
    DEMAND = auto()
    TOO_MANY_SUPPLIERS = auto()
    CAPACITY = auto()
    TOO_SMALL = auto()
    EMPTY_ORDER = auto()
    NOT_WHOLE = auto()
    NOT_A_MULTIPLE = auto()
    BACKUP_COUNT = auto()
    TWO_ROLES = auto()
    BACKUP_COVER = auto()
    BACKUP_AT_HOME = auto()
    TOTAL_CAPACITY = auto()
    RULE = auto()
    CARBON_CAP = auto()


class Breach(NamedTuple):
    fault: Fault
    family: str = ""
    supplier: str = ""
    value: float = 0.0  # what the plan has
    limit: float = 0.0
    rule: Rule | None = None


Check = Callable[[Audit], Iterator[Breach]]


def breaches(problem: Problem, plan: Plan, carbon: Carbon, *, orders_only: bool = False) -> list[Breach]:
    if strangers := list(_strangers(problem, plan)):
        return strangers
    audit = Audit(problem, plan, carbon)
    checks = ORDER_CHECKS if orders_only else ORDER_CHECKS + BACKUP_CHECKS
    return [breach for check in checks for breach in check(audit)]


def _above(value: float, limit: float) -> bool:
    return value > limit + TOLERANCE * abs(limit)


def _is_multiple(tonnes: float, step_t: float) -> bool:
    return math.isclose(tonnes, round(tonnes / step_t) * step_t, rel_tol=1e-11)


def _strangers(problem: Problem, plan: Plan) -> Iterator[Breach]:
    for family in problem.portfolio.families:
        if family.name not in plan:
            yield Breach(Fault.NO_AWARD, family.name)
            continue
        named = plan[family.name].suppliers.union(plan[family.name].backups)
        for supplier in sorted(named - {offer.supplier for offer in family.offers}):
            yield Breach(Fault.NO_OFFER, family.name, supplier)


def demand_is_met(audit: Audit) -> Iterator[Breach]:
    for family in audit.families:
        orders = audit.orders[family.name]
        total_t = sum(line.tonnes for line in orders)
        half_a_piece_t = (audit.problem.sourcing.piece_t(family) or math.inf) / 2
        if abs(total_t - family.demand_t) <= min(TOLERANCE * family.demand_t, half_a_piece_t):
            continue
        if _fills_a_lot(audit, family, total_t - family.demand_t):
            continue
        if not (_is_a_minimum_above_the_demand(audit, family, orders) and _may_have_surplus(audit, family)):
            yield Breach(Fault.DEMAND, family.name, value=total_t, limit=family.demand_t)


def _is_a_minimum_above_the_demand(audit: Audit, family: Family, orders: list[Line]) -> bool:
    if len(orders) != 1:
        return False
    smallest_t, _ = audit.sizes_t(family, orders[0].terms)
    return orders[0].tonnes > family.demand_t and math.isclose(orders[0].tonnes, smallest_t, rel_tol=TOLERANCE)


def _fills_a_lot(audit: Audit, family: Family, surplus_t: float) -> bool:
    room_t = min((audit.room_t(line.terms) for line in audit.orders[family.name]), default=0.0)
    return 0 < surplus_t < room_t - SLACK * family.demand_t


def _may_have_surplus(audit: Audit, family: Family) -> bool:
    sourcing = audit.problem.sourcing
    if sourcing.buy_extra is BuyExtra.IF_NEEDED:
        return not can_be_covered(audit, family, sourcing.max_primaries_for(family))
    return sourcing.buy_extra is BuyExtra.IF_CHEAPER


def suppliers_are_few_enough(audit: Audit) -> Iterator[Breach]:
    for family in audit.families:
        count, most = len(audit.orders[family.name]), audit.problem.sourcing.max_primaries_for(family)
        if count > most:
            yield Breach(Fault.TOO_MANY_SUPPLIERS, family.name, value=count, limit=most)


def orders_fit_their_terms(audit: Audit) -> Iterator[Breach]:
    for family, supplier, _, tonnes, terms, _ in audit.all_orders:
        least_t = audit.least_t(family, terms)
        if _above(tonnes, terms.capacity_t):
            yield Breach(Fault.CAPACITY, family.name, supplier, tonnes, terms.capacity_t)
        elif _above(least_t, tonnes):
            yield Breach(Fault.TOO_SMALL, family.name, supplier, tonnes, least_t)
        elif tonnes <= 0:
            yield Breach(Fault.EMPTY_ORDER, family.name, supplier, tonnes)


def orders_are_whole(audit: Audit) -> Iterator[Breach]:
    for family, supplier, _, tonnes, *_ in audit.all_orders:
        piece_t = audit.problem.sourcing.piece_t(family)
        if piece_t and not _is_multiple(tonnes, piece_t):
            yield Breach(Fault.NOT_WHOLE, family.name, supplier, tonnes)


def orders_are_multiples(audit: Audit) -> Iterator[Breach]:
    for family, supplier, _, tonnes, terms, _ in audit.all_orders:
        lot_t = terms.multiple_t
        if lot_t and not _is_multiple(tonnes, lot_t):
            yield Breach(Fault.NOT_A_MULTIPLE, family.name, supplier, tonnes, lot_t)


def nobody_has_two_roles(audit: Audit) -> Iterator[Breach]:
    for name, orders in audit.orders.items():
        roles = orders + audit.backups[name]
        if len({line.supplier for line in roles}) < len(roles):
            yield Breach(Fault.TWO_ROLES, name)


def total_capacities_hold(audit: Audit) -> Iterator[Breach]:
    ordered_t: dict[str, float] = defaultdict(float)
    for line in audit.all_orders:
        ordered_t[line.supplier] += line.tonnes
    for supplier in audit.problem.portfolio.suppliers:
        if _above(ordered_t[supplier.id], supplier.total_capacity_t):
            yield Breach(Fault.TOTAL_CAPACITY, "", supplier.id, ordered_t[supplier.id], supplier.total_capacity_t)


def exclusions_hold(audit: Audit) -> Iterator[Breach]:
    for rule in (rule for rule in audit.problem.rules if rule.measure is Measure.EXCLUDE):
        for family in rules.selected_families(rule, audit.problem.portfolio):
            serving = {line.supplier for line in audit.orders[family.name] + audit.backups[family.name]}
            for supplier in sorted(serving.intersection(rules.selected_suppliers(rule, family))):
                yield Breach(Fault.RULE, family.name, supplier, rule=rule)


def bounded_rules_hold(audit: Audit) -> Iterator[Breach]:
    problem = audit.problem
    for rule in (rule for rule in problem.rules if rule.measure.has_bound):
        placed = {(line.family.name, line.supplier): line for line in audit.all_orders}
        for scope in rules.scopes(rule, problem.portfolio):
            low, high = rules.limits(problem, rule, scope)
            value = _measured(audit, rule, scope, [placed[bid] for bid in scope.offers if bid in placed])
            if _above(value, high) or _above(low, value):
                yield Breach(Fault.RULE, scope.each_family, scope.each_supplier, value, rule.value, rule)


def _measured(audit: Audit, rule: Rule, scope: rules.Scope, orders: list[Line]) -> float:
    problem, measure = audit.problem, rule.measure
    if measure is Measure.COUNT:
        token = rules.REAL_ORDER_SHARE * (1 - TOLERANCE)
        return len({line.supplier for line in orders if line.tonnes >= token * line.family.demand_t})
    if measure is Measure.SPEND:
        return math.fsum(line.goods for line in orders)
    if measure is Measure.SPEND_SHARE:
        whole = math.fsum(line.goods for family in scope.families for line in audit.orders[family.name])
        return 100 * math.fsum(line.goods for line in orders) / whole if whole else rule.value
    if measure is Measure.SHARE:
        percent = percent_per_tonne(problem, scope.families)
        return math.fsum(line.needed_t * percent[line.family.name] for line in orders)
    return math.fsum(line.tonnes for line in orders)


def hard_cap_holds(audit: Audit) -> Iterator[Breach]:
    if audit.carbon.scheme is Scheme.HARD_CAP:
        emitted_t = math.fsum(x.tonnes * x.terms.kg_per_t for x in audit.all_orders + audit.all_backups) / 1000
        if _above(emitted_t, audit.carbon.allowance_t):
            yield Breach(Fault.CARBON_CAP, value=emitted_t, limit=audit.carbon.allowance_t)


def backup_levels_are_filled(audit: Audit) -> Iterator[Breach]:
    """Where backups are required, a family may have fewer than asked only if it can spare no more suppliers."""
    sourcing, named = audit.problem.sourcing, rules.named_by(audit.problem, Measure.BACKUP)
    for family in audit.families:
        count, asked = len(audit.backups[family.name]), sourcing.backups_for(family)
        by_rule = 1 if family.name in named else 0
        if count > max(asked, by_rule):
            yield Breach(Fault.BACKUP_COUNT, family.name, value=count, limit=asked)
        if not sourcing.requires_backups:
            continue
        if possible := [backups for backups in range(count + 1, asked + 1) if _can_spare(audit, family, backups)]:
            yield Breach(Fault.BACKUP_COUNT, family.name, value=count, limit=max(possible))


def _can_spare(audit: Audit, family: Family, backups: int) -> bool:
    offers = audit.open_offers(family)
    left = len(offers) - backups
    sizes = (audit.sizes_t(family, terms) for offer in offers for terms in offer.breaks)
    with_surplus = any(family.demand_t * (1 + SLACK) < low <= high for low, high in sizes)
    return left > 0 and (can_be_covered(audit, family, left) or (with_surplus and _may_have_surplus(audit, family)))


def backups_cover_enough(audit: Audit) -> Iterator[Breach]:
    problem = audit.problem
    for family, supplier, _, _, terms, _ in audit.all_backups:
        most_t = min(terms.capacity_t, problem.portfolio.supplier[supplier].total_capacity_t)
        cover = round_down(most_t, terms.multiple_t or None) / family.demand_t
        if _above(problem.sourcing.backup_cover, cover):
            yield Breach(Fault.BACKUP_COVER, family.name, supplier, cover, problem.sourcing.backup_cover)


def backups_are_abroad(audit: Audit) -> Iterator[Breach]:
    if not audit.problem.sourcing.backup_abroad:
        return
    suppliers = audit.problem.portfolio.supplier
    for backup in audit.all_backups:
        countries = {suppliers[order.supplier].country for order in audit.orders[backup.family.name]}
        if suppliers[backup.supplier].country in countries:
            yield Breach(Fault.BACKUP_AT_HOME, backup.family.name, backup.supplier)


def named_backups_come_first(audit: Audit) -> Iterator[Breach]:
    for rule in (rule for rule in audit.problem.rules if rule.measure is Measure.BACKUP):
        for family in rules.selected_families(rule, audit.problem.portfolio):
            named, backups = rules.selected_suppliers(rule, family), audit.backups[family.name]
            if named and not (backups and backups[0].supplier in named):
                yield Breach(Fault.RULE, family.name, rule=rule)


ORDER_CHECKS: tuple[Check, ...] = (
    demand_is_met,
    suppliers_are_few_enough,
    orders_fit_their_terms,
    orders_are_whole,
    orders_are_multiples,
    nobody_has_two_roles,
    total_capacities_hold,
    exclusions_hold,
    bounded_rules_hold,
    hard_cap_holds,
)
BACKUP_CHECKS: tuple[Check, ...] = (
    backup_levels_are_filled,
    backups_cover_enough,
    backups_are_abroad,
    named_backups_come_first,
)
