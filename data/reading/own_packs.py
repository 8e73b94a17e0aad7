"""The buyer's own pack sizes beside the suppliers'. Her quantities count packs of that size."""

from typing import NamedTuple

from data import fields as f
from data.fields import Field
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.header_words import is_pack_size, says_buyers, says_suppliers
from data.reading.identity import Parsed, key_of
from data.reading.pack_sizes import written
from data.reading.stock_and_sizes import varies_within_an_item
from data.reading.values import plain
from data.tables import Row
from data.text import id_key, squashed

Item = tuple[int, str]


class OwnPacks(NamedTuple):
    where: str  # the column, in words
    rows: dict[Item, Row]  # that have its size
    is_likely: bool  # otherwise the column may count something else, such as the inner packs of a case


def item_of(block: Block, row: Row) -> Item:
    """In a bid matrix, each line is an item of its own."""
    line = row.origin.row if block.matrix and row.origin else 0
    return line, id_key(str(row.get(f.FAMILY) or row.get(f.DESCRIPTION)))


def mark_own_packs(blocks: list[Block]) -> None:
    """A second column of pack sizes, with one size for each item. It may stand on the sheet of quantities."""
    for block in blocks:
        if _has_suppliers_packs(block) or _is_of_quantities_for_packs(block, blocks):
            block.own_pack = next((column for column in block.columns if _could_be_own(block, column)), None)


def withdraw_questions_on_own_packs(blocks: list[Block], account: Account) -> None:
    """Such a column was asked about as unused, until an answer showed where the suppliers' packs are."""
    places = [[block.place(block.own_pack)] for block in blocks if block.own_pack]
    for question in [x for x in account.asked.values() if x.places in places and x.id.startswith("column-")]:
        del account.asked[question.id]


def _has_suppliers_packs(block: Block) -> bool:
    return block.priced and any(x.field is r.PACK and (x.supplier or not block.matrix) for x in block.columns)


def _is_of_quantities_for_packs(block: Block, blocks: list[Block]) -> bool:
    return not block.priced and block.column(f.DEMAND) is not None and any(map(_has_suppliers_packs, blocks))


def _could_be_own(block: Block, column: Column) -> bool:
    if column.supplier or says_suppliers(column.header):
        return False
    if column.field is r.PACK:
        return block.matrix
    if any(x.index == column.index - 1 and x.header == column.header for x in block.columns):
        return False  # one header over 60 and "4.5 oz"
    is_open = not column.field and not column.stated and is_pack_size(column.header)
    return is_open and (block.matrix or not varies_within_an_item(block, column))


def own_packs(block: Block, bids: list[Row], parsed: Parsed) -> OwnPacks | None:
    sheet = next((x for x in parsed if x.own_pack and (x is block or not x.priced)), None)
    if sheet is None or sheet.own_pack is None or not _has_suppliers_packs(block):
        return None
    column = sheet.own_pack
    elsewhere = {key_of(row): row for row in parsed[sheet]}
    rows, matched = {}, set()
    for bid in bids:
        own = bid if sheet is block else elsewhere.get(key_of(bid))
        if own and own.get(r.OWN_PACK):
            rows[item_of(block, bid)] = own
            if _size_in(own, r.OWN_PACK) == _size_in(bid, r.PACK):
                matched.add(item_of(block, bid))
    where = sheet.called(column) + ("" if sheet is block else f" of sheet “{sheet.sheet.name}”")
    return OwnPacks(where, rows, says_buyers(column.header) or len(matched) >= len(rows) / 2) if rows else None


def _size_in(row: Row, role: Field) -> float | str:
    return plain(row.get(role)) or squashed(written(row, role))


def drop_own_packs(parsed: Parsed) -> None:
    """Once the prices are scaled."""
    for block, rows in parsed.items():
        for row in rows if block.own_pack else ():
            row.values.pop(r.OWN_PACK.id, None)
