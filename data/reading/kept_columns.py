"""Columns that reading would use up, but that stay in the tables as the buyer's own."""

import re

from data import fields as f
from data.files.sheet import shown
from data.reading import roles as r
from data.reading.blocks import Block, Column
from data.reading.headers import match_choice
from data.text import id_key

_USED_UP = {*r.FLAT_ROLES} - {*f.SUPPLIERS.fields, f.MODE, f.CARGO, f.FAMILY, f.PRICE, f.DEMAND}
_CHANGE_NO_PRICE = (r.DATE, r.ORDER, r.LINE, r.TOTAL)


def mark_kept_columns(blocks: list[Block]) -> None:
    """Those that a rule or a goal names, and those of our own workbook that can be read twice without harm."""
    ruled = {header for block in blocks for header in _headers_in_rules(block)}
    goals = {header for block in blocks for header in _headers_in_goals(block)}
    for block in blocks:
        for column in block.columns:
            is_ruled = column.field in _USED_UP and id_key(column.header) in ruled
            column.kept = is_ruled or column.field in r.KEPT or (block.ours and column.field in _CHANGE_NO_PRICE)
            if id_key(column.header) in goals and block.table in r.MAIN_TABLES and not _is_our_name(column):
                column.kept = True
            if is_ruled and column.field in (r.STATUS, r.TAX_INCLUDED):  # the rule says what these mean
                column.field = None


def _headers_in_rules(block: Block) -> set[str]:
    column = block.column(f.RULE_SUPPLIERS)
    if column is None:
        return set()
    parts = (re.split("[!<>=]", shown(cells.get(column.index)), maxsplit=1) for cells in block.sheet.rows.values())
    return {id_key(header) for header, *condition in parts if condition}


def _headers_in_goals(block: Block) -> set[str]:
    column = block.column(f.GOAL)
    names = (shown(cells.get(column.index)) for cells in block.sheet.rows.values()) if column else ()
    return {id_key(name) for name in names if name and not match_choice(name, f.GOAL)}


def _is_our_name(column: Column) -> bool:
    """Such a column is in the tables under that header already."""
    names = (column.field.name, column.field.own_unit_name) if column.field else ()
    return id_key(column.header) in map(id_key, names)
