"""Keeps today's prices as they are when the current suppliers bid again."""

from collections import defaultdict

from data import fields as f
from data.edits import changed
from data.files.sheet import shown
from data.rounds.references import bid_rows
from data.tables import Row, Tables
from data.validation.dataset import Dataset
from model.inputs.today import current_orders
from model.problem import Carbon, Problem
from model.programme.today import todays_practice
from model.rounding import clean
from model.verify.lines import order_lines


def with_today_held(tables: Tables, before: Dataset) -> Tables:
    """Without a Current price, today counts at the current supplier's bid, so its cut would show as no saving."""
    unchanged = {id(row) for row in tables[f.OFFERS]}
    rebid = {
        bid.family.name
        for bid in bid_rows(before.tables, before)
        if id(bid.row) not in unchanged and bid.supplier in dict(bid.family.current) and not bid.family.current_price
    }
    new_tiers = (row for row in tables[f.DISCOUNTS] if row not in before.tables[f.DISCOUNTS])
    offering = {before.catalogue.suppliers.find(shown(row.get(f.SUPPLIER))) for row in new_tiers}
    rebid |= {x.name for x in before.problem.portfolio.families if not offering.isdisjoint(dict(x.current))}
    prices = _todays_prices(before.problem, rebid) if rebid else {}

    def held(row: Row) -> Row:
        price = prices.get(before.catalogue.families.find(shown(row.get(f.FAMILY))) or "")
        return changed(row, {f.CURRENT_PRICE: price}) if price else row

    return tables.with_rows(f.FAMILIES, map(held, tables[f.FAMILIES])) if prices else tables


def _todays_prices(problem: Problem, rebid: set[str]) -> dict[str, float]:
    """Net of the discounts that today earns. A Current price ends those, so all that earns one is held too."""
    families = (family for family in problem.portfolio.families if family.current and not family.current_price)
    orders = [line for family in families for line in order_lines(family, current_orders(family))]
    accounts = todays_practice(problem, Carbon()).figures.accounts if problem.portfolio.discounts else {}
    earning = {name for name, account in accounts.items() if account.discount}
    held = rebid | {line.family.name for line in orders if line.supplier in earning}
    prices: dict[str, float] = defaultdict(float)
    for line in (line for line in orders if line.family.name in held):
        discount = accounts[line.supplier].discount_on(line) if line.supplier in earning else 0.0
        net = line.goods - discount / (1 + line.terms.duty)
        prices[line.family.name] += net / line.family.demand_t * line.family.unit.tonnes
    return {name: clean(price) for name, price in prices.items()}
