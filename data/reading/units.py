"""Puts each family's numbers in its own unit, and all else in days, km, kg of CO2e and one currency."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.bids import set_aside
from data.reading.blocks import Block, Column
from data.reading.headers import own_mark
from data.reading.identity import Parsed, describe, item_rows, key_of, rows_in
from data.reading.marks import DAYS, KM, NO_MARK, PIECES, THOUSAND_OR_METRE, TONNES, Mark
from data.reading.measures import UNITS, measure_of, tonnes_in
from data.reading.money import Exchange
from data.reading.quantities import MONEY, Number, numbers_in
from data.reading.tiers import items_meant
from data.reading.tons import settle_tons
from data.reading.values import scaled, setting_of
from data.reading.weights import how_many
from data.tables import Unreadable
from data.text import shortened, squashed, words
from wording.phrases import singular

_NO_CONVERSION = "Its unit does not convert to its family's."
_ROMAN = {"c": 100.0, "m": 1000.0}  # pieces
_HELPERS = (f.DISPLAY_UNIT, r.PRICE_UNIT, f.CURRENCY)


class _Mismatch(NamedTuple):
    """A number in a unit that does not convert to its family's."""

    given: str
    wanted: str


def convert_units(parsed: Parsed, account: Account) -> str:
    """Changes the rows in place. Returns the workbook's currency, if anything names one."""
    numbers = numbers_in(parsed)
    if not any(block.ours for block in parsed):
        numbers = settle_tons(numbers, account)
    settings = rows_in(parsed, f.SETTINGS)
    stated = next((row.get(f.VALUE) for row in settings if setting_of(row) is f.CURRENCY), None)
    rates = rows_in(parsed, f.RATES)
    exchange = Exchange(stated if isinstance(stated, str) else None, numbers, rates, account)
    converter = _Converter(parsed, numbers, exchange, account)
    converter.convert()
    for block, rows in parsed.items():
        account.notes += _notes_on_units(block)
        if block.table in r.MAIN_TABLES:
            for row in rows:
                for helper in _HELPERS:
                    if not isinstance(row.get(helper), Unreadable):
                        row.values.pop(helper.id, None)
                if block.table is not f.SUPPLIERS and not isinstance(row.get(f.UNIT), Unreadable):
                    row.values[f.UNIT.id] = converter.unit_of(key_of(row))
    if exchange.currency and not stated and any(x.field is f.PRICE and not x.mark.currency for x in numbers):
        account.notes.append(f"Amounts that name no currency were taken to be in {exchange.currency}.")
    return exchange.currency


class _Converter:
    def __init__(self, parsed: Parsed, numbers: list[Number], exchange: Exchange, account: Account) -> None:
        self._parsed, self._numbers, self._exchange, self._account = parsed, numbers, exchange, account
        self._factors: dict[Any, float | Unreadable | _Mismatch] = {}
        self._weights_kg = {
            x.family: x.value * x.mark.scale * TONNES[x.mark.unit or "kg"] * 1000 / x.mark.per_scale
            for x in numbers
            if x.field is f.UNIT_WEIGHT and x.value > 0
        }
        items = item_rows(parsed)
        self._display_units = {key_of(x): x.get(f.DISPLAY_UNIT) for x in items if key_of(x, f.DISPLAY_UNIT)}
        self._units = self._family_units()
        self._unnamed = self._unit_of_the_rest()
        self._per_tonne: dict[Column, bool] = {}

    def unit_of(self, family: str) -> str:
        return self._units.get(family, self._unnamed)

    def _family_units(self) -> dict[str, str]:
        """A family's unit is its Display unit or its demand's; failing that its prices' or its capacities'."""
        units = dict(self._display_units)
        for field in (f.DEMAND, f.PRICE, f.CAPACITY):
            named = [x for x in self._numbers if x.field is field and (x.mark.unit or x.mark.per)]
            for x in sorted(named, key=lambda x: x.row.get(f.SUPPLIER) is not None):  # a sheet of demand first
                if x.family not in units and x.mark.per == THOUSAND_OR_METRE:
                    units[x.family] = self._counted_in(x)
                units.setdefault(x.family, x.mark.unit or x.mark.per)
        return units

    def _counted_in(self, price: Number) -> str:
        """Of a quantity that names no unit, beside a price per M."""
        options = {"thousand": "A thousand pieces", "metre": "A metre"}
        answer = self._account.ask("per-m", "The price is per M. What is M?", options, None, [price.row.place(f.PRICE)])
        return PIECES if answer == "thousand" else "m"

    def _unit_of_the_rest(self) -> str:
        unnamed = [x for x in self._numbers if x.field is f.PRICE and x.family not in self._units]
        unweighed = [x for x in unnamed if x.family not in self._weights_kg]
        by_weight = any(x.field is f.PRODUCTION and x.mark.per in TONNES for x in self._numbers)
        if unnamed:
            self._account.notes.append("Where demand and price name no unit, they are assumed to share one.")
        if not unweighed or not (by_weight or any(x.field is f.DISTANCE for x in self._numbers)):
            return UNITS
        demands = [x for x in self._numbers if x.field is f.DEMAND]
        ours = any(words(x.column.header)[:1] in (("demand",), ("tonnage",)) for x in demands[:1])
        text = "Emissions need weights, but the quantities name no unit. What are they in?"
        options = {"t": "Tonnes", "kg": "Kilograms", UNITS: "Pieces or other units"}
        places = (x.row.place(x.field) for x in (demands or unweighed)[:1])
        return self._account.ask("quantity-unit", text, options, "t" if by_weight or ours else UNITS, places) or UNITS

    def convert(self) -> None:
        mismatched: list[tuple[Number, _Mismatch]] = []
        unrated: list[Number] = []
        for x in self._numbers:
            mark = self._completed(x)
            key = (x.column, x.field, x.kind, mark, self.unit_of(x.family), self._weights_kg.get(x.family))
            if key not in self._factors or x.field in r.TIER_LIMITS:
                self._factors[key] = self._factor(x, mark)
            factor = self._factors[key]
            rate = self._exchange.factor(mark.currency) if x.kind in MONEY else 1.0
            if isinstance(factor, _Mismatch):
                mismatched.append((x, factor))
                factor = mark.scale / mark.per_scale
            if isinstance(factor, Unreadable):
                x.row.values[x.key] = factor
            elif rate is None:
                unrated.append(x)
            else:
                x.row.values[x.key] = x.value if factor * rate == 1 else float(f"{x.value * factor * rate:.12g}")
        self._leave_out(unrated, "Its currency has no exchange rate.")
        if mismatched:
            self._ask_about(mismatched)

    def _leave_out(self, numbers: list[Number], reason: str) -> None:
        for x in numbers:
            is_of_a_bid = x.row.get(f.SUPPLIER) and x.field not in (f.CURRENT_PRICE, *f.DISCOUNTS.fields)
            if x.row.values.pop(x.key, None) is not None and is_of_a_bid:
                set_aside(x.row, x.field, reason, self._account)

    def _ask_about(self, mismatched: list[tuple[Number, _Mismatch]]) -> None:
        """So far these have been taken as they stand."""
        first, units = mismatched[0]
        text = f"This is in {units.given}, but {describe(first.row)} is counted in {units.wanted}."
        if "t" in (measure_of(units.given).base, measure_of(units.wanted).base):
            text += f" The weight of one is not given: a column “{f.UNIT_WEIGHT.name}” would convert them."
        options = {
            "same": "They are the same",
            "convert": "I will say how they convert",
            LEAVE_OUT: "Leave these bids out",
        }
        places = (x.row.place(x.field) for x, _ in mismatched)
        answer = self._account.ask("units-differ", f"{text} What now?", options, None, places, lasting=False)
        if answer == LEAVE_OUT:
            self._leave_out([x for x, _ in mismatched], _NO_CONVERSION)
        if answer == "convert":
            self._ask_for_ratios(mismatched)

    def _ask_for_ratios(self, mismatched: list[tuple[Number, _Mismatch]]) -> None:
        items = defaultdict(set)
        for x, units in mismatched:
            items[units].add(x.family)
        for x, units in mismatched:
            question = self._account.column_id("conversion", "of", f"{units.given} {units.wanted}")
            text = f"How many {units.wanted} is one {singular(units.given)}?"
            if len(items[units]) > 1:
                text += (
                    f" The answer holds for all {len(items[units]):,} items. If it differs between them, "
                    "give their prices in the unit of their quantity and upload again."
                )
            ratio = self._account.ask_figure(question, text, [x.row.place(x.field)])
            if ratio == LEAVE_OUT:
                self._leave_out([x], _NO_CONVERSION)
            elif isinstance(ratio, float) and x.key in x.row.values:
                x.row.values[x.key] = scaled(x.row.values[x.key], ratio if x.kind is Kind.QUANTITY else 1 / ratio)

    def _completed(self, x: Number) -> Mark:
        if x.kind is Kind.INTENSITY and not x.mark.per and not x.mark.unit:
            return Mark(unit="kg", per="t" if self._is_per_tonne(x) else UNITS)
        return x.mark if x.kind in (Kind.QUANTITY, Kind.PRICE, Kind.INTENSITY) else x.mark.over(own_mark(x.field))

    def _is_per_tonne(self, x: Number) -> bool:
        """Production emissions under a header that names no unit."""
        unit = self.unit_of(x.family)
        if tonnes_in(unit, self._weights_kg.get(x.family)) in (None, 1):
            return False
        if x.column not in self._per_tonne:
            text = f"Are the production emissions in “{shortened(x.column.header, 40)}” for a tonne, or for one {unit}?"
            options = {"per-t": "For a tonne", "per-unit": "For one of the family's unit"}
            likely = "per-unit" if x.row.origin and x.row.origin.sheet.title == f.OFFERS.name else "per-t"
            answer = self._account.ask("emissions-per", text, options, likely, [x.row.place(x.field)])
            self._per_tonne[x.column] = answer == "per-t"
        return self._per_tonne[x.column]

    def _factor(self, x: Number, mark: Mark) -> float | Unreadable | _Mismatch:
        """Without the exchange rate."""
        scale = mark.scale / mark.per_scale
        if x.kind in (Kind.DAYS, Kind.KM):
            return scale * (DAYS | KM)[mark.unit]
        if x.kind in (Kind.PIECE_WEIGHT, Kind.CARBON_MASS):
            return scale * TONNES[mark.unit] * (1 if x.kind is Kind.CARBON_MASS else 1000)
        if x.kind is Kind.CARBON_PRICE:
            return scale / TONNES[mark.per or "t"]
        if x.kind is Kind.QUANTITY and x.field in r.TIER_LIMITS:
            return self._of_a_tier(x, mark)
        if x.kind is Kind.QUANTITY and x.field not in f.IN_OWN_UNIT:
            return self._across_families(x.field, mark)
        if x.kind is Kind.INTENSITY:
            if not mark.per:
                return Unreadable("This does not say per how much product.", "Write kg CO2e/t or kg CO2e/unit.")
            scale *= TONNES[mark.unit or "kg"] * 1000
        given = mark.unit if x.kind is Kind.QUANTITY else mark.per
        ratio = self._ratio(given, x.family)
        if ratio is None and x.kind is Kind.INTENSITY:
            problem = (
                f"This is per {given}, but the weight of one is not given for a family in {self.unit_of(x.family)}."
            )
            return Unreadable(problem, f"Add a column “{f.UNIT_WEIGHT.name}”.")
        if ratio is None:
            return _Mismatch(given, self.unit_of(x.family))
        return scale * ratio if x.kind is Kind.QUANTITY else scale / ratio

    def _ratio(self, given: str, family: str) -> float | None:
        """How many of the family's units make one `given`."""
        wanted = self.unit_of(family)
        if given in ("", UNITS, wanted):
            return 1.0
        if ratio := how_many(wanted, given):
            return ratio
        one, other = measure_of(given), measure_of(wanted)
        sizes = [
            x.size if x.base == PIECES else _ROMAN.get(squashed(name)) for x, name in ((one, given), (other, wanted))
        ]
        if sizes[0] and sizes[1] and self._reads_roman():
            return sizes[0] / sizes[1]
        weight_kg = self._weights_kg.get(family)
        if "t" not in (one.base, other.base):
            return None
        if family in self._weights_kg or other.base == "t":
            tonnes = tonnes_in(given, weight_kg), tonnes_in(wanted, weight_kg)
            return tonnes[0] / tonnes[1] if tonnes[0] and tonnes[1] else None
        # Under a Display unit that has no weight, the columns in tonnes hold the count itself.
        return 1.0 if given == "t" and family in self._display_units else None

    def _reads_roman(self) -> bool:
        if "per-m" in self._account.asked:
            return True
        text = "Beside pieces, is a unit of C a hundred, and M a thousand?"
        return self._account.ask("hundreds", text, {"yes": "Yes", "no": "No"}, "yes") == "yes"

    def _of_a_tier(self, x: Number, mark: Mark) -> float | Unreadable:
        """Into the unit of the discount's families."""
        families = items_meant(x.row, self._parsed) if mark.unit else {}
        ratios = {self._ratio(mark.unit, family) for family in families} or {1.0}
        if len(ratios) == 1 and (ratio := ratios.pop()):
            return mark.scale * ratio
        return Unreadable(
            f"Not all its items are counted in {mark.unit}.", "Give it without a unit, in that of its items."
        )

    def _across_families(self, field: Field, mark: Mark) -> float | Unreadable:
        """Tonnes; or, where the families have no weight, the unit that they are counted in."""
        units = {(unit, self._weights_kg.get(family)) for family, unit in self._units.items()} or {
            (self._unnamed, None)
        }
        tonnes = {tonnes_in(*unit) for unit in units}
        if mark.unit in TONNES:
            return mark.scale * TONNES[mark.unit]
        if tonnes == {None} or (not mark.unit and field is not f.TOTAL_CAPACITY):
            return mark.scale
        if not mark.unit and len(measures := {measure_of(unit) for unit, _ in units}) == 1:
            measure = measures.pop()
            if measure.base == "t":
                return mark.scale * measure.size
        if not mark.unit and None in tonnes:
            return mark.scale
        return Unreadable("This is for no single family, so its unit is not clear.", "Give it by weight, such as 5 t.")


def _notes_on_units(block: Block) -> Iterator[str]:
    """One for each column whose header names another unit than our own."""
    for column in block.columns:
        if column.field is None or column.field in (f.VALUE, f.RULE_VALUE, *r.TIER_LIMITS) or block.ours:
            continue
        mark = (column.mark or NO_MARK)._replace(currency="")
        if mark not in (NO_MARK, own_mark(column.field)) and not column.supplier:
            yield f"{block.where(column)} was read as {mark}."
