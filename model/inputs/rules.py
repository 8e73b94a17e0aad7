"""What a sourcing rule applies to."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from model.inputs.weighting import percent_per_tonne
from model.problem import Bound, Family, Measure, Pick, Portfolio, Problem, Rule
from model.rounding import round_down, round_up

# Where a rule counts suppliers, no order may be a smaller share of its family than this.
# Otherwise "at least three suppliers" would be met with a gram each.
REAL_ORDER_SHARE = 0.01


class Scope(NamedTuple):
    """One instance of a rule: `each` makes several, any other selection makes one."""

    offers: tuple[tuple[str, str], ...]  # (family, supplier)
    families: tuple[Family, ...]  # their demand is the base of a share
    each_supplier: str  # which one, under `each`
    each_family: str  # or which group


def selected_families(rule: Rule, portfolio: Portfolio) -> list[Family]:
    names = rule.families.names if rule.families.pick is Pick.LISTED else portfolio.family
    return [portfolio.family[name] for name in sorted(names)]


def selected_suppliers(rule: Rule, family: Family) -> list[str]:
    """The rule's suppliers that quote this family."""
    if rule.suppliers.pick is Pick.CURRENT:
        return sorted(supplier for supplier, _ in family.current)
    listed = rule.suppliers.pick is Pick.LISTED
    return sorted(o.supplier for o in family.offers if not listed or o.supplier in rule.suppliers.names)


def named_by(problem: Problem, measure: Measure) -> dict[str, list[frozenset[str]]]:
    """By family: the bidders that each rule of this measure names there, if it names any."""
    found = defaultdict(list)
    for rule in problem.rules:
        if rule.measure is not measure:
            continue
        for family in selected_families(rule, problem.portfolio):
            if suppliers := selected_suppliers(rule, family):
                found[family.name].append(frozenset(suppliers))
    return dict(found)


def _one_bid(rule: Rule) -> tuple[str, str] | None:
    is_by_condition = rule.suppliers.condition or rule.families.condition
    if len(rule.families.names) == len(rule.suppliers.names) == 1 and not is_by_condition:
        return rule.families.names[0], rule.suppliers.names[0]
    return None


def pinned_bid(rule: Rule) -> tuple[str, str] | None:
    """The family and the supplier, if the rule gives one supplier a least share of one family."""
    return _one_bid(rule) if (rule.measure, rule.bound) == (Measure.SHARE, Bound.AT_LEAST) else None


def rejected_bid(rule: Rule) -> tuple[str, str] | None:
    """The family and the supplier, if the rule excludes just that bid."""
    return _one_bid(rule) if rule.measure is Measure.EXCLUDE else None


def _groups(rule: Rule, portfolio: Portfolio) -> list[tuple[str, list[Family]]]:
    """The families that the rule takes together, each time with what they are called."""
    if rule.families.pick is Pick.GROUPS:
        return [(x.condition, [portfolio.family[name] for name in sorted(x.names)]) for x in rule.families.groups]
    families = selected_families(rule, portfolio)
    return [(family.name, [family]) for family in families] if rule.families.pick is Pick.EACH else [("", families)]


def scopes(rule: Rule, portfolio: Portfolio) -> Iterator[Scope]:
    for where, group in _groups(rule, portfolio):
        offers = [(family.name, supplier) for family in group for supplier in selected_suppliers(rule, family)]
        if rule.suppliers.pick is Pick.EACH:
            by_supplier = defaultdict(list)
            for offer in offers:
                by_supplier[offer[1]].append(offer)
            for supplier in sorted(by_supplier):
                yield Scope(tuple(by_supplier[supplier]), tuple(group), supplier, where)
        elif offers or rule.suppliers.pick is not Pick.CURRENT:  # a new family has no incumbent to keep
            yield Scope(tuple(offers), tuple(group), "", where)


def limits(problem: Problem, rule: Rule, scope: Scope) -> tuple[float, float]:
    """The lowest and highest value that the rule allows its measure.

    Exactly 70% of 7 pumps can only mean 4 or 5, so an exact value is met to within the smallest piece.
    """
    if rule.bound is Bound.AT_MOST:
        return -math.inf, rule.value
    if rule.bound is Bound.AT_LEAST:
        return rule.value, math.inf
    percent = percent_per_tonne(problem, scope.families)
    pieces = []  # what one piece of each offer adds to the measure; 0 where it can be any size
    for name, supplier in scope.offers:
        family = problem.portfolio.family[name]
        price = min(terms.price for offer in family.offers if offer.supplier == supplier for terms in offer.breaks)
        per_tonne = {Measure.SHARE: percent[name], Measure.QUANTITY: 1.0, Measure.SPEND: price}.get(rule.measure, 0.0)
        pieces.append((problem.sourcing.piece_t(family) or 0.0) * per_tonne)
    piece = min(pieces, default=0.0)
    return round_down(rule.value, piece or None), round_up(rule.value, piece or None)
