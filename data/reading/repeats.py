"""One supplier with several prices for one item: on two sheets, on two lines, or in two rounds."""

import itertools
import re
from collections import Counter, defaultdict

from data import fields as f
from data.files.sheet import Sheet, shown
from data.issues import Place
from data.reading import roles as r
from data.reading.account import Account
from data.reading.bidder_terms import hand_over_late_values
from data.reading.bids import is_bid, set_aside
from data.reading.blocks import Block
from data.reading.dates import read_dates
from data.reading.header_words import is_size
from data.reading.identity import (
    Parsed,
    bids_in,
    by_family,
    describe,
    item_rows,
    key_of,
    number_repeats,
    qualify,
    quantities_differ,
    rows_in,
    slot_of,
)
from data.reading.summaries import is_sum
from data.reading.values import plain
from data.tables import OWN, Row
from data.text import id_key, squashed, tidy
from wording.phrases import listing

_ROUND = re.compile(r"(?<![a-z])(?:round|rev|revision|version|ronda|runde)(?![a-z])", re.IGNORECASE)
_OPTION = {"option", "opcion", "opcao", "alternativa", "variante"}
_MOST_SHEETS_OFFERED = 6
_FEWEST_IN_A_COPY = 3  # fewer bids may well be alike by chance

Figures = tuple[str, float, float]  # of a bid: its supplier, quantity and price


def _clashing(bids: list[Row]) -> list[list[Row]]:
    slots = defaultdict(list)
    for row in bids:
        if key_of(row) and key_of(row, f.SUPPLIER):
            slots[key_of(row), slot_of(row)].append(row)
    return [group for group in slots.values() if len(group) > 1]


def _sheet(row: Row) -> Sheet:
    assert row.origin
    return row.origin.sheet


def _line(row: Row) -> int:
    assert row.origin
    return row.origin.row


def drop_copies(parsed: Parsed, account: Account) -> None:
    """An export often has the same bids twice, as a list and as a matrix, and may name the items in two ways."""
    listed = {key_of(row) for row in rows_in(parsed, f.FAMILIES)}
    bids = {block: list(filter(is_bid, rows)) for block, rows in parsed.items() if block.priced}
    order = sorted(bids, key=lambda block: (-len(bids[block]), listed.isdisjoint(map(key_of, bids[block]))))
    figures = {block: list(map(_figures, bids[block])) for block in order} if len(order) > 1 else {}
    copies = _copies(figures)
    if not copies:
        return
    names = listing(f"“{block.sheet.name}”" for block in copies)
    repeat = f"Sheet {names} repeats" if len(copies) == 1 else f"Sheets {names} repeat"
    text = f"{repeat} bids that are on another sheet. Should they count once?"
    options = {"once": "Yes, it is a copy", "again": "No, buy these as well"}
    if account.ask("copies", text, options, "once", (Place(block.sheet.name) for block in copies)) != "once":
        return
    copied = {key_of(row) for block in copies for row in parsed[block]}
    for copy in copies:
        parsed[copy] = []
        for block in order:
            if block not in copies and not set(figures[block]).isdisjoint(figures[copy]):
                hand_over_late_values(copy, block)
    _drop_items_of_copies(parsed, copied, account)


def _figures(bid: Row) -> Figures:
    return key_of(bid, f.SUPPLIER), plain(bid.get(f.DEMAND)), plain(bid.get(f.PRICE))


def _copies(figures: dict[Block, list[Figures]]) -> list[Block]:
    """The sheets whose bids are all on the sheets before them."""
    seen: set[Figures] = set()
    copies = []
    for block, own in figures.items():
        if sum(price > 0 for *_, price in own) >= _FEWEST_IN_A_COPY and seen.issuperset(own):
            copies.append(block)
        seen.update(own)
    return copies


def _drop_items_of_copies(parsed: Parsed, copied: set[str], account: Account) -> None:
    """Where the bids that count name the items in another way, a list of them would look like items without bids."""
    kept = {key_of(row) for row in rows_in(parsed, f.OFFERS)}
    for block, rows in parsed.items():
        items = set(map(key_of, rows)) if block.table is f.FAMILIES else set()
        if items and items <= copied and items.isdisjoint(kept):
            account.notes.append(f"Sheet “{block.sheet.name}” lists the items of a copy of the bids, and was not used.")
            parsed[block] = []


def settle_sheets(parsed: Parsed, account: Account) -> None:
    """Sheets that have the same supplier's price for the same item are copies, rounds, or separate lots."""
    clashes = [group for group in _clashing(bids_in(parsed)) if len(set(map(_sheet, group))) > 1]
    if not clashes:
        return
    involved = {_sheet(row) for group in clashes for row in group}
    blocks = [block for block in parsed if block.sheet in involved]
    sizes = {block: sum(map(is_bid, parsed[block])) for block in blocks}
    repeated = Counter(_sheet(row) for group in clashes for row in group)
    largest = max(blocks, key=sizes.__getitem__)
    same = all(len({plain(row.get(f.PRICE)) for row in group}) == 1 for group in clashes)
    whole = all(repeated[x.sheet] == sizes[x] for x in blocks if x is not largest)
    differ = quantities_differ(clashes)
    apart = differ or all(repeated[block.sheet] < sizes[block] / 2 for block in blocks)

    by_option = {f"only-{position}": block for position, block in enumerate(blocks[:_MOST_SHEETS_OFFERED], start=1)}
    options = {option: f"Use only “{block.sheet.name}”" for option, block in by_option.items()}
    options |= {
        "latest": "Rounds: a later sheet's price replaces an earlier one",
        "separate": "All: buy what is on each sheet",
    }
    likely = "separate" if apart else "latest" if same and whole else None
    first = clashes[0][0]
    text = (
        f"{first.get(f.SUPPLIER)} has an offer for {describe(first)} on several sheets: "
        f"{listing(dict.fromkeys(f'“{_sheet(row).name}”' for row in clashes[0]))}. Which count?"
    )
    if len(blocks) > len(set(map(_sheet, clashes[0]))):
        text += f" The answer holds for such items on {len(blocks)} sheets."
    answer = account.ask("sheets", text, options, likely, (row.place(f.PRICE) for group in clashes for row in group))
    if answer in by_option:
        items = set(map(key_of, parsed[by_option[answer]]))
        extracts = [x for x in parsed if x.priced and parsed[x] and items.issuperset(map(key_of, parsed[x]))]
        for block in dict.fromkeys([*blocks, *extracts]):
            if block is not by_option[answer]:
                account.notes.append(f"Sheet “{block.sheet.name}” was left out, as you chose.")
                parsed[block] = []
    elif answer == "separate":
        for group in by_family(row for block in blocks for row in parsed[block]).values():
            if len(set(map(_sheet, group))) > 1:
                for row in group:
                    qualify(row, _sheet(row).name)
    else:
        for group in clashes:
            _put_aside([x for x in group if _sheet(x) is not _sheet(group[-1])], "A later sheet replaces it.", account)


def match_lists(parsed: Parsed, account: Account) -> None:
    """Suppliers who each name the items in their own way seem not to compete, and all would be bought from each."""
    lists = [list(filter(is_bid, rows)) for block, rows in parsed.items() if block.supplier]
    if len({key_of(rows[0], f.SUPPLIER) for rows in lists if rows}) < 2:
        return
    families = by_family(row for rows in lists for row in rows)
    contested = sum(len({key_of(row, f.SUPPLIER) for row in group}) > 1 for group in families.values())
    shortest = min(len(rows) for rows in lists if rows)
    if contested >= shortest / 2:
        return
    text = (
        f"Only {contested:,} of the {len(families):,} items have the same name or number on two suppliers' lists, "
        "so each of the rest would be bought from its one supplier. Do the lists hold different items?"
    )
    options = {"different": "Yes, buy them all"}
    if len({len(rows) for rows in lists}) == 1:
        options["in-order"] = "No, they are the same items in the same order"
    else:
        text += " If not, give each item one name on every list."
    places = (rows[0].place(f.FAMILY) for rows in lists if rows)
    likely = "different" if contested >= shortest / 4 else None
    if account.ask("unmatched-items", text, options, likely, places) == "in-order":
        for first, *others in zip(*lists, strict=True):
            for row in others:
                row.values[f.FAMILY.id] = first.get(f.FAMILY)


def settle_lines(parsed: Parsed, account: Account) -> None:
    """In a matrix, a repeated item is bought again. In a list, a second price may also be a revised bid."""
    grids = [row for block, rows in parsed.items() if block.matrix for row in rows]
    on_grids = {id(row) for row in grids}
    clashes = _clashing([row for row in bids_in(parsed) if id(row) in on_grids])
    if clashes:
        names = list(dict.fromkeys(describe(group[0]) for group in clashes))
        are = "is" if len(names) == 1 else "are each"
        text = f"{listing(names, 3)} {are} on several lines. Is each line to be bought?"
        options = {"separate": "Yes, buy each", "lowest": "No: take each supplier's lowest price"}
        places = (row.place(f.FAMILY) for group in clashes for row in group)
        likely = "lowest" if all(_are_options(x, parsed) or _are_merged(x) for x in clashes) else "separate"
        if account.ask("repeated-lines", text, options, likely, places, lasting=False) == "separate":
            panels = {block.sheet: block.panels for block in parsed}
            _name_by_a_cell(parsed, {key_of(group[0]) for group in clashes})
            number_repeats(grids, lambda row: panels[_sheet(row)][_line(row)])
        else:
            _drop_what_differs(grids, {key_of(group[0]) for group in clashes})
            _keep_one(clashes, "lowest", account)
    if clashes := _clashing(bids_in(parsed)):
        _settle_list(parsed, clashes, account)


def _drop_what_differs(rows: list[Row], merged: set[str]) -> None:
    """Of lines that become one item. The first line's "Option 1" would stand beside the second line's price."""
    for lines in by_family(row for row in rows if key_of(row) in merged and not key_of(row, f.SUPPLIER)).values():
        own = {key for row in lines for key in row.values if key.startswith(OWN)}
        for key in (key for key in own if len({row.values.get(key) for row in lines}) > 1):
            for row in lines:
                row.values.pop(key, None)


def _are_options(bids: list[Row], parsed: Parsed) -> bool:
    """One line's number comes again, beside another number in a column such as "Option"."""
    block = next(block for block in parsed if block.sheet is _sheet(bids[0]))
    columns = (x.index for x in block.columns if not x.supplier and squashed(x.header) in _OPTION)
    is_numbered = any(len({_sheet(row).rows[_line(row)].get(x) for row in bids}) == len(bids) for x in columns)
    return is_numbered and len({key_of(row, r.LINE) for row in bids}) == 1


def _are_merged(bids: list[Row]) -> bool:
    """One cell of a price or of the quantity spans the lines."""
    sheet, spanning = _sheet(bids[0]), (f.PRICE.id, f.DEMAND.id)
    cells = ([(x.origin.row, x.origin.columns.get(key)) for key in spanning] for x in bids[1:] if x.origin)
    return all(not sheet.repeated.isdisjoint(own) for own in cells)


def _name_by_a_cell(parsed: Parsed, repeated: set[str]) -> None:
    """Such as "Jam (5 kg)". Unlike a number, that stays with its line when a later sheet leaves one out."""
    for block in (block for block in parsed if block.matrix):
        side = (column for column in block.columns if not column.supplier)
        telling = [x for x in side if x.field in (r.PACK, f.UNIT) or (x.field is None and is_size(x.header))]
        for group in by_family(row for row in parsed[block] if key_of(row) in repeated).values():
            for column in telling:
                said = {_line(row): tidy(shown(block.sheet.rows[_line(row)].get(column.index))) for row in group}
                if len({id_key(text) for text in said.values() if text}) == len(said) > 1:
                    for row in group:
                        qualify(row, said[_line(row)])
                    break


def _settle_list(parsed: Parsed, clashes: list[list[Row]], account: Account) -> None:
    first = clashes[0][0]
    has_quantities = all(row.get(f.DEMAND) is not None for group in clashes for row in group)
    dated = all(row.get(r.DATE) for group in clashes for row in group)
    families = by_family(bids_in(parsed))
    counts = [Counter(map(slot_of, families[key])) for key in {key_of(group[0]) for group in clashes}]
    in_step = all(len(set(count.values())) == 1 and len(count) > 1 for count in counts)
    identical = all(len({plain(row.get(f.PRICE)) for row in group}) == 1 for group in clashes)

    options = {"lowest": "Its lowest price", "latest": "Its latest price" if dated else "The last one listed"}
    if quantities_differ(clashes):
        options = {key: f"{text}: buy only that row's quantity" for key, text in options.items()}
    if has_quantities:
        options["separate"] = "All: buy each row"
    likely = None
    has_rounds = any(_ROUND.search(key) for key in first.values if key.startswith(OWN))
    if has_quantities and ((in_step and not has_rounds) or quantities_differ(clashes)):
        likely = "separate"
    elif dated or identical:
        likely = "latest"
    text = f"{first.get(f.SUPPLIER)} has more than one offer for {describe(first)}. Which counts?"
    places = (row.place(f.PRICE) for group in clashes for row in reversed(group))
    answer = account.ask("repeated-bids", text, options, likely, places, lasting=False)
    if answer == "separate":
        keys = {key_of(group[0]) for group in clashes}
        rows = [row for row in item_rows(parsed) if key_of(row) in keys and (is_bid(row) or row.get(f.DEMAND))]
        _separate(rows)
    else:
        _keep_one(clashes, answer or "lowest", account)


def _separate(rows: list[Row]) -> None:
    """By their quantities or by another column where possible, because suppliers may list them in any order."""
    for group in by_family(rows).values():
        if quantities_differ([group]):
            for row in group:
                qualify(row, f"{plain(row.get(f.DEMAND)):g}")
        elif key := next((key for key in group[0].values if key.startswith(OWN) and _tells_apart(key, group)), None):
            for row in group:
                qualify(row, shown(row.values[key]))
    number_repeats(list(filter(is_bid, rows)), slot_of)


def _tells_apart(key: str, rows: list[Row]) -> bool:
    """A column such as a size or a job: no supplier repeats a value, and suppliers share them."""
    values = [row.values.get(key) for row in rows]
    pairs = set(zip(map(slot_of, rows), values, strict=True))
    is_one_each = len(set(values)) == max(Counter(map(slot_of, rows)).values())
    is_contested = min(Counter(values).values()) > 1 and not is_sum(key.removeprefix(OWN))  # a rank is shared too
    return None not in values and len(pairs) == len(rows) and (is_one_each or is_contested)


def keep_lowest(bids: list[Row], account: Account) -> None:
    _keep_one(_clashing(bids), "lowest", account)


def _keep_one(clashes: list[list[Row]], which: str, account: Account) -> None:
    if which == "latest":
        clashes = in_date_order(clashes, account)
    for group in clashes:
        kept = group[-1] if which == "latest" else min(group, key=lambda row: plain(row.get(f.PRICE)) or float("inf"))
        counted = next((row for row in group if row.get(f.DEMAND) is not None), None)
        if counted and kept.get(f.DEMAND) is None:
            kept.take(f.DEMAND.id, counted)
        _put_aside([row for row in group if row is not kept], "The supplier has another price for this item.", account)


def in_date_order(groups: list[list[Row]], account: Account) -> list[list[Row]]:
    """Each group from its earliest row to its latest. Rows without a date keep their order, and come first."""
    rows = list(itertools.chain.from_iterable(groups))

    def ordered(dates: list) -> list[list[Row]]:
        ordinal = {id(row): day.toordinal() if day else 0 for row, day in zip(rows, dates, strict=True)}
        return [sorted(group, key=lambda row: ordinal[id(row)]) for group in groups]

    return ordered(read_dates(rows, r.DATE, lambda dates: [id(group[-1]) for group in ordered(dates)], account))


def _put_aside(rows: list[Row], reason: str, account: Account) -> None:
    for row in rows:
        set_aside(row, f.PRICE, reason, account)
        row.values.pop(f.DEMAND.id, None)
