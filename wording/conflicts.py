"""Limits that cannot all hold, and the values that would work."""

import math
from collections.abc import Callable

from model.findings import Conflict, Cure, Limit, Member
from model.problem import Bound, Family, Measure, Pick, Problem, Terms
from wording.phrases import counted, listing, number, quantity
from wording.rules import amount, rule_in_words

_NAME_A_LONE_FAMILY = (
    Limit.CAPACITY,
    Limit.MINIMUM_ORDER,
    Limit.WHOLE_UNITS,
    Limit.ORDER_MULTIPLE,
    Limit.MAX_PRIMARIES,
    Limit.BACKUPS,
)
_CAVEATS = {True: "", False: " That cures only this clash.", None: " That may cure only this clash."}


def conflict_in_words(problem: Problem, conflict: Conflict) -> list[str]:
    """One entry for each member."""
    families = conflict.part.portfolio.families
    is_narrowed = len(families) < len(problem.portfolio.families)
    is_named = any(x.limit in _NAME_A_LONE_FAMILY or (x.rule and x.rule.families.names) for x in conflict.members)
    lead = f"For {families[0].name}{_sole_bidders(problem, conflict)}: " if is_narrowed and not is_named else ""
    entries = []
    for member in conflict.members:
        cure = f" {_cure(problem, member.cure)}{_CAVEATS[member.cure.gives_plan]}" if member.cure else ""
        entries.append(lead + _limit(conflict.part, member) + cure)
    return entries or [f"{lead}The offers cannot meet the demand, even without your limits and rules."]


def _sole_bidders(problem: Problem, conflict: Conflict) -> str:
    """A cap on each supplier's share of each family fails on every such family."""
    family, rules = conflict.part.portfolio.families[0], (x.rule for x in conflict.members if x.rule)
    kinds = {(rule.suppliers.pick, rule.families.pick, rule.measure, rule.bound) for rule in rules}
    if len(family.offers) > 1 or (Pick.EACH, Pick.EACH, Measure.SHARE, Bound.AT_MOST) not in kinds:
        return ""
    others = [x.name for x in problem.portfolio.families if len(x.offers) == 1 and x.name != family.name]
    return ", which has only one bidder" + (f" (like {listing(others, 10)})" if others else "")


def cure_value(problem: Problem, cure: Cure) -> str:
    """Such as "2 suppliers"."""
    if cure.rule:
        return amount(cure.rule.measure, cure.value, problem)
    return {
        Limit.MAX_PRIMARIES: counted(cure.value, "supplier"),
        Limit.BACKUPS: counted(cure.value, "backup"),
        Limit.TOTAL_CAPACITY: quantity(cure.value, problem.portfolio.unit),
        Limit.CARBON_CAP: f"{number(cure.value)} t CO2e",
    }.get(cure.limit, f"{number(cure.value)}%")


def _cure(problem: Problem, cure: Cure) -> str:
    value = cure_value(problem, cure)
    if cure.limit is Limit.CARBON_CAP:
        return f"The lowest cap that works is {value}."
    if cure.rule is None:
        return f"It works with {value}."
    if cure.rule.bound is Bound.EXACTLY:
        return f"The nearest value that works is {value}."
    if cure.rule.measure is Measure.COUNT and cure.value > cure.rule.value:
        return f"It takes at least {value}."
    if cure.value > cure.rule.value:
        return f"{cure.rule.name} can go no lower than {value}."
    return f"{cure.rule.name} can reach {value} at most."


def _limit(part: Problem, member: Member) -> str:
    families, sourcing, noun = part.portfolio.families, part.sourcing, part.noun.one
    alone = families[0] if len(families) == 1 else None
    who = alone.name if alone else f"Each {noun}"
    match member.limit:
        case Limit.CAPACITY:
            return _capacities(alone) if alone else "No order may exceed its offer's capacity."
        case Limit.MINIMUM_ORDER:
            return _minimums(alone) if alone else "Every order must reach its offer's minimum order."
        case Limit.WHOLE_UNITS if alone:
            return f"{alone.name} needs {quantity(alone.demand_t, alone.unit)}, in whole numbers (Whole units)."
        case Limit.WHOLE_UNITS:
            return "What is counted in pieces is ordered in whole numbers (Whole units)."
        case Limit.ORDER_MULTIPLE:
            return _multiples(alone) if alone else "Every order must be a whole number of its Order multiple."
        case Limit.MAX_PRIMARIES:
            counts = {sourcing.max_primaries_for(family) for family in families}
            size = counted(min(counts), "supplier") if len(counts) == 1 else "its own number of suppliers"
            return f"{who} may have at most {size} (Suppliers per {noun})."
        case Limit.BACKUPS:
            counts = {sourcing.backups_for(family) for family in families}
            size = counted(min(counts), "backup") if len(counts) == 1 else "its backups"
            return f"{who} must have {size} (Backups)."
        case Limit.MINIMUM_SHARE:
            return f"Each order must be at least {number(100 * sourcing.minimum_share)}% of its {noun} (Minimum share)."
        case Limit.BACKUP_COVER:
            return f"Each backup must be able to cover {number(100 * sourcing.backup_cover)}% of demand (Backup cover)."
        case Limit.BACKUP_ABROAD:
            return "Each backup must be in another country than the orders come from (Backup in another country)."
        case Limit.TOTAL_CAPACITY:
            most_t = part.portfolio.supplier[member.supplier].total_capacity_t
            return f"{member.supplier} can deliver {quantity(most_t, part.portfolio.unit)} in all."
        case Limit.CARBON_CAP:
            return f"Emissions must stay within the hard cap of {number(part.carbon.allowance_t, 6)} t CO2e."
        case Limit.RULE:
            assert member.rule
            return f"Rule “{member.rule.name}”: {rule_in_words(member.rule, part)}."


def _sizes(family: Family, size_t: Callable[[Terms], float]) -> str:
    """Of the offers that have one."""
    sized = ((offer.supplier, size_t(terms)) for offer in family.offers for terms in offer.breaks)
    return listing(
        f"{name} {quantity(size, family.unit)}" for name, size in dict.fromkeys(sized) if 0 < size < math.inf
    )


def _capacities(family: Family) -> str:
    sizes = _sizes(family, lambda terms: terms.capacity_t)
    needs = f"{family.name} needs {quantity(family.demand_t, family.unit)}, and capacities are limited"
    return f"{needs}: {sizes}." if sizes else f"{needs}."


def _minimums(family: Family) -> str:
    return f"Orders for {family.name} must reach their minimum: {_sizes(family, lambda terms: terms.minimum_t)}."


def _multiples(family: Family) -> str:
    needs = f"{family.name} needs {quantity(family.demand_t, family.unit)}"
    return f"{needs}, and is sold in multiples: {_sizes(family, lambda terms: terms.multiple_t)}."
