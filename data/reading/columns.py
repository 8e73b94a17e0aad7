"""Settles a block's columns: the buyer's corrections, rival headers, and what is still missing."""

import itertools
import statistics
from collections import defaultdict
from collections.abc import Iterator

from data import fields as f
from data.fields import Field
from data.files.sheet import shown
from data.issues import Issue, Place
from data.reading.blocks import Block, Choices, Column, columns_of
from data.reading.headers import MISSPELT, OWN_NAME, SYNONYM, match_header
from data.reading.marks import NO_MARK, UNIT_CHOICES, Mark, fitted, mark_of, parse_mark
from data.text import id_key, words
from model.wording import listing

CHOSEN = -1  # the rank of a match that the buyer made
IN_REVIEW = "under “How your file was read” in the app"


def settle_columns(block: Block, choices: Choices, notes: list[str]) -> list[Issue]:
    _add_unnamed(block)
    _apply(block, choices)
    issues = [*_settle_rivals(block), *_doubtful_bidders(block)]
    for column in block.columns:
        if column.field and column.mark is None:
            units = UNIT_CHOICES.get(column.field.kind)
            cure = f"Name one of these in the header, or choose it {IN_REVIEW}: {', '.join(units or ())}."
            cure = cure if units else f"Name the column “{column.field.name}”, with its numbers in that unit."
            issues.append(Issue(block.place(column), "The unit in this header is not understood.", cure))
    notes += _what_was_matched(block)
    return issues


def missing_columns(block: Block, wanted: tuple[Field, ...]) -> Iterator[Issue]:
    for field in wanted:
        if not block.column(field) and not (block.matrix and field is f.SUPPLIER):
            yield Issue(
                Place(block.sheet.name, f"row {block.header_row}"),
                f"No column was recognised as {field.label}.",
                f"Match one {IN_REVIEW}, or name it “{field.label}”{' with its unit' * (field.label != field.name)}.",
            )


def _add_unnamed(block: Block) -> None:
    """A filled column without a header can still be matched by hand."""
    filled = {i for number, cells in block.sheet.rows.items() if number > block.header_row for i in cells}
    block.columns += (Column(index, "") for index in filled - {column.index for column in block.columns})
    block.columns.sort(key=lambda column: column.index)


def _apply(block: Block, choices: Choices) -> None:
    by_name = {field.name: field for field in columns_of(block.table)}
    for column in block.columns:
        key = (block.sheet.name, column.index)
        if key in choices.fields:
            field, before = by_name.get(choices.fields[key]), column.field
            if field and not (before and before.kind is field.kind):
                column.mark = _mark_in(column.header, field)
            column.field, column.rank = field, CHOSEN
            if block.matrix and field in f.FAMILIES.fields:
                column.supplier = ""
            elif block.matrix and field in f.OFFERS.fields and not column.supplier:
                column.supplier, column.supplier_row = column.header, block.header_row
        if column.field and (mark := mark_of(choices.units.get(key, "?"), column.field.kind)):
            column.mark = mark._replace(currency=column.mark.currency if column.mark else "")
            column.rank, column.from_title = CHOSEN, False


def _mark_in(header: str, field: Field) -> Mark:
    """The unit at the end of a header whose name we do not know, such as "Offer (EUR/kg)"."""
    if (match := match_header(header, (field,))) and match.mark:
        return match.mark
    tokens = words(header)[:16]
    marks = (fitted(parse_mark(tokens[start:]), field.kind) for start in range(len(tokens)))
    return next(filter(None, marks), NO_MARK)


def _settle_rivals(block: Block) -> Iterator[Issue]:
    rivals: dict[tuple[Field, str], list[Column]] = defaultdict(list)
    for column in block.columns:
        if column.field:
            rivals[column.field, id_key(column.supplier)].append(column)
    for (field, _), columns in rivals.items():
        best = min(column.rank for column in columns)
        # "Price" beside "Unit price", or "Family" beside "SKU", is no surer for having our own name.
        unsure = best == OWN_NAME and field in (f.PRICE, f.FAMILY) and block.sheet.name != block.table.name
        first, *others = [c for c in columns if c.rank <= (SYNONYM if unsure else best)]
        for other in others:
            if not _interchangeable(block, first, other):
                yield Issue(
                    block.place(other),
                    f"Both this column and column {first.letter} (“{first.header}”) could be {field.label}.",
                    f"Rename the one that is not, or set it to “Not used” {IN_REVIEW}.",
                )
        for column in columns:
            if column is not first:
                column.field, column.mark = None, NO_MARK


def _doubtful_bidders(block: Block) -> Iterator[Issue]:
    """In a matrix, a column far below all the others is a difference or a count, and would win every award."""
    columns = [c for c in block.columns if c.field is f.PRICE and c.supplier]
    if len(columns) < 3 or len({column.mark for column in columns}) > 1:
        return
    ratios = defaultdict(list)
    for cells in itertools.islice((x for number, x in block.sheet.rows.items() if number > block.header_row), 200):
        bids = {c: x for c in columns if isinstance(x := cells.get(c.index), float) and x > 0}
        for column, bid in bids.items() if len(bids) > 2 else ():
            ratios[column].append(bid / statistics.median(bids.values()))
    for column, found in ratios.items():
        if column.rank != CHOSEN and statistics.median(found) < 0.4:
            yield Issue(
                block.place(column),
                "These numbers are far below the other bids. Is this really a supplier?",
                f"If not, delete it or set it to “Not used” {IN_REVIEW}. If so, choose or name its unit.",
            )


def _interchangeable(block: Block, one: Column, other: Column) -> bool:
    """Equal columns are, and so are a code and a description that go hand in hand."""
    rows = (cells for number, cells in block.sheet.rows.items() if number > block.header_row and len(cells) > 2)
    pairs = {(id_key(shown(cells.get(one.index))), id_key(shown(cells.get(other.index)))) for cells in rows}
    if one.field in (f.FAMILY, f.SUPPLIER):
        return len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    return one.mark == other.mark and all(a == b for a, b in pairs)


def _what_was_matched(block: Block) -> Iterator[str]:
    sheet = f"Sheet “{block.sheet.name}”"
    if block.matrix:
        suppliers = dict.fromkeys(c.supplier for c in block.columns if c.supplier and c.field)
        measures = dict.fromkeys(c.field.label for c in block.columns if c.supplier and c.field)
        yield f"{sheet} was read as a bid matrix of {listing(measures)}, with the suppliers {listing(suppliers, 40)}."
    elif block.sheet.name != block.table.name:
        yield f"{sheet} was read as {block.table.name}, with its header in row {block.header_row}."
    for column in block.columns:
        if column.field and not column.supplier and column.rank != OWN_NAME:
            guess = ", taking it for a misspelling" if column.rank == MISSPELT else ""
            yield f"{block.where(column)} was read as {column.field.label}{guess}."
        if column.field and column.from_title:
            yield f"{block.where(column)} takes its unit from the title: {column.mark}."
    if unused := [f"{c.letter} (“{c.header[:40]}”)" if c.header else c.letter for c in block.columns if not c.field]:
        yield f"{sheet}: no part in the plan for column {listing(unused, 20)}."
