"""Words or a blank where a charge or an amount off should stand, beside a price that can be read."""

from collections import defaultdict

from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.bids import is_bid, withdraw
from data.reading.blocks import Block
from data.tables import Row, Unreadable
from data.text import shortened
from wording.phrases import counted, listing

_ROLES = {role.id for role in (r.CHARGE, r.AMOUNT_OFF, r.SURCHARGE)}


def ask_about_worded_charges(bids: list[Row], account: Account) -> None:
    found = [
        (row, key, origin.sheet.place(origin.row, origin.columns[key]))
        for row in bids
        for key, value in row.values.items()
        if isinstance(value, Unreadable) and key.partition(":")[0] in _ROLES and (origin := row.origin_of(key))
    ]
    if not found:
        return
    places = [place for *_, place in found]
    quotes = listing(dict.fromkeys(f"“{shortened(place.found, 40)}”" for place in places), 4)
    text = f"A charge or an amount off is no number in {counted(len(found), 'cell')}: {quotes}. Does the price stand?"
    options = {"nothing": "Yes, add nothing and take nothing off", LEAVE_OUT: "No, leave these bids out"}
    answer = account.ask("worded-charges", text, options, None, places, lasting=False)
    for row, key, place in found:
        account.put_aside(place, "It is no number.")
        row.values.pop(key, None)
        if answer == LEAVE_OUT:
            withdraw(row)


def ask_about_missing_parts(block: Block, rows: list[Row], account: Account) -> None:
    """Where a bidder's prices add up, as parts and labour do, a bid without one of them only looks cheaper."""
    parts = {x.index for x in block.columns if x.field is r.CHARGE and x.supplier and not x.stated}
    lines = defaultdict(list)
    for row in filter(is_bid, rows) if parts else ():
        assert row.origin
        blank = [index for key, index in row.origin.columns.items() if index in parts and row.values.get(key) is None]
        lines[row.origin.row].append((row, blank))
    found = [
        (row, block.sheet.place(number, blank[0]))
        for number, bids in lines.items()
        for row, blank in bids
        if blank and (len(bids) == 1 or any(len(other) < len(blank) for _, other in bids))
    ]
    if not found:
        return
    text = (
        f"{counted(len(found), 'bid lacks', 'bids lack')} one of the prices that are added up, such as in "
        f"{found[0][1].cell_name}. Is that part included in the rest?"
    )
    options = {"nothing": "Yes, add nothing for it", LEAVE_OUT: "No, leave these bids out"}
    if account.ask("missing-parts", text, options, None, (place for _, place in found), lasting=False) == LEAVE_OUT:
        for row, place in found:
            account.put_aside(place, "The bid lacks one of its prices.")
            withdraw(row)
