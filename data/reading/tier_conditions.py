"""What a tier table says beside its figures. A discount that may not apply is left out, to overstate no saving."""

import re
from datetime import date

from data import fields as f
from data.files.sheet import shown
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.blocks import Block, Column
from data.reading.dates import expired_rows
from data.reading.tier_words import names_another_period, names_the_tier, speaks_of_the_excess
from data.tables import Row
from data.text import shortened

_CONDITION = re.compile(
    r"\b(only|exclu\w*|except|unless|if|provided|subject to|not|cap\w*|max\w*|per|first|new|nur|wenn|solo|si|sauf)\b",
    re.IGNORECASE,
)
_ON_ALL = re.compile(r"retro\w*|(back to|from) (the )?first \w+|(on )?all (the )?\w+", re.IGNORECASE)
_COUNT_THEM = {LEAVE_OUT: "Leave these tiers out", "keep": "Count them as they stand"}


def remarks_on(block: Block, row: Row) -> list[str]:
    """Its cells in the columns that are not used."""
    return [text for column in block.columns if not column.field and (text := _text_in(row, column))]


def _text_in(row: Row, column: Column) -> str:
    return shown(row.origin.sheet.rows[row.origin.row].get(column.index)) if row.origin else ""


def that_hold(block: Block, rows: list[Row], today: date, account: Account) -> list[Row]:
    left_out = [*_of_another_period(block, rows, account), *_expired(rows, today, account)]
    for column in (x for x in block.columns if not x.field and not names_the_tier(x.header)):
        left_out += _with_conditions(block, column, rows, account)
    gone = set(map(id, left_out))
    for row in (row for row in rows if id(row) in gone):
        account.put_aside(row.place(f.TIER_FROM), "This tier may not hold for the award.")
    return [row for row in rows if id(row) not in gone]


def _of_another_period(block: Block, rows: list[Row], account: Account) -> list[Row]:
    column = block.column(f.TIER_FROM)
    if column is None or not names_another_period(column.header):
        return []
    question = block.question_id("tier-period", column, account)
    text = (
        f"Tiers are compared with the whole award, but {block.called(column)} seems to be for another period, or for "
        "one order. Restate it for the whole award. Or what should happen to these tiers?"
    )
    return rows if account.ask(question, text, _COUNT_THEM, LEAVE_OUT, [block.place(column)]) == LEAVE_OUT else []


def _expired(rows: list[Row], today: date, account: Account) -> list[Row]:
    expired = expired_rows(rows, today, account)
    if not expired:
        return []
    text = "Some discounts have expired. What should happen to them?"
    places = (row.place(r.VALID_UNTIL) for row in expired)
    answer = account.ask("tiers-expired", text, _COUNT_THEM, LEAVE_OUT, places, lasting=False)
    return expired if answer == LEAVE_OUT else []


def _says_what_it_is_off(text: str) -> bool:
    return speaks_of_the_excess(text) or bool(_ON_ALL.fullmatch(text))


def _with_conditions(block: Block, column: Column, rows: list[Row], account: Account) -> list[Row]:
    remarked = [row for row in rows if (text := _text_in(row, column)) and not _says_what_it_is_off(text)]
    limited = [row for row in remarked if _CONDITION.search(_text_in(row, column))]
    if not remarked:
        return []
    asked_about = limited or remarked
    question = block.question_id("tier-remarks", column, account)
    said = shortened(_text_in(asked_about[0], column), 60)
    text = f"The plan cannot allow for “{said}”, in {block.called(column)}. What should happen to such tiers?"
    places = (row.origin.sheet.place(row.origin.row, column.index) for row in asked_about if row.origin)
    answer = account.ask(question, text, _COUNT_THEM, LEAVE_OUT if limited else "keep", places, lasting=False)
    return asked_about if answer == LEAVE_OUT else []
