"""A supplier's own words, such as "144/box", that name another pack than the "1440/cs" that its line asks for."""

import re

from data import fields as f
from data.files.sheet import Cell, shown
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.bids import is_bid, own_columns, withdraw
from data.reading.blocks import Block
from data.tables import Row
from wording.phrases import counted, listing

_COUNT = r"(?<![\d.,])(\d{1,3}(?:[.,]\d{3})+|\d{1,6})"
_CONTAINER = r"(?:cs|case|bx|box|pk|pack|pkg|ctn|carton|bag|roll|paquete|caja|bolsa|caixa|pacote)"
_PIECES = r"(?:ct|count|pcs|pieces|units|un|unid|unidades|piezas|stk|stück)"
_MEASURE = r"(?:k?g|gr|lbs?|oz|m?l|cc|gal)"
_FRACTION = r"(?:1/[2348]|2/3|3/4|[357]/8)(?![\d.])"  # "1/2 gal" is a size, and "24/4 oz" a count and a size
_LOOSE = rf"{_COUNT} ?{_PIECES}\b"
_PORTIONS = rf"(?<![\w#/])(?!{_FRACTION})(?!\d{{5}}){_COUNT} ?[/x] ?(?:\d*\.?\d+ ?{_MEASURE}|#\d+)\b"
_PACK = re.compile(
    rf"{_LOOSE}|{_PORTIONS}|{_COUNT} ?(?:/|per ) ?{_CONTAINER}\b|(?<![\w#/]){_COUNT}[ -]?(?:pack|pk)\b"
    rf"|\b{_CONTAINER} ?(?:of|x|por|de|=) ?{_COUNT}(?![.,]?\d| ?(?:{_MEASURE}|[cm]?m)\b)",
    re.IGNORECASE,
)


def ask_about_other_packs(block: Block, rows: list[Row], account: Account) -> None:
    """A column of pack sizes has a question of its own."""
    has_sizes = block.own_pack or any(x.field is r.PACK and x.supplier for x in block.columns)
    if block.ours or not block.priced or has_sizes:
        return
    asking = [x.index for role in (f.UNIT, r.PACK, *r.ITEM_ROLES) for x in block.columns if x.field is role]
    found = []
    for row in filter(is_bid, rows):
        assert row.origin
        cells = block.sheet.rows[row.origin.row]
        asked = next(filter(None, (_packs(cells.get(index)) for index in asking)), None)
        if asked is None:
            continue
        for column in own_columns(block, row):
            if (quoted := _packs(cells.get(column.index))) and _differ(asked, quoted):
                case = f"“{min(quoted.values())}” for “{min(asked.values())}” ({shown(row.get(f.SUPPLIER))})"
                found.append((row, block.sheet.place(row.origin.row, column.index), case))
                break
    if not found:
        return
    text = (
        f"At least {counted(len(found), 'bid names', 'bids name')} another pack than the one asked for: "
        f"{listing(dict.fromkeys(case for *_, case in found), 4)}. Is the price for your pack? "
        "If not, correct it under Offers. Check the other bids too: not every way to write a pack is recognised."
    )
    options = {"as-is": "Take the prices as they stand", LEAVE_OUT: "Leave these bids out"}
    if account.ask("other-packs", text, options, "as-is", (place for _, place, _ in found), lasting=False) == LEAVE_OUT:
        for row, place, _ in found:
            account.put_aside(place, "It is for another pack.")
            withdraw(row)


def _differ(asked: dict[int, str], quoted: dict[int, str]) -> bool:
    """Beside "72/3 oz", a "2 ct" may count the pieces in a portion."""

    def are(pattern: str, packs: dict[int, str]) -> bool:
        return all(re.fullmatch(pattern, text, re.IGNORECASE) for text in packs.values())

    if any(are(_PORTIONS, one) and are(_LOOSE, other) for one, other in ((asked, quoted), (quoted, asked))):
        return False
    return asked.keys().isdisjoint(quoted)


def _packs(cell: Cell | None) -> dict[int, str]:
    """As they are written, by their counts."""
    found = _PACK.finditer(cell[:1000]) if isinstance(cell, str) else ()
    return {int(re.sub("[.,]", "", next(filter(None, pack.groups())))): pack[0] for pack in found}
