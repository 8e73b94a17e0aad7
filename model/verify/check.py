"""The plain-code check: does a plan keep every hard constraint? No solver is involved."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from model.inputs import rules
from model.plan import Plan
from model.problem import Carbon, Family, Goal, Measure, Problem, Rule, Scheme
from model.terms import Policy, backup_cover, policies
from model.verify.evaluate import Line, evaluate, lines
from model.wording import counted, listing, number, quantity

TOLERANCE = 1e-6  # relative; the solver's own is tighter


def breaches(problem: Problem, plan: Plan, carbon: Carbon, policy: Mapping[str, Policy] | None = None) -> list[str]:
    """One sentence for each constraint that the plan breaks. Pass `policy` to save working it out again."""
    if strangers := list(_strangers(problem, plan)):
        return strangers
    policy = policy or policies(problem)
    by_family: dict[str, list[Line]] = defaultdict(list)
    ordered_t: dict[str, float] = defaultdict(float)
    for line in lines(problem, plan):
        by_family[line.family.name].append(line)
        if line.rank == 0:
            ordered_t[line.supplier] += line.tonnes

    found: list[str] = []
    for family in problem.portfolio.families:
        found += _order_breaches(family, by_family[family.name], policy[family.name])
        found += _backup_breaches(problem, family, by_family[family.name], policy[family.name])
    for supplier in problem.portfolio.suppliers:
        if _above(ordered_t[supplier.id], supplier.total_capacity_t):
            found.append(
                f"{supplier.id} gets {quantity(ordered_t[supplier.id], problem.portfolio.unit)} in all, "
                f"above its total capacity of {quantity(supplier.total_capacity_t, problem.portfolio.unit)}."
            )
    roles = {(x.family.name, x.supplier): x for group in by_family.values() for x in group}
    for rule in problem.rules:
        if cases := list(_rule_breaches(problem, rule, roles)):
            found.append(f"The rule “{rule.name}” does not hold ({listing(cases, 4)}).")
    if carbon.scheme is Scheme.HARD_CAP:
        emitted_t = evaluate(problem, plan, carbon).values[Goal.EMISSIONS] / 1000
        if _above(emitted_t, carbon.allowance_t):
            found.append(
                f"Emissions of {number(emitted_t)} t CO2e are above "
                f"the hard cap of {number(carbon.allowance_t)} t CO2e."
            )
    return found


def _above(value: float, limit: float) -> bool:
    return value > limit + TOLERANCE * abs(limit)


def _strangers(problem: Problem, plan: Plan) -> Iterator[str]:
    for family in problem.portfolio.families:
        if family.name not in plan:
            yield f"{family.name} has no award."
            continue
        award = plan[family.name]
        named = {*(order.supplier for order in award.orders), *award.backups}
        for supplier in sorted(named - {offer.supplier for offer in family.offers}):
            yield f"{supplier} has no offer for {family.name}."


def _order_breaches(family: Family, roles: list[Line], policy: Policy) -> Iterator[str]:
    def shown(tonnes: float) -> str:
        return quantity(tonnes, family.unit)

    orders = [line for line in roles if line.rank == 0]
    total_t = sum(line.tonnes for line in orders)
    at_minimum = len(orders) == 1 and math.isclose(total_t, orders[0].terms.minimum_t, rel_tol=TOLERANCE)
    allowed_surplus = policy.may_buy_extra and at_minimum and total_t > family.demand_t
    if not math.isclose(total_t, family.demand_t, rel_tol=TOLERANCE) and not allowed_surplus:
        yield f"{family.name} gets {shown(total_t)}, not its demand of {shown(family.demand_t)}."
    if len(orders) > policy.max_primaries:
        yield f"{family.name} has {len(orders)} suppliers, above the limit of {policy.max_primaries}."
    for line in orders:
        least_t = max(line.terms.minimum_t, policy.least_share * family.demand_t)
        if _above(line.tonnes, line.terms.capacity_t):
            fault = f"above its capacity of {shown(line.terms.capacity_t)}"
        elif _above(least_t, line.tonnes):
            fault = f"below the smallest order allowed, {shown(least_t)}"
        elif line.tonnes <= 0:
            fault = "which is no order"
        else:
            continue
        yield f"{line.supplier} gets {shown(line.tonnes)} of {family.name}, {fault}."


def _backup_breaches(problem: Problem, family: Family, roles: list[Line], policy: Policy) -> Iterator[str]:
    backups = [line for line in roles if line.rank > 0]
    most = policy.backups if problem.sourcing.weighs_backups else max(policy.backups, policy.backups_asked)
    if not policy.backups <= len(backups) <= most:
        yield f"{family.name} has {counted(len(backups), 'backup')}, not {policy.backups}."
    if len({line.supplier for line in roles}) < len(roles):
        yield f"A supplier holds two roles in {family.name}."
    sourcing, suppliers = problem.sourcing, problem.portfolio.supplier
    for line in backups:
        cover = backup_cover(problem, family, line.supplier, line.terms)
        if _above(sourcing.backup_cover, cover):
            yield (
                f"The backup {line.supplier} covers {number(100 * cover)}% of {family.name}, "
                f"not the {number(100 * sourcing.backup_cover)}% asked."
            )
        country = suppliers[line.supplier].country
        if sourcing.backup_abroad and any(suppliers[x.supplier].country == country for x in roles if not x.rank):
            yield f"The backup {line.supplier} is in the same country as a supplier of {family.name}."


def _rule_breaches(problem: Problem, rule: Rule, roles: Mapping[tuple[str, str], Line]) -> Iterator[str]:
    if not rule.measure.has_bound:
        for family in rules.selected_families(rule, problem.portfolio):
            suppliers = rules.selected_suppliers(rule, family)
            held = [roles[key] for supplier in suppliers if (key := (family.name, supplier)) in roles]
            if rule.measure is Measure.EXCLUDE:
                yield from (f"{line.supplier} serves {family.name}" for line in held)
            elif suppliers and not any(line.rank == 1 for line in held):
                yield f"not for {family.name}"
        return
    low, high = rules.limits(rule)
    for scope in rules.scopes(rule, problem.portfolio):
        orders = [roles[key] for key in scope.offers if key in roles and roles[key].rank == 0]
        value = _measured(rule.measure, orders, rules.percent_per_tonne(problem, scope))
        if _above(value, high) or _above(low, value):
            size = rules.amount(rule.measure, float(f"{value:.4g}"), problem)
            yield f"{scope.label}: {size}" if scope.label else f"it is {size}"


def _measured(measure: Measure, orders: list[Line], percent: Mapping[str, float]) -> float:
    if measure is Measure.COUNT:
        token = rules.REAL_ORDER_SHARE * (1 - TOLERANCE)
        return len({line.supplier for line in orders if line.tonnes >= token * line.family.demand_t})
    if measure is Measure.SPEND:
        return math.fsum(line.tonnes * line.terms.price for line in orders)
    if measure is Measure.SHARE:
        return math.fsum(line.needed_t * percent[line.family.name] for line in orders)
    return math.fsum(line.tonnes for line in orders)
