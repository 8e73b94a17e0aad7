"""Dates as buyers write them. 03/04/2026 can be read in two ways, and is asked about only where that matters."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache

from dateutil import parser

from data.fields import Field
from data.reading.account import Account
from data.reading.roles import VALID_UNTIL
from data.tables import Row

Dates = list[date | None]
_NUMERIC = re.compile(r"(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d{2})\b")
_ISO = re.compile(r"(\d{4})([./-]?)(\d\d?)\2(\d\d?)(?!\d)")


def is_date(text: str) -> bool:
    return not text.isdigit() and any(_date(text, day_first=first) for first in (True, False))


def read_dates(rows: Sequence[Row], role: Field, outcome: Callable[[Dates], object], account: Account) -> Dates:
    """`outcome` is what the dates decide."""
    texts = [value if isinstance(value := row.get(role), str) else "" for row in rows]
    readings = {
        "day-first": [_date(text, day_first=True) for text in texts],
        "month-first": [_date(text, day_first=False) for text in texts],
    }
    day_first, month_first = readings.values()
    if day_first.count(None) != month_first.count(None):
        return min(readings.values(), key=lambda dates: dates.count(None))
    if day_first == month_first or outcome(day_first) == outcome(month_first):
        return day_first
    unclear = [row for row, one, other in zip(rows, day_first, month_first, strict=True) if one != other]
    options = {"day-first": "Day, then month", "month-first": "Month, then day"}
    likely = "day-first" if "." in unclear[0].get(role) else None
    text = f"In a date such as {unclear[0].get(role)}, which comes first?"
    answer = account.ask("date-order", text, options, likely, (row.place(role) for row in unclear))
    return readings[answer or "day-first"]


def expired_rows(rows: Sequence[Row], today: date, account: Account) -> list[Row]:
    """Those whose Valid until is before today."""

    def are_past(dates: Dates) -> list[bool]:
        return [day is not None and day < today for day in dates]

    dated = [row for row in rows if row.get(VALID_UNTIL) is not None]
    dates = read_dates(dated, VALID_UNTIL, are_past, account)
    return [row for row, is_past in zip(dated, are_past(dates), strict=True) if is_past]


@lru_cache(maxsize=8192)
def _date(text: str, *, day_first: bool) -> date | None:
    try:
        if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", text):  # a spreadsheet's own number for a day
            return date(1899, 12, 30) + timedelta(days=int(float(text)))
        if found := _ISO.match(text):
            return date(int(found[1]), int(found[3]), int(found[4]))
        if found := _NUMERIC.match(text):
            day, month = (found[1], found[3]) if day_first else (found[3], found[1])
            return date(int(found[4]) + (2000 if len(found[4]) == 2 else 0), int(month), int(day))
        if len(text) < 40 and re.search(r"\d{4}|\d-[a-zA-Z]{3}-\d\d", text) and re.search("[a-zA-Z]{3}", text):
            return parser.parse(text, default=datetime(2000, 12, 28), ignoretz=True).date()
    except (ValueError, OverflowError):
        return None
    return None
