"""The buyer's own sheet, coloured by what was understood. Selecting a part of it lets her say what that is."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
import streamlit as st

from data import fields as f
from data.files.sheet import Sheet, shown
from data.issues import column_letter
from data.loading import Upload
from data.reading import roles as r
from data.reading.blocks import Block, Column
from data.reading.layout import Source
from ui import markup, show

_ROWS_ON_A_PAGE, _COLUMNS_ON_A_PAGE = 150, 80
_LONGEST_CELL = 120
# Translucent, so that both themes work. The column's heading says the same in words.
_COLOURS = {
    "Item": "rgba(0, 114, 178, 0.2)",
    "Quantity": "rgba(240, 228, 66, 0.35)",
    "Supplier": "rgba(204, 121, 167, 0.3)",
    "Price": "rgba(0, 158, 115, 0.25)",
    "Other terms": "rgba(120, 110, 200, 0.14)",
    "In question": "rgba(213, 94, 0, 0.4)",
    "Header": "rgba(128, 128, 128, 0.25)",
}
_KINDS = {
    **dict.fromkeys((f.FAMILY, f.DESCRIPTION, r.ITEM_PART, r.LINE, r.SITE, r.LOT), "Item"),
    **dict.fromkeys((f.DEMAND, r.MORE_DEMAND, f.UNIT), "Quantity"),
    **dict.fromkeys((f.SUPPLIER, f.NAME), "Supplier"),
    **dict.fromkeys((f.PRICE, r.BREAK_PRICE), "Price"),
}


class Selected(NamedTuple):
    """In the layout's terms: for a transposed sheet, a row here is a column in the file."""

    row: int | None
    column: int | None


def grid(upload: Upload, sheet: Sheet) -> Selected | None:
    block = next((block for block in upload.blocks if block.sheet.name == sheet.name), None)
    transposed = upload.layouts[sheet.name].transposed
    rows = show.page_of(list(sheet.rows), _ROWS_ON_A_PAGE, "sheet-rows")
    filled = {index for number in rows for index in sheet.rows[number]}
    columns = show.page_of(sorted(filled), _COLUMNS_ON_A_PAGE, "sheet-columns")
    letters = list(map(column_letter, columns))
    by_index = {column.index: column for column in block.columns} if block else {}

    def label(name: str, index: int, *, has_role: bool) -> str:
        return (
            f"{name} · {_role(by_index[index])}" if has_role and index in by_index and by_index[index].field else name
        )

    frame = pd.DataFrame(
        [[" ".join(shown(sheet.rows[row].get(i))[:_LONGEST_CELL].split()) for i in columns] for row in rows],
        index=[label(str(row), row - 1, has_role=transposed) for row in rows],
        columns=letters,
        dtype="string",
    )
    styles = pd.DataFrame(_styles(upload, sheet, block, rows, columns), index=frame.index, columns=letters)
    config = {
        letter: st.column_config.TextColumn(
            label(letter, index, has_role=not transposed), width=width, pinned=index == columns[0] and len(columns) > 7
        )
        for letter, index, width in zip(letters, columns, _widths(frame), strict=True)
    }
    event = st.dataframe(
        frame.style.apply(lambda _: styles, axis=None),
        height=min(400, 30 * len(rows) + 38),
        row_height=30,
        column_config={"_index": st.column_config.TextColumn("", width=150 if transposed else 44), **config},
        key=f"sheet-{st.session_state.get('uploads')}-{sheet.name}-{rows[0]}-{columns[0]}",
        on_select="rerun",
        selection_mode=["single-cell", "single-column"],
        alt="Your sheet. Select a cell to say what its row or its column is.",
    )
    key = (markup.element("span", "ss-tag", name, style=f"background:{colour}") for name, colour in _COLOURS.items())
    show.aside("Select a cell to say what its column or its row is. ", *(markup.join(tag, " ") for tag in key))

    row, letter = None, next(iter(event.selection.columns), None)
    if event.selection.cells:
        position, letter = event.selection.cells[0]
        row = rows[position] if position < len(rows) else None
    if letter not in letters:
        return None
    column = columns[letters.index(letter)]
    return Selected(column + 1, row and row - 1) if transposed else Selected(row, column)


def _role(column: Column) -> str:
    assert column.field
    name = r.name_of(column.field)
    return f"{name}, {column.supplier}" if column.supplier else name


def _widths(frame: pd.DataFrame) -> list[int]:
    """By the usual cell, because one long title would push the prices out of sight."""
    lengths = (frame[letter].str.len().quantile(0.7) for letter in frame.columns)
    return [int(min(200, max(100, 7 * length + 16))) for length in lengths]


def _styles(
    upload: Upload, sheet: Sheet, block: Block | None, rows: Sequence[int], columns: Sequence[int]
) -> list[list[str]]:
    asked = {x.cell for question in upload.questions for x in question.places if x.sheet == sheet.name}
    asked |= {issue.place.cell for issue in upload.issues if issue.place.sheet == sheet.name}
    aside = {x.place.cell for x in upload.set_aside if x.place.sheet == sheet.name}
    kinds = {x.index: _KINDS.get(x.field, "Other terms") for x in block.columns if x.field} if block else {}
    names = [block.layout.supplier, *(x.name for x in block.columns if x.field)] if block else []
    named = {(name.row, name.column) for name in names if name and name.source is Source.CELL}

    def kind(number: int, index: int) -> str | None:
        if sheet.address(number, index) in asked:
            return "In question"
        if block is None:
            return None
        layout = block.layout
        row, column = (index + 1, number - 1) if layout.transposed else (number, index)
        if (row, column) in named:
            return "Supplier"
        if row == layout.header_row:
            return "Header"
        is_read = row in block.lines_read if block.lines_read is not None else row >= layout.first_row
        return kinds.get(column) if is_read and sheet.address(number, index) not in aside else None

    found = ([kind(number, index) for index in columns] for number in rows)
    return [[f"background-color: {_COLOURS[x]}" if x else "color: #8a8a8a" for x in line] for line in found]
