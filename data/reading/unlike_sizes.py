"""Lines of a bid matrix on which the bidders offer the item in different sizes, such as 4 oz against 6 oz."""

import re
from collections import defaultdict

from data.files.sheet import Cell, shown
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.cells import rough
from data.reading.header_words import is_size
from data.text import shortened, tidy
from wording.phrases import counted, listing

_SIZE = re.compile(r"(\d*\.?\d+)\W*(\w?)")
_MOST_QUOTED = 4


def ask_about_unlike_sizes(block: Block, unused: list[Column], account: Account) -> None:
    by_header = defaultdict(list)
    for column in unused:
        if block.matrix and column.supplier and is_size(column.measure):
            by_header[column.measure].append(column)
    for columns in by_header.values():
        _ask(block, columns, account)


def _ask(block: Block, columns: list[Column], account: Account) -> None:
    """Lines with two sizes in one unit are quoted first, since "200 ml" and "6.75 oz" are much the same."""
    lines = {n: _sizes(block, columns, cells) for n, cells in block.sheet.rows.items() if n >= block.layout.first_row}
    unlike = [number for number, sizes in lines.items() if len({amount for amount, _ in sizes}) > 1]
    if not unlike:
        return
    unlike.sort(key=lambda number: len({unit for _, unit in lines[number]}) == len(lines[number]))
    cases = (f"{block.sheet.row_name(number)} has {listing(lines[number].values(), 4)}" for number in unlike)
    text = (
        f"The bids on {counted(len(unlike), 'line')} differ in “{shortened(columns[0].measure, 40)}”: "
        f"{listing(cases, _MOST_QUOTED)}. A smaller size only looks cheaper. "
        "If it is not what you asked for, reject that bid under Why? on the Plan page."
    )
    places = (block.sheet.place(number, columns[0].index) for number in unlike)
    question = block.question_id("sizes", columns[0], account)
    account.ask(question, text, {"as-is": "Compare the prices as they stand"}, "as-is", places, lasting=False)


def _sizes(block: Block, columns: list[Column], cells: dict[int, Cell]) -> dict[tuple[float, str], str]:
    """Those beside a price, as they are written, by their number and their unit's first letter."""
    bidders = {x.supplier for x in block.columns if x.field in r.PRICING and rough(cells.get(x.index))}
    texts = (tidy(shown(cells.get(column.index))) for column in columns if column.supplier in bidders)
    found = ((text, _SIZE.search(text[:100])) for text in texts)
    return {(float(size[1]), size[2].lower()): f"“{shortened(text, 20)}”" for text, size in found if size}
