"""Sheets and their layouts to canonical tables, with an account of how they were understood."""

from collections.abc import Iterator, Mapping
from datetime import date

from data import fields as f
from data.files.sheet import Sheet, shown
from data.issues import Issue, Place
from data.reading import gaps, history, identity, repeats
from data.reading import roles as r
from data.reading.account import Account
from data.reading.alternates import unwanted_alternates
from data.reading.assemble import assemble
from data.reading.bidder_terms import apply_late_values, apply_terms, hand_down_from_suppliers
from data.reading.bids import rows_of
from data.reading.binding import bind
from data.reading.blocks import Block
from data.reading.charge_lines import charge_lines, settle_charge_lines
from data.reading.demands import add_further_quantities, settle_demands
from data.reading.dropped_items import dropped_items, is_on, leave_out_lines
from data.reading.duty_paid import ask_about_duty_paid
from data.reading.eligibility import set_aside_ineligible
from data.reading.identity import Parsed
from data.reading.kept_columns import mark_kept_columns
from data.reading.layout import Layout
from data.reading.nameless_lines import ask_about_described_only, with_names_from_above
from data.reading.non_bidders import ask_about_non_bidders
from data.reading.non_items import without_non_items
from data.reading.numbered_bids import join_numbered_bids
from data.reading.odd_names import ask_about_odd_names
from data.reading.one_contract import with_one_contract
from data.reading.other_packs import ask_about_other_packs
from data.reading.other_tables import ask_about_table_above
from data.reading.own_packs import drop_own_packs, mark_own_packs, withdraw_questions_on_own_packs
from data.reading.own_word import with_own_word
from data.reading.percentages import settle_fractions
from data.reading.price_terms import add_up_fixed_costs, apply_charges, level_tax, settle_terms
from data.reading.priced_packs import with_pack_sizes
from data.reading.remarks import ask_about_remarks
from data.reading.risk_grades import holds_risk_grades, with_risk_grades
from data.reading.rows import RowPicker
from data.reading.rulings import ask_about_rulings
from data.reading.sales import ask_about_a_sale
from data.reading.small_print import ask_about_notes
from data.reading.spellings import join_spellings
from data.reading.struck_bids import ask_about_struck_bids
from data.reading.subtotals import without_subtotals
from data.reading.term_rows import split_off_terms
from data.reading.tiers import finish_tiers, is_ours, prepare_tiers, settle_rates
from data.reading.totals import currency_of_totals
from data.reading.twin_lines import settle_twin_lines
from data.reading.units import convert_units
from data.reading.unknown_units import ask_about_units
from data.reading.unused import ask_about_columns
from data.reading.values import parse_values
from data.reading.worded_charges import ask_about_missing_parts, ask_about_worded_charges
from data.tables import Row, Tables
from data.text import id_key, shortened
from wording.phrases import listing

_ON_THE_GRID = "on the grid of the Data page"
_MAY_BE_BLANK = {f.SETTINGS: (f.VALUE,), f.RATINGS: (f.RATING,)}  # the column must be there all the same


def bind_sheets(sheets: list[Sheet], layouts: Mapping[str, Layout], account: Account) -> list[Block]:
    blocks = []
    for sheet in sheets:
        layout = layouts.get(sheet.name)
        if layout and layout.table:
            blocks.append(bind(sheet.turned() if layout.transposed else sheet, layout, account.notes))
    mark_own_packs(blocks)
    blocks = [_as_answered(block, account) for block in blocks]
    mark_own_packs(blocks)  # again, since an answer may have changed a column's role
    withdraw_questions_on_own_packs(blocks, account)
    _mark_ours(blocks)
    mark_kept_columns(blocks)
    for block in blocks:
        account.notes += _what_was_matched(block)
    return blocks


def _as_answered(block: Block, account: Account) -> Block:
    if (answered := ask_about_columns(block, account)) != block.layout:
        block = bind(block.sheet, answered, account.notes)
    ask_about_units(block, account)
    return block


def read_blocks(blocks: list[Block], decimal: str, today: date, account: Account) -> Tables | None:
    """None while it is unclear which column is which."""
    if account.blocking:
        return None
    if missing := _missing(blocks):
        account.issues += missing
        return None
    parsed: Parsed = {}
    footers, unwanted, charges = {}, {}, {}
    for block in blocks:
        picker = RowPicker(block, _ids_on_other_sheets(block, blocks), account)
        lines, terms = split_off_terms(block, picker.lines)
        lines = without_subtotals(block, without_non_items(block, lines, account), account)
        unwanted[block] = unwanted_alternates(block, lines, blocks, account) | dropped_items(block, lines, account)
        charges[block] = charge_lines(block, lines)
        parsed[block], footers[block] = rows_of(block, lines, account), picker.totals
        block.lines_read = {row.origin.row for row in parsed[block] if row.origin}
        if block.matrix and block.priced:
            parsed[block] = with_names_from_above(parsed[block], account)
        _parse(block, parsed[block], decimal, account)
        apply_terms(block, parsed[block], terms, account)
        block.lines_read |= {term.line.number for term in terms}
        if block.column(r.MORE_DEMAND):
            add_further_quantities(parsed[block])
    for block in blocks:
        if block.table is f.OFFERS:
            ask_about_struck_bids(block, [x for x in parsed[block] if not is_on(x, unwanted[block])], account)
            ask_about_remarks(block, parsed[block], account)
            ask_about_other_packs(block, parsed[block], account)
            ask_about_missing_parts(block, parsed[block], account)
            ask_about_worded_charges(parsed[block], account)
            settle_terms(block, parsed, footers[block], account)
            ask_about_notes(block, account)
            ask_about_table_above(block, account)
            ask_about_a_sale(block, account)
            ask_about_rulings(block, parsed[block], account)
    drop_own_packs(parsed)
    ours = any(block.ours for block in blocks)
    level_tax(identity.bids_in(parsed), account, ours=ours)
    hand_down_from_suppliers(parsed, r.STATUS)
    set_aside_ineligible(identity.bids_in(parsed), today, account, ours=ours)
    ask_about_non_bidders(parsed, account)
    is_history = _name_families(parsed, account)
    leave_out_lines(parsed, unwanted)  # only now, so that the other items keep their names, and so their edits
    currency = convert_units(parsed, account) or currency_of_totals(footers)
    _apply_charges(parsed)
    if not is_history:
        join_numbered_bids(parsed, account)
    settle_charge_lines(parsed, charges, account, is_history=is_history)
    finish_tiers(parsed, today, account)
    if is_history:
        history.collapse_history(parsed, account)
    settle_demands(parsed, account)

    tables = with_own_word(assemble(parsed, account), blocks)
    if currency and not gaps.has_setting(tables, f.CURRENCY):
        tables = tables.with_setting(f.CURRENCY, currency)
    ask_about_duty_paid(tables, account)
    tables = with_pack_sizes(tables, account)
    tables = gaps.settle_quantities(tables, account, ours=ours)
    tables = with_risk_grades(tables, blocks, account)
    tables = gaps.fill_blanks(tables, account)
    gaps.ask_for_weights(tables, account)
    if not account.blocking:  # until then, prices may be in other currencies or units
        tables = gaps.offer_to_buy_extra(gaps.question_low_bids(tables, account), account)
        tables = with_one_contract(tables, blocks, account)
    return tables


def _parse(block: Block, rows: list[Row], decimal: str, account: Account) -> None:
    if block.table is f.DISCOUNTS:
        prepare_tiers(block, rows, account)
    parse_values(block, rows, decimal, account)
    if block.table is f.DISCOUNTS:
        settle_rates(block, rows, account)
    elif duty := block.column(f.DUTY):
        is_as_we_write_it = block.sheet.title == block.table.name and duty.header == f.DUTY.name
        settle_fractions(block, rows, f.DUTY, account, is_ours=is_as_we_write_it)


def _apply_charges(parsed: Parsed) -> None:
    hand_down_from_suppliers(parsed, f.DISCOUNT)
    for block, rows in parsed.items():
        apply_late_values(block, rows)
        if sum(column.field is f.SUPPLIER_FIXED_COST for column in block.columns) > 1:
            add_up_fixed_costs(rows)
    if any(block.late_values or any(x.field in r.ON_THE_PRICE for x in block.columns) for block in parsed):
        for block, rows in parsed.items():
            if block.table is f.OFFERS:
                for row in rows:
                    apply_charges(row)


def _name_families(parsed: Parsed, account: Account) -> bool:
    """True where the rows are a history of orders, in which an item is meant to come up again and again."""
    for block, rows in parsed.items():
        ask_about_described_only(block, rows, account)
    identity.name_items(parsed, account)
    ask_about_odd_names(parsed, account)
    join_spellings(parsed, account)
    repeats.drop_copies(parsed, account)
    for role in (r.SITE, f.DELIVER_TO):
        identity.split_by(role, parsed, account)
    is_history = history.is_history(parsed, account)
    if not is_history:
        for role in (r.LOT, f.DESCRIPTION):
            identity.split_by(role, parsed, account)
        repeats.settle_sheets(parsed, account)
        settle_twin_lines(parsed, account)
        identity.split_by(r.LINE, parsed, account)
        repeats.settle_lines(parsed, account)
        repeats.match_lists(parsed, account)
    identity.keep_sites(parsed)
    return is_history


def _mark_ours(blocks: list[Block]) -> None:
    """Our own workbook has sheets of families and offers under their own names, with our headers for what they need."""

    def canonical(block: Block) -> bool:
        headers = {column.field: column.header for column in block.columns}
        named = all(headers.get(x) in (x.name, x.own_unit_name) for x in block.table.required)
        return block.sheet.title == block.table.name and named and not block.matrix

    own = list(filter(canonical, blocks))
    if {f.OFFERS, f.FAMILIES} <= {block.table for block in own}:
        for block in own:
            block.ours = True


def _missing(blocks: list[Block]) -> list[Issue]:
    offers = [block for block in blocks if block.table is f.OFFERS]
    if not offers:
        cure = f"Add a sheet with the columns Family, Demand, Supplier and Price, or point to it {_ON_THE_GRID}."
        return [Issue(Place(), "No table of offers was found.", cure)]
    lacking = [] if any(block.priced for block in offers) else [(offers[0], f.PRICE)]
    for block in blocks:
        # Price and demand may each stand on any one of several sheets.
        wanted = {*block.table.required, *_MAY_BE_BLANK.get(block.table, ())} - {f.PRICE, f.DEMAND}
        if block.matrix or block.supplier or block.table is f.DISCOUNTS:
            wanted.discard(f.SUPPLIER)
        if block.table is f.DISCOUNTS and block.column(f.TIER_FAMILIES) and not is_ours(block):
            wanted.discard(f.TIER_FROM)  # these are packages
        if block.item or block.column(f.DESCRIPTION) or block.column(r.LINE):
            wanted.discard(f.FAMILY)
        lacking += (
            (block, x)
            for x in block.table.fields
            if x in wanted and not block.column(x) and block.layout.headings != x.id
        )
    return [
        Issue(
            Place(block.sheet.name, block.sheet.row_name(block.header_row or 1)),
            f"No column was recognised as {field.label}.",
            f"Select it {_ON_THE_GRID} and choose {r.name_of(field)}, or name it “{field.label}”.",
        )
        for block, field in lacking
    ]


def _what_was_matched(block: Block) -> Iterator[str]:
    sheet = f"Sheet “{block.sheet.name}”"
    if block.matrix:
        suppliers = dict.fromkeys(x.supplier for x in block.columns if x.supplier and x.field)
        measures = dict.fromkeys(x.field.label for x in block.columns if x.supplier and x.field)
        yield f"{sheet} was read as a bid matrix of {listing(measures)}, with the suppliers {listing(suppliers, 40)}."
        if others := dict.fromkeys(x.supplier for x in block.columns if x.supplier and x.supplier not in suppliers):
            yield f"{sheet}: {listing(others)} was not taken for a bidder."
        unread_own = dict.fromkeys(x.header for x in block.columns if x.supplier in suppliers and not x.field)
        if headers := [f"“{shortened(header, 60)}”" for header in unread_own if header]:
            yield f"{sheet}: no part in the plan for the suppliers' {listing(headers, 20)}."
    elif block.sheet.title != block.table.name:
        header = f"its header in {block.sheet.row_name(block.header_row)}" if block.header_row else "no header"
        yield f"{sheet} was read as {block.table.name}, with {header}."
    for column in block.columns:
        field = column.field
        if field and not column.supplier and not id_key(column.header).startswith(id_key(field.label)):
            yield f"{block.where(column)} was read as {field.label}."
    unread = (x for x in block.columns if not x.field and not x.supplier and not x.kept and x is not block.own_pack)
    if unused := [block.called(x) for x in unread if not holds_risk_grades(block, x)]:
        unless = ", unless a rule or a goal of yours names it" if block.table in (f.OFFERS, f.SUPPLIERS) else ""
        unless = ", unless you group or select by it" if block.table is f.FAMILIES else unless
        yield f"{sheet}: no part in the plan for {listing(unused, 20)}{unless}."


def _ids_on_other_sheets(block: Block, blocks: list[Block]) -> set[str]:
    """For a list of offers, the suppliers listed elsewhere; for any other sheet, the ids that offers use."""
    ids: set[str] = set()
    for other in blocks:
        if other is block or (other.table is f.OFFERS) == (block.table is f.OFFERS):
            continue
        ids.update(column.supplier for column in other.columns)
        family, supplier = other.column(f.FAMILY), other.column(f.SUPPLIER)
        if supplier is None:
            continue
        for number, cells in other.sheet.rows.items():
            if number > other.header_row and supplier.index in cells:
                if family and family.index in cells:
                    ids.update((shown(cells[supplier.index]), shown(cells[family.index])))
                elif other.table is f.OFFERS or other.sheet.title == f.SUPPLIERS.name:
                    ids.add(shown(cells[supplier.index]))
    return set(map(id_key, ids))
