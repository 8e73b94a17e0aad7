"""An editable grid for any table."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from data import fields as f
from data.export.workbook import if_blank, meaning
from data.fields import Field, Table
from data.files.sheet import shown
from data.tables import Row, Tables
from ui import session

_DEFAULT = "If blank"


@dataclass
class _Grid:
    """Streamlit reports edits against the frame that it was given, so that frame stays fixed under its key."""

    key: str
    base: list[Row]
    frame: pd.DataFrame
    latest: list[Row]


def editor(table: Table, tables: Tables) -> None:
    grids: dict[str, _Grid] = st.session_state.setdefault("grids", {})
    grid, rows = grids.get(table.name), tables[table]
    if grid is None or grid.key not in st.session_state or grid.latest is not rows:
        st.session_state.grid_count = st.session_state.get("grid_count", 0) + 1
        base = _all_settings(rows) if table is f.SETTINGS else rows
        key = f"grid-{st.session_state.grid_count}"
        grid = grids[table.name] = _Grid(key, base, _frame(table, tables.headers(table), base), rows)
    st.data_editor(
        grid.frame,
        key=grid.key,
        num_rows="dynamic",
        hide_index=False,
        placeholder="",
        disabled=["_index", _DEFAULT],
        column_config={
            "_index": st.column_config.NumberColumn("Row", width=50),
            **{x.name: _column(table, x) for x in table.fields},
        },
        on_change=partial(_apply, table, grid),
        alt=f"The {table.name} table",
    )


def _all_settings(rows: list[Row]) -> list[Row]:
    named = {row.get(f.SETTING) for row in rows}
    return [*rows, *(Row({f.SETTING.name: x.name}) for x in f.SETTING_FIELDS if x.name not in named)]


def _frame(table: Table, headers: list[str], rows: list[Row]) -> pd.DataFrame:
    numeric = {field.name for field in table.fields if field.numeric}
    columns = {}
    for header in headers:
        values = [row.values.get(header) for row in rows]
        if header in numeric:
            columns[header] = pd.array(values, dtype="Float64")
        else:
            columns[header] = pd.array([None if value is None else shown(value) for value in values], dtype="string")
    if table is f.SETTINGS:
        defaults = {field.name: field.when_blank for field in f.SETTING_FIELDS}
        columns[_DEFAULT] = pd.array([defaults.get(row.get(f.SETTING)) for row in rows], dtype="string")
    return pd.DataFrame(columns, index=pd.RangeIndex(2, len(rows) + 2))  # numbered as in Excel, and in messages


def _column(table: Table, field: Field) -> Any:
    blank = if_blank(table, field)
    hint = meaning(field) + (f" If blank: {blank}." if blank and field not in table.required else "")
    if field.choices or field is f.SETTING:
        options = list(field.choices) or [setting.name for setting in f.SETTING_FIELDS]
        return st.column_config.SelectboxColumn(help=hint, options=options)
    if field.numeric:
        return st.column_config.NumberColumn(help=hint, format="%.10g")
    return st.column_config.TextColumn(help=hint)


def edited_rows(base: list[Row], edits: Mapping[str, Any]) -> list[Row]:
    def cleaned(values: Mapping[str, Any]) -> Row:
        filled = {k: v for k, v in values.items() if k not in ("_index", _DEFAULT) and v is not None and str(v).strip()}
        return Row({name: value if isinstance(value, str) else float(value) for name, value in filled.items()})

    changed = {int(position): cells for position, cells in edits["edited_rows"].items()}
    deleted = set(edits["deleted_rows"])
    kept = (
        cleaned({**row.values, **changed[i]}) if i in changed else row for i, row in enumerate(base) if i not in deleted
    )
    return [*kept, *map(cleaned, edits["added_rows"])]


def _apply(table: Table, grid: _Grid) -> None:
    rows = edited_rows(grid.base, st.session_state[grid.key])
    session.change(lambda tables: tables.with_rows(table, rows), draft_only=True)
    grid.latest = session.work().draft[table]
