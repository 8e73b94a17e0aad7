"""Keeps today's prices as they are when the current suppliers bid again."""

from data import fields as f
from data.edits import changed
from data.files.sheet import shown
from data.rounds.references import bid_rows
from data.tables import Row, Tables
from data.validation.dataset import Dataset
from model.inputs.today import current_orders
from model.problem import Family
from model.rounding import clean
from model.verify.lines import Line


def with_today_held(tables: Tables, before: Dataset) -> Tables:
    """Without a Current price, today counts at the current supplier's bid, so its cut would show as no saving."""
    unchanged = {id(row) for row in tables[f.OFFERS]}
    prices = {
        bid.family.name: _todays_price(bid.family)
        for bid in bid_rows(before.tables, before)
        if id(bid.row) not in unchanged and bid.supplier in dict(bid.family.current) and not bid.family.current_price
    }

    def held(row: Row) -> Row:
        price = prices.get(before.catalogue.families.find(shown(row.get(f.FAMILY))) or "")
        return changed(row, {f.CURRENT_PRICE: price}) if price else row

    return tables.with_rows(f.FAMILIES, map(held, tables[f.FAMILIES])) if prices else tables


def _todays_price(family: Family) -> float:
    purchase = sum(order.quantity_t * Line.of(family, order).terms.price for order in current_orders(family))
    return clean(purchase / family.demand_t * family.unit.tonnes)
