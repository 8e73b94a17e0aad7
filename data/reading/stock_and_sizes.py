"""Asks about unused columns that show bids to be less alike than their prices: little stock, another amount or size."""

import itertools
import operator
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from data import fields as f
from data.files.sheet import Cell, shown
from data.issues import Place
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.cells import rough
from data.reading.header_words import is_offered, is_size, is_stock, is_weight_of_a_pack, read_header
from data.reading.layout import Layout
from data.text import squashed
from wording.phrases import counted

_SAMPLE_ROWS = 2000


def ask_about_stock_and_sizes(block: Block, layout: Layout, account: Account) -> Layout:
    """The layout, with the answers in it."""
    stocks, quantities = defaultdict(list), []
    layout = _with_weights_as_packs(block, layout)
    for column in (x for x in block.columns if block.priced and not x.field and not x.stated):
        if is_stock(column.header) and _is_a_bidders(block, column) and not block.column(f.CAPACITY):
            stocks[column.measure].append(column)
        elif column.supplier and _is_a_quantity(column):
            quantities.append(column)
        elif may_be_a_size(block, column):
            layout = _size(block, column, layout, account)
    for alike in stocks.values():
        layout = _stock(block, alike, layout, account)
    return _own_quantities(block, quantities, layout, account)


def _with_weights_as_packs(block: Block, layout: Layout) -> Layout:
    """The weight of a case is its size. Not one at a matrix's side, or a Unit weight on which all bids agree."""
    if not block.priced or block.ours or block.column(r.PACK):
        return layout
    columns = (x for x in block.columns if x.field in (None, f.UNIT_WEIGHT) and not x.stated)
    weights = [x for x in columns if is_weight_of_a_pack(x.header) and "gross" not in x.header.lower()]
    weights = [x for x in weights if (x.supplier if block.matrix else not x.field or varies_within_an_item(block, x))]
    alike = [x for x in weights if x.measure == weights[0].measure]
    for column in alike:
        column.field = r.PACK  # so that it is not asked about as unused
    return _with_role(layout, alike, r.PACK.id)


def _is_a_bidders(block: Block, column: Column) -> bool:
    """The buyer's own stock is the same beside every bid for an item."""
    return bool(column.supplier) if block.matrix else bool(block.supplier) or varies_within_an_item(block, column)


def varies_within_an_item(block: Block, column: Column) -> bool:
    item = block.column(f.FAMILY)
    by_item = defaultdict(set)
    for number, row in itertools.islice(block.sheet.rows.items(), _SAMPLE_ROWS):
        if number >= block.layout.first_row and item and item.index in row:
            by_item[row[item.index]].add(rough(row.get(column.index)) or 0.0)
    return any(len(own) > 1 for own in by_item.values())


def _stock(block: Block, alike: list[Column], layout: Layout, account: Account) -> Layout:
    """Asked only where a bidder has less than is needed. Its stock today need not be all that it can deliver."""
    short = _against_the_quantity(block, alike, operator.lt)
    if not short:
        return layout
    text = (
        f"“{alike[0].measure[:60]}” is below the quantity needed for {counted(len(short), 'bid')}. "
        "Is it the most that the supplier can deliver?"
    )
    options = {"ignore": "No, it can deliver more", "capacity": "Yes, order no more than that"}
    if account.ask(block.question_id("stock", alike[0], account), text, options, "ignore", short) == "capacity":
        return _with_role(layout, alike, f.CAPACITY.id)
    return layout


def _against_the_quantity(block: Block, columns: list[Column], differs: Callable[[float, float], bool]) -> list[Place]:
    """The cells of bids whose own number differs in this way from the quantity on their line."""
    quantity, found = block.column(f.DEMAND), []
    for column in columns:
        prices = [x.index for x in block.columns if x.field in r.PRICING and x.supplier == column.supplier]
        for number, cells in block.sheet.rows.items():
            own, needed = rough(cells.get(column.index)), rough(cells.get(quantity.index)) if quantity else None
            if own is not None and needed and differs(own, needed) and any(rough(cells.get(x)) for x in prices):
                found.append(block.sheet.place(number, column.index))
    return found


def _is_a_quantity(column: Column) -> bool:
    match = read_header(column.measure, r.FLAT_ROLES)
    return match is not None and match.field is f.DEMAND


def _own_quantities(block: Block, columns: list[Column], layout: Layout, account: Account) -> Layout:
    """In a bid matrix, each supplier may have a quantity of its own beside its price."""
    differing = _against_the_quantity(block, columns, operator.ne)
    if not differing:
        return layout
    first = next(column for column in columns if _against_the_quantity(block, [column], operator.ne))
    text = (
        f"The quantity quoted is not the one needed for {counted(len(differing), 'bid')}, as in {block.called(first)}. "
        "What is a supplier's own quantity?"
    )
    options = {
        "ignore": "Leave it out: the price holds for what is needed",
        f.MINIMUM.id: "Its minimum order",
        f.CAPACITY.id: "The most that it can deliver",
    }
    is_short = is_offered(first.measure) and _against_the_quantity(block, columns, operator.lt)
    likely = f.CAPACITY.id if is_short else "ignore"
    answer = account.ask(block.question_id("own-quantity", columns[0], account), text, options, likely, differing)
    return _with_role(layout, columns, answer) if answer and answer != "ignore" else layout


def _with_role(layout: Layout, columns: list[Column], role: str) -> Layout:
    for column in columns:
        layout = layout.with_column(replace(layout.column(column.index), role=role, stated=True))
    return layout


def may_be_a_size(block: Block, column: Column) -> bool:
    """Do suppliers bid for one item in sizes that are not the same?"""
    item, supplier = block.column(f.FAMILY), block.column(f.SUPPLIER)
    if block.matrix or not block.priced or not item or not supplier or not is_size(column.header):
        return False
    sizes: dict[Cell, dict[Cell, set[str]]] = defaultdict(lambda: defaultdict(set))
    for cells in block.sheet.rows.values():
        if {item.index, supplier.index, column.index} <= cells.keys():
            sizes[cells[item.index]][cells[supplier.index]].add(squashed(shown(cells[column.index])))
    return any(len(set(map(frozenset, own.values()))) > 1 for own in sizes.values())


def _size(block: Block, column: Column, layout: Layout, account: Account) -> Layout:
    text = f"The bids for one item differ in {block.called(column)}. Is each of those an item of its own?"
    options = {"one": "No, the bids compete as they are", "separate": "Yes, buy each"}
    if account.ask(block.question_id("size", column, account), text, options, "one", [block.place(column)]) == "one":
        return layout
    return _with_role(layout, [column], r.ITEM_PART.id)
