"""Picks the rows of data out of a block: past totals, notes and repeated headers, and down through groups."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator

from data import fields as f
from data.files.sheet import Cell, Formatted, shown
from data.issues import Issue, Place, column_letter
from data.reading.blocks import FAMILY_COLUMNS, Block, Column, columns_of
from data.reading.headers import match_header
from data.reading.matrix import is_no_bid
from data.reading.numbers import split_number
from data.reading.summaries import is_summary
from data.tables import Origin, Row
from data.text import id_key, tidy
from model.wording import listing

_SUM_WORDS = "(?:grand |sub-? ?)?totals?|sum|average|(?:gesamt|zwischen)?summe|gesamt|total general|suma|promedio"
_SUM = re.compile(rf"(?:{_SUM_WORDS})\W*")
_SUM_OF = re.compile(rf"(?:{_SUM_WORDS})\b.*|.* (?:{_SUM_WORDS})\W*")
_TABLES_WITH_TOTALS = (f.OFFERS, f.FAMILIES, f.SUPPLIERS)

Cells = dict[int, Cell]


class RowPicker:
    """`named` holds the ids that other sheets use, so that a supplier called Total is not taken for a sum."""

    def __init__(self, block: Block, named: set[str]) -> None:
        self.block, self.issues = block, list[Issue]()
        self._named = named
        self._skipped: dict[str, list[int]] = defaultdict(list)
        self._index = {c.field: c.index for c in block.columns if c.field and not c.supplier}
        self._key = self._index.get(block.table.required[0], -1)
        self._numeric = {c.index for c in block.columns if c.field and c.field.numeric}

    def rows(self) -> list[Row]:
        lines = list(self._data_lines())
        if self.block.matrix:
            return list(self._matrix_rows(lines))
        columns = self._headers(self.block.columns)
        rows = [self._row(number, cells, columns) for number, cells in lines]
        if self.block.table is f.OFFERS:
            self._fill_families_down(rows)
        return rows

    def notes(self) -> Iterator[str]:
        for reason, numbers in self._skipped.items():
            yield f"Sheet “{self.block.sheet.name}”, row {listing(map(str, numbers), 12)}: {reason}."

    def _headers(self, columns: list[Column]) -> dict[str, int]:
        headers = {column.field.name: column.index for column in columns if column.field}
        reserved = {field.name for field in columns_of(self.block.table)}
        for column in columns if self.block.table in _TABLES_WITH_TOTALS else ():
            if not column.field and column.header:
                name = column.header
                if (
                    name in reserved
                    or name in headers
                    or match_header(name, columns_of(self.block.table), forgiving=True)
                ):
                    name = f"Not used {column.letter}: {name}"  # or an export would be read differently
                headers[name] = column.index
        return headers

    def _row(self, number: int, cells: Cells, columns: dict[str, int]) -> Row:
        values = {name: cells[index] for name, index in columns.items() if index in cells}
        return Row(values, Origin(self.block.sheet, number, columns))

    def _data_lines(self) -> Iterator[tuple[int, Cells]]:
        block = self.block
        header = block.sheet.rows[block.header_row]
        used = {column.index for column in block.columns if column.field}
        width = max((column.index for column in block.columns if column.header), default=0)
        body = [(number, cells) for number, cells in block.sheet.rows.items() if number > block.header_row]
        last_full = max((number for number, cells in body if len(set(cells.values())) > 1), default=math.inf)
        for position, (number, cells) in enumerate(body):
            if block.sheet.separator and max(cells) > max(width, *used, 0) and len(cells) > 1:
                self._overlong(number, cells)
            if used.isdisjoint(cells):
                reason = "skipped, with nothing in the columns used"
            elif (
                cells.get(self._key) == header.get(self._key) and sum(header.get(i) == c for i, c in cells.items()) > 1
            ):
                reason = "skipped as a repeated header"
            elif self._is_note(cells, trailing=number > last_full, apart=number - 1 not in block.sheet.rows):
                reason = "skipped as a note"
            elif block.table in _TABLES_WITH_TOTALS and self._is_total(cells, body, position):
                reason = "skipped as a total or summary"
            elif isinstance(price := cells.get(self._index.get(f.PRICE, -1)), str) and is_no_bid(price):
                self._skipped["no bid, so no offer"].append(number)
                # The row may still be the one that names its group's family and demand.
                yield (number, {i: cells[i] for x, i in self._index.items() if x in FAMILY_COLUMNS and i in cells})
                continue
            else:
                if number in block.sheet.hidden_rows:
                    self._skipped["hidden, but read"].append(number)
                yield number, cells
                continue
            self._skipped[reason].append(number)

    def _overlong(self, number: int, cells: Cells) -> None:
        place = Place(self.block.sheet.name, f"{column_letter(max(cells))}{number}", shown(cells[max(cells)])[:80])
        cure = f"Put quotation marks around values that contain “{self.block.sheet.separator}”, or add the header."
        self.issues.append(Issue(place, "This row has more values than there are headers.", cure))

    def _is_note(self, cells: Cells, *, trailing: bool, apart: bool) -> bool:
        """A lone line of text, unless it is an id whose row lacks its numbers."""
        first = next(iter(cells.values()))
        if not isinstance(first, str) or any(cell != first for cell in cells.values()):
            return False
        alone = self.block.table is f.CRITERIA or (self.block.table is f.SETTINGS and not trailing)
        if alone or id_key(first) in self._named:
            return False
        prose = len(first.split()) > 4 or first.lstrip().startswith(("*", "#", "```", "--")) or ": " in first
        if len(cells) > 1:  # merged across the table
            return prose or trailing or self.block.table is not f.OFFERS
        return (trailing and (apart or prose)) or (prose and self._key not in cells)

    def _is_total(self, cells: Cells, body: list[tuple[int, Cells]], position: int) -> bool:
        supplier_at = self._index.get(f.SUPPLIER, -1) if self.block.table is f.OFFERS else -1
        if isinstance(name := cells.get(supplier_at), str) and is_summary(name) and id_key(name) not in self._named:
            return True
        for index in {min(cells), self._key, supplier_at}:
            label = cells.get(index)
            if not isinstance(label, str) or len(label) > 80 or not _SUM_OF.fullmatch(key := id_key(label)):
                continue
            if key in self._named:
                continue
            if supplier_at >= 0 and supplier_at not in cells:
                return True
            if supplier_at < 0 and self._key not in cells:
                return True
            # A bid from "Total" may well be the oil company's, so there the numbers decide.
            plain = index == self._key if supplier_at < 0 else index == supplier_at and key != "total"
            if (plain and _SUM.fullmatch(key)) or self._adds_up(cells, body, position):
                return True
        return False

    def _adds_up(self, cells: Cells, body: list[tuple[int, Cells]], position: int) -> bool:
        """Is the row's main number missing, or the sum of a run of the rows just above it?"""
        index = self._index.get(f.PRICE, self._index.get(f.DEMAND, min(self._numeric, default=-1)))
        if index not in cells:
            return index >= 0
        above = (_rough(body[earlier][1].get(index)) for earlier in range(position - 1, max(-1, position - 2000), -1))
        sums = itertools.islice(itertools.accumulate(above), 1, None)
        return any(math.isclose(total, _rough(cells[index]), rel_tol=1e-6) for total in sums)

    def _fill_families_down(self, rows: list[Row]) -> None:
        """A family written once above its offers. Where families are written on every row, a blank is a slip."""
        names = [row.get(f.FAMILY) for row in rows]
        if None not in names:
            return
        merged_or_repeated = any(a is not None and a == b for a, b in itertools.pairwise(names))
        written = [name for name in names if name is not None]
        if merged_or_repeated or len(set(written)) < len(written):
            return
        leader = None
        for row in rows:
            if row.get(f.FAMILY) is not None:
                leader = row
            elif leader and row.origin and row.get(f.DEMAND) in (None, leader.get(f.DEMAND)):
                row.take(f.FAMILY.name, leader)
                self._skipped["the family is taken from the row above"].append(row.origin.row)

    def _matrix_rows(self, lines: list[tuple[int, Cells]]) -> Iterator[Row]:
        sheet = self.block.sheet
        side = self._headers([column for column in self.block.columns if not column.supplier and column.field])
        by_supplier: dict[str, list[Column]] = defaultdict(list)
        for column in self.block.columns:
            if column.supplier and column.field:
                by_supplier[id_key(column.supplier)].append(column)
        shared = {name: index for name, index in side.items() if name not in (f.DEMAND.name, f.UNIT_WEIGHT.name)}
        groups = [(own[0], self._headers(own), {**shared, **self._headers(own)}) for own in by_supplier.values()]
        for number, cells in lines:
            yield self._row(number, cells, side)  # the family itself, which may have no bid at all
            for first, own, columns in groups:
                deciding = [own[f.PRICE.name]] if f.PRICE.name in own else list(own.values())
                if all(is_no_bid(cells.get(index)) for index in deciding):
                    continue
                row = self._row(number, cells, columns)
                row.values[f.SUPPLIER.name] = first.supplier
                row.borrowed = {f.SUPPLIER.name: Origin(sheet, first.supplier_row, {f.SUPPLIER.name: first.index})}
                yield row


def _rough(cell: Cell | None) -> float:
    if isinstance(cell, str):
        written = split_number(tidy(cell))
        return written.value(".") if written else 0.0
    return cell if isinstance(cell, float) else cell.value if isinstance(cell, Formatted) else 0.0
