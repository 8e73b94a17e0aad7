"""How an upload was understood, with a drop-down to correct each match."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from data.files.sheet import Sheet, shown
from data.loading import Upload, interpret
from data.reading.blocks import MATRIX, NOT_USED, READABLE, Block, Column, columns_of
from data.reading.marks import UNIT_CHOICES
from ui import markup, session, show

_DECIMALS = {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_WIDTHS = [4, 4, 3, 3]


def review(upload: Upload) -> None:
    _matches(upload)
    if upload.notes:
        show.bullets(upload.notes)


def _matches(upload: Upload) -> None:
    if upload.dataset and session.work().edited:
        show.aside("A correction below reads the file again, which drops the edits made since.")
    blocks = {block.sheet: block for block in upload.blocks}
    sheets = [sheet for sheet in upload.sheets if sheet.rows]
    if not sheets:
        return
    troubled = {issue.place.sheet for issue in upload.issues}
    first = max(sheets, key=lambda s: (s.name in troubled, s in blocks and len(blocks[s].columns)))
    left, right, _ = st.columns([4, 4, 6])
    names = [sheet.name for sheet in sheets]
    chosen = left.selectbox(
        "Sheet", names, names.index(first.name), key=f"review-sheet-{st.session_state.get('uploads')}"
    )
    sheet = sheets[names.index(chosen)]
    block = blocks.get(sheet)
    with right:
        roles = [*(table.name for table in READABLE), MATRIX, NOT_USED]
        _choice(
            upload,
            "roles",
            sheet.name,
            "It holds",
            roles,
            block.role if block else NOT_USED,
            label_visibility="visible",
        )
    if block:
        _columns(upload, block)


def _columns(upload: Upload, block: Block) -> None:
    columns = show.page_of(block.columns, 20, "review-columns")
    with st.container(gap="xsmall"):
        for cell, heading in zip(st.columns(_WIDTHS), ("Your column", "Read as", "Unit", "Decimal mark"), strict=True):
            cell.caption(heading if heading != "Decimal mark" or any(c.decimal_open for c in columns) else "")
        for column in columns:
            _column(upload, block, column)


def _column(upload: Upload, block: Block, column: Column) -> None:
    name, meaning, unit, decimal = st.columns(_WIDTHS, vertical_alignment="center")
    key, field = (block.sheet.name, column.index), column.field
    with name:
        show.text(
            markup.element("strong", "", f"{column.letter}: {column.header[:60]} "),
            markup.muted(_sample(block.sheet, block, column)),
        )
    with meaning:
        labels = {x.name: x.label if not x.name.startswith("Target") else x.name for x in columns_of(block.table)}
        _choice(
            upload,
            "fields",
            key,
            f"Column {column.letter} is",
            [*labels, NOT_USED],
            field.name if field else NOT_USED,
            format_func=lambda option: labels.get(option, option),
        )
    if field and field.kind in UNIT_CHOICES:
        with unit:
            hint = "Choose the unit" if column.mark is None else column.read_as or str(column.mark) or "Not named"
            _choice(
                upload,
                "units",
                key,
                f"Unit of column {column.letter}",
                UNIT_CHOICES[field.kind],
                upload.choices.units.get(key),
                placeholder=hint,
            )
    if column.decimal_open:
        with decimal:
            _choice(
                upload,
                "decimals",
                key,
                f"Decimal mark of column {column.letter}",
                list(_DECIMALS),
                upload.choices.decimals.get(key),
                format_func=_DECIMALS.__getitem__,
                placeholder="Choose the mark",
            )


def _sample(sheet: Sheet, block: Block, column: Column) -> str:
    cells = (
        cells.get(column.index)
        for number, cells in itertools.islice(sheet.rows.items(), 100)
        if number > block.header_row
    )
    return " · ".join(list(dict.fromkeys(shown(cell)[:20] for cell in cells if cell is not None))[:2])


def _choice(
    upload: Upload, kind: str, subject: Any, label: str, options: Sequence[str], value: str | None, **look: Any
) -> None:
    key = f"review-{st.session_state.get('uploads')}-{kind}-{subject}"
    st.session_state[key] = value

    def correct() -> None:
        latest = session.last_upload() or upload
        made = {**getattr(latest.choices, kind), subject: st.session_state[key]}
        choices = replace(latest.choices, **{kind: {k: v for k, v in made.items() if v is not None}})  # type: ignore[arg-type]
        session.take_upload(interpret(latest.name, latest.sheets, choices))

    st.selectbox(
        label,
        options,
        None if value is None else 0,
        key=key,
        on_change=correct,
        **{"label_visibility": "collapsed", **look},
    )
