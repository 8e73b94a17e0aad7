"""The Discounts table."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from data import fields as f
from data.issues import Issue
from data.tables import Row, Tables
from data.text import id_key
from data.validation.cells import Entry, Findings
from data.validation.portfolio import Catalogue
from data.validation.selections import Selecting, only_planned
from model.inputs.discounts import families_of
from model.problem import Discount, Family, Measure, Pick, Selection, Tier
from wording.phrases import listing, number

_NO_GAP = 0.011  # of the next tier's start: "to 99" leads on to "from 100"


class _Row(NamedTuple):
    entry: Entry
    discount: Discount  # of this one tier

    @property
    def tier(self) -> Tier:
        return self.discount.tiers[0]


def with_discounts(catalogue: Catalogue, tables: Tables, findings: Findings) -> Catalogue:
    if not tables[f.DISCOUNTS]:
        return catalogue
    ladders: dict[object, list[_Row]] = defaultdict(list)
    for entry in findings.entries(tables, f.DISCOUNTS):
        for discount in _discounts_in(entry, catalogue, findings):
            names = frozenset(discount.families.names or catalogue.portfolio.family)
            ladders[discount.supplier, names, discount.measure, id_key(entry.good.get(f.TIER_NAME, ""))].append(
                _Row(entry, discount)
            )
    discounts = []
    for rows in (rows for rows in ladders.values() if any(row.tier.rate or row.tier.amount for row in rows)):
        rows.sort(key=lambda row: row.tier.start)
        _check_ladder(rows, findings)
        discounts.append(replace(rows[0].discount, tiers=tuple(row.tier for row in rows)))
    _check_sum_of_rates(list(ladders.values()), catalogue, findings)
    return catalogue._replace(portfolio=replace(catalogue.portfolio, discounts=tuple(discounts)))


def read_discount(row: Row, catalogue: Catalogue) -> tuple[list[Discount], list[Issue]]:
    """One row by itself. With `each` it stands for several discounts."""
    findings = Findings()
    entry = next(findings.entries(Tables({f.DISCOUNTS.name: [row]}), f.DISCOUNTS))
    return list(_discounts_in(entry, catalogue, findings)), findings.issues


def issues_beside(row: Row, tables: Tables, catalogue: Catalogue) -> list[Issue]:
    """What would be wrong with the table if it had this row too."""
    findings = Findings()
    with_discounts(catalogue, tables.with_rows(f.DISCOUNTS, [*tables[f.DISCOUNTS], row]), findings)
    return findings.issues


def _discounts_in(entry: Entry, catalogue: Catalogue, findings: Findings) -> Iterator[Discount]:
    before, measure = len(findings.issues), Measure(entry.good.get(f.TIER_MEASURE, "spend"))
    supplier = findings.resolved(entry, f.SUPPLIER, catalogue.suppliers)
    tier = _tier(entry, measure, findings)
    chosen: Selection | None = Selection(Pick.ALL)
    if not entry.blank(f.TIER_FAMILIES):
        chosen = Selecting(entry, f.TIER_FAMILIES, catalogue, findings).selection()
    if not (supplier and tier and chosen) or len(findings.issues) > before:
        return
    discounts = (Discount(supplier, where, measure, (tier,)) for where in _one_by_one(chosen, catalogue))
    found = [(discount, bid_for) for discount in discounts if (bid_for := _bid_for(discount, catalogue))]
    if not found:
        findings.warn(entry, f.SUPPLIER, f"this discount plays no part, because {supplier} bids for none of its items.")
    for discount, bid_for in found:
        _check_worth(entry, discount, bid_for, catalogue, findings)
        yield replace(discount, unit=_unit(entry, bid_for, findings) if measure is Measure.QUANTITY else "")


def _bid_for(discount: Discount, catalogue: Catalogue) -> list[Family]:
    return [family for family in families_of(discount, catalogue.portfolio) if family.offer(discount.supplier)]


def _one_by_one(chosen: Selection, catalogue: Catalogue) -> list[Selection]:
    if chosen.pick is Pick.EACH:
        return [Selection(Pick.LISTED, (name,)) for name in catalogue.portfolio.family]
    return list(filter(None, (only_planned(x, catalogue) for x in chosen.groups or [chosen])))


def _tier(entry: Entry, measure: Measure, findings: Findings) -> Tier | None:
    good = entry.good
    start, percent, amount = good.get(f.TIER_FROM), good.get(f.TIER_RATE, 0.0), good.get(f.TIER_AMOUNT, 0.0)
    if entry.blank(f.TIER_FROM):
        findings.error(entry, f.TIER_FROM, "From is blank.", "Give what earns this discount, or 0 if any order does.")
    if entry.blank(f.TIER_RATE) and entry.blank(f.TIER_AMOUNT):
        findings.error(entry, f.TIER_RATE, "This row takes nothing off.", "Give a Discount (%) or an Amount.")
    if percent >= 100:
        cure = "Give the percentage taken off, such as 5. A sum of money goes under Amount."
        findings.error(entry, f.TIER_RATE, "A discount must be below 100%.", cure)
    if start is None:
        return None
    if measure is Measure.SHARE and start > 100:
        findings.error(entry, f.TIER_FROM, "A share cannot be above 100%.", "Give it in percent, from 0 to 100.")
    elif measure is Measure.SHARE and 0 < start <= 1:
        findings.warn(entry, f.TIER_FROM, f"this share is read as {start:g}%, not as {100 * start:g}%.")
    if amount and not start:
        findings.error(entry, f.TIER_FROM, "From 0, this Amount would be paid without any order.", "Give more than 0.")
    if good.get(f.TIER_TO, start) < start:
        findings.error(entry, f.TIER_TO, "This tier ends before it starts.", "Correct From or To.")
    return Tier(start, percent / 100, amount, on_excess=good.get(f.APPLIES_TO) == "excess")


def _unit(entry: Entry, families: list[Family], findings: Findings) -> str:
    """Blank for tonnes."""
    units = sorted({family.unit.name for family in families})
    if len(units) == 1:
        return units[0]
    if all(family.unit.weighed for family in families):
        findings.warn(entry, f.TIER_FROM, f"these items are in {listing(units)}, so this quantity is taken in tonnes.")
    else:
        cure = "Name items that share one unit, or measure by spend."
        findings.error(entry, f.TIER_MEASURE, f"Quantities in {listing(units)} cannot be added up.", cure)
    return ""


def _check_worth(
    entry: Entry, discount: Discount, bid_for: list[Family], catalogue: Catalogue, findings: Findings
) -> None:
    tier, supplier = discount.tiers[0], discount.supplier
    prices = {x.name: [terms.price for terms in offer.breaks] for x in bid_for if (offer := x.offer(supplier))}
    spend = tier.start if discount.measure is Measure.SPEND else sum(x.demand_t * max(prices[x.name]) for x in bid_for)
    if tier.amount and tier.start and tier.amount >= spend:
        problem = f"This Amount is 100% or more of the spend that earns it, {number(spend)}."
        findings.error(entry, f.TIER_AMOUNT, problem, "Correct it, and check its currency.")
    if (
        tier.on_excess
        and discount.measure is not Measure.SPEND
        and len({x for own in prices.values() for x in own}) > 1
    ):
        remark = f"{supplier} has several prices here, so the excess is valued at the lowest."
        findings.warn(entry, f.APPLIES_TO, remark, once=remark)
    unbid = [x.name for x in families_of(discount, catalogue.portfolio) if x.name not in prices]
    if unbid and (discount.measure, tier.start) == (Measure.SHARE, 100):
        findings.warn(
            entry, f.TIER_FAMILIES, f"{supplier} cannot win this package: it has no bid for {listing(unbid)}."
        )


def _check_ladder(rows: list[_Row], findings: Findings) -> None:
    for lower, upper in itertools.pairwise(rows):
        start, end = upper.tier.start, lower.entry.good.get(f.TIER_TO)
        place, sheet = lower.entry.place(f.TIER_FROM), upper.entry.place(f.TIER_FROM).sheet
        other = place.cell_name if place.sheet == sheet else f"{place.cell_name} of “{place.sheet}”"
        if start == lower.tier.start or (end is not None and end > start):
            cure = "Start each tier where the one before it ends, or later."
            findings.error(upper.entry, f.TIER_FROM, f"This tier overlaps the one in {other}.", cure)
        elif field := _falling(lower.tier, upper.tier):
            cure = "Correct it: a higher tier must take off at least as much."
            findings.error(upper.entry, field, f"This tier takes off less than the lower one in {other}.", cure)
        elif end is not None and start - end > max(1.0, _NO_GAP * start):
            findings.warn(lower.entry, f.TIER_TO, f"this tier is taken to go on until the next, at {number(start, 9)}.")
        elif lower.tier.on_excess and upper.tier.on_excess and lower.tier.rate and not upper.tier.amount:
            remark = "only the best tier applies. If the tiers below keep their rates, add what they come to as Amount."
            findings.warn(upper.entry, f.APPLIES_TO, remark, once=remark)
    if f.TIER_TO in rows[-1].entry.good:
        findings.warn(rows[-1].entry, f.TIER_TO, "this is the highest tier, so it is taken to have no end.")


def _falling(lower: Tier, upper: Tier) -> f.Field | None:
    """Only tiers of one kind can be compared."""
    if lower.on_excess != upper.on_excess or upper.rate > lower.rate or upper.amount > lower.amount:
        return None
    if upper.rate < lower.rate:
        return f.TIER_RATE
    return f.TIER_AMOUNT if upper.amount < lower.amount else None


def _check_sum_of_rates(ladders: list[list[_Row]], catalogue: Catalogue, findings: Findings) -> None:
    off: dict[tuple[str, str], float] = defaultdict(float)
    for rows in ladders:
        entry, discount = best = max(rows, key=lambda row: row.tier.rate)
        for family in families_of(discount, catalogue.portfolio):
            off[discount.supplier, family.name] += best.tier.rate
            if off[discount.supplier, family.name] >= 1:
                problem = f"The discounts of {discount.supplier} on {family.name} add up to 100% or more."
                findings.error(entry, f.TIER_RATE, problem, "Give tiers of one discount the same Families and Measure.")
                return
