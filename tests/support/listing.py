"""The referee for single sourcing: list every plan, and filter the list as the goal programme is defined.

It shares nothing with the product but the input's data classes.
"""

import itertools
import math
from typing import NamedTuple

BUILT_IN = ("cost", "lead_time", "risk", "emissions")


def own_goals(problem):
    return [goal for goal in problem.portfolio.measured if goal not in BUILT_IN]


def all_goals(problem):
    """With data or not. Where higher is better, a goal's sum is negated."""
    return (*BUILT_IN, *own_goals(problem))


def aims_of(problem):
    return [aim for aim in problem.aims if aim.goal in problem.portfolio.measured]


def is_weighed(problem):
    return (problem.sourcing.backup_weight_share, problem.sourcing.backup_weight_t) != (None, None)


def blank_cap_t(problem, cleanest_kg):
    if not is_weighed(problem) and problem.carbon.scheme in ("cap and trade", "offsets"):
        cleanest_kg = sum(
            f.demand_t * min(t.production_kg_per_t + t.transport_kg_per_t for o in f.offers for t in o.breaks)
            for f in problem.portfolio.families
        )
    return 1.3 * cleanest_kg / 1000


def as_backup(problem, offer, rank):
    terms, s = offer.breaks[0]._asdict(), problem.sourcing
    terms["capacity_t"] = max(t.capacity_t for t in offer.breaks)
    for level in range(2, rank + 2):
        terms["price"] *= 1 + s.backup_price_step
        terms["lead_time_days"] *= 1 + s.backup_lead_time_step
        terms["fixed_cost"] *= 1 + s.backup_fixed_cost_step
        terms.update(dict(offer.backup_quotes).get(level, ()))
    return terms if is_weighed(problem) else {**terms, "fixed_cost": 0}


def per_tonne(problem, supplier, terms):
    emitted = terms["production_kg_per_t"] + terms["transport_kg_per_t"]
    risk = problem.portfolio.supplier[supplier].risk_score
    own = (goal.sign * value for goal, value in zip(own_goals(problem), terms["own"], strict=True))
    return terms["price"] * (1 + terms["duty"]) + terms["transport_cost"], terms["lead_time_days"], risk, emitted, *own


def weight(problem, family):
    s = problem.sourcing
    return (s.backup_weight_share or 0) * family.demand_t if s.backup_weight_t is None else s.backup_weight_t


def concerns(rule, family, supplier):
    if rule.families.names and family.name not in rule.families.names:
        return False
    if rule.suppliers.pick == "current":
        return supplier in dict(family.current)
    return not rule.suppliers.names or supplier in rule.suppliers.names


def matching(problem, measure, family):
    """For each rule of this measure that touches the family, the suppliers it names there."""
    found = (
        {o.supplier for o in family.offers if concerns(r, family, o.supplier)}
        for r in problem.rules
        if r.measure == measure
    )
    return [names for names in found if names]


def least_share(problem, family):
    return max(problem.sourcing.minimum_share, 0.01 if matching(problem, "count", family) else 0)


def piece(problem, family):
    """0 where orders may be of any size."""
    return family.piece_t or 0 if problem.sourcing.whole_units else 0


def span(problem, family, terms):
    low, high = max(terms.minimum_t, least_share(problem, family) * family.demand_t), terms.capacity_t
    if size := terms.multiple_t or piece(problem, family):
        return size * math.ceil(max(low, terms.multiple_t) / size - 1e-9), size * (min(high, 1e9) // size)
    return low, high


def spare(problem, terms):
    """A family's orders may pass its demand by less than the smallest of these."""
    return 0 if problem.sourcing.buy_extra == "never" else terms.multiple_t


def covers(problem, family, some_terms):
    """Tries every number of lots. Other orders may be of any size in their span."""
    most = family.demand_t + max(1e-9, min(spare(problem, terms) for terms in some_terms) - 1e-7)
    sizes = []
    for terms in some_terms:
        (low, high), lot = span(problem, family, terms), terms.multiple_t
        if lot:
            sizes.append([(n * lot, n * lot) for n in range(round(low / lot), int(min(high + 1e-9, most) / lot) + 1)])
        else:
            sizes.append([(low, high)] if low <= high and high else [])
    return any(
        sum(low for low, _ in some) <= most and family.demand_t - 1e-9 <= sum(high for _, high in some)
        for some in itertools.product(*sizes)
    )


def switching(family, supplier):
    return 0 if supplier in dict(family.current) else family.switching_cost


def discounted(problem, discount):
    """Its families by name, and what the excess of one over a tier's start is worth."""
    names = discount.families.names or problem.portfolio.family
    families = {name: problem.portfolio.family[name] for name in names}
    offers = [o for f in families.values() for o in f.offers if o.supplier == discount.supplier]
    lowest = min(t.price for o in offers for t in o.breaks)
    demand = sum(f.demand_t for f in families.values())
    return families, {"spend": 1, "quantity": lowest, "share": lowest * demand / 100}[discount.measure]


def across_families(problem, orders):
    """The suppliers' fixed costs, less their discounts."""
    cost = sum(problem.portfolio.supplier[name].fixed_cost for name in {order[1] for order in orders})
    for discount in problem.portfolio.discounts:
        families, worth = discounted(problem, discount)
        pairs = {(name, discount.supplier) for name in families}
        reached = measured(discount.measure, pairs, families.values(), orders)
        spend = measured("spend", pairs, families.values(), orders)
        cost -= max(
            (tier.amount + tier.rate * ((reached - tier.start) * worth if tier.on_excess else spend))
            * (reached >= tier.start - 1e-9)
            for tier in discount.tiers
        )
    return cost


def usable(problem, family):
    """The offers that are not excluded, and how many backups the family gets."""
    banned = set().union(*matching(problem, "exclude", family))
    offers = [o for o in family.offers if o.supplier not in banned]
    covering = [
        len(group)
        for size in range(1, len(offers) + 1)
        for some in itertools.combinations(offers, size)
        for group in itertools.product(*(o.breaks for o in some))
        if covers(problem, family, group)
    ]
    asked = problem.sourcing.backups if family.backups is None else family.backups
    count = min(asked, len(offers) - min(covering, default=len(offers)))
    if not (is_weighed(problem) or problem.sourcing.backup_cover or problem.sourcing.backup_abroad):
        count = 0  # they are chosen afterwards
    return offers, max(count, bool(matching(problem, "backup", family)))


def may_back_up(problem, family, offer, rank):
    capacity = min(
        as_backup(problem, offer, rank)["capacity_t"], problem.portfolio.supplier[offer.supplier].total_capacity_t
    )
    if (lot := offer.breaks[0].multiple_t) and capacity < math.inf:
        capacity -= capacity % lot
    named = rank > 1 or all(offer.supplier in names for names in matching(problem, "backup", family))
    return named and capacity >= problem.sourcing.backup_cover * family.demand_t


def instances(problem, rule):
    """Each (pairs of family and supplier, families in scope) that the rule limits."""
    families = [f for f in problem.portfolio.families if not rule.families.names or f.name in rule.families.names]
    groups = [[f for f in families if f.name in group.names] for group in rule.families.groups] or [families]
    for group in [[f] for f in families] if rule.families.pick == "each" else groups:
        pairs = {(f.name, o.supplier) for f in group for o in f.offers if concerns(rule, f, o.supplier)}
        if rule.suppliers.pick == "each":
            yield from (({p for p in pairs if p[1] == s}, group) for s in sorted({s for _, s in pairs}))
        elif pairs or rule.suppliers.pick != "current":
            yield pairs, group


class Listed(NamedTuple):
    text: str  # "S02/S04, S06/S08"
    sums: tuple  # cost before carbon, lead time, risk, emissions, own goals
    orders: tuple  # (family, supplier, tonnes, price)


def _awards(problem, family, today):
    offers, count = usable(problem, family)
    country = {s.id: s.country for s in problem.portfolio.suppliers}
    for primary in [family.offer(family.current[0][0])] if today else offers:
        others = [o for o in offers if o is not primary]
        for terms, backups in itertools.product(primary.breaks, itertools.permutations(others, count)):
            if not today and not covers(problem, family, [terms]):
                continue
            lot = 0 if today else terms.multiple_t
            bought = lot * math.ceil(family.demand_t / lot - 1e-9) if lot else family.demand_t
            if not all(may_back_up(problem, family, o, rank) for rank, o in enumerate(backups, 1)):
                continue
            if problem.sourcing.backup_abroad and country[primary.supplier] in [country[o.supplier] for o in backups]:
                continue
            held = [(primary.supplier, terms._asdict(), family.demand_t)]
            held += [(o.supplier, as_backup(problem, o, r), weight(problem, family)) for r, o in enumerate(backups, 1)]
            sums = [
                sum(q * per_tonne(problem, s, t)[goal] for s, t, q in held) for goal in range(len(all_goals(problem)))
            ]
            sums[0] += sum(t["fixed_cost"] for _, t, _ in held)
            sums[0] += switching(family, primary.supplier)
            for place, rate in enumerate(per_tonne(problem, primary.supplier, terms._asdict())):
                sums[place] += (bought - family.demand_t) * rate * is_total(all_goals(problem)[place])
            yield "/".join(s for s, _, _ in held), sums, (family.name, primary.supplier, bought, terms.price)


def is_total(goal):
    return goal in ("cost", "emissions") if goal in BUILT_IN else not goal.is_average


def measured(measure, pairs, families, orders):
    demands = {f.name: f.demand_t for f in families}
    mine = [order for order in orders if order[:2] in pairs]
    spend = sum(order[2] * order[3] for order in mine)
    return {
        "share": 100 * sum(demands[order[0]] for order in mine) / sum(demands.values()),
        "quantity": sum(order[2] for order in mine),
        "spend": spend,
        "spend share": 100 * spend / sum(order[2] * order[3] for order in orders if order[0] in demands),
        "count": len({order[1] for order in mine}),
    }[measure]


def all_plans(problem, *, today=False):
    families = sorted(problem.portfolio.families, key=lambda f: f.name)
    limits = [(rule, *instance) for rule in problem.rules if rule.bound for instance in instances(problem, rule)]
    plans = []
    for awards in itertools.product(*(list(_awards(problem, f, today)) for f in families)):
        texts, sums, orders = zip(*awards, strict=True)
        values = [(rule, measured(rule.measure, pairs, group, orders)) for rule, pairs, group in limits]
        if not today and (
            any(sum(o[2] for o in orders if o[1] == s.id) > s.total_capacity_t for s in problem.portfolio.suppliers)
            or any(rule.bound != "at least" and value > rule.value * (1 + 1e-9) for rule, value in values)
            or any(rule.bound != "at most" and value < rule.value * (1 - 1e-9) for rule, value in values)
        ):
            continue
        cost, *others = map(sum, zip(*sums, strict=True))
        plans.append(Listed(", ".join(texts), (cost + across_families(problem, orders), *others), orders))
    return plans


class Verdict(NamedTuple):
    cap_t: float
    ideals: dict
    targets: dict
    plans: list  # (text, values) of every plan allowed
    best: tuple


def valued(problem, plans, cap_t):
    scheme, price = problem.carbon.scheme, problem.carbon.price_per_t
    found = []
    for plan in plans:
        tonnes = plan.sums[3] / 1000
        charge = {"tax": tonnes, "cap and trade": tonnes - cap_t, "offsets": max(0, tonnes - cap_t)}.get(scheme, 0)
        found.append(
            (plan.text, dict(zip(all_goals(problem), (plan.sums[0] + price * charge, *plan.sums[1:]), strict=True)))
        )
    return found


def within_cap(problem, plans, cap_t):
    return [p for p in plans if problem.carbon.scheme != "hard cap" or p[1]["emissions"] <= 1000 * cap_t * (1 + 1e-9)]


def preempt(problem, plans, ideals, targets):
    for priority in sorted({aim.priority for aim in aims_of(problem)}):
        goals = [aim.goal for aim in aims_of(problem) if aim.priority == priority]
        over = [sum(max(0, values[g] - targets[g]) / abs(targets[g]) for g in goals) for _, values in plans]
        limit = min(over) + (problem.give if min(over) > 1e-9 else 0)
        plans = [plan for plan, overshoot in zip(plans, over, strict=True) if overshoot <= limit + 1e-9]
    return min(plans, key=lambda plan: sum(plan[1][g] / abs(ideals[g]) for g in ideals))


def targets_from(problem, ideals):
    return {
        a.goal: ideals[a.goal] + a.margin * abs(ideals[a.goal]) if a.absolute is None else a.absolute
        for a in aims_of(problem)
    }


def referee(problem, listed=None):
    """None where there is no plan."""
    listed = listed or all_plans(problem)
    cap_t = problem.carbon.cap_t
    if cap_t is None:
        cap_t = blank_cap_t(problem, min((plan.sums[3] for plan in listed), default=math.inf))
    plans = within_cap(problem, valued(problem, listed, cap_t), cap_t)
    if not plans:
        return None
    ideals = {goal: min(values[goal] for _, values in plans) for goal in problem.portfolio.measured}
    targets = targets_from(problem, ideals)
    return Verdict(cap_t, ideals, targets, plans, preempt(problem, plans, ideals, targets))


def referee_today(problem, verdict):
    plans = valued(problem, all_plans(problem, today=True), verdict.cap_t)
    return preempt(problem, within_cap(problem, plans, verdict.cap_t) or plans, verdict.ideals, verdict.targets)


def dominates(one, other, goals, slack=1e-6):
    no_worse = all(one[g] <= other[g] + 1e-9 * abs(other[g]) for g in goals)
    return no_worse and any(one[g] < other[g] - slack * abs(other[g]) for g in goals)
