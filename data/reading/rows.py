"""Picks the lines of data out of a block, past totals, notes and repeated headers."""

import math
import re
from typing import NamedTuple

from data import fields as f
from data.files.sheet import Cell, shown
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.blocks import Block
from data.reading.cells import is_no_bid, rough
from data.reading.other_tables import last_row_of_first_table
from data.reading.running_sums import RunningSums
from data.reading.summaries import is_summary
from data.text import id_key
from wording.phrases import listing

_SUM_WORDS = (
    "(?:grand |sub-? ?|sous-)?totals?|totale?s|totaux|totais|sum|average"
    "|(?:gesamt|zwischen|angebots|netto|brutto)?summe"
    "|(?:ins)?gesamt|gesamt(?:betrag|ergebnis|preis|kosten)|total general|suma|soma|promedio"
)
_SUM = re.compile(rf"(?:{_SUM_WORDS})\W*")
_SUM_OF = re.compile(rf"(?:.*\W)?(?:{_SUM_WORDS})(?:\W.*)?")
_OF_A_BID = (
    "base|bid|price|cost|amount|quote|quoted|offer|proposal|tender|project|contract|of|for|all|items|the"
    "|lot|section|schedule|group|page|above|this|use|usage|annual|estimated|extended"
)
_SUM_OF_A_BID = re.compile(rf"(?:(?:{_OF_A_BID}) )*(?:{_SUM_WORDS})(?: (?:{_OF_A_BID}))*\W*")
_COLUMNS_ADDED = 4  # of prices, to see whether a row is their sum

Cells = dict[int, Cell]


class Line(NamedTuple):
    number: int
    cells: Cells
    header_row: int  # the header that it stands under; a sheet may repeat it, with other suppliers


class RowPicker:
    """`named` holds the ids that other sheets use, so that a supplier called Total is not taken for a sum."""

    def __init__(self, block: Block, named: set[str], account: Account) -> None:
        self.lines: list[Line] = []
        self.totals: list[Line] = []
        self._block, self._named, self._account = block, named, account
        self._index = {x.field: x.index for x in reversed(block.columns) if x.field and not x.supplier}
        self._key = self._index.get(block.table.required[0], -1)
        self._used = {column.index for column in block.columns if column.field}
        self._prices = [column.index for column in block.columns if column.field is f.PRICE]
        self._header = block.sheet.rows.get(block.header_row, {})
        above = block.sheet.rows.get(block.header_row - 1, {})
        self._width = max([*self._header, *above, *self._used], default=0)
        layout = block.layout
        last = last_row_of_first_table(block, account) or (math.inf if layout.last_row is None else layout.last_row)
        self._body = [row for row in block.sheet.rows.items() if layout.first_row <= row[0] <= last]
        self._last_full = max((number for number, x in self._body if len(set(x.values())) > 1), default=math.inf)
        priced = (number for number, x in reversed(self._body) if any(rough(x.get(index)) for index in self._prices))
        self._last_priced = next(priced, math.inf)
        quantity = self._index.get(f.DEMAND, -1)
        self._sums = RunningSums([] if block.ours else [*self._prices[:_COLUMNS_ADDED], quantity], quantity)
        self._pick()

    def _pick(self) -> None:
        block, header_row = self._block, self._block.header_row
        kept, skipped = set(block.layout.kept_rows), set(block.layout.skipped_rows)
        for number, cells in self._body:
            line = Line(number, cells, header_row)
            if number in kept:
                self.lines.append(line)
            elif number in skipped:
                self._put_aside(number, "You left this row out.")
            elif all((number, index) in block.sheet.repeated for index in cells):
                continue  # the lower part of a row of merged cells
            elif self._used.isdisjoint(cells) and not block.layout.headings:
                self._put_aside(number, "It has nothing in the columns used.")
            elif self._is_header(cells):
                header_row = number
            elif (block.table is not f.OFFERS and self._is_note(number, cells)) or self._is_a_signature(number, cells):
                self._put_aside(number, "It is a heading or a note.")
            elif not block.ours and block.table in r.MAIN_TABLES and self._is_total(number, cells):
                labelled = any(isinstance(x, str) and _SUM_OF.fullmatch(id_key(x[:120])) for x in cells.values())
                if labelled or not any(rough(cells.get(index)) for index in self._prices):
                    self.totals.append(line)
                elif self._may_be_a_further_offer(number, cells):
                    self._ask_about_a_further_offer(number, cells)
                self._put_aside(number, "It is a total or a summary." if labelled else self._why_no_bid(cells))
            elif self._fits_header(number, cells):
                self.lines.append(line)
                self._sums.add(cells)
        if hidden := [str(line.number) for line in self.lines if line.number in block.sheet.hidden_rows]:
            self._account.notes.append(f"Sheet “{block.sheet.name}”, row {listing(hidden, 12)}: hidden, but read.")

    def _may_be_a_further_offer(self, number: int, cells: Cells) -> bool:
        """Prices right beneath an item's line of a bid matrix, which add up nothing."""
        if not self._block.matrix or not self.lines or self.lines[-1].number != number - 1:
            return False
        sheet = self._block.sheet
        if self._key in sheet.rows.get(number + 1, {}) and all((number + 1, x) in sheet.repeated for x in cells):
            return False  # they are merged into the next item's row
        owned = {column.index for column in self._block.columns if column.supplier}
        is_labelled = any(isinstance(cell, str) for index, cell in cells.items() if index not in owned)
        return not is_labelled and len(self.lines) + (number < self._last_full) > 1 and not self._sums.ends_a_run(cells)

    def _ask_about_a_further_offer(self, number: int, cells: Cells) -> None:
        text = (
            "Some prices stand on a row without an item, and are not read. If they are further offers for the item "
            "above, put the one that you would take on the item's own row, or add it under Offers."
        )
        places = (self._block.sheet.place(number, index) for index in self._prices if rough(cells.get(index)))
        self._account.ask("further-offers", text, {LEAVE_OUT: "Plan without them"}, LEAVE_OUT, places, lasting=False)

    def _why_no_bid(self, cells: Cells) -> str:
        supplier = cells.get(self._index.get(f.SUPPLIER, -1))
        is_named = isinstance(supplier, str) and is_summary(supplier)
        return f"“{shown(supplier)[:40]}” is not taken for a bidder." if is_named else "It is no item's bid."

    def _put_aside(self, number: int, reason: str) -> None:
        sheet = self._block.sheet
        self._account.put_aside(sheet.place(number, min(sheet.rows[number])), reason)

    def _is_header(self, cells: Cells) -> bool:
        if self._key not in cells or cells[self._key] != self._header.get(self._key):
            return False
        return sum(self._header.get(index) == cell for index, cell in cells.items()) > 1 or (
            self._block.matrix and len(cells) > 2 and all(rough(cell) is None for cell in cells.values())
        )

    def _fits_header(self, number: int, cells: Cells) -> bool:
        """In a text file, a row longer than the header has usually been split at a comma in a value."""
        sheet = self._block.sheet
        if not sheet.separator or not self._header or len(cells) == 1 or max(cells) <= self._width:
            return True
        text = (
            f"This row has more values than there are headers. If a value holds “{sheet.separator}”, "
            "put quotation marks around it. What should happen to such rows?"
        )
        options = {LEAVE_OUT: "Leave these rows out", "read": "Read them, without the extra values"}
        place = sheet.place(number, max(cells))
        if self._account.ask("long-rows", text, options, None, [place], lasting=False) == "read":
            return True
        self._put_aside(number, "It has more values than there are headers.")
        return False

    def _is_note(self, number: int, cells: Cells) -> bool:
        """A lone line of text, unless it is an id whose row lacks its numbers."""
        table, trailing = self._block.table, number > self._last_full
        first = next(iter(cells.values()))
        if not isinstance(first, str) or any(cell != first for cell in cells.values()):
            return False
        if table is f.CRITERIA or (table is f.SETTINGS and not trailing) or id_key(first) in self._named:
            return False
        if len(cells) > 1:  # merged across the table
            return True
        prose = len(first.split()) > 4 or first.lstrip().startswith(("*", "#", "```", "--")) or ": " in first
        apart = number - 1 not in self._block.sheet.rows
        return (trailing and (apart or prose)) or (prose and self._key not in cells)

    def _is_a_signature(self, number: int, cells: Cells) -> bool:
        """Words in the place of a quantity, beneath the last price and apart from it."""
        if self._block.ours or not self._prices or number <= self._last_priced + 1:
            return False
        has_figures = any(character.isdigit() for cell in cells.values() for character in shown(cell))
        return self._index.get(f.DEMAND) in cells and not has_figures

    def _is_total(self, number: int, cells: Cells) -> bool:
        in_list = self._block.table is f.OFFERS and f.SUPPLIER in self._index
        supplier = cells.get(self._index[f.SUPPLIER]) if in_list else None
        if isinstance(supplier, str) and is_summary(supplier) and id_key(supplier) not in self._named:
            return True
        described = any(self._index.get(role, -1) in cells for role in (*r.ITEM_ROLES, r.LINE))
        quantity = rough(cells.get(self._index.get(f.DEMAND, -1)))
        if self._block.matrix and self._key >= 0 and not described and not quantity:
            return any(rough(cell) for cell in cells.values())  # sums without a label
        is_bare = not (described or quantity or supplier or any(index in cells for index in self._prices))
        if is_bare and number > self._last_priced and rough(cells.get(self._index.get(r.TOTAL, -1))):
            return True
        if self._block.matrix and number == self._last_full and self._sums.sums_all(cells):
            return True
        for index, label in cells.items():
            if not isinstance(label, str) or len(label) > 120 or not _SUM_OF.fullmatch(key := id_key(label)):
                continue
            if key in self._named or index == self._index.get(f.UNIT):
                continue
            if self._block.table is not f.OFFERS:
                return index == self._key and (bool(_SUM.fullmatch(key)) or self._sums.ends_a_run(cells))
            unpriced = all(is_no_bid(cells.get(price)) or cells[price] == label for price in self._prices)
            if (in_list and supplier is None) or (
                not quantity and (unpriced or f.DEMAND in self._index) and not in_list
            ):
                return True
            # A bid from "Total" may well be the oil company's, so there the numbers decide.
            follows_items = bool(self.lines) and self.lines[0].cells.get(index) != label
            sums = _SUM_OF_A_BID if follows_items and label is not supplier else _SUM
            plain = sums.fullmatch(key) and (label is not supplier or key != "total")
            labels = {min(cells), self._key, self._index.get(f.SUPPLIER), self._index.get(f.DESCRIPTION)}
            if index in labels and (plain or not described or self._sums.ends_a_run(cells)):
                return True
        return False


def first_text(cells: Cells) -> tuple[int, str] | None:
    """Of a heading: its first cell that is words, past a label such as "Supplier:"."""
    texts = [(i, shown(cell)) for i, cell in sorted(cells.items()) if isinstance(cell, str)]
    return next(((i, text) for i, text in texts if not text.rstrip().endswith(":")), None)
