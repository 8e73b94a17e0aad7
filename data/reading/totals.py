"""A sheet's own totals: what they show about packs, discounts, freight and tax, and whether they agree with ours."""

import bisect
import itertools
import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from data import fields as f
from data.files.sheet import shown
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account, Proof
from data.reading.bids import set_aside
from data.reading.blocks import Block
from data.reading.cells import is_close, rough
from data.reading.identity import describe
from data.reading.marks import NO_MARK, currency_in
from data.reading.measures import measure_of
from data.reading.rows import Line
from data.reading.values import Amount, plain
from data.tables import Row
from wording.phrases import counted, listing, number

_SAMPLE = 300
_AGREEING = 0.7
_A_CENT = 0.0101


class Formula(NamedTuple):
    """One way in which a line's total may follow from its other cells. Blank leaves a term out."""

    pack: str = ""  # "per-pack"
    discount: str = ""  # "percent", "fraction" or "amount"
    freight: str = ""  # "per-unit" or "per-order"
    tax: str = ""  # "add"

    def total(self, row: Row) -> float:
        quantity, price = _quantity_quoted(row), plain(row.get(f.PRICE))
        discount = plain(row.get(f.DISCOUNT))
        off = {"percent": price * discount / 100, "fraction": price * discount, "amount": discount}
        price -= off.get(self.discount, 0.0)
        if self.pack:
            price /= plain(row.get(r.PACK)) or 1.0
        return (quantity * price + self._freight(row)) * self._with_tax(row)

    def goods(self, row: Row) -> float:
        """The row's own total, less the tax and the freight that this formula has in it."""
        return plain(row.get(r.TOTAL)) / self._with_tax(row) - self._freight(row)

    def _freight(self, row: Row) -> float:
        if not self.freight:
            return 0.0
        times = plain(row.get(f.DEMAND)) if self.freight == "per-unit" else 1.0
        return times * plain(row.get(f.TRANSPORT_COST)) + plain(row.get(f.ORDER_FREIGHT))

    def _with_tax(self, row: Row) -> float:
        return 1 + tax_rate(row) if self.tax else 1.0

    def fits(self, row: Row) -> bool:
        return is_close(self.total(row), plain(row.get(r.TOTAL)), plain(row.get(f.DEMAND)))


def _quantity_quoted(row: Row) -> float:
    """A supplier's total may be for its capacity or its minimum, and not for what is needed."""
    price, total = plain(row.get(f.PRICE)), plain(row.get(r.TOTAL))
    own = (plain(row.get(role)) for role in (f.CAPACITY, f.MINIMUM))
    return next((x for x in own if x and total and is_close(x * price, total, x)), plain(row.get(f.DEMAND)))


def tax_rate(row: Row) -> float:
    """As a fraction. No tax is below one percent, so a bare 0.2 is 20%."""
    rate = row.get(r.TAX_RATE)
    return plain(rate) if isinstance(rate, float) and rate < 1 else plain(rate) / 100


def _comparable(block: Block, rows: list[Row]) -> list[Row]:
    """The lines whose quantity, price and total can be multiplied as they stand."""
    marks = {column.index: column.mark or NO_MARK for column in block.columns}

    def in_one_unit(row: Row) -> bool:
        assert row.origin
        found = []
        for role in (f.DEMAND, f.PRICE, r.TOTAL):
            value, origin = row.get(role), row.origin_of(role.id)
            if not plain(value) or origin is None:
                return False
            mark = marks[origin.columns[role.id]]
            found.append(value.mark.over(mark) if isinstance(value, Amount) else mark)
        demand, price, _ = found
        unit = demand.unit or row.get(f.UNIT)
        same = not price.per or not isinstance(unit, str) or measure_of(price.per) == measure_of(unit)
        unscaled = all(mark.scale == mark.per_scale == 1 for mark in found)
        basis = row.get(r.PRICE_UNIT)
        is_alike = isinstance(basis, str) and isinstance(unit, str) and measure_of(basis) == measure_of(unit)
        return same and unscaled and (basis in (None, "1") or is_alike)

    return list(filter(in_one_unit, rows)) if block.column(r.TOTAL) else []


def fitting_formulas(block: Block, rows: list[Row]) -> list[Formula]:
    """Those that explain the most lines, the simplest first; none where no formula explains most of them."""
    sample = _comparable(block, rows[: 20 * _SAMPLE])
    sample = sample[:: len(sample) // _SAMPLE + 1]
    terms = (
        ("", "per-pack") if block.column(r.PACK) else ("",),
        ("", "percent", "fraction", "amount") if block.column(f.DISCOUNT) else ("",),
        ("", "per-unit", "per-order") if block.column(f.TRANSPORT_COST) or block.column(f.ORDER_FREIGHT) else ("",),
        ("", "add") if block.column(r.TAX_RATE) else ("",),
    )
    fits = {
        formula: sum(map(formula.fits, sample)) for formula in itertools.starmap(Formula, itertools.product(*terms))
    }
    most = max(fits.values())
    return [formula for formula, count in fits.items() if count == most] if most >= _AGREEING * len(sample) > 0 else []


def prove_totals(block: Block, rows: list[Row], footers: list[Line], formula: Formula, account: Account) -> None:
    lines = _comparable(block, rows)
    lines += _out_by_as_much(lines, rows, formula)
    differing = [row for row in lines if not formula.fits(row)]
    where = f"Sheet “{block.sheet.name}”"
    gaps = _by_supplier(block, rows, footers, formula)
    if differing and _ask_which_holds(differing, formula, account) == "total":
        gaps = _by_supplier(block, rows, footers, formula)
    if gaps:
        account.proofs.append(Proof(f"{where}: your totals {_agreement(gaps)}.", not any(gaps.values())))
    elif lines:
        agreeing = f"{len(lines) - len(differing):,} of" if differing else "all"
        text = f"{where}: your line totals agree with ours for {agreeing} {counted(len(lines), 'bid')}."
        account.proofs.append(Proof(text + _rounding(lines, formula), not differing))


def _times_ours(row: Row, formula: Formula) -> float:
    ours = formula.total(row)
    return round(plain(row.get(r.TOTAL)) / ours, 3) if ours else 0.0


def _out_by_as_much(lines: list[Row], rows: list[Row], formula: Formula) -> list[Row]:
    """Bids in another unit whose totals are out like a rival's. One answer must hold for both, or one would win."""
    out = {(describe(row), _times_ours(row, formula)) for row in lines if not formula.fits(row)}
    compared = set(map(id, lines))
    others = (row for row in rows if out and id(row) not in compared and _times_ours(row, formula))
    return [row for row in others if (describe(row), _times_ours(row, formula)) in out]


def _rounding(lines: list[Row], formula: Formula) -> str:
    """A total may agree only because the price beside it was rounded. On a large quantity that is real money."""
    gaps = [(abs(formula.total(row) - plain(row.get(r.TOTAL))), row) for row in lines if formula.fits(row)]
    rough_ones = [(gap, row) for gap, row in gaps if gap > _A_CENT]
    if not rough_ones:
        return ""
    gap, row = max(rough_ones, key=lambda pair: pair[0])
    place = row.place(r.TOTAL)
    assert place
    return (
        f" {counted(len(rough_ones), 'agrees', 'agree')} only roughly, as if from a price with more digits: "
        f"the largest gap is {gap:,.2f}, in {place.address}. The plan uses the unit price."
    )


def _ask_which_holds(rows: list[Row], formula: Formula, account: Account) -> str | None:
    first = rows[0]
    theirs, ours = number(plain(first.get(r.TOTAL)), 9), number(round(formula.total(first), 2), 9)
    text = (
        f"On {counted(len(rows), 'line')} the total is not quantity times price: {first.get(f.SUPPLIER)} has {theirs} "
        f"where we get {ours}. Which holds?"
    )
    options = {"price": "The unit price", "total": "The total", LEAVE_OUT: "Leave these bids out"}
    likely = "total" if _are_for_packs(rows, formula) else "price"
    answer = account.ask("totals-differ", text, options, likely, (row.place(r.TOTAL) for row in rows), lasting=False)
    for row in rows:
        if answer == "total":
            for role in (f.PRICE, r.PACK, f.DISCOUNT):
                row.values.pop(role.id, None)
        elif answer == LEAVE_OUT:
            set_aside(row, r.TOTAL, "Its total is not quantity times price.", account)
    return answer


def _are_for_packs(rows: list[Row], formula: Formula) -> bool:
    """An item's totals are all the same whole number of times ours. That is no slip: its quantity counts packs."""
    by_item = defaultdict(list)
    for row in rows:
        by_item[describe(row)].append(_times_ours(row, formula))
    is_even = all(len(set(times)) == 1 and times[0] > 1 and times[0].is_integer() for times in by_item.values())
    return is_even and any(len(times) > 1 for times in by_item.values())


def _by_supplier(block: Block, rows: list[Row], footers: list[Line], formula: Formula) -> dict[str, str]:
    """For each supplier with sums beneath its lines, how they differ from ours. Blank where they agree."""
    by_supplier: dict[tuple[str, int], list[tuple[int, Row]]] = defaultdict(list)
    if block.matrix or block.supplier:
        for row in rows:
            origin, name = row.origin, row.get(f.SUPPLIER)
            if origin and isinstance(name, str) and r.TOTAL.id in origin.columns:
                by_supplier[name, origin.columns[r.TOTAL.id]].append((origin.row, row))
    gaps = {}
    for (name, index), found in by_supplier.items():
        sums = [(line.number, total) for line in footers if (total := rough(line.cells.get(index)))]
        lines = [(n, formula.total(x) or plain(x.get(r.TOTAL))) for n, x in found if plain(x.get(f.DEMAND))]
        extras = [(n, plain(x.get(r.TOTAL))) for n, x in found if not plain(x.get(f.DEMAND))]  # such as a markup
        if sums:
            whole = lines + _totals_left_out(block, index, {n for n, _ in found})
            agree = any(_sums_agree(x, sums) for x in (lines, whole, lines + extras, whole + extras) if x)
            gaps[name] = "" if agree else _gap(block, whole or extras, sums)
    return gaps


def _totals_left_out(block: Block, index: int, kept: set[int]) -> list[tuple[int, float]]:
    """A bid that is left out may still count in the sheet's sum."""
    others = sorted((block.lines_read or set()) - kept)
    return [(n, total) for n in others if (total := rough(block.sheet.rows[n].get(index)))]


def _gap(block: Block, lines: list[tuple[int, float]], sums: list[tuple[int, float]]) -> str:
    """Against the sum that comes nearest."""
    ours = math.fsum(amount for _, amount in lines)
    row, theirs = min(sums, key=lambda pair: abs(pair[1] - ours))
    return f"{block.sheet.row_name(row)} has {theirs:,.2f}, and all its lines come to {ours:,.2f}"


def _agreement(gaps: dict[str, str]) -> str:
    differing = [f"{name} ({gap})" for name, gap in gaps.items() if gap]
    if len(differing) == len(gaps):
        return f"do not agree with ours for {listing(differing)}"
    if differing:
        agreeing = f"{len(gaps) - len(differing)} of {len(gaps)} bidders"
        return f"agree with ours for {agreeing}, but not for {listing(differing)}"
    return f"agree with ours for {f'all {len(gaps)} bidders' if len(gaps) > 2 else listing(gaps)}"


def _sums_agree(lines: list[tuple[int, float]], sums: list[tuple[int, float]]) -> bool:
    """One of the sums is that of all lines, or each section has a subtotal that is right, above it or below."""
    tolerance = 0.0051 * (len(lines) + 1)
    whole = math.fsum(amount for _, amount in lines)
    if any(abs(total - whole) <= tolerance for _, total in sums):
        return True
    rows = [row for row, _ in sums]
    sections: dict[int, float] = defaultdict(float)  # by the position of the sum that follows
    for row, amount in lines:
        sections[bisect.bisect(rows, row)] += amount
    return all(
        any(abs(total - amount) <= tolerance for _, total in sums[max(0, after - 1) : after + 1])
        for after, amount in sections.items()
    )


def currency_of_totals(footers: Mapping[Block, list[Line]]) -> str:
    """The one currency that the line totals and the sums name. Blank where they name none, or several."""
    named = set()
    for block, sums in footers.items():
        columns = [column for column in block.columns if column.field in r.PRICING]
        sample = (block.sheet.rows[n] for n in sorted(block.lines_read or ())[:_SAMPLE])
        lines = [*sample, *(line.cells for line in sums)]
        cells = (line.get(column.index) for line in lines for column in columns)
        named |= {currency_in(shown(cell)) for cell in cells if rough(cell)}
        named |= {column.mark.currency for column in columns if column.mark}
    named.discard("")
    return named.pop() if len(named) == 1 else ""
