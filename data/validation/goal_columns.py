"""The columns that can be goals of the buyer's own, and those that the Goals table names."""

import re
from typing import NamedTuple

from data import fields as f
from data.reading.cells import is_no_bid
from data.reading.headers import match_choice
from data.reading.measures import is_known_unit, measure_of
from data.reading.numbers import Written, split_number
from data.tables import Tables
from data.text import id_key, tidy
from data.validation.attributes import as_written
from data.validation.cells import Findings
from model.problem import OwnGoal

MOST_GOALS = 8
_TABLES = (f.OFFERS, f.SUPPLIERS)
_IN_OTHER_GOALS = (f.LEVEL, f.PRICE, f.LEAD_TIME, f.RISK, f.PRODUCTION)
_FIELDS = [x for table in _TABLES for x in table.fields if x.numeric and x not in _IN_OTHER_GOALS]
_PER_UNIT = re.compile(r"\s*(?:/|\bper\b)\s*([^/()\[\]]+?)\s*(?=[)\]]?$)", re.IGNORECASE)
_OUT_OF = re.compile(r"([\d.,]+) ?/ ?(5|10|20|100)")
_SAMPLE = 200


class GoalColumn(NamedTuple):
    goal: OwnGoal  # without its unit, which the cells give
    key: str  # in the rows of Offers and Suppliers
    per: str  # for a total: the unit that its header says the numbers are for, if any


def _is_marked(column: tuple[str, str]) -> bool:
    return as_written(column[1]) != column[1]


def _keys_by_header(tables: Tables) -> dict[str, str]:
    own: dict[str, str] = {}
    for key, header in sorted((x for table in _TABLES for x in tables.own_columns(table).items()), key=_is_marked):
        is_taken = own.get(as_written(header), key) != key
        own[header if is_taken else as_written(header)] = key
    filled = [x for x in _FIELDS if any(x.id in row.values for table in _TABLES for row in tables[table])]
    known = {x.header(in_tonnes=in_tonnes): x.id for x in filled for in_tonnes in (True, False)}
    return own | {header: key for header, key in known.items() if header not in own}


def suggested_columns(tables: Tables) -> list[str]:
    """The headers of the distance, and of the buyer's own columns that hold mostly numbers and not just one."""
    found = []
    for header, key in _keys_by_header(tables).items():
        if match_choice(header, f.GOAL) or any(key == x.id for x in _FIELDS if x is not f.DISTANCE):
            continue
        cells = dict.fromkeys(row.values.get(key) for table in _TABLES for row in tables[table])
        filled = [cell for cell in cells if not is_no_bid(cell)][:_SAMPLE]
        if sum(map(_is_number, filled)) > max(1, len(filled) / 2):
            found.append(header)
    return found


def _is_number(cell: object) -> bool:
    return number_in(cell) is not None if isinstance(cell, str) else isinstance(cell, float)


def number_in(text: str) -> Written | None:
    """ "4/5" is 4, in the unit "/5". "A12" is a code."""
    text = tidy(text)
    if (score := _OUT_OF.fullmatch(text)) and (written := split_number(score[1])):
        return written._replace(mark=f"/{score[2]}")
    return None if text[:1].isalpha() else split_number(text)


def goal_columns(tables: Tables) -> tuple[GoalColumn, ...]:
    """In the order of the Goals table. `build_aims` reports the rows that name no column."""
    rows = [x.good for x in Findings().entries(tables, f.GOALS) if x.good.get(f.GOAL, "Cost") not in f.GOAL.choices]
    if not rows:
        return ()
    columns = {id_key(header): (header, key) for header, key in _keys_by_header(tables).items()}
    found: list[GoalColumn] = []
    for row in rows:
        if column := columns.pop(id_key(row[f.GOAL]), None):
            header, key = column
            is_total = row.get(f.COUNTS_AS) == "total"
            label, per = _without_per_unit(header) if is_total else (header, "")
            sign = -1 if row.get(f.BETTER) == "higher" else 1
            found.append(GoalColumn(OwnGoal(header, label, not is_total, sign, place=len(found)), key, per))
    return tuple(found)


def _without_per_unit(header: str) -> tuple[str, str]:
    """ "Water (l/kg)" adds up to "Water (l)", and is for a kg."""
    match = _PER_UNIT.search(header)
    if not match or not (is_known_unit(match[1]) or measure_of(match[1]).size != 1):
        return header, ""
    return header[: match.start()] + header[match.end() :], match[1]
