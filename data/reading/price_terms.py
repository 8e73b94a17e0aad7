"""Discounts, freight and tax: settled by the sheet's own arithmetic where it can, and otherwise asked."""

import math
import statistics

from data import fields as f
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.bids import is_bid, set_aside, take_all
from data.reading.blocks import Block, Column
from data.reading.cells import is_close, rough
from data.reading.header_words import is_net_price
from data.reading.identity import Parsed
from data.reading.marks import NO_MARK
from data.reading.pack_sizes import convert_pack_weights
from data.reading.packs import Packs
from data.reading.rows import Line
from data.reading.settling import Terms
from data.reading.totals import Formula, fitting_formulas, prove_totals, tax_rate
from data.reading.values import Amount, plain, scaled
from data.tables import OWN, Row, Unreadable
from data.text import words
from wording.phrases import number

_HIGHEST_TAX_FACTOR = 1.3


def settle_terms(block: Block, parsed: Parsed, footers: list[Line], account: Account) -> None:
    """On the numbers as the sheet has them, before any unit is converted."""
    bids = [row for row in parsed[block] if is_bid(row) or (not block.priced and row.get(f.SUPPLIER))]
    convert_pack_weights(block, bids)
    _convert_tax_factors(block, bids, account)
    formulas = fitting_formulas(block, bids)
    formula = formulas[0] if formulas else Formula()
    prove_totals(block, bids, footers, formula, account)
    _prices_from_totals(block, bids, formula, account)
    named = [row for row in bids if row.get(f.SUPPLIER)]
    terms = _Terms(block, named, formulas, account)
    terms.discounts()
    terms.freight()
    Packs(block, named, formulas, account).settle(parsed)
    terms.tax()


def _convert_tax_factors(block: Block, bids: list[Row], account: Account) -> None:
    """In a column of 1.19 and 1, the numbers are what a price is multiplied by."""
    column = block.column(r.TAX_RATE)
    taxed = [row for row in bids if plain(row.get(r.TAX_RATE))]
    factors = [row.get(r.TAX_RATE) for row in taxed]
    are_bare = all(isinstance(factor, float) for factor in factors)
    if not column or not factors or not are_bare or min(factors) < 1 or not 1 < max(factors) <= _HIGHEST_TAX_FACTOR:
        return
    for row in taxed:
        row.values[r.TAX_RATE.id] = round(row.get(r.TAX_RATE) - 1, 9)
    example = f"{number(max(factors))} is a tax of {number(100 * (max(factors) - 1))}%"
    account.notes.append(f"{block.where(column)} was read as factors: {example}.")


def _prices_from_totals(block: Block, bids: list[Row], formula: Formula, account: Account) -> None:
    """What the other lines show to be in a total must not be applied to such a price again."""
    lacking = [row for row in bids if row.get(f.PRICE) is None and row.get(r.TOTAL) is not None]
    for row in lacking:
        total = plain(row.get(r.TOTAL))
        share_of_goods = formula.goods(row) / total if total else 1.0
        row.move(r.TOTAL, f.PRICE)
        row.values[f.PRICE.id] = scaled(row.get(f.PRICE), share_of_goods / (plain(row.get(f.DEMAND)) or 1.0))
        row.values.pop(r.PRICE_UNIT.id, None)
        if formula.discount:
            row.values.pop(f.DISCOUNT.id, None)
        if formula.pack:
            row.values.pop(r.PACK.id, None)
    if lacking:
        account.notes.append(f"Sheet “{block.sheet.name}”: a missing unit price is the total divided by the quantity.")
    for row in bids:
        row.values.pop(r.TOTAL.id, None)


class _Terms(Terms):
    def discounts(self) -> None:
        column = self._block.column(f.DISCOUNT)
        given = [row for row in self._bids if plain(row.get(f.DISCOUNT))]
        if column is None or not given or (self._block.ours and column.header == f.DISCOUNT.name):
            return
        reading = self._discount_reading(column, given)
        for row in given:
            discount = row.get(f.DISCOUNT)
            if reading == "in-price":
                del row.values[f.DISCOUNT.id]
            elif reading == "amount" and plain(row.get(f.PRICE)):
                row.values[f.DISCOUNT.id] = 100 * abs(plain(discount)) / plain(row.get(f.PRICE))
            else:
                is_fraction = reading == "fraction" and not isinstance(discount, Amount)
                row.values[f.DISCOUNT.id] = round(abs(plain(discount)) * (100 if is_fraction else 1), 9)

    def _discount_reading(self, column: Column, given: list[Row]) -> str | None:
        shown = self._shown_by_totals("discount")
        if shown:
            self._settled(column, "your totals show that the discount comes off the price.")
            return shown
        if self._is_off_already(given):
            self._settled(column, "the price is another column less this discount, so it is not taken off again.")
            return "in-price"
        marked = all(isinstance(row.get(f.DISCOUNT), Amount) for row in given)
        small = not marked and all(abs(plain(row.get(f.DISCOUNT))) < 1 for row in given)
        price = self._block.column(f.PRICE)
        net = price is not None and is_net_price(price.header)
        only_totals = price is None and self._block.column(r.TOTAL) is not None
        in_percent = marked or column.stated or not {"%", "percent", "pct"}.isdisjoint(words(column.header))
        if in_percent and not (small or net or only_totals or shown == ""):
            return "percent"
        options = {"percent": "A percentage off the price", "amount": "An amount off the price of each"}
        if small:
            options["fraction"] = "A fraction off the price: 0.2 is 20%"
        options["in-price"] = "It is in the price already"
        likely = "in-price" if net or shown == "" else "fraction" if small else "percent"
        return self._ask("discount", column, "What is the discount in {}?", options, likely)

    def _is_off_already(self, given: list[Row]) -> bool:
        """Does a column that is not used hold the list price?"""

        def is_list_price(key: str, row: Row) -> bool:
            listed, price, discount = (
                rough(row.values.get(key)) or 0.0,
                plain(row.get(f.PRICE)),
                plain(row.get(f.DISCOUNT)),
            )
            nets = (listed * (1 - discount / 100), listed * (1 - discount), listed - discount)
            return listed > price and any(is_close(net, price) for net in nets)

        own = (key for key in given[0].values if key.startswith(OWN))
        return any(all(is_list_price(key, row) for row in given[:200]) for key in own)

    def freight(self) -> None:
        column = self._block.column(f.TRANSPORT_COST)
        given = [row for row in self._bids if plain(row.get(f.TRANSPORT_COST))]
        if column is None or not given or column.stated:
            return
        header = words(column.header)
        marks = [
            column.mark or NO_MARK,
            *(x.mark for row in given if isinstance(x := row.get(f.TRANSPORT_COST), Amount)),
        ]
        if any(mark.per for mark in marks) or "unit" in header or header == words(f.TRANSPORT_COST.label):
            return
        reading = self._shown_by_totals("freight")
        if reading:
            self._settled(column, f"your totals show that freight is {reading.replace('-', ' ')}.")
        else:
            shares = [plain(x.get(f.TRANSPORT_COST)) / plain(x.get(f.PRICE)) for x in given if plain(x.get(f.PRICE))]
            large = bool(shares) and statistics.median(shares) >= 1 and not self._priced_in_another_unit()
            options = {
                "per-unit": "For each unit",
                "per-order": "For the whole order",
                "in-price": "It is in the price",
            }
            likely = "per-order" if large or "total" in header else "per-unit"
            reading = self._ask("freight", column, "What is the freight in {} for?", options, likely)
        for row in given:
            if reading == "per-order":
                row.move(f.TRANSPORT_COST, f.ORDER_FREIGHT)
            elif reading == "in-price":
                del row.values[f.TRANSPORT_COST.id]

    def _priced_in_another_unit(self) -> bool:
        price, quantity = ((x and x.mark) or NO_MARK for x in map(self._block.column, (f.PRICE, f.DEMAND)))
        return bool(price.per and quantity.unit) and price.per != quantity.unit

    def tax(self) -> None:
        """Bids are compared without tax, unless the buyer says that she cannot reclaim it."""
        with_tax = {column.index: column.tax_percent for column in self._block.columns if column.with_tax}
        priced = [row for row in self._bids if row.get(f.PRICE) is not None]
        if with_tax:
            for row in priced:
                origin = row.origin_of(f.PRICE.id)
                if origin and origin.columns[f.PRICE.id] in with_tax:
                    row.values[r.TAX_INCLUDED.id] = "yes"
                    if percent := with_tax[origin.columns[f.PRICE.id]]:
                        row.values[r.TAX_RATE.id] = percent

        gross, added = [row for row in priced if row.get(r.TAX_INCLUDED) == "yes"], False
        rates = self._block.column(r.TAX_RATE)
        if rates and not gross and not self._block.column(r.TAX_INCLUDED) and any(map(tax_rate, priced)):
            options = {
                "net": "No, and it is reclaimed",
                "included": "Yes: take it out",
                "add": "No: add it, because it is not reclaimed",
            }
            answer = self._ask("tax", rates, "Do the prices include the tax in {}?", options, "net")
            gross, added = priced if answer == "included" else [], answer == "add"
        if added:
            for row in priced:
                row.values[f.PRICE.id] = scaled(row.get(f.PRICE), 1 + tax_rate(row))
        for row in gross:
            if row.get(r.TAX_RATE) is not None and not isinstance(row.get(r.TAX_RATE), Unreadable):
                row.values[f.PRICE.id] = scaled(row.get(f.PRICE), 1 / (1 + tax_rate(row)))
                row.values[r.TAX_INCLUDED.id] = "no"
                self._account.notes.append(f"Prices with {number(100 * tax_rate(row))}% tax had it taken out.")
            else:
                row.values[r.TAX_INCLUDED.id] = "yes"


def level_tax(bids: list[Row], account: Account, *, ours: bool) -> None:
    """Prices that still include tax, for want of a rate, cannot be compared with prices that do not."""
    gross = [row for row in bids if row.get(r.TAX_INCLUDED) == "yes"]
    if gross and len(gross) == len(bids):
        account.notes.append("All prices include tax, and so does the plan's cost.")
    elif gross and ours:
        text = "Some prices may include tax while others do not. If so, take it out of them in the Offers table."
        options = {"as-is": "Compare them as they stand"}
        account.ask("mixed-tax", text, options, "as-is", (row.place(f.PRICE) for row in gross), lasting=False)
    elif gross:
        text = "Some prices include tax and others do not. What is the tax rate, in percent?"
        rate = account.ask_figure("tax-rate", text, (row.place(f.PRICE) for row in gross))
        for row in gross:
            if isinstance(rate, float):
                row.values[f.PRICE.id] = scaled(row.get(f.PRICE), 1 / (1 + rate / 100))
            elif rate == LEAVE_OUT:
                set_aside(row, f.PRICE, "Its price includes tax at a rate that is not known.", account)


def apply_charges(row: Row) -> None:
    """Once all amounts are per unit and in one currency: discounts come off first, then charges go on."""
    discounts, freights = take_all(row, f.DISCOUNT), take_all(row, f.ORDER_FREIGHT)
    surcharges, charges, amounts_off = (take_all(row, role) for role in (r.SURCHARGE, r.CHARGE, r.AMOUNT_OFF))
    everything = (*discounts, *freights, *surcharges, *charges, *amounts_off)
    if unreadable := next((value for value in everything if isinstance(value, Unreadable)), None):
        row.values[f.PRICE.id if unreadable not in discounts else f.DISCOUNT.id] = unreadable
        return
    if freights:
        row.values[f.ORDER_FREIGHT.id] = sum(freights)
    left = math.prod(1 - discount / 100 for discount in discounts)
    price = row.get(f.PRICE)
    if (surcharges or charges or amounts_off) and isinstance(price, float):
        net = (price * left - sum(map(abs, amounts_off))) * (1 + sum(surcharges) / 100) + sum(charges)
        row.values[f.PRICE.id] = float(f"{net:.12g}")
    elif discounts:
        row.values[f.DISCOUNT.id] = discounts[0] if len(discounts) == 1 else round(100 * (1 - left), 9)


def add_up_fixed_costs(rows: list[Row]) -> None:
    """Of a supplier, where several columns have one."""
    for row in rows:
        if costs := take_all(row, f.SUPPLIER_FIXED_COST):
            unreadable = next((cost for cost in costs if isinstance(cost, Unreadable)), None)
            row.values[f.SUPPLIER_FIXED_COST.id] = unreadable or float(sum(costs))
