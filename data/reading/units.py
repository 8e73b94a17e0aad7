"""Converts the buyer's units to tonnes, days, km and one currency."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.issues import Issue
from data.reading.blocks import Block, Column
from data.reading.columns import IN_REVIEW
from data.reading.headers import own_mark
from data.reading.marks import DAYS, KM, NO_MARK, PIECES, TONNES, Mark, currency_code, mark_of, same_currency
from data.reading.money import Exchange
from data.reading.values import Amount, kind_of, setting_of
from data.tables import Row, Unreadable
from data.text import id_key

UNITS = "units"  # where nothing names a unit
_MONEY = (Kind.PRICE, Kind.MONEY, Kind.CARBON_PRICE)
_UNITLESS = (Kind.WHOLE, Kind.NUMBER, Kind.PERCENT)
_HELPERS = (f.UNIT.name, f.PRICE_UNIT.name, f.CURRENCY.name)


class _Number(NamedTuple):
    row: Row
    name: str
    field: Field
    kind: Kind
    column: Column
    value: float
    mark: Mark  # all that its cell, its header and its row say
    family: str


def convert_units(parsed: dict[Block, list[Row]], notes: list[str]) -> tuple[str, list[Issue]]:
    """Changes the rows in place. Returns the workbook's currency, if anything names one."""
    _hand_down(parsed)
    numbers = [number for block, rows in parsed.items() for number in _numbers(block, rows)]
    settings = [row for block, rows in parsed.items() if block.table is f.SETTINGS for row in rows]
    stated = next((row.get(f.VALUE) for row in settings if setting_of(row) is f.CURRENCY), None)
    rates = [row for block, rows in parsed.items() if block.table is f.RATES for row in rows]
    seen = (number.mark.currency for number in numbers if number.mark.currency)
    exchange = Exchange(stated if isinstance(stated, str) else None, seen, rates)
    converter = _Converter(numbers, exchange)
    for number in numbers:
        converter.convert(number)
    for block, rows in parsed.items():
        notes += converter.notes(block)
        for row in rows if block.table in (f.OFFERS, f.FAMILIES, f.SUPPLIERS) else ():
            for helper in _HELPERS:
                if not isinstance(row.values.get(helper), Unreadable):
                    row.values.pop(helper, None)
    notes += converter.remarks + exchange.notes
    if exchange.currency and not stated and any(n.field is f.PRICE and not n.mark.currency for n in numbers):
        notes.append(f"Amounts that name no currency were taken to be in {exchange.currency}.")
    return exchange.currency, exchange.issues


def _hand_down(parsed: dict[Block, list[Row]]) -> None:
    """A currency or price unit given for a supplier or a family holds for its offers."""
    offers = [row for block, rows in parsed.items() if block.table is f.OFFERS for row in rows]
    for table, key, helper in (
        (f.SUPPLIERS, f.SUPPLIER, f.CURRENCY),
        (f.FAMILIES, f.FAMILY, f.CURRENCY),
        (f.FAMILIES, f.FAMILY, f.PRICE_UNIT),
    ):
        rows = (row for block, rows in parsed.items() if block.table is table for row in rows)
        given = {
            id_key(str(row.get(name))): row.get(helper)
            for row in rows
            if row.get(helper)
            for name in (f.NAME, key)
            if row.get(name)
        }
        for offer in offers if given else ():
            if value := given.get(id_key(str(offer.get(key)))):
                offer.values.setdefault(helper.name, value)


def _numbers(block: Block, rows: list[Row]) -> Iterator[_Number]:
    columns = {column.index: column for column in block.columns}
    for row in rows:
        assert row.origin
        helped = block.table in (f.OFFERS, f.FAMILIES) and not row.values.keys().isdisjoint(_HELPERS)
        family = row.get(f.FAMILY)
        family = id_key(family) if isinstance(family, str) else ""
        for name, value in row.values.items():
            if type(value) is str or type(value) is Unreadable:
                continue
            column = columns[row.origin.columns[name]]
            field = setting_of(row) if column.field is f.VALUE else column.field
            if field is None:
                continue
            kind, mark = kind_of(field, row), column.mark or NO_MARK
            if type(value) is Amount:
                value, own = value
                if own.currency and mark.currency and not same_currency(own.currency, mark.currency):
                    row.values[name] = _two_currencies(own.currency, mark.currency)
                    continue
                mark = own.over(mark)._replace(currency=max(own.currency, mark.currency, key=len))
            if kind in _UNITLESS:
                row.values[name] = value * mark.scale
            elif isinstance(full := _with_row_units(mark, field, row) if helped else mark, Unreadable):
                row.values[name] = full
            else:
                yield _Number(row, name, field, kind, column, value, full, family)


def _two_currencies(one: str, other: str) -> Unreadable:
    return Unreadable(f"This amount is marked both {one} and {other}.", "Correct the cell's format, or its label.")


def _with_row_units(mark: Mark, field: Field, row: Row) -> Mark | Unreadable:
    """Complete a mark from the row's Unit, Price unit and Currency columns. They are first of all the price's."""
    kind = field.kind
    unit, price_unit, currency = (row.values.get(name) for name in _HELPERS)
    for helper in (unit, price_unit, currency):
        if isinstance(helper, Unreadable):
            return helper
    if kind is Kind.PRICE and price_unit:
        basis = mark_of(price_unit if "/" in price_unit or "per" in price_unit else f"per {price_unit}", kind)
        if basis is None:
            return Unreadable(
                f"The row's price unit, “{price_unit}”, is not understood.", "Write it as kg or 100 pieces."
            )
        if field is f.PRICE and mark.per and not basis.per:  # "Price per piece", for 100
            mark = mark._replace(per_scale=basis.per_scale)
        elif field is f.PRICE and mark.per and _size(mark) != _size(basis):
            return Unreadable(
                f"This price is marked {mark}, but its row says “{price_unit}”.", "Correct one of the two."
            )
        mark = mark.over(basis)
    if kind in (Kind.QUANTITY, Kind.PRICE) and unit:
        counted, priced = mark_of(unit, Kind.QUANTITY), mark_of(unit, Kind.PRICE)
        if counted is None and priced:  # "EUR/kg"
            mark = mark.over(priced) if kind is Kind.PRICE else mark
        else:
            counted = counted or Mark(unit=unit.lower())  # boxes, litres: counted like pieces
            given = counted if kind is Kind.QUANTITY else Mark(per=counted.unit, per_scale=counted.scale)
            mark = mark.over(given)
    if kind in _MONEY and currency:
        code = currency_code(currency)
        if not mark.currency or same_currency(mark.currency, code):
            mark = mark._replace(currency=code)
        elif field is f.PRICE:
            return _two_currencies(mark.currency, code)
    return mark


def _size(mark: Mark) -> tuple[bool, float]:
    return mark.per in TONNES, round(mark.per_scale * TONNES.get(mark.per, 1.0), 12)


class _Converter:
    def __init__(self, numbers: list[_Number], exchange: Exchange) -> None:
        self.remarks: list[str] = []
        self._exchange = exchange
        self._read_as: dict[Column, dict[tuple[Mark, bool], None]] = defaultdict(dict)
        self._factors: dict[Any, float | Unreadable] = {}
        self._weights_t: dict[str, float] = {}
        self._price_currency = {id(n.row): n.mark.currency for n in numbers if n.mark.currency and n.field is f.PRICE}
        named: dict[Field, dict[str, dict[str, None]]] = {x: defaultdict(dict) for x in (f.DEMAND, f.PRICE, f.CAPACITY)}
        needs_weight = False
        for n in numbers:
            if n.field is f.UNIT_WEIGHT and n.value > 0:
                self._weights_t[n.family] = n.value * n.mark.scale * TONNES[n.mark.unit or "kg"] / n.mark.per_scale
            elif n.field in named and (unit := n.mark.unit or n.mark.per):
                named[n.field][n.family][unit] = None
            needs_weight = needs_weight or n.field is f.DISTANCE or (n.field is f.PRODUCTION and n.mark.per != PIECES)
        # A family's unit is its demand's; failing that its prices', then its capacities'.
        self._family_units: dict[str, list[str]] = {}
        for field in (f.CAPACITY, f.PRICE, f.DEMAND):
            self._family_units.update((family, list(units)) for family, units in named[field].items())
        self._all_units = sorted({units[0] for units in self._family_units.values()})
        by_mass = any(
            n.mark.unit in TONNES or n.mark.per in TONNES for n in numbers if n.kind in (Kind.QUANTITY, Kind.PRICE)
        )
        self._weightless = not (self._weights_t or by_mass or needs_weight)
        if not self._family_units and numbers:
            self.remarks.append(
                "Demand and price name no unit, so they are assumed to share one."
                + (" For emissions, that unit is taken to be the tonne." if needs_weight else "")
            )

    def convert(self, number: _Number) -> None:
        row, name, field, kind, column, value, mark, family = number
        if (kind is Kind.PRICE and not mark.currency and self._price_currency) or (
            kind is Kind.MONEY and not mark.currency
        ):
            mark = mark._replace(currency=self._price_currency.get(id(row), ""))
        by_family = (kind is Kind.QUANTITY and mark.unit not in TONNES) or (
            kind in (Kind.PRICE, Kind.INTENSITY) and mark.per not in TONNES
        )
        key = (column, field, kind, mark, family if by_family else "")
        factor = self._factors.get(key)
        if factor is None:
            factor = self._factors[key] = self._factor(field, kind, column, mark, family)
        if isinstance(factor, Unreadable):
            row.values[name] = factor
            return
        row.values[name] = value if factor == 1 else float(f"{value * factor:.12g}")
        if field is f.DEMAND:
            unit = self._family_units.get(family, [UNITS])[0]
            if unit != "t":
                row.values.setdefault(f.DISPLAY_UNIT.name, unit)

    def _factor(self, field: Field, kind: Kind, column: Column, stated: Mark, family: str) -> float | Unreadable:
        mark = stated
        if field in (f.WEIGHT_T, f.RULE_VALUE) or kind not in (Kind.QUANTITY, Kind.PRICE):
            mark = mark.over(Mark(unit="t") if kind is Kind.QUANTITY else own_mark(field))
            if kind is Kind.INTENSITY and stated.unit and not stated.per:
                return Unreadable("This does not say per how much product.", f"Write kg CO2e/t, or choose {IN_REVIEW}.")
        elif not (mark.unit or mark.per):
            units = self._family_units.get(family) or self._all_units or [UNITS]
            if len(units) > 1:
                return Unreadable(f"This names no unit, and could be {' or '.join(units)}.", "Add the unit.")
            self._family_units.setdefault(family, units)
            mark = mark._replace(**{"unit" if kind is Kind.QUANTITY else "per": units[0]})  # type: ignore[arg-type]
        self._read_as[column][mark, (mark.unit, mark.per) != (stated.unit, stated.per)] = None

        top: float | Unreadable
        if kind in _MONEY:
            top = self._exchange.factor(mark.currency)
        elif kind is Kind.QUANTITY:
            top = self._tonnes(mark.unit, family)
        elif kind in (Kind.DAYS, Kind.KM):
            top = (DAYS | KM)[mark.unit]
        else:
            top = TONNES[mark.unit] * (1 if kind is Kind.CARBON_MASS else 1000)
        bottom = self._tonnes(mark.per, family) if mark.per and kind is not Kind.PIECE_WEIGHT else 1.0
        if isinstance(top, Unreadable):
            return top
        return bottom if isinstance(bottom, Unreadable) else top * mark.scale / (bottom * mark.per_scale)

    def _tonnes(self, unit: str, family: str) -> float | Unreadable:
        if unit in TONNES:
            return TONNES[unit]
        own = self._family_units.get(family, [unit])[0]
        if own not in TONNES and own != unit:
            return Unreadable(f"This is in {unit}, but the family's demand is in {own}.", "Use one unit for both.")
        if family in self._weights_t:
            return self._weights_t[family]
        if unit == UNITS or self._weightless:
            return 1.0
        if not family:
            return Unreadable(f"This is in {unit}, but it is for no single family.", "Give it by weight.")
        cure = f"Add a column “{f.UNIT_WEIGHT.name}” for the family, or give the amount by weight."
        missing = Unreadable(f"This is counted in {unit}, but the weight of one is not given.", cure)
        return self._factors.setdefault(("no weight", family), missing)

    def notes(self, block: Block) -> Iterator[str]:
        for column in block.columns:
            readings = self._read_as.get(column, {})
            column.read_as = ", ".join(dict.fromkeys(str(mark) for mark, _ in readings))
            if column.field is None or column.field in (f.VALUE, f.RULE_VALUE):
                continue
            own = own_mark(column.field)
            for mark, assumed in dict.fromkeys((mark._replace(currency=""), assumed) for mark, assumed in readings):
                if UNITS in (mark.unit, mark.per):
                    continue
                if assumed:
                    yield f"{block.where(column)} names no unit; it was read as {mark}."
                elif mark != own:
                    yield f"{block.where(column)} was read as {mark}" + (
                        "." if self._weightless else f" and converted to {own or 'single amounts'}."
                    )
