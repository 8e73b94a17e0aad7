"""What a sourcing rule applies to, and how it reads as a sentence."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from model.inputs.weighting import is_by_value, weights
from model.problem import Bound, Family, Measure, Pick, Portfolio, Problem, Rule
from model.wording import counted, listing, number, quantity

# Where a rule counts suppliers, no order may be a smaller share of its family than this.
# Otherwise "at least three suppliers" would be met with a gram each.
REAL_ORDER_SHARE = 0.01


class Scope(NamedTuple):
    """One instance of a rule: `each` makes several, any other selection makes one."""

    offers: tuple[tuple[str, str], ...]  # (family, supplier)
    families: tuple[Family, ...]  # their demand is the base of a share
    label: str


def selected_families(rule: Rule, portfolio: Portfolio) -> list[Family]:
    names = rule.families.names if rule.families.pick is Pick.LISTED else portfolio.family
    return [portfolio.family[name] for name in sorted(names)]


def selected_suppliers(rule: Rule, family: Family) -> list[str]:
    """The rule's suppliers that quote this family."""
    if rule.suppliers.pick is Pick.CURRENT:
        return sorted(supplier for supplier, _ in family.current)
    listed = rule.suppliers.pick is Pick.LISTED
    return sorted(o.supplier for o in family.offers if not listed or o.supplier in rule.suppliers.names)


def _one_bid(rule: Rule) -> tuple[str, str] | None:
    if len(rule.families.names) == len(rule.suppliers.names) == 1 and not rule.suppliers.condition:
        return rule.families.names[0], rule.suppliers.names[0]
    return None


def pinned_bid(rule: Rule) -> tuple[str, str] | None:
    """The family and the supplier, if the rule gives one supplier a least share of one family."""
    return _one_bid(rule) if (rule.measure, rule.bound) == (Measure.SHARE, Bound.AT_LEAST) else None


def rejected_bid(rule: Rule) -> tuple[str, str] | None:
    """The family and the supplier, if the rule excludes just that bid."""
    return _one_bid(rule) if rule.measure is Measure.EXCLUDE else None


def scopes(rule: Rule, portfolio: Portfolio) -> Iterator[Scope]:
    families = selected_families(rule, portfolio)
    one_by_one = rule.families.pick is Pick.EACH
    for group in [[family] for family in families] if one_by_one else [families]:
        offers = [(family.name, supplier) for family in group for supplier in selected_suppliers(rule, family)]
        where = [group[0].name] if one_by_one else []
        if rule.suppliers.pick is Pick.EACH:
            by_supplier = defaultdict(list)
            for offer in offers:
                by_supplier[offer[1]].append(offer)
            for supplier in sorted(by_supplier):
                yield Scope(tuple(by_supplier[supplier]), tuple(group), " in ".join([supplier, *where]))
        elif offers or rule.suppliers.pick is not Pick.CURRENT:  # a new family has no incumbent to keep
            yield Scope(tuple(offers), tuple(group), "".join(where))


def percent_per_tonne(problem: Problem, scope: Scope) -> dict[str, float]:
    """What one tonne of each family adds to a share of the scope."""
    weight = weights(problem, scope.families)
    whole = math.fsum(weight[family.name] * family.demand_t for family in scope.families)
    return {name: own * (100 / whole) for name, own in weight.items()}


def limits(rule: Rule) -> tuple[float, float]:
    """The lowest and highest value that the rule allows its measure."""
    return (
        -math.inf if rule.bound is Bound.AT_MOST else rule.value,
        math.inf if rule.bound is Bound.AT_LEAST else rule.value,
    )


def amount(measure: Measure, value: float, problem: Problem) -> str:
    if measure is Measure.COUNT:
        return counted(value, "supplier")
    figure = number(value, 6)
    return {Measure.SHARE: f"{figure}%", Measure.QUANTITY: quantity(value, problem.portfolio.unit)}.get(
        measure, f"{problem.currency} {figure}"
    )


def sentence(rule: Rule, problem: Problem) -> str:
    """For example "Suppliers with Country = MX get at least 40% of all tonnes"."""
    who, plural = _who(rule)
    subject = who if rule.suppliers.names and not rule.suppliers.condition else who[0].upper() + who[1:]
    named, noun = listing(rule.families.names), problem.noun
    together = f"{named} together" if len(rule.families.names) > 1 else named
    if rule.measure is Measure.EXCLUDE:
        return f"{subject} {'are' if plural else 'is'} neither supplier nor backup for {named or f'any {noun.one}'}"
    if rule.measure is Measure.BACKUP:
        lead = f"One of {who}" if plural else subject
        return f"{lead} is the first backup for {named or f'every {noun.one} it quotes'}"
    size = f"{rule.bound} {amount(rule.measure, rule.value, problem)}"
    where = {Pick.EACH: f"each {noun.one}", Pick.ALL: f"all {noun.many} together"}.get(rule.families.pick, together)
    if rule.measure is Measure.COUNT:
        among = "" if rule.suppliers.pick is Pick.ALL else f", counting {who}"
        among += " on its own" if rule.suppliers.pick is Pick.EACH else ""
        return f"Orders for {where} go to {size}{among}"
    chosen = selected_families(rule, problem.portfolio)
    across = rule.measure is Measure.SHARE and rule.families.pick is not Pick.EACH and len(chosen) > 1
    if across and is_by_value(problem, chosen):
        where += ", by value at the median bids"
    elif rule.measure is Measure.SHARE and rule.families.pick is Pick.ALL:
        where = "all tonnes" if problem.portfolio.unit.name == "t" else f"all {problem.portfolio.unit.name}"
    verb = "get" if plural else "gets"
    if len(rule.suppliers.names) > 1 and not rule.suppliers.condition:
        verb = "together get"
    return f"{subject} {verb} {size} {'of spend on' if rule.measure is Measure.SPEND else 'of'} {where}"


def _who(rule: Rule) -> tuple[str, bool]:
    """The rule's suppliers in words, and whether they are grammatically plural."""
    chosen = rule.suppliers
    if chosen.condition:
        return f"suppliers with {chosen.condition}", True
    if chosen.pick is Pick.LISTED:
        return listing(chosen.names), len(chosen.names) > 1
    words = {Pick.EACH: "each supplier", Pick.ALL: "all suppliers", Pick.CURRENT: "today's suppliers"}
    return words[chosen.pick], chosen.pick is not Pick.EACH
