"""Finds the table on each sheet: its header row, and which of our tables it is."""

import itertools
from collections.abc import Iterator

from data import fields as f
from data.fields import Table
from data.files.sheet import Sheet, shown
from data.reading.blocks import MATRIX, NOT_USED, READABLE, Block, Choices, Column, columns_of
from data.reading.headers import WEAK, find_in_title, match_header
from data.reading.marks import NO_MARK, Mark, mark_of, parse_mark
from data.reading.matrix import find_matrix, is_no_bid
from data.text import id_key, squashed, tidy, words

_ROWS_SEARCHED = 60
_OFFER_TERMS = set(f.OFFERS.fields) - {f.FAMILY, f.SUPPLIER}
# On a sheet of suppliers "Capacity" is the total, and on one of families "Supplier" is today's.
_BORROWED_HEADERS = {f.SUPPLIERS: (f.CAPACITY, f.TOTAL_CAPACITY), f.FAMILIES: (f.SUPPLIER, f.CURRENT)}
# Our own exports carry these beside the input.
RESULT_PREFIX = "Result "
GUIDE_SHEET = "Guide"


def find_blocks(sheets: list[Sheet], choices: Choices, notes: list[str]) -> list[Block]:
    found: dict[Sheet, Block] = {}
    open_sheets = []
    ours = any(sheet.name == f.OFFERS.name for sheet in sheets)
    for sheet in (sheet for sheet in sheets if sheet.rows):
        role = choices.roles.get(sheet.name)
        if role is None and ours and (sheet.name.startswith(RESULT_PREFIX) or sheet.name == GUIDE_SHEET):
            continue
        if role is None and sheet.hidden and _named_table(sheet) is None:
            notes.append(f"Sheet “{sheet.name}” is hidden and was not used.")
        elif role is None:
            open_sheets.append(sheet)
            if block := _best_list(sheet):
                found[sheet] = block
        elif role != NOT_USED and (block := _as_told(sheet, role)):
            found[sheet] = block
    _add_matrices(open_sheets, found)
    if not any(block.table is f.OFFERS for block in found.values()):
        # Take the likeliest sheet, so that the buyer is asked for its columns instead of being turned away.
        spare = [s for s in open_sheets if s not in found or found[s].table in (f.FAMILIES, f.SUPPLIERS)]
        spare = [s for s in spare if _named_table(s) is None or len(open_sheets) == 1]
        guesses = [block for sheet in spare if (block := _as_told(sheet, f.OFFERS.name))]
        if guesses:
            guess = max(guesses, key=lambda block: (_matched(block), len(block.sheet.rows)))
            found[guess.sheet] = guess
    notes += (f"Sheet “{s.name}” holds no table that is known and was not used." for s in open_sheets if s not in found)
    return [found[sheet] for sheet in sheets if sheet in found]


def _named_table(sheet: Sheet) -> Table | None:
    name = squashed(sheet.name)
    return next((t for t in READABLE if name and name in map(squashed, (t.name, *t.synonyms.split(",")))), None)


def _header_rows(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    """Rows that could be a header, each with the lines of text above it."""
    titles: list[str] = []
    for number, cells in itertools.islice(sheet.rows.items(), _ROWS_SEARCHED):
        texts = list(dict.fromkeys(cell for cell in cells.values() if isinstance(cell, str)))
        if texts:
            yield number, titles[:]
        if len(texts) <= 2:
            titles.append(" ".join(texts))


def _matched(block: Block) -> int:
    return len({column.field for column in block.columns} - {None})


def _listed(sheet: Sheet, number: int, table: Table, *, forgiving: bool = False) -> Block:
    columns = []
    for index, cell in sorted(sheet.rows[number].items()):
        column = Column(index, tidy(shown(cell)))
        if isinstance(cell, str) and (match := match_header(cell, columns_of(table), forgiving=forgiving)):
            column.field, column.mark, column.rank = match
        columns.append(column)
    block = Block(sheet, table, number, columns)
    if table in (f.OFFERS, f.SUPPLIERS) and not block.column(f.SUPPLIER):
        names = [c for c in columns if c.field is f.NAME and (c.rank or table is f.SUPPLIERS)]
        for column in names[:1]:  # "Vendor name" is the supplier where there is no code beside it
            column.field = f.SUPPLIER
    return block


def _is_complete(block: Block) -> bool:
    """Has the row enough of this table's columns to be its header?"""
    present = {column.field for column in block.columns}
    named = _named_table(block.sheet) is block.table
    if block.table is f.LEGS:  # its columns are those of Suppliers, so only its name tells it apart
        return named
    if block.table is f.OFFERS:
        return {f.FAMILY, f.SUPPLIER} <= present and (named or bool(present & _OFFER_TERMS))
    if block.table is f.SUPPLIERS:
        headers = (column.header for column in block.columns)
        if not named and any(match_header(header, (f.FAMILY, f.PRICE)) for header in headers):
            return False
    if block.table is f.FAMILIES and named:
        return f.FAMILY in present
    return present >= set(block.table.required) and (named or _matched(block) > 1)


def _best_list(sheet: Sheet) -> Block | None:
    blocks = (_listed(sheet, number, table) for number, _ in _header_rows(sheet) for table in READABLE)
    named = _named_table(sheet)

    def merit(block: Block) -> tuple[bool, bool, int]:
        return (block.table is f.OFFERS and block.column(f.PRICE) is not None, block.table is named, _matched(block))

    best = max(filter(_is_complete, blocks), key=merit, default=None)
    if best is None and named and (told := _as_told(sheet, named.name)):
        # Its name promises this table, so a missing column is an error. Any sheet may be called "Vendors".
        return told if _matched(told) or named not in (f.FAMILIES, f.SUPPLIERS) else None
    return best and _finished(best)


def _as_told(sheet: Sheet, role: str) -> Block | None:
    if role == MATRIX:
        found = _best_matrix(sheet)
        return found[0] if found else _as_told(sheet, f.OFFERS.name)
    table = next(table for table in READABLE if table.name == role)
    blocks = [_listed(sheet, number, table) for number, _ in _header_rows(sheet)]

    def merit(block: Block) -> tuple[int, int]:
        return _matched(block), len({cell for cell in sheet.rows[block.header_row].values() if isinstance(cell, str)})

    return _finished(max(blocks, key=merit)) if blocks else None


def _finished(block: Block) -> Block:
    """Add what takes a second look: slips of the keyboard, a row of units, and units in a title."""
    sheet, number, table = block.sheet, block.header_row, block.table
    block = _listed(sheet, number, table, forgiving=True)
    for column, unit in _unit_row(block):
        column.header += f" ({unit})"
        if match := match_header(column.header, columns_of(table)):
            column.field, column.mark, column.rank = match
    _take_units_from_titles(block, next(titles for row, titles in _header_rows(sheet) if row == number))
    if table in _BORROWED_HEADERS:
        other, own = _BORROWED_HEADERS[table]
        for column in (column for column in block.columns if column.field is None):
            if (match := match_header(column.header, (other,))) and match.rank < WEAK:
                column.field, column.mark, column.rank = own, match.mark, WEAK
    return block


def _take_units_from_titles(block: Block, titles: list[str]) -> None:
    """A header's own unit wins."""
    for column, title in itertools.product(block.columns, titles):
        own = column.mark
        if column.field in (f.PRICE, f.DEMAND) and own and (match := find_in_title(title, (column.field,))):
            stated = match.mark or NO_MARK
            column.mark = own.over(Mark(stated.currency) if own.unit or own.per else stated)
            column.from_title = column.from_title or column.mark != own


def _unit_row(block: Block) -> list[tuple[Column, str]]:
    """The row beneath the header, if it holds only units. It then counts as part of the header."""
    header, below = (block.sheet.rows.get(block.header_row + down, {}) for down in (0, 1))
    units = {i: tidy(shown(cell)) for i, cell in below.items() if cell != header.get(i) and not is_no_bid(cell)}
    if not units or any(parse_mark(words(x)) in (None, NO_MARK) or x[0] in "123456789" for x in units.values()):
        return []
    block.header_row += 1
    return [(column, units[column.index]) for column in block.columns if column.index in units]


def _best_matrix(sheet: Sheet) -> tuple[Block, bool] | None:
    found = filter(None, (find_matrix(sheet, number, titles) for number, titles in _header_rows(sheet)))
    best = max(found, key=lambda pair: len({(c.field, c.supplier) for c in pair[0].columns if c.field}), default=None)
    for column, unit in _unit_row(best[0]) if best else ():
        if column.field and column.field.numeric:
            column.mark = mark_of(unit, column.field.kind)
    return best


def _add_matrices(sheets: list[Sheet], found: dict[Sheet, Block]) -> None:
    """A sheet of families with extra numbers looks like a matrix too, so only one is taken on trust."""
    eligible = (s for s in sheets if s not in found or found[s].table is f.FAMILIES)
    candidates = list(filter(None, map(_best_matrix, eligible)))
    if not candidates:
        return
    known: set[str] = set()
    for block in found.values():
        if block.table in (f.OFFERS, f.SUPPLIERS) and (column := block.column(f.SUPPLIER)):
            known.update(id_key(shown(cells.get(column.index))) for cells in block.sheet.rows.values())

    def suppliers(block: Block) -> set[str]:
        return {id_key(column.supplier) for column in block.columns if column.supplier}

    if not any(block.table is f.OFFERS and block.column(f.PRICE) for block in found.values()):
        priced = [(block, named) for block, named in candidates if block.column(f.PRICE)] or candidates
        main, _ = max(priced, key=lambda pair: (pair[1], not _named_table(pair[0].sheet), len(suppliers(pair[0]))))
        known |= suppliers(main)
    found.update((block.sheet, block) for block, _ in candidates if suppliers(block) & known)
