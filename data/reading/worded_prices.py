"""Words that stand where a price or a line's total belongs, such as "Included"."""

from data import fields as f
from data.files.sheet import shown
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.cells import is_no_bid, rough
from data.tables import Row
from data.text import shortened, squashed

_NO_CHARGE = set(
    "included incl inc inclusive includedabove inclabove nocharge nocost nc nperc free freeofcharge foc gratis "
    "incluido sincargo sincosto inklusive inkl enthalten kostenlos inclus compris offert gratuit "
    "incluso semcusto".split()
)


def is_at_no_charge(row: Row, account: Account) -> bool:
    """If so, its price becomes 0. Such a line may be free only with the rest of that bid, so nothing is assumed."""
    role = f.PRICE if row.get(f.PRICE) is not None else r.TOTAL
    cell = row.get(role)
    if not isinstance(cell, str) or squashed(cell) not in _NO_CHARGE:
        return False
    text = f"“{shortened(cell, 30)}” stands in place of a price. Is that a bid at no charge?"
    options = {"free": "Yes, even if that supplier wins nothing else", LEAVE_OUT: "No, leave these bids out"}
    if role is r.TOTAL:
        row.move(r.TOTAL, f.PRICE)
    row.values.pop(r.TOTAL.id, None)
    if account.ask("no-charge", text, options, None, [row.place(f.PRICE)], lasting=False) == LEAVE_OUT:
        del row.values[f.PRICE.id]
        return False
    row.values[f.PRICE.id] = 0.0
    return True


def total_in_words(row: Row, account: Account) -> str:
    """For a line with a quantity and no price: why it is left out, if its total is a text. Otherwise blank."""
    total = row.get(r.TOTAL)
    if row.get(f.PRICE) is not None or not rough(row.get(f.DEMAND)) or is_no_bid(total) or rough(total) is not None:
        return ""
    written = shortened(shown(total), 30)
    text = (
        f"A line has no unit price, and its total is no plain number: “{written}”. To count it, type it in your file."
    )
    account.ask(
        "worded-total", text, {LEAVE_OUT: "Leave these bids out"}, LEAVE_OUT, [row.place(r.TOTAL)], lasting=False
    )
    return f"“{written}” is not a price."
