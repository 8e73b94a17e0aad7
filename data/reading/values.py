"""Turns cells into text, choices and numbers."""

import re
import unicodedata
from collections import defaultdict
from typing import Any, NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.files.sheet import Cell, Fault, Formatted, shown
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.decimals import Pending, decimal_marks
from data.reading.headers import match_choice, match_header
from data.reading.marks import NO_MARK, PIECES, Mark, mark_of, with_capital_m
from data.reading.measures import measure_of
from data.reading.numbers import Written, split_number
from data.tables import Row, Unreadable
from data.text import squashed, tidy

_NOTHING = {"", "none", "nil", "na", "npera"}  # a dash squashes to ""
_MEANS_BLANK = {
    f.CAPACITY: {"unlimited", "nolimit", "unconstrained", "ilimitada", "unbegrenzt"},
    f.TOTAL_CAPACITY: {"unlimited", "nolimit", "unconstrained", "ilimitada", "unbegrenzt"},
    f.TRANSPORT_COST: _NOTHING | {"included", "incl", "free", "incluido", "inklusive", "inkl"},
    f.FIXED_COST: _NOTHING,
    f.MINIMUM: _NOTHING,
    f.CURRENT_SHARE: _NOTHING,
    f.DEMAND: {""},
    r.MORE_DEMAND: _NOTHING,
    **dict.fromkeys((f.DISCOUNT, f.ORDER_FREIGHT, f.CURRENT_PRICE, f.UNIT_WEIGHT, r.TOTAL, r.PACK), _NOTHING),
    **dict.fromkeys((r.TAX_RATE, r.CHARGE, r.AMOUNT_OFF, r.SURCHARGE, f.TIER_RATE, f.TIER_AMOUNT), _NOTHING),
    **dict.fromkeys((f.MULTIPLE, f.SUPPLIER_FIXED_COST, f.SWITCHING_COST), _NOTHING),
    f.DUTY: _NOTHING | {"free", "dutyfree", "exempt"},
    f.TIER_TO: _NOTHING | set("unlimited nolimit above andabove ormore andover over up max inf infinity open".split()),
}
_PACKS = (r.PACK, r.OWN_PACK)
_PER_PACK = re.compile(r"(\d{1,3}[., ]\d{3}) ?(?:/ ?[a-z]+|ct|count)\.?", re.IGNORECASE)
_MEASURED_PACK = re.compile(r"(\d*[.,]\d+) ?[^\W\d_]+(?: [^\W\d_]+)?\.?")
_LUMP_SUM = {"ls", "lumpsum", "lot", "psch", "pauschal", "forfait", "global"}
_RANGE = re.compile(r"\d+ ?(?:-|–|to|a|à|bis) ?(\d+ ?\D*)")
_FAULTS = {
    "error": ("This cell holds an error.", "Mend its formula, or type the value."),
    "formula": ("This formula has no stored result.", "Open the file in Excel or LibreOffice, and save it again."),
    "date": ("This cell is a date, not a number.", "Format it as a number, and type the value again."),
}
_RULE_KINDS = {"share": Kind.PERCENT, "quantity": Kind.QUANTITY, "spend": Kind.MONEY, "spend share": Kind.PERCENT}
NOT_A_NUMBER = ("This is not a number.", "Type one number, or clear the cell.")


class Amount(NamedTuple):
    """A number with the unit or currency that its own cell names."""

    value: float
    mark: Mark


def setting_of(row: Row) -> Field | None:
    return next((field for field in f.SETTING_FIELDS if field.name == row.get(f.SETTING)), None)


def kind_of(field: Field, row: Row) -> Kind:
    """A rule's Value and a tier's limits are percent, a quantity or money, by the row's Measure."""
    if field in r.TIER_LIMITS:
        return _RULE_KINDS.get(row.get(f.TIER_MEASURE), Kind.MONEY)
    return _RULE_KINDS.get(row.get(f.MEASURE), Kind.NUMBER) if field is f.RULE_VALUE else field.kind


def plain(value: Any) -> float:
    """The number in a parsed cell, or 0 where there is none."""
    if isinstance(value, Amount):
        return value.value
    return value if isinstance(value, float) else 0.0


def scaled(value: Any, factor: float) -> Any:
    """A parsed cell times a factor. A cell that holds no number stays as it is."""
    number = float(f"{plain(value) * factor:.12g}")
    if isinstance(value, Amount):
        return value._replace(value=number)
    return number if isinstance(value, float) else value


def longer_end(lead_time: str) -> str:
    """Of a range such as "2-3 weeks"."""
    span = _RANGE.fullmatch(lead_time)
    return span[1] if span else lead_time


def parse_values(block: Block, rows: list[Row], decimal: str, account: Account) -> None:
    """Changes the rows in place. Numbers become floats or Amounts, still in the buyer's units."""
    columns = {column.index: column for column in block.columns}
    by_id = {role.id: role for role in (*r.roles_of(block.table), r.OWN_PACK)}
    pending: dict[Column, list[Pending]] = defaultdict(list)
    for row in rows:
        setting_mark = _name_setting(row) if block.table is f.SETTINGS else NO_MARK
        if (measure := row.get(f.MEASURE)) is not None:
            row.values[f.MEASURE.id] = _parsed(measure, f.MEASURE, Kind.CHOICE)
        for key, cell in list(row.values.items()):
            field = setting_of(row) if key == f.VALUE.id else by_id.get(key.partition(":")[0])
            is_done = type(cell) is float and field and field.numeric and setting_mark is NO_MARK
            if is_done or type(cell) is Unreadable:
                continue
            value = _parsed(cell, field, kind_of(field, row)) if field else _kept(cell)
            if isinstance(value, Written) and field and (origin := row.origin_of(key)):
                value = _split_mark(value, kind_of(field, row))
                if not isinstance(value, Unreadable):
                    pending[columns[origin.columns[key]]].append(
                        Pending(row, key, value[0], value[1].over(setting_mark))
                    )
            elif setting_mark is not NO_MARK and isinstance(value, float):
                value = Amount(value, setting_mark)
            if value is None:
                del row.values[key]
            else:
                row.values[key] = value
    marks = decimal_marks(block, pending, decimal, account)
    for column, cells in pending.items():
        for row, key, written, mark in cells:
            number = written.value(marks[column])
            row.values[key] = number if mark == NO_MARK else Amount(number, mark)


def _name_setting(row: Row) -> Mark:
    """Give the setting its canonical name, and return the unit that the buyer's name for it carries."""
    name = row.get(f.SETTING)
    match = match_header(name, f.SETTING_FIELDS) if isinstance(name, str) else None
    if match and match.field is f.WEIGHT_SHARE and (weight := match_header(name, (f.WEIGHT_T,))):
        match = weight if weight.mark and weight.mark.unit else match
    if match is None or match.mark is None:
        return NO_MARK
    row.values[f.SETTING.id] = match.field.name
    return NO_MARK if match.mark == NO_MARK else match.mark


def _kept(cell: Cell) -> str | float | None:
    """A cell of an extra column."""
    return cell if isinstance(cell, float) and abs(cell) < 1e300 else tidy(shown(cell)) or None


def _parsed(cell: Cell, field: Field, kind: Kind) -> Any:
    if isinstance(cell, Fault) and (field.numeric or cell.kind != "date"):
        return Unreadable(*_FAULTS[cell.kind])
    if not field.numeric:
        text = tidy(shown(cell))
        return (match_choice(text, field) if kind is Kind.CHOICE else None) or text or None
    if isinstance(cell, Formatted):
        if cell.mark == "%":
            if kind is Kind.PERCENT or field is f.RISK:
                return Amount(float(f"{cell.value * 100:.12g}"), Mark(unit="%"))
            return Unreadable(f"{field.label} is not a percentage.", "Format the cell as a number, and check it.")
        mark = mark_of(cell.mark, kind)
        telling = any(x.isalpha() or unicodedata.category(x) == "Sc" for x in cell.mark)
        if telling and (mark is None or mark.scale != 1) and field is not f.RISK:
            problem = f"This cell's format shows “{cell.mark}”, which is not a unit that is understood here."
            return Unreadable(problem, "Give the number in the column's unit, and format it as a plain number.")
        return Amount(cell.value, mark) if mark and mark != NO_MARK else cell.value
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and cell.isdigit() and len(cell) < 16:
        return float(cell)
    text = tidy(cell)
    if field is f.RATIO and (fraction := re.fullmatch(r"([1-9]) ?[/:] ?([1-9])", text)):
        return int(fraction[1]) / int(fraction[2])
    if field in _PACKS and (size := _pack_size(text)) is not None:
        return size
    if field is f.DEMAND and squashed(text) in _LUMP_SUM:
        return 1.0
    if field is f.LEAD_TIME:
        text = longer_end(text)
    if _may_be_millions(text, kind):
        return Unreadable("“M” may stand for a million, a thousand or a metre.", "Write the number out in full.")
    if written := split_number(text):
        return written
    if squashed(text) in _MEANS_BLANK.get(field, ()) and (squashed(text) or not text.strip("-–—$€£ ")):
        return None
    return Unreadable(*NOT_A_NUMBER)


def _pack_size(text: str) -> float | Written | None:
    """Without its measure, which is read from the cell once the item's sizes are compared."""
    if grouped := _PER_PACK.fullmatch(text):  # "1,000/case"
        return float(re.sub(r"\D", "", grouped[1]))
    if measured := _MEASURED_PACK.fullmatch(text):  # "2.5 l", "12,5 kg bag"
        return split_number(measured[1])
    if len(numbers := re.findall(r"\d+", text)) == 1:  # "12/case", "box of 100"
        return float(numbers[0][:15])
    return 1.0 if measure_of(text) == (PIECES, 1) else None


def _may_be_millions(text: str, kind: Kind) -> bool:
    """A price of "$1.2m" or a quantity of "3M", but not "$1.20/m" or "300 m"."""
    if kind is Kind.PRICE:
        return bool(re.search(r"\d ?[mM]\b", text))
    return kind is Kind.QUANTITY and bool(re.search(r"\dM$", text))


def _split_mark(written: Written, kind: Kind) -> tuple[Written, Mark] | Unreadable:
    mark = mark_of(written.mark, kind) if written.mark else NO_MARK
    if mark is None or (mark == NO_MARK and any(map(str.isdigit, written.mark))):
        cure = "Leave the number alone in the cell, in the column's unit."
        return Unreadable(f"“{written.mark}” is not a unit that is understood here.", cure)
    return written, with_capital_m(mark, written.mark) if kind is Kind.PRICE else mark
