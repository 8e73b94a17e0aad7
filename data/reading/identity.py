"""Says which rows are one family. An item on several lines, sites or lots is several, and gets a name for each."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from data import fields as f
from data.fields import Field, Table
from data.reading import roles as r
from data.reading.account import Account
from data.reading.bids import is_bid, take_all
from data.reading.blocks import Block
from data.reading.values import plain
from data.tables import OWN, Row
from data.text import id_key, shortened

Parsed = dict[Block, list[Row]]
_SITES = (r.SITE, f.DELIVER_TO)
_LONGEST_QUALIFIER = 200


def key_of(row: Row, role: Field = f.FAMILY) -> str:
    value = row.values.get(role.id)
    return id_key(value) if isinstance(value, str) else ""


def slot_of(row: Row) -> tuple[str, Any, Any]:
    """Two bids for one family clash where these are the same. Other minimums are price breaks."""
    return key_of(row, f.SUPPLIER), plain(row.get(f.LEVEL)) or 1, plain(row.get(f.MINIMUM))


def by_family(rows: Iterable[Row]) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        if key := key_of(row):
            groups[key].append(row)
    return groups


def rows_in(parsed: Parsed, *tables: Table) -> list[Row]:
    """Of all the sheets that hold one of these tables."""
    return [row for block, rows in parsed.items() if block.table in tables for row in rows]


def bids_in(parsed: Parsed) -> list[Row]:
    return list(filter(is_bid, rows_in(parsed, f.OFFERS)))


def item_rows(parsed: Parsed) -> list[Row]:
    return rows_in(parsed, f.OFFERS, f.FAMILIES)


def qualify(row: Row, qualifier: str) -> None:
    row.values[f.FAMILY.id] = f"{row.get(f.FAMILY)} ({qualifier[:_LONGEST_QUALIFIER]})"


def quantities_differ(groups: Iterable[list[Row]]) -> bool:
    return any(len({plain(row.get(f.DEMAND)) for row in group} - {0}) > 1 for group in groups)


def name_items(parsed: Parsed, account: Account) -> None:
    """An item goes by its naming columns together; without them, by its description or its line."""
    for row in item_rows(parsed):
        parts = [*take_all(row, f.FAMILY), *take_all(row, r.ITEM_PART)]
        if parts:
            texts = [part for part in parts if isinstance(part, str)]
            row.values[f.FAMILY.id] = " · ".join(texts) if len(texts) == len(parts) else parts[0]
        elif stand_in := next((role for role in (f.DESCRIPTION, r.LINE) if key_of(row, role)), None):
            row.move(stand_in, f.FAMILY)
    _join_by_description(parsed, account)


def _has_rivals(groups: Iterable[list[Row]]) -> bool:
    return any(len({key_of(row, f.SUPPLIER) for row in group}) > 1 for group in groups)


def _has_two_of(group: list[Row]) -> bool:
    """A description that one supplier gives to two items, such as a size, names neither."""
    owned = {(key_of(row, f.SUPPLIER), key_of(row)) for row in group}
    return len(owned) > len({supplier for supplier, _ in owned})


def _join_by_description(parsed: Parsed, account: Account) -> None:
    """Where suppliers share descriptions but give them different ids, the ids are the suppliers' own."""
    bids = bids_in(parsed)
    described = defaultdict(list)
    for row in bids:
        if key := key_of(row, f.DESCRIPTION):
            described[key].append(row)
    contested = [group for group in described.values() if _has_rivals([group])]
    shared = [group for group in contested if not _has_rivals(by_family(group).values())]
    if len(shared) <= len(contested) / 2:
        return
    description = shared[0][0].get(f.DESCRIPTION)[:60]
    text = f"Each supplier gives “{description}” another item number or name. Is it one item, named by its description?"
    options = {"one": "Yes, they compete for it", "separate": "No, buy each of them"}
    is_stated = any(column.stated for block in parsed for column in block.columns if column.field is f.FAMILY)
    likely = "separate" if is_stated or quantities_differ(shared) or any(map(_has_two_of, shared)) else "one"
    if account.ask("same-item", text, options, likely, (row.place(f.FAMILY) for row in shared[0])) == "one":
        names = {key_of(row): row.get(f.DESCRIPTION) for row in bids if key_of(row, f.DESCRIPTION)}
        for row in item_rows(parsed):
            if key_of(row, f.DESCRIPTION):
                row.move(f.DESCRIPTION, f.FAMILY)
            elif key_of(row) in names:
                row.values[f.FAMILY.id] = names[key_of(row)]


def split_by(role: Field, parsed: Parsed, account: Account) -> None:
    """Gives an item a name for each of its sites or lots; and for each line or description, where its bids clash."""
    rows = [
        row for block in parsed for row in parsed[block] if block.table in (f.OFFERS, f.FAMILIES) and not block.ours
    ]
    split = {}
    for key, group in by_family(rows).items():
        counted = group if role in (*_SITES, r.LOT) else list(filter(is_bid, group))
        if len({key_of(row, role) for row in counted} - {""}) > 1:
            split[key] = group
    differing = split
    if role is f.DESCRIPTION:
        split = {key: group for key, group in split.items() if _clashes(group) or _on_several_grids(group, parsed)}
    elif role is r.LINE:
        clashing = {key: group for key, group in split.items() if _clashes(group)}
        split = clashing if clashing or _competes(split.values(), role) else split
        if clashing and _are_the_suppliers_own_lines(_bids(rows)):
            split = {key: group for key, group in clashing.items() if not _has_rivals([_bids(group)])}
        elif clashing and not _competes(clashing.values(), role) and _has_rivals(map(_bids, clashing.values())):
            return  # these are the numbers of the rows
    if not split or not _are_separate(role, list(split.values()), account):
        return
    if role is f.DESCRIPTION and "descriptions" in account.asked and account.asked["descriptions"].answer:
        split = differing  # the buyer's yes holds for every item
    copies: dict[int, list[Row]] = {}
    for group in split.values():
        values = {key_of(row, role): row.get(role) for row in reversed(group) if key_of(row, role)}
        has_own_bids = any(is_bid(row) and key_of(row, role) for row in group)
        for row in group:
            if key_of(row, role):
                _give(row, role, values[key_of(row, role)])
            elif row.get(f.DEMAND) is None and not (is_bid(row) and has_own_bids and role not in _SITES):
                copies[id(row)] = [_give(_copy(row), role, value) for value in reversed(values.values())]
    for block, found in parsed.items():
        parsed[block] = [copy for row in found for copy in copies.get(id(row), [row])]


def _are_the_suppliers_own_lines(bids: list[Row]) -> bool:
    """Where two suppliers have one line number, it mostly stands for different items."""
    lines = defaultdict(list)
    for row in bids:
        lines[key_of(row, r.LINE)].append(row)
    shared = [group for line, group in lines.items() if line and _has_rivals([group])]
    return sum(len(by_family(group)) > 1 for group in shared) > len(shared) / 2


def _copy(row: Row) -> Row:
    return Row(dict(row.values), row.origin, row.borrowed)


def _give(row: Row, role: Field, value: str) -> Row:
    qualify(row, f"line {value}" if role is r.LINE else value)
    if role is f.DESCRIPTION:
        row.values.pop(role.id, None)  # it is in the name now
    return row


def _bids(group: list[Row]) -> list[Row]:
    return list(filter(is_bid, group))


def _clashes(group: list[Row]) -> bool:
    return max(Counter(map(slot_of, _bids(group))).values(), default=0) > 1


def _on_several_grids(group: list[Row], parsed: Parsed) -> bool:
    grids = {block.sheet for block in parsed if block.matrix}
    return len({row.origin.sheet for row in _bids(group) if row.origin} & grids) > 1


def _competes(groups: Iterable[list[Row]], role: Field) -> bool:
    """Do two suppliers bid for one of these sites, lots or lines?"""
    parts = defaultdict(list)
    for position, group in enumerate(groups):
        for row in _bids(group):
            parts[position, key_of(row, role)].append(row)
    return _has_rivals(parts.values())


def _are_separate(role: Field, groups: list[list[Row]], account: Account) -> bool:
    """A site that goes with the supplier may be where it ships from, and a line may be its own number."""
    if role is r.LINE and not any(map(_clashes, groups)) and _competes(groups, role):
        return False
    if _competes(groups, role) or not _has_rivals(map(_bids, groups)):
        return True
    group = next(group for group in groups if _has_rivals([_bids(group)]))
    noun = {r.SITE: "site", f.DELIVER_TO: "destination", r.LOT: "lot", r.LINE: "line"}.get(role, "description")
    text = f"The bids for {describe(group[0])} each name another {noun}. Is it to be bought for each {noun}?"
    options = {"one": "No, only once: the bids compete", "separate": "Yes, buy for each"}
    places = (row.place(role) for row in _bids(group))
    likely = "separate" if quantities_differ(groups) and not _goes_with_the_supplier(role, groups) else "one"
    return account.ask(f"{noun}s", text, options, likely, places) == "separate"


def _goes_with_the_supplier(role: Field, groups: list[list[Row]]) -> bool:
    """Each supplier names one site for all of several items, so it is where the goods come from."""
    bids = [row for group in groups for row in _bids(group)]
    pairs = {(key_of(row, f.SUPPLIER), key_of(row, role)) for row in bids}
    return (
        role is r.SITE and len(groups) > 2 and len(pairs) == len({supplier for supplier, _ in pairs}) <= len(bids) / 2
    )


def number_repeats(rows: list[Row], line_of: Callable[[Row], Any]) -> None:
    """The second time that an item comes up is its second line, and so on."""
    for group in by_family(rows).values():
        lines: dict[Any, dict[Any, int]] = defaultdict(dict)
        numbers = []
        for row in group:
            assert row.origin
            seen = lines[row.origin.sheet, line_of(row)]
            numbers.append(seen.setdefault(row.origin.row, len(seen) + 1))
        for row, number in zip(group, numbers, strict=True):
            if number > 1:
                qualify(row, str(number))


def keep_sites(parsed: Parsed) -> None:
    """A site or lot that holds for a whole family is a column of Families, for grouping."""
    for role in (r.SITE, r.LOT):
        for block, rows in parsed.items():
            column = block.column(role)
            if column is None or block.ours or block.table is not f.OFFERS:
                continue
            if all(len({key_of(row, role) for row in group} - {""}) < 2 for group in by_family(rows).values()):
                block.family_columns.add(OWN + column.header)


def describe(row: Row) -> str:
    """An item's name for a question. A bare number says little without its description."""
    name = shortened(row.get(f.FAMILY), 60) if key_of(row) else "an item"
    description = shortened(row.get(f.DESCRIPTION), 30) if key_of(row, f.DESCRIPTION) else ""
    return f"{name} “{description}”" if name[0].isdigit() and description[:20] not in name else name
