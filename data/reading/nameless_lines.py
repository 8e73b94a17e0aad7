"""Lines that have prices, but leave the item to the lines above them."""

import itertools

from data import fields as f
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.bids import is_bid
from data.reading.blocks import Block
from data.reading.identity import key_of, slot_of
from data.tables import Row
from data.text import shortened
from wording.phrases import counted

_NAMING = (*r.ITEM_ROLES, r.LINE)


def with_names_from_above(rows: list[Row], account: Account) -> list[Row]:
    """Lines without bids right above such a line only break its quantity down, so they go."""
    lines = [list(own) for _, own in itertools.groupby(rows, lambda row: row.origin and row.origin.row)]
    nameless = [line for line in itertools.dropwhile(_is_nameless, lines) if _is_nameless(line) and _has_bids(line)]
    if not nameless:
        return rows
    text = "The item is blank on some lines that have prices. Is it the one on the line above?"
    options = {"above": "Yes, the same as above", LEAVE_OUT: "Leave these bids out"}
    places = (line[0].place(f.FAMILY) for line in nameless)
    answer = account.ask("nameless-lines", text, options, None, places, lasting=False)
    asked_about = {id(line) for line in nameless}
    kept: list[list[Row]] = []
    for line in lines:
        if id(line) not in asked_about:
            kept.append(line)
        elif answer == "above":
            _name_after(next(x[0] for x in reversed(kept) if not _is_nameless(x)), line)
            while kept and not _has_bids(kept[-1]) and kept[-1][0].get(f.FAMILY) == line[0].get(f.FAMILY):
                kept.pop()
            kept.append(line)
        else:
            account.put_aside(line[0].place(f.FAMILY), "The line names no item.")
    return list(itertools.chain.from_iterable(kept))


def ask_about_described_only(block: Block, rows: list[Row], account: Account) -> None:
    """Where items go by names and not by codes, a row with only a description may continue the row above."""
    column, bids = block.column(f.DESCRIPTION), list(filter(is_bid, rows))
    if column is None or block.ours or sum(" " in key_of(row) for row in bids) <= len(bids) / 2:
        return
    pairs = [(a, b) for a, b in itertools.pairwise(bids) if b.get(f.FAMILY) is None and key_of(b, f.DESCRIPTION)]
    if not pairs:
        return
    same = sum(slot_of(a) == slot_of(b) and a.get(f.PRICE) == b.get(f.PRICE) for a, b in pairs)
    text = (
        f"{counted(len(pairs), 'bid names', 'bids name')} no item, but only something in {block.called(column)}, "
        f"such as “{shortened(pairs[0][1].get(f.DESCRIPTION), 40)}”. Is that an item to buy?"
    )
    options = {"keep": "Yes, buy it", LEAVE_OUT: "No, leave these rows out"}
    likely, places = LEAVE_OUT if same > len(pairs) / 2 else None, (row.place(f.DESCRIPTION) for _, row in pairs)
    if account.ask("described-only", text, options, likely, places, lasting=False) == LEAVE_OUT:
        for _, row in pairs:
            account.put_aside(row.place(f.DESCRIPTION), "It names no item.")
        unnamed = {id(row) for _, row in pairs}
        rows[:] = [row for row in rows if id(row) not in unnamed]


def _is_nameless(line: list[Row]) -> bool:
    return all(row.get(role) is None for row in line for role in _NAMING)


def _has_bids(line: list[Row]) -> bool:
    return any(map(is_bid, line))


def _name_after(leader: Row, line: list[Row]) -> None:
    for row, role in itertools.product(line, (*r.ITEM_ROLES, f.UNIT)):
        if leader.get(role) is not None and row.get(role) is None:
            row.take(role.id, leader)
