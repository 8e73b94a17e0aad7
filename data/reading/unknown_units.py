"""Asks about a header whose words may or may not be a unit."""

import re

from data import fields as f
from data.files.sheet import shown
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.header_words import read_header
from data.reading.marks import (
    NO_MARK,
    UNIT_CHOICES,
    Mark,
    currency_in,
    is_yearly_sum,
    mark_of,
    parse_mark,
    with_capital_m,
)
from data.reading.measures import is_known_unit, pieces_in
from data.reading.pack_sizes import measure_in_header
from data.text import tidy, words

_PORT = re.compile(r"(?<=\b(?:EXW|FCA|FOB|CIF|CFR|CPT|CIP|DAP|DDP))(?: [A-Z][a-z]+){1,2}(?= ?\(|$)")
_PER_LINE = re.compile(r"(?:/|\b(?:per|por|pro|par)) ?(?:line|[ií]tem|rengl[oó]n|l[ií]nea|position|ligne)$", re.I)
_SCALES = set(
    "per cent cents ct pence thousand thousands million millions m mm k 100 1000 000 x lakh lakhs crore crores".split()
)


def ask_about_units(block: Block, account: Account) -> None:
    """Words in a header that are no unit we know may be a remark, or may change every number beneath."""
    for column in block.columns:
        field = column.field
        if field is f.PRICE and column.mark is None:
            column.mark = _mark_beside_port(column)
        if field is f.PRICE and column.mark:
            column.mark = with_capital_m(column.mark, column.header)
        if field is r.TOTAL and column.mark is None and _PER_LINE.search(column.header):
            column.mark = Mark(currency_in(column.header))
        if field is f.LEAD_TIME and column.mark is None and _names_its_units(block, column):
            column.mark = NO_MARK
        if field is r.PACK and column.mark is None and measure_in_header(block):
            column.mark = NO_MARK
        if field is None or column.mark is not None:
            continue
        tokens = words(column.header)
        harmless = _SCALES.isdisjoint(tokens) and not is_yearly_sum(tokens, field.kind)
        likely = "as-is" if harmless and field in (f.PRICE, f.DEMAND, r.TOTAL, f.CURRENT_PRICE) else None
        options = {"as-is": f"Take its numbers as they stand, as {field.header(in_tonnes=False)}"}
        options |= {unit.replace(" ", "-"): f"They are {unit}" for unit in UNIT_CHOICES.get(field.kind, ())[:3]}
        if field not in block.table.required:
            options["ignore"] = "Leave the column out"
        first = next(x for x in block.columns if x.measure == column.measure)
        question = block.question_id("unit", first, account)
        text = f"The unit in this header is not understood: {block.called(column)}. How should it be read?"
        answer = account.ask(question, text, options, likely, [block.place(column)])
        column.mark = Mark(currency_in(column.header))
        if answer == "ignore":
            column.field, column.mark = None, NO_MARK
        elif answer and answer != "as-is":
            column.mark = (mark_of(answer.replace("-", " "), field.kind) or NO_MARK).over(column.mark)


def _mark_beside_port(column: Column) -> Mark | None:
    """The "per case" of "Price per case FOB Leeds". What follows such a term is a place, unless it is a unit."""
    header = tidy(column.measure[:200])
    port = _PORT.search(header)
    if port is None:
        return None
    for word in words(port[0]):
        if word in _SCALES or is_known_unit(word) or pieces_in(word) is None or parse_mark([word]) is not None:
            return None
    match = read_header(_PORT.sub("", header), (f.PRICE,))
    return match.mark if match else None


def _names_its_units(block: Block, column: Column) -> bool:
    """Does each lead time say days or weeks itself?"""
    marks = (mark_of(last, f.Kind.DAYS) for cell in block.body(column) for last in words(shown(cell))[-1:])
    return all(mark and mark.unit for mark in marks)
