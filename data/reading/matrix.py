"""Recognises a bid matrix: families down the side, suppliers across the top."""

import itertools
import re

from data import fields as f
from data.files.sheet import Cell, Formatted, Sheet, shown
from data.reading.blocks import FAMILY_COLUMNS, MEASURES, Block, Column
from data.reading.headers import OWN_NAME, SYNONYM, WEAK, Match, find_in_title, match_header
from data.reading.marks import NO_MARK, Mark, fitted, parse_mark
from data.reading.numbers import split_number
from data.reading.summaries import could_be_supplier
from data.text import squashed, tidy, words

_NO_BID = {"", "nobid", "nobids", "noquote", "nooffer", "notquoted", "notoffered", "declined", "nb"}
_NO_BID |= {"na", "npera", "nperb", "sinoferta", "nocotiza", "keinangebot"}
_SAMPLE_ROWS = 200


def is_no_bid(cell: Cell | None) -> bool:
    if not isinstance(cell, str):
        return cell is None
    return not cell.strip(" -–—\u00a0") or (len(cell) < 20 and squashed(cell) in _NO_BID - {""})


def find_matrix(sheet: Sheet, number: int, titles: list[str]) -> tuple[Block, bool] | None:
    """The matrix whose last header row is `number`, and whether anything says which measure it holds."""
    lower = _texts(sheet, number)
    upper = _texts(sheet, number - 1)
    own = {i: match_header(lower.get(i) or upper[i], FAMILY_COLUMNS) for i in sorted({*lower, *upper})}
    family = next((i for i, match in own.items() if match and match.field is f.FAMILY), None)
    if family is None or any(match_header(text, (f.SUPPLIER, f.NAME)) for text in lower.values()):
        return None
    if upper.get(family) and not match_header(upper[family], (f.FAMILY,)) and len(set(upper.values())) == 1:
        upper = {}  # a title, not a row of names
    stated = next(filter(None, (find_in_title(text, MEASURES[1:-1]) for text in (*titles[::-1], sheet.name))), None)
    body = [cells for row, cells in itertools.islice(sheet.rows.items(), _SAMPLE_ROWS) if row > number]
    figures = [index for index, cell in sheet.rows[number].items() if not isinstance(cell, str)]
    if figures and (family not in lower or any(match_header(upper.get(i, ""), FAMILY_COLUMNS) for i in figures)):
        return None  # a row of data under the header

    columns: list[Column] = []
    above, named = "", stated is not None
    for index, side in own.items():
        text, above = lower.get(index, ""), upper.get(index, above)
        column = Column(index, text or above)
        measure, heading = match_header(text, MEASURES), match_header(above, MEASURES)
        beneath_supplier = bool(above) and not heading and not match_header(above, FAMILY_COLUMNS)
        if side and side.field is f.DEMAND and beneath_supplier and any(c.field is f.DEMAND for c in columns):
            column.header = f"{above}: {text}"  # a quantity under a supplier may be its capacity, or the demand again
        elif side and not (measure and beneath_supplier):
            column.field, column.mark, column.rank = side
            above = ""
        elif measure and beneath_supplier and could_be_supplier(above):
            name, match = _supplier_and_unit(above, measure)
            column, named = _bids(index, f"{above}: {text}", name, number - 1, match), True
        elif measure:
            if measure.field is f.PRICE and not beneath_supplier and measure.rank <= SYNONYM:
                return None  # a price column of its own: this is a list of offers
        elif text and (both := _supplier_and_measure(text)):
            column, named = _bids(index, text, both[0], number, both[1]), True
        elif text and not beneath_supplier and _holds_bids(body, index, text):
            name, match = _supplier_and_unit(text, heading or stated or Match(f.PRICE, NO_MARK, WEAK))
            column, named = _bids(index, text, name, number, match), named or heading is not None
        elif text and len(set(upper.values())) == 1 and _holds_bids(body, index, text):  # under "Suppliers"
            name, match = _supplier_and_unit(text, stated or Match(f.PRICE, NO_MARK, WEAK))
            column = _bids(index, text, name, number, match)
        columns.append(column)
    if len({column.supplier for column in columns} - {""}) < 2:
        return None
    return Block(sheet, f.OFFERS, number, columns, matrix=True), named


def _texts(sheet: Sheet, number: int) -> dict[int, str]:
    return {index: tidy(shown(cell)) for index, cell in sheet.rows.get(number, {}).items()}


def _bids(index: int, header: str, supplier: str, row: int, measure: Match) -> Column:
    return Column(index, header, measure.field, measure.mark, measure.rank, supplier, row)


def _holds_bids(body: list[dict[int, Cell]], index: int, header: str) -> bool:
    cells = [cells[index] for cells in body if not is_no_bid(cells.get(index))]
    numbers = sum(isinstance(x, float | Formatted) or _is_amount(x) for x in cells)
    return could_be_supplier(header) and (numbers >= len(cells) / 4 > 0)


def _is_amount(cell: Cell) -> bool:
    written = split_number(tidy(cell)) if isinstance(cell, str) else None
    return written is not None and parse_mark(words(written.mark)) is not None


def _supplier_and_measure(header: str) -> tuple[str, Match] | None:
    """ "Acme price (EUR/kg)" or "Price - Acme"."""
    parts = header.split()[:12]
    for cut in range(1, len(parts)):
        head, tail = " ".join(parts[:cut]), " ".join(parts[cut:])
        for name, rest in ((head, tail), (tail, head)):
            match = match_header(rest, MEASURES)
            if match and match.rank <= SYNONYM and not parse_mark(words(name)):
                return (name.strip(" -–:"), match) if could_be_supplier(name) else None
    return None


def _supplier_and_unit(header: str, measure: Match) -> tuple[str, Match]:
    """Takes the unit off "Acme (EUR/kg)" or "Acme EUR". Without brackets or a currency, "Müller KG" keeps its name."""
    for cut in re.finditer(r"(?<=\S)\s*[(\[]|(?<=\S)\s", header[:80]):
        name, rest = header[: cut.start()], header[cut.start() :]
        mark = parse_mark(words(rest))
        if mark and (mark.currency or (mark != NO_MARK and cut[0][-1] in "([")):
            kind = measure.field.kind
            own = fitted(mark, kind) or fitted(Mark(mark.currency), kind) or NO_MARK
            return name.strip(" ,-–"), measure._replace(
                mark=measure.mark and (measure.mark.over(own) if measure.rank == OWN_NAME else own.over(measure.mark))
            )
    return header, measure
