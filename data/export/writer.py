"""Writes tables to Excel so that text stays text and numbers keep every digit."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins

from data.export.sheets import Figure, Heading

# XML cannot hold these characters; Excel writes them as _x0001_, and so escapes text that looks like that.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LAST_VALIDATED_ROW = 200_000
_WIDEST_TEXT = 34
_MARGIN = 5  # characters: for the indent, a filter's button, and bold type


class Writer:
    def __init__(self, prefix: str = "") -> None:
        self.prefix = prefix  # of the sheets' names
        self._book = Workbook(write_only=True)
        self._book.properties.creator = "Second Source"

    def add(
        self,
        name: str,
        headings: Sequence[Heading],
        rows: Iterable[Sequence[Any]],
        intro: Sequence[str] = (),
        totals: Sequence[Sequence[Any]] = (),
        *,
        filtered: bool = False,
    ) -> Any:
        """The totals stand a row apart, so that sorting and filtering leave them where they are."""
        sheet, rows = self._book.create_sheet(self.prefix + name), list(rows)
        top = len(intro) + 2 if intro else 1
        widths = [_width(heading, (row[n] for row in (*rows, *totals))) for n, heading in enumerate(headings)]
        _set_columns(sheet, headings, widths, top)
        _set_page(sheet, top)
        if filtered or not intro:
            sheet.freeze_panes = f"{'B' if filtered else 'A'}{top + 1}"
        if filtered:
            sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(headings))}{top + len(rows)}"
        _add_intro(sheet, intro, widths)
        _fit_height(sheet, top, [heading.text for heading in headings], [x - _MARGIN + 1 for x in widths])
        sheet.append([_heading(sheet, heading, filtered=filtered) for heading in headings])
        for number, row in enumerate(rows, start=top + 1):
            _fit_height(sheet, number, row, [_room(x) for x in widths])
            sheet.append([_body_cell(sheet, *cell) for cell in zip(row, headings, widths, strict=True)])
        if totals:
            sheet.append([])
        for row in totals:
            sheet.append([_total_cell(sheet, *cell) for cell in zip(row, headings, strict=True)])
        return sheet

    def drop_down(self, sheet: Any, cells: str, choices: Sequence[str]) -> None:
        _drop_down(sheet, cells, choices)

    def content(self) -> bytes:
        buffer = io.BytesIO()
        self._book.save(buffer)
        return buffer.getvalue()


def _width(heading: Heading, values: Iterable[Any]) -> float:
    """In characters. A number too wide for its column would show as ###."""
    longest_word = max(map(len, heading.text.split()), default=0)
    width = max(heading.width, min(_WIDEST_TEXT, max(longest_word, len(heading.text) / 2) + _MARGIN), 10)
    for value in values:
        value, number_format = value if isinstance(value, Figure) else (value, heading.number_format)
        if isinstance(value, str):
            width = max(width, min(_WIDEST_TEXT, len(value) + 3))
        elif value is not None:
            decimals = len(number_format.partition(";")[0].partition(".")[2])
            width = max(width, len(f"{value * (100 if '%' in number_format else 1):,.{decimals}f}") + _MARGIN)
    return width


def _room(width: float) -> float:
    """The letters that surely fit. Over a long line, a font a little wider than the default adds up."""
    return width - 2 if width <= _WIDEST_TEXT else 0.8 * width


def _fit_height(sheet: Any, number: int, row: Sequence[Any], widths: Sequence[float]) -> None:
    """Not every spreadsheet makes room for wrapped text by itself."""
    long = ((x, int(width)) for x, width in zip(row, widths, strict=True) if isinstance(x, str) and len(x) > width)
    if lines := max((len(textwrap.wrap(text[:2000], width)) for text, width in long), default=0):
        sheet.row_dimensions[number].height = min(400, 15 * lines)


def _set_columns(sheet: Any, headings: Sequence[Heading], widths: Sequence[float], top: int) -> None:
    for index, (heading, width) in enumerate(zip(headings, widths, strict=True), start=1):
        letter = get_column_letter(index)
        sheet.column_dimensions[letter].width = width
        if heading.number_format == "@":  # so that a code typed as 007 stays 007
            sheet.column_dimensions[letter].number_format = "@"
        if heading.choices:
            _drop_down(sheet, f"{letter}{top + 1}:{letter}{_LAST_VALIDATED_ROW}", heading.choices)


def _set_page(sheet: Any, top: int) -> None:
    """One page wide, with the header row on each page."""
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.5, bottom=0.7, footer=0.35)
    sheet.print_title_rows = f"{top}:{top}"
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"


def _add_intro(sheet: Any, intro: Sequence[str], widths: Sequence[float]) -> None:
    for number, line in enumerate(intro, start=1):
        cell, size = _cell(sheet, line), 14 if number == 1 else 11
        cell.font = Font(name="Calibri", bold=number == 1, size=size)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.merged_cells.add(f"A{number}:{get_column_letter(len(widths))}{number}")
        # A merged cell does not grow by itself.
        sheet.row_dimensions[number].height = (size + 5) * math.ceil(len(line) * size / 11 / sum(widths))
        sheet.append([cell])
    if intro:
        sheet.append([])


def _drop_down(sheet: Any, cells: str, choices: Sequence[str] | str) -> None:
    formula = choices if isinstance(choices, str) else f'"{",".join(choices)}"'
    sheet.data_validations.append(DataValidation(type="list", formula1=formula, allow_blank=True, sqref=cells))


def _heading(sheet: Any, heading: Heading, *, filtered: bool) -> Any:
    cell, is_number = _cell(sheet, heading.text), "0" in heading.number_format
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", start_color="0B4F79" if heading.required else "52657A")
    indent = (2 if filtered else 0) if is_number else 1  # a filter's button would hide a number's last letters
    cell.alignment = Alignment(
        wrap_text=True, vertical="center", horizontal="right" if is_number else "left", indent=indent
    )
    if heading.help:
        cell.comment = Comment(heading.help, "Second Source", height=120, width=320)
    return cell


def _body_cell(sheet: Any, value: Any, heading: Heading, width: float) -> Any:
    if value in (None, "") and not heading.to_fill_in:
        return None
    cell = _cell(sheet, value, heading.number_format)
    if isinstance(value, str) and heading.number_format != "@":
        is_number = "0" in heading.number_format
        cell.alignment = Alignment("right" if is_number else "left", wrap_text=len(value) > _room(width), indent=1)
    if heading.to_fill_in:
        cell.fill, cell.border = PatternFill("solid", start_color="FFF6D6"), Border(bottom=Side("hair"))
    return cell


def _total_cell(sheet: Any, value: Any, heading: Heading) -> Any:
    cell = _cell(sheet, value, heading.number_format)
    cell.font, cell.border = Font(name="Calibri", size=11, bold=True), Border(top=Side("thin"))
    return cell


def _cell(sheet: Any, value: Any, number_format: str = "") -> Any:
    cell = WriteOnlyCell(sheet)
    if isinstance(value, Figure):
        value, number_format = value
    if isinstance(value, str):
        cell.value = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        cell.data_type = "s"  # openpyxl would make "=..." a formula and "#N/A" an error
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # and Excel would, once the cell is edited
    elif value is not None:
        cell.value = repr(float(value)).removesuffix(".0")  # openpyxl itself keeps only 16 digits
        cell.data_type = "n"
        if number_format and number_format != "@":
            cell.number_format = number_format
    return cell
