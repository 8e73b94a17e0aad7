"""A buyer's own table of discount tiers, as rows of Discounts."""

import itertools
import re
from collections.abc import Mapping
from datetime import date

from data import fields as f
from data.files.sheet import Formatted, shown
from data.issues import Place
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.binding import titles_above
from data.reading.blocks import Block
from data.reading.headers import match_choice
from data.reading.identity import Parsed, bids_in, item_rows, key_of
from data.reading.marks import currency_in
from data.reading.percentages import settle_fractions
from data.reading.tier_bands import settle_bands
from data.reading.tier_conditions import that_hold
from data.reading.tier_limits import split_band
from data.reading.tier_words import measure_in, names_a_group, names_an_item, says_percent
from data.reading.values import plain
from data.tables import OWN, Row, Unreadable
from data.text import id_key, squashed, words
from wording.phrases import listing

_BETWEEN_ITEMS = re.compile(r" [+&] |; ?| and ")


def is_ours(block: Block) -> bool:
    """Our own sheet means what the format says, and raises few questions."""
    headers = ((column.header, column.field.name) for column in block.columns if column.field)
    return block.sheet.title == f.DISCOUNTS.name and all(header == name for header, name in headers)


def prepare_tiers(block: Block, rows: list[Row], account: Account) -> None:
    """On the cells as they are written, since the measure decides how they are read."""
    for row in rows:
        if measure := row.get(f.TIER_MEASURE):
            row.values[f.TIER_MEASURE.id] = match_choice(shown(measure), f.TIER_MEASURE) or measure
    if is_ours(block) and (block.column(f.TIER_MEASURE) or not block.column(f.TIER_TO)):
        return
    for above, row in itertools.pairwise(rows):
        if row.get(f.SUPPLIER) is None:
            for field in (f.SUPPLIER, f.TIER_FAMILIES, f.TIER_MEASURE):
                if row.get(field) is None and above.get(field) is not None:
                    row.take(field.id, above)
    for row in rows:
        split_band(row)
        if row.get(f.TIER_FROM) is None and row.get(f.TIER_TO) is not None and block.column(f.TIER_FROM):
            row.values[f.TIER_FROM.id] = 0.0
        _as_condition(block, row)
    _settle_measures(block, rows, account)
    _move_amounts(block, rows)


def _as_condition(block: Block, row: Row) -> None:
    """Turns "Metals" into "Category = Metals", where its header or the cell beside it says Category."""
    column, value = block.column(f.TIER_FAMILIES), shown(row.get(f.TIER_FAMILIES))
    header = shown(row.get(r.SCOPE_COLUMN)) or (column.header if column and names_a_group(column.header) else "")
    if header and id_key(value) not in ("", "all") and (names_a_group(header) or not names_an_item(header)):
        row.values[f.TIER_FAMILIES.id] = f"{header} = {value}"


def _settle_measures(block: Block, rows: list[Row], account: Account) -> None:
    column = block.column(f.TIER_FROM)
    if column is None:
        return
    lacking = [row for row in rows if row.get(f.TIER_MEASURE) is None]
    in_cells = {id(row): measure_in(shown(row.get(f.TIER_FROM))) for row in lacking}
    usual = measure_in(column.header) or ("spend" if block.column(f.CURRENCY) else None)
    if usual is None and len(said := set(in_cells.values()) - {None}) == 1:
        usual = said.pop()
    if usual is None and None in in_cells.values():
        question = block.question_id("tier-measure", column, account)
        options = {"spend": "Spend with the supplier", "quantity": "A quantity", "share": "A share, in percent"}
        text = f"What earns a discount, in {block.called(column)}?"
        usual = account.ask(question, text, options, "spend", [block.place(column)])
    for row in lacking:
        row.values[f.TIER_MEASURE.id] = in_cells[id(row)] or usual


def _move_amounts(block: Block, rows: list[Row]) -> None:
    """A sum of money among the percentages."""
    if not block.column(f.TIER_AMOUNT):
        for row in rows:
            cell = row.get(f.TIER_RATE)
            if isinstance(cell, str | Formatted) and currency_in(shown(cell)) and not says_percent(shown(cell)):
                row.move(f.TIER_RATE, f.TIER_AMOUNT)


def settle_rates(block: Block, rows: list[Row], account: Account) -> None:
    settle_fractions(block, rows, f.TIER_RATE, account, is_ours=is_ours(block))
    if block.column(f.TIER_RATE) and block.column(f.TIER_FROM) and not is_ours(block):
        for row in rows:
            if row.get(f.TIER_RATE) is None and row.get(f.TIER_AMOUNT) is None and not plain(row.get(f.TIER_FROM)):
                row.values[f.TIER_RATE.id] = 0.0  # the band below the first discount


def finish_tiers(parsed: Parsed, today: date, account: Account) -> None:
    """Once the bidders and the items are known, and all amounts are in one currency."""
    for block, rows in parsed.items():
        if block.table is not f.DISCOUNTS or not rows or (is_ours(block) and block.column(f.SUPPLIER)):
            continue
        rows[:] = that_hold(block, rows, today, account)
        if not block.column(f.SUPPLIER):
            _name_supplier(block, rows, parsed, account)
        if not block.column(f.TIER_FROM):
            _as_packages(rows)
        for row in (row for row in rows if squashed(shown(row.get(r.NOT_FOR))) not in ("", "none")):
            _leave_out_items(row, items_meant(row, parsed))
        if block.column(f.TIER_FROM):
            settle_bands(block, rows, account)
    _settle_sheets({block: rows for block, rows in parsed.items() if block.table is f.DISCOUNTS}, account)


def _settle_sheets(tables: Parsed, account: Account) -> None:
    """Tiers of one supplier on two sheets may be a discount and a rebate, or an old offer and a new one."""
    suppliers = [{key_of(row, f.SUPPLIER) for row in rows} for rows in tables.values()]
    if sum(map(len, suppliers)) == len(set().union(*suppliers)):
        return
    names = [block.sheet.name for block in tables]
    text = f"A supplier has tiers on several sheets: {listing(names)}. Do those discounts add up?"
    options = {"add": "Yes, each sheet has discounts of its own", "one": "No, they are tiers of one discount"}
    if account.ask("tier-sheets", text, options, None, map(Place, names), lasting=False) != "one":
        for block, rows in tables.items():
            for row in rows:
                row.values.setdefault(f.TIER_NAME.id, block.sheet.name)


def _name_supplier(block: Block, rows: list[Row], parsed: Parsed, account: Account) -> None:
    bidders = {key_of(row, f.SUPPLIER): shown(row.get(f.SUPPLIER)) for row in bids_in(parsed) if row.get(f.SUPPLIER)}
    said = set(words(" ".join([block.sheet.name, *titles_above(block.sheet, block.header_row)])))
    named = [name for name in bidders.values() if said.issuperset(words(name)[:1])]
    options = {**{name: name for name in bidders.values()}, LEAVE_OUT: "Leave them out"}
    question = account.column_id("tier-supplier", "sheet", block.sheet.name)
    text = f"Whose discounts are on sheet “{block.sheet.name}”?"
    likely = named[0] if len(named) == 1 else LEAVE_OUT
    answer = account.ask(question, text, options, likely, [Place(block.sheet.name)], lasting=False)
    if answer == LEAVE_OUT:
        rows.clear()
    for row in rows:
        row.values[f.SUPPLIER.id] = answer


def items_meant(tier: Row, parsed: Parsed) -> dict[str, str]:
    """The names, by key, of the items that a tier's supplier bids for and its Families select, as far as is plain."""
    written, supplier = shown(tier.get(f.TIER_FAMILIES)), key_of(tier, f.SUPPLIER)
    rows = item_rows(parsed)
    bids = [row for row in rows if key_of(row, f.SUPPLIER) == supplier] or rows
    names = {key_of(row): shown(row.get(f.FAMILY)) for row in bids}
    chosen = {id_key(name) for name in written.split(",")}
    if "=" in written and "!" not in written:
        wanted = id_key(written.partition("=")[2])
        chosen = {key_of(row) for row in rows if wanted in _own_values(row)}
    return {key: name for key, name in names.items() if key in chosen} or names


def _own_values(row: Row) -> set[str]:
    return {id_key(value) for key, value in row.values.items() if key.startswith(OWN) and isinstance(value, str)}


def _as_packages(rows: list[Row]) -> None:
    for row in rows:
        row.values |= {f.TIER_MEASURE.id: "share", f.TIER_FROM.id: 100.0}
        if isinstance(items := row.get(f.TIER_FAMILIES), str):
            row.values[f.TIER_FAMILIES.id] = _BETWEEN_ITEMS.sub(", ", items)


def _leave_out_items(row: Row, items: Mapping[str, str]) -> None:
    """`items` are all the names, by key."""
    named = {id_key(name) for name in _BETWEEN_ITEMS.sub(",", row.get(r.NOT_FOR)).split(",")}
    row.move(r.NOT_FOR, f.TIER_FAMILIES)
    others = ", ".join(name for key, name in items.items() if key not in named)
    cure = "List the items that it is for in a column Items, or write a condition there, such as Category != Resin."
    row.values[f.TIER_FAMILIES.id] = others if named <= items.keys() else Unreadable("These are not all items.", cure)
