"""Carries the buyer's edits over to tables that were read again from her files."""

from collections import Counter
from typing import Any

from data import fields as f
from data.files.sheet import shown
from data.tables import Row
from data.text import id_key

Key = tuple[Any, ...]


def reapplied(
    table: f.Table, read_before: list[Row], edited: list[Row], read_now: list[Row]
) -> tuple[list[Row], list[str]]:
    """The new rows with each edit made again, and the names of the edited rows that are no longer there."""
    if read_now == read_before:
        return edited, []
    before, mine, rows = (_by_key(table, x) for x in (read_before, edited, read_now))
    lost = []
    for key in before.keys() - mine.keys():
        rows.pop(key, None)
    for key, values in mine.items():
        old = before.get(key)
        if old is None:
            rows[key] = values
        elif values != old and key in rows:
            changes = {name: values.get(name) for name in {*old, *values} if values.get(name) != old.get(name)}
            rows[key] = {name: value for name, value in {**rows[key], **changes}.items() if value is not None}
        elif values != old:
            lost.append(", ".join(shown(old[x.id]) for x in f.row_key(table) if x.id in old))
    return [Row(values) for values in rows.values()], lost


def _by_key(table: f.Table, rows: list[Row]) -> dict[Key, dict[str, Any]]:
    """Rows that share a key, such as price breaks, are told apart by their order."""
    seen: Counter[Key] = Counter()
    found = {}
    for row in rows:
        key = tuple(id_key(str(row.get(field) or "")) for field in f.row_key(table))
        seen[key] += 1
        found[(*key, seen[key])] = row.values
    return found
