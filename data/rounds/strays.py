"""What a supplier changed outside the yellow cells. It is not read, but may alter what a new price means."""

import math
from collections.abc import Iterator, Mapping

from data import fields as f
from data.files.sheet import Cell, Sheet, shown
from data.issues import Issue
from data.reading.cells import rough
from data.reading.gaps import net_price
from data.reading.marks import currency_in, same_currency
from data.reading.priced_packs import Size, size_in
from data.rounds import references as named
from data.rounds.blanking import BLANK
from data.rounds.references import BidRow
from data.text import id_key, tidy
from data.validation.dataset import Dataset
from wording.phrases import number

_OURS = (
    *(named.DESCRIPTION, named.AMOUNT, named.UNIT, named.RANK, named.MINIMUM, named.PRICE, named.LEAD_TIME),
    *(named.PACK, named.NEW_PRICE, named.NEW_LEAD_TIME, named.REFERENCE),
)
_ASK = "Check with the supplier. If the new terms hold for your data, clear this cell."

Cells = Mapping[str, Cell]  # of a row, by our name for the column
Fault = tuple[str, str, str]  # the column, the problem and its cure


def strays(
    sheet: Sheet, header_row: int, indices: Mapping[str, int], known: Mapping[str, BidRow], dataset: Dataset
) -> Iterator[Issue]:
    header, problem = sheet.rows[header_row], dataset.problem
    columns = {name: indices[id_key(name)] for name in _OURS if id_key(name) in indices}
    expected = {*columns.values(), indices.get(id_key(problem.noun.heading), min(header))}
    currency = currency_in(shown(header[columns[named.NEW_PRICE]]))
    if currency and not same_currency(currency, problem.currency):
        text = f"This header says {currency}, but your data is in {problem.currency}."
        yield Issue(sheet.place(header_row, columns[named.NEW_PRICE]), text, "Convert the prices, and correct it.")
    for row, cells in sheet.rows.items():
        bid = known.get(tidy(shown(cells.get(columns[named.REFERENCE]))).upper())
        if bid is None:
            continue
        size = size_in(dataset.catalogue.families.entries[bid.family.name].row)
        for name, text, cure in _changes({name: cells[i] for name, i in columns.items() if i in cells}, bid, size):
            yield Issue(sheet.place(row, columns[name]), text, cure)
        for index in sorted(cells.keys() - expected):
            cure = "If it is a condition or withdraws the bid, enter that yourself. Then clear this cell."
            yield Issue(sheet.place(row, index), "This was added to the workbook, and cannot be read.", cure)


def _changes(cells: Cells, bid: BidRow, size: Size | None) -> Iterator[Fault]:
    unit, written = bid.family.unit, shown(cells.get(named.UNIT))
    if written and BLANK not in written and id_key(written) != id_key(unit.name):
        cure = "Convert any new price to that unit, and clear this cell."
        yield named.UNIT, f"Your data has this bid in {unit.name}.", cure
    if size and _differs(cells.get(named.PACK), size.amount):
        cure = "Convert any new price to that pack, and clear this cell."
        yield named.PACK, f"Your data has this bid for a pack of {size.in_words}.", cure
    if _differs(cells.get(named.MINIMUM), bid.row.get(f.MINIMUM) or 0.0):
        yield named.MINIMUM, "This is not the bid's minimum order.", "Enter it under Offers, and clear this cell."
    demand = bid.family.demand_t / unit.tonnes
    if named.NEW_PRICE in cells and _differs(cells.get(named.AMOUNT), demand):
        yield named.AMOUNT, f"The new price is for this amount, but you need {number(demand, 9)}.", _ASK
    for old, new, value in (
        (named.PRICE, named.NEW_PRICE, net_price(bid.row)),
        (named.LEAD_TIME, named.NEW_LEAD_TIME, bid.row.get(f.LEAD_TIME)),
    ):
        if value is not None and new not in cells and _differs(cells.get(old), value):
            cure = f"If it is a new offer, copy it to “{new}”. If it is out of date, clear it."
            yield old, f"Your data has {number(value, 9)} here, and only the yellow columns are read.", cure


def _differs(cell: Cell | None, value: float) -> bool:
    """A workbook that was saved as text has its numbers rounded as they were shown."""
    if cell is None:
        return False
    readings = (rough(cell, decimal) for decimal in ".,")
    return not any(x is not None and math.isclose(x, value, rel_tol=5e-4, abs_tol=1e-12) for x in readings)
