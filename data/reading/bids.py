"""Turns a block's lines into rows: one for each bid, and one for an item whose line has no bid."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from data import fields as f
from data.fields import Field
from data.files.sheet import Cell, shown
from data.issues import Place
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.blocks import Block, Column
from data.reading.cells import is_no_bid, rough
from data.reading.header_words import UNUSED_PREFIX, read_header
from data.reading.headers import LOOSE
from data.reading.layout import Name, Source
from data.reading.names import LABEL, name_in
from data.reading.price_breaks import one_row_for_each_break
from data.reading.rows import Line, first_text
from data.reading.supplier_names import SupplierNames
from data.reading.worded_prices import is_at_no_charge, total_in_words
from data.tables import OWN, Origin, Row
from data.text import id_key
from wording.phrases import listing

_DITTO = {'"', "''", "〃", "”", "ditto", "do.", "dto.", "idem"}
_ABOUT_THE_ITEM = {role.id for role in r.FAMILY_ROLES}
_PRICING = {role.id for role in r.PRICING}
_HEADING = "It is a heading or a note."


def rows_of(block: Block, lines: list[Line], account: Account) -> list[Row]:
    if block.matrix:
        return list(_matrix_rows(block, lines, account))
    keys = _keys(block, block.columns)
    rows = [_row(block, line, keys) for line in lines]
    return _list_rows(block, rows, account) if block.table is f.OFFERS and not block.ours else rows


def is_bid(row: Row) -> bool:
    return f.PRICE.id in row.values or r.TOTAL.id in row.values


def own_columns(block: Block, bid: Row) -> list[Column]:
    """The unused columns beside a bid. In a bid matrix, only those of its supplier."""
    read = bid.origin.columns if bid.origin else {}
    priced = {read[role.id] for role in r.PRICING if role.id in read}
    owner = next((column.supplier for column in block.columns if column.index in priced), "")
    return [x for x in block.columns if x.supplier == owner and not x.field and not x.kept]


def set_aside(row: Row, role: Field, reason: str, account: Account) -> None:
    """Withdraws the bid, and lists its cell in that role."""
    account.put_aside(row.place(role), reason)
    withdraw(row)


def withdraw(row: Row) -> None:
    """Take the bid out of a row. What it says about its item stays, so that an item with no bid left is listed."""
    row.values = {key: value for key, value in row.values.items() if key.partition(":")[0] in _ABOUT_THE_ITEM}


def take_all(row: Row, role: Field) -> list[Any]:
    """Removes and returns the values of a role that several columns may have."""
    keys = [key for key in row.values if key.partition(":")[0] == role.id]
    return [row.values.pop(key) for key in keys]


def _keys(block: Block, columns: list[Column]) -> dict[str, int]:
    """The column of each key that a row may have."""
    keys: dict[str, int] = {}
    is_scorecard = block.is_scorecard
    for column in columns:
        if column is block.own_pack:
            keys[r.OWN_PACK.id] = column.index
        if column.field:
            keys[column.field.id if column.field.id not in keys else f"{column.field.id}:{column.index}"] = column.index
        is_unused = column.field is None and column is not block.own_pack
        if column.header and block.table in r.MAIN_TABLES and (is_unused or column.kept):
            key, match = OWN + column.header, read_header(column.header, r.roles_of(block.table))
            is_known = column.field is None and match is not None and match.rank < LOOSE and not column.kept
            if is_scorecard and not column.kept and read_header(column.header, (f.PRICE,)):
                is_known = True
            if key in keys or is_known or column.field in (f.DISCOUNT, f.ORDER_FREIGHT, f.CURRENT_PRICE):
                key = f"{OWN}{UNUSED_PREFIX} {block.sheet.column_label(column.index)}: {column.header}"
            keys[key] = column.index
    return keys


def _row(block: Block, line: Line, keys: dict[str, int]) -> Row:
    values = {key: line.cells[index] for key, index in keys.items() if index in line.cells}
    if block.item and values:
        values[f.FAMILY.id] = block.item
    return Row(values, Origin(block.sheet, line.number, keys))


def _named(row: Row, block: Block, name: Name | None, supplier: str) -> None:
    row.values[f.SUPPLIER.id] = supplier
    if name and name.source is Source.CELL:
        row.borrowed = {
            **(row.borrowed or {}),
            f.SUPPLIER.id: Origin(block.sheet, name.row, {f.SUPPLIER.id: name.column}),
        }


def _why_no_bid(row: Row, account: Account) -> str:
    """Blank where the row has a bid. A total of 0 is only a formula over a blank price."""
    if is_at_no_charge(row, account):
        return ""
    if reason := total_in_words(row, account):
        return reason
    price: Cell | None = row.get(f.PRICE)
    if is_no_bid(price) or rough(price) == 0:
        if rough(row.get(r.TOTAL)) and not isinstance(price, str):
            row.values.pop(f.PRICE.id, None)
            return ""
        return "A price of 0 is taken as no bid." if rough(price) == 0 else "There is no bid."
    return ""


def _is_heading(row: Row) -> bool:
    """One text, perhaps merged across the table; or no number where a bid or a quantity would be."""
    values = list(row.origin.sheet.rows[row.origin.row].values()) if row.origin else []
    if len(values) > 2 and isinstance(values[0], str) and rough(values[0]) is None and len(set(values)) == 1:
        return True
    in_words = isinstance(row.get(f.DEMAND), str | None) and rough(row.get(f.DEMAND)) is None
    return in_words and row.get(f.PRICE) is None and not rough(row.get(r.TOTAL))


def _list_rows(block: Block, rows: list[Row], account: Account) -> list[Row]:
    if block.layout.headings:
        rows = list(_under_headings(block, rows))
    _fill_down(block, rows, f.FAMILY, (f.DESCRIPTION, r.LINE, f.DEMAND, f.UNIT), account)
    if block.column(f.SUPPLIER):
        _fill_down(block, rows, f.SUPPLIER, (), account)
    if block.column(r.BREAK_PRICE):
        rows = one_row_for_each_break(block, rows)
    kept = []
    for row in rows:
        if (
            block.priced
            and _is_heading(row)
            and (row.get(f.SUPPLIER) is None or row.get(f.SUPPLIER) == row.get(f.FAMILY))
        ):
            account.put_aside(_start(row), _HEADING)
            continue
        if block.supplier and row.get(f.SUPPLIER) is None:
            _named(row, block, block.layout.supplier, block.supplier)
        if block.priced and (reason := _why_no_bid(row, account)):
            if row.get(f.SUPPLIER) is not None:
                account.put_aside(row.place(f.PRICE if block.column(f.PRICE) else r.TOTAL), reason)
            withdraw(row)
        kept.append(row)
    return kept


def _start(row: Row) -> Place:
    assert row.origin
    return row.origin.sheet.place(row.origin.row, min(row.origin.sheet.rows[row.origin.row]))


def _under_headings(block: Block, rows: list[Row]) -> Iterator[Row]:
    """A row without a price names the supplier, the item or the lot of the rows beneath it."""
    key, sheet = block.layout.headings, block.sheet
    above = [(number, cells) for number, cells in sheet.rows.items() if number < block.header_row]
    labelled = any(LABEL.match(shown(next(iter(cells.values())))) for _, cells in above) and key == f.SUPPLIER.id

    def heading_in(number: int) -> Row | None:
        found = first_text(sheet.rows[number])
        if found is None or (labelled and not LABEL.match(shown(next(iter(sheet.rows[number].values()))))):
            return None
        return Row({key: name_in(found[1])}, Origin(sheet, number, {key: found[0]}))

    heading = next(filter(None, (heading_in(number) for number, _ in reversed(above))), None)
    quantity = None
    for row in rows:
        assert row.origin
        bidless = all(rough(row.get(role)) is None for role in (f.PRICE, r.TOTAL))
        if key == f.FAMILY.id:  # an item's heading may give its quantity
            is_heading = bidless and row.get(f.PRICE) is None
        else:
            is_heading = bidless and rough(row.get(f.DEMAND)) is None
        if is_heading and (found := heading_in(row.origin.row)):
            heading, quantity = found, row if key == f.FAMILY.id else None
            continue
        if heading:
            row.take(key, heading)
        for role in (f.DEMAND, f.UNIT):
            if quantity and quantity.get(role) is not None and row.get(role) is None:
                row.take(role.id, quantity)
        yield row


def _fill_down(block: Block, rows: list[Row], role: Field, along: tuple[Field, ...], account: Account) -> None:
    """An item or a supplier written once above its bids. Where they are written on every row, a blank is a slip."""
    for row in rows:
        if isinstance(row.get(role), str) and row.get(role).strip().lower() in _DITTO:
            del row.values[role.id]

    def lacks(row: Row) -> bool:
        return row.get(role) is None and (role is not f.FAMILY or row.get(f.DESCRIPTION) is None)

    blanks = [row for row in rows if lacks(row) and not is_no_bid(row.get(f.PRICE))]
    if not blanks or block.layout.headings == role.id:
        return
    written = [row.get(role) for row in rows if row.get(role) is not None]
    other = f.SUPPLIER if role is f.FAMILY else f.FAMILY
    repeated = len(set(written)) < len(written)
    if role is f.SUPPLIER:
        repeated = any(a == b for a, b in itertools.pairwise(written)) or len(blanks) < len(written)
    if repeated or any(row.get(other) is None and block.column(other) for row in blanks if role is f.SUPPLIER):
        text = f"{role.label} is blank on some rows that have a price. Is it the same as in the row above?"
        options = {"above": "Yes, the same as above", LEAVE_OUT: "Leave these bids out"}
        places = (row.place(role) for row in blanks)
        if account.ask(f"blank-{role.id}", text, options, None, places, lasting=False) != "above":
            for row in blanks:
                account.put_aside(row.place(role), f"The bid names no {role.label.lower()}.")
                row.values.clear()
            rows[:] = [row for row in rows if row.values]
            return
    leader = None
    for row in rows:
        if not lacks(row):
            leader = row
        elif leader and (role is f.SUPPLIER or not _is_heading(row) or row.get(f.SUPPLIER) is not None):
            for field in (role, *along):
                if row.get(field) is None and leader.get(field) is not None:
                    row.take(field.id, leader)
    account.notes.append(f"Sheet “{block.sheet.name}”: a blank {role.label.lower()} is the one in the row above.")


def _matrix_rows(block: Block, lines: list[Line], account: Account) -> Iterator[Row]:
    side = _keys(block, [column for column in block.columns if not column.supplier])
    by_supplier: dict[str, list[Column]] = defaultdict(list)
    for column in block.columns:
        if column.supplier and column.field:
            by_supplier[id_key(column.supplier)].append(column)
    shared = {key: index for key, index in side.items() if not key.startswith(OWN)}
    groups = [(own[0], _keys(block, own), {**shared, **_keys(block, own)}) for own in by_supplier.values()]
    if block.priced:
        groups = [group for group in groups if not group[1].keys().isdisjoint(_PRICING)]
    names_at, has_breaks = SupplierNames(block), block.column(r.BREAK_PRICE)
    for line in lines:
        item = _row(block, line, side)
        bids = [(first, own, _row(block, line, keys)) for first, own, keys in groups]
        if has_breaks:
            bids = [(first, own, x) for first, own, row in bids for x in one_row_for_each_break(block, [row])]
        figures = any(rough(line.cells.get(index)) for _, own, _ in bids for index in own.values())
        if not figures and not rough(item.get(f.DEMAND)) and (f.DEMAND.id in side or _is_merged(line)):
            account.put_aside(_start(item), _HEADING)
            continue
        block.panels[line.number] = names_at.panel(line.header_row)
        if item.values:
            yield item
        for first, own, row in bids:
            if not block.priced and all(is_no_bid(line.cells.get(index)) for index in own.values()):
                continue
            if block.priced and (reason := _why_no_bid(row, account)):
                account.put_aside(row.place(f.PRICE if f.PRICE.id in own else r.TOTAL), reason)
                continue
            if f.SUPPLIER.id not in row.values:
                _named(row, block, *names_at.of(first, line.header_row))
            yield row
    if further := names_at.further():
        where = f"Sheet “{block.sheet.name}”"
        account.notes.append(f"{where} has more suppliers under a repeated header: {listing(further, 40)}.")
    if block.priced:
        _ask_about_unread_bidders(block, lines, names_at, account)


def _ask_about_unread_bidders(block: Block, lines: list[Line], names_at: SupplierNames, account: Account) -> None:
    places: dict[str, Place] = {}
    for header_row, group in itertools.groupby(lines, lambda line: line.header_row):
        for line, (index, name) in itertools.product(group, names_at.unread(header_row).items()):
            if rough(line.cells.get(index)):
                places.setdefault(name, block.sheet.place(line.number, index))
    if places:
        text = (
            f"The numbers under {listing((f'“{name[:40]}”' for name in places), 6)} are in columns where the first "
            "header has no bidder, and are not read. If they are bids, move them beside the first bidders' "
            "and upload again."
        )
        options = {LEAVE_OUT: "Plan without them"}
        account.ask("unread-bidders", text, options, None, places.values(), lasting=False)
        for name, place in places.items():
            account.put_aside(place, f"The column of “{name[:40]}” is not read.")


def _is_merged(line: Line) -> bool:
    return len(line.cells) > 1 and len(set(line.cells.values())) == 1
