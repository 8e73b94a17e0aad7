"""A buyer's own table of discount tiers, as rows of Discounts."""

import itertools
import re
from collections import defaultdict

from data import fields as f
from data.files.sheet import Formatted, shown
from data.issues import Place
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.binding import titles_above
from data.reading.blocks import Block
from data.reading.headers import match_choice
from data.reading.identity import Parsed, bids_in, key_of
from data.reading.marks import currency_in
from data.reading.percentages import settle_fractions
from data.reading.tier_words import measure_in, names_a_group, names_an_item, names_the_tier, says_percent
from data.reading.values import plain
from data.tables import Origin, Row
from data.text import id_key, shortened, tidy, words
from wording.phrases import listing

_RANGE = re.compile(
    r"(?:from |von |de )?(.*\d.*?) ?(?:-|–|—|\bto\b|\bbis\b|\ba\b|\bà\b) ?(?:< ?)?(\D{0,4}\d.*)", re.IGNORECASE
)
_UP_TO = re.compile(r"(?:<=?|≤|up to|below|under|less than|bis|hasta) ?(.+)", re.IGNORECASE)
_OVER = r">=?|≥|over|above|from|more than|at least|ab|über|desde|más de"
_ONWARDS = re.compile(rf"(?:{_OVER})? ?(.+?) ?(?:\+|(?:and|or|&) (?:above|more|over|up))?", re.IGNORECASE)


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
        _split_band(row)
        if row.get(f.TIER_FROM) is None and row.get(f.TIER_TO) is not None and row.origin:
            row.values[f.TIER_FROM.id] = 0.0
        _as_condition(block, row)
    _settle_measures(block, rows, account)
    _move_amounts(block, rows)
    _ask_about_remarks(block, rows, account)


def _as_condition(block: Block, row: Row) -> None:
    """ "Metals" under Category, or beside a cell that says Category, is "Category = Metals"."""
    column, value = block.column(f.TIER_FAMILIES), shown(row.get(f.TIER_FAMILIES))
    header = shown(row.get(r.SCOPE_COLUMN)) or (column.header if column and names_a_group(column.header) else "")
    if header and id_key(value) not in ("", "all") and (names_a_group(header) or not names_an_item(header)):
        row.values[f.TIER_FAMILIES.id] = f"{header} = {value}"


def _ask_about_remarks(block: Block, rows: list[Row], account: Account) -> None:
    """A column that is not used may hold a condition, such as "new parts only"."""
    cells = [row.origin.sheet.rows[row.origin.row] for row in rows if row.origin]
    for column in (x for x in block.columns if not x.field and not names_the_tier(x.header)):
        if first := next((shown(own[column.index]) for own in cells if column.index in own), ""):
            question = account.column_id("tier-remarks", block.sheet.column_label(column.index), column.header)
            text = f"{block.where(column)} says “{shortened(first, 60)}”."
            account.ask(
                question, text, {"ignore": "It changes nothing"}, "ignore", [block.place(column)], lasting=False
            )


def _split_band(row: Row) -> None:
    """Such as "100,000 - 249,999", "up to 100k" or "500,000+"."""
    cell, origin = row.get(f.TIER_FROM), row.origin
    if not isinstance(cell, str) or origin is None:
        return
    text, end = tidy(cell), None
    if below := _UP_TO.fullmatch(text):
        start, end = "0", below[1]
    elif band := _RANGE.fullmatch(text):
        start, end = band[1], band[2]
        if (scale := re.search(r"(?<=\d) ?[kKmM]$", end)) and re.fullmatch(r"\D*\d{1,3}(\.\d+)?", start):
            start += scale[0]  # "100-250k"
    else:
        start = onwards[1] if (onwards := _ONWARDS.fullmatch(text)) else text
    row.values[f.TIER_FROM.id] = start
    if end and row.get(f.TIER_TO) is None:
        same_cell = Origin(origin.sheet, origin.row, {f.TIER_TO.id: origin.columns[f.TIER_FROM.id]})
        row.take(f.TIER_TO.id, Row({f.TIER_TO.id: end}, same_cell))


def _settle_measures(block: Block, rows: list[Row], account: Account) -> None:
    column = block.column(f.TIER_FROM)
    assert column
    lacking = [row for row in rows if row.get(f.TIER_MEASURE) is None]
    in_cells = {id(row): measure_in(shown(row.get(f.TIER_FROM))) for row in lacking}
    usual = measure_in(column.header) or ("spend" if block.column(f.CURRENCY) else None)
    if usual is None and len(said := set(in_cells.values()) - {None}) == 1:
        usual = said.pop()
    if usual is None and None in in_cells.values():
        question = account.column_id("tier-measure", block.sheet.column_label(column.index), column.header)
        options = {"spend": "Spend with the supplier", "quantity": "A quantity", "share": "A share, in percent"}
        text = f"What earns a discount, in {block.called(column)}?"
        usual = account.ask(question, text, options, "spend", [block.place(column)])
    for row in lacking:
        row.values[f.TIER_MEASURE.id] = in_cells[id(row)] or usual


def _move_amounts(block: Block, rows: list[Row]) -> None:
    """A sum of money among the percentages."""
    for row in rows if not block.column(f.TIER_AMOUNT) else ():
        cell = row.get(f.TIER_RATE)
        if isinstance(cell, str | Formatted) and currency_in(shown(cell)) and not says_percent(shown(cell)):
            row.move(f.TIER_RATE, f.TIER_AMOUNT)


def settle_rates(block: Block, rows: list[Row], account: Account) -> None:
    settle_fractions(block, rows, f.TIER_RATE, account, is_ours=is_ours(block))
    for row in rows if not is_ours(block) else ():
        if row.get(f.TIER_RATE) is None and row.get(f.TIER_AMOUNT) is None and not plain(row.get(f.TIER_FROM)):
            row.values[f.TIER_RATE.id] = 0.0  # the band below the first discount


def finish_tiers(parsed: Parsed, account: Account) -> None:
    """Once the bidders are known, and all amounts are in one currency."""
    for block, rows in parsed.items():
        if block.table is not f.DISCOUNTS or not rows:
            continue
        if not block.column(f.SUPPLIER):
            _name_supplier(block, rows, parsed, account)
        if not is_ours(block) and not block.column(f.APPLIES_TO):
            _ask_what_it_applies_to(block, rows, account)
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


def _ask_what_it_applies_to(block: Block, rows: list[Row], account: Account) -> None:
    ladders = defaultdict(list)
    for row in rows:
        if row.get(f.TIER_MEASURE) == "spend" and plain(row.get(f.TIER_RATE)) and not row.get(f.TIER_AMOUNT):
            ladders[key_of(row, f.SUPPLIER), id_key(shown(row.get(f.TIER_FAMILIES)))].append(row)
    if not any(plain(row.get(f.TIER_FROM)) for ladder in ladders.values() for row in ladder):
        return
    options = {
        "all": "All the spend, once a tier is reached",
        "excess": "Only the part of the spend that is in its tier",
    }
    question = account.column_id("applies-to", "sheet", block.sheet.name)
    text = f"What does each percentage on sheet “{block.sheet.name}” come off?"
    if account.ask(question, text, options, "all", [Place(block.sheet.name)]) == "excess":
        for ladder in ladders.values():
            _as_bands(sorted(ladder, key=lambda row: plain(row.get(f.TIER_FROM))))


def _as_bands(ladder: list[Row]) -> None:
    """Only the best tier applies, so each carries what the bands below it come to."""
    earned = 0.0
    for lower, upper in itertools.pairwise(ladder):
        earned += plain(lower.get(f.TIER_RATE)) / 100 * (plain(upper.get(f.TIER_FROM)) - plain(lower.get(f.TIER_FROM)))
        upper.values[f.TIER_AMOUNT.id] = round(earned, 6)
    for row in ladder:
        row.values[f.APPLIES_TO.id] = "excess"
