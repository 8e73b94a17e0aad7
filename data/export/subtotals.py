"""The award by group of families, and each supplier's standing on its discounts."""

import math
from collections import defaultdict

from data.export.listings import Column, Listing, Shows, Value, beyond_orders, in_money, less, listing_of, money
from data.validation.dataset import Dataset
from model.problem import Problem
from model.result import Result
from model.summary.spend import today_by_family
from model.verify.lines import lines
from wording.discounts import in_measure, next_step, tier_in_words, what_counts

MOST_REPORTED = 3  # columns that a report groups by


def by_group(dataset: Dataset, result: Result, column: str) -> Listing:
    """The largest first."""
    assert result.best
    problem, today = dataset.problem, today_by_family(dataset.problem, result)
    orders = defaultdict(list)
    for line in (line for line in lines(problem, result.best.plan) if not line.rank):
        orders[line.family.name].append(line)
    name, spent, before, saved = Column(column), *(in_money(x, problem) for x in ("Spend", "Today", "Saving"))
    groups = dataset.groups(column)
    spends = {value: math.fsum(x.cost for family in names for x in orders[family]) for value, names in groups.items()}
    rows: list[dict[Column, Value]] = []
    for value in sorted(groups, key=lambda value: -spends[value]):
        was = money(math.fsum(today[family].spend for family in groups[value])) if today else None
        rows.append(
            {
                name: value,
                Column(problem.noun.heading_of_many, Shows.AMOUNT): len(groups[value]),
                Column("Suppliers", Shows.AMOUNT): len({x.supplier for name in groups[value] for x in orders[name]}),
                spent: money(spends[value]),
                before: was,
                saved: less(was, spends[value]),
            }
        )
    totals = [
        {name: label, spent: now, before: then, saved: less(then, now)} for label, now, then in beyond_orders(result)
    ]
    return listing_of(rows, totals)


def discounts(problem: Problem, result: Result) -> Listing:
    """Those that are earned first."""
    assert result.best
    standings = [standing for account in result.best.figures.accounts.values() for standing in account.standings]
    name, worth = Column("Supplier"), in_money("Worth", problem)
    rows: list[dict[Column, Value]] = [
        {
            name: x.discount.supplier,
            Column("On"): what_counts(problem, x.discount),
            Column("Your plan has"): in_measure(problem, x.discount, x.reached),
            Column("Tier reached"): tier_in_words(problem, x.discount, x.tier) if x.tier and x.worth else "none",
            worth: money(x.worth),
            Column("Next tier"): next_step(problem, x) or "none higher",
        }
        for x in sorted(standings, key=lambda standing: -standing.worth)
    ]
    total: dict[Column, Value] = {name: "Total", worth: money(-result.best.figures.detail.discounts)}
    return listing_of(rows, [total] if len(rows) > 1 else [])
