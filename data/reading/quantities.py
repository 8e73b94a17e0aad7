"""Lists every number that has a unit, with all that its cell, its header and its row say of that unit."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.reading import roles as r
from data.reading.blocks import Block, Column
from data.reading.identity import Parsed, key_of, rows_in
from data.reading.marks import NO_MARK, PIECES, THOUSAND_OR_METRE, Mark, currency_code, mark_of, same_currency
from data.reading.measures import measure_of
from data.reading.values import Amount, kind_of, setting_of
from data.tables import OWN, Row, Unreadable

MONEY = (Kind.PRICE, Kind.MONEY, Kind.CARBON_PRICE)
_UNITLESS = (Kind.WHOLE, Kind.NUMBER, Kind.PERCENT)
_LETTERS = {"E": Mark(per=PIECES), "C": Mark(per=PIECES, per_scale=100), "M": Mark(per=THOUSAND_OR_METRE)}
_THE_BUYERS_OWN = (f.CURRENT_PRICE, f.SWITCHING_COST, f.SUPPLIER_FIXED_COST)  # and so in no bid's currency
_HELPERS = (f.UNIT.id, r.PRICE_UNIT.id, f.CURRENCY.id)


class Number(NamedTuple):
    row: Row
    key: str
    field: Field
    kind: Kind
    column: Column
    value: float
    mark: Mark
    family: str


def numbers_in(parsed: Parsed) -> list[Number]:
    """Numbers that need no unit become plain ones on the way."""
    _hand_down(parsed)
    numbers = [number for block, rows in parsed.items() for number in _numbers(block, rows)]
    of_price = {id(x.row): x.mark.currency for x in numbers if x.field is f.PRICE and x.mark.currency}
    for position, x in enumerate(numbers):
        if x.kind in MONEY and not x.mark.currency and id(x.row) in of_price and x.field not in _THE_BUYERS_OWN:
            numbers[position] = x._replace(mark=x.mark._replace(currency=of_price[id(x.row)]))
    return _tiers_in_bid_currencies(numbers) if any(block.table is f.DISCOUNTS for block in parsed) else numbers


def _tiers_in_bid_currencies(numbers: list[Number]) -> list[Number]:
    """A supplier that bids in one currency is taken to state its discounts in it."""
    currencies = defaultdict(set)
    for price in (x for x in numbers if x.field is f.PRICE):
        currencies[key_of(price.row, f.SUPPLIER)].add(price.mark.currency)

    def completed(x: Number) -> Number:
        own = currencies[key_of(x.row, f.SUPPLIER)]
        is_bare = x.kind is Kind.MONEY and not x.mark.currency
        return x._replace(mark=x.mark._replace(currency=min(own))) if is_bare and len(own) == 1 else x

    return [completed(x) if x.field in (*r.TIER_LIMITS, f.TIER_AMOUNT) else x for x in numbers]


def _hand_down(parsed: Parsed) -> None:
    """A currency or a unit that is given for a supplier or a family holds for its offers and its demand."""
    offers = rows_in(parsed, f.OFFERS)
    families = rows_in(parsed, f.FAMILIES)
    for table, key, helper, heirs in (
        (f.SUPPLIERS, f.SUPPLIER, f.CURRENCY, offers),
        (f.FAMILIES, f.FAMILY, f.CURRENCY, offers),
        (f.FAMILIES, f.FAMILY, r.PRICE_UNIT, offers),
        (f.FAMILIES, f.FAMILY, f.UNIT, families),
    ):
        rows = (row for row in rows_in(parsed, table) if row.get(helper))
        given = {key_of(row, name): row.get(helper) for row in rows for name in (f.NAME, key) if row.get(name)}
        if given:
            for heir in heirs:
                if value := given.get(key_of(heir, key)):
                    heir.values.setdefault(helper.id, value)


def _numbers(block: Block, rows: list[Row]) -> Iterator[Number]:
    columns = {column.index: column for column in block.columns}
    by_id = {role.id: role for role in r.roles_of(block.table)}
    for row in rows:
        helped = block.table in (f.OFFERS, f.FAMILIES, f.DISCOUNTS) and not row.values.keys().isdisjoint(_HELPERS)
        family = key_of(row)
        for key, value in row.values.items():
            if type(value) is str or type(value) is Unreadable or key.startswith(OWN) or key == r.TAX_RATE.id:
                continue
            origin = row.origin_of(key)
            assert origin
            column = columns[origin.columns[key]]
            field = setting_of(row) if column.field is f.VALUE else by_id[key.partition(":")[0]]
            if field is None:
                continue
            kind, mark = kind_of(field, row), column.mark or NO_MARK
            if field is f.MINIMUM and column.field is r.BREAK_PRICE:
                mark = NO_MARK  # the column's unit is that of its prices
            if type(value) is Amount:
                value, own = value
                if own.currency and mark.currency and not same_currency(own.currency, mark.currency):
                    row.values[key] = _two_currencies(own.currency, mark.currency)
                    continue
                mark = own.over(mark)._replace(currency=max(own.currency, mark.currency, key=len))
            if kind in _UNITLESS:
                row.values[key] = value * mark.scale
            elif isinstance(full := _with_row_units(mark, field, row) if helped else mark, Unreadable):
                row.values[key] = full
            else:
                yield Number(row, key, field, kind, column, value, full, family)


def _two_currencies(one: str, other: str) -> Unreadable:
    return Unreadable(f"This amount is marked both {one} and {other}.", "Correct the cell's format, or its label.")


def _with_row_units(mark: Mark, field: Field, row: Row) -> Mark | Unreadable:
    """Complete a mark from the row's Unit, Price unit and Currency columns. They are first of all the price's."""
    kind = field.kind
    unit, price_unit, currency = (row.values.get(key) for key in _HELPERS)
    for helper in (unit, price_unit, currency):
        if isinstance(helper, Unreadable):
            return helper
    if kind is Kind.PRICE and price_unit:
        spelt = price_unit if "/" in price_unit or "per" in price_unit else f"per {price_unit}"
        basis = _LETTERS.get(price_unit) or mark_of(spelt, kind)
        basis = basis or Mark(per=price_unit.removeprefix("per ").lstrip("/"))
        if field is f.PRICE and mark.per and not basis.per:  # "Price per piece", for 100
            mark = mark._replace(per_scale=basis.per_scale)
        elif field is f.PRICE and mark.per and _size(mark) != _size(basis):
            problem = f"This price is marked {mark}, but its row says “{price_unit}”."
            return Unreadable(problem, "Correct one of the two.")
        mark = mark.over(basis)
    if kind in (Kind.QUANTITY, Kind.PRICE) and unit:
        priced = mark_of(unit, Kind.PRICE)
        if priced and priced.currency and priced.per:  # "EUR/kg"
            mark = mark.over(priced) if kind is Kind.PRICE else mark
        elif kind is Kind.QUANTITY:
            mark = mark._replace(unit=mark.unit or unit)
        else:
            mark = mark._replace(per=mark.per or unit)
    if kind in MONEY and currency:
        code = currency_code(currency)
        if not mark.currency or same_currency(mark.currency, code):
            mark = mark._replace(currency=code)
        elif field is f.PRICE:
            return _two_currencies(mark.currency, code)
    return mark


def _size(mark: Mark) -> tuple[str, float]:
    measure = measure_of(mark.per)
    return measure.base, round(mark.per_scale * measure.size, 12)
