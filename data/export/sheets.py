"""Writes tables to Excel so that text stays text and numbers keep every digit."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

XLSX_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# XML cannot hold these characters; Excel writes them as _x0001_, and so escapes text that looks like that.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LAST_VALIDATED_ROW = 200_000


class Heading(NamedTuple):
    text: str
    number_format: str = ""
    width: float = 0  # 0 fits the heading; above 40 the text wraps
    help: str = ""
    choices: Sequence[str] | str = ()  # a drop-down: its values, or the range that holds them
    required: bool = False


class Figure(NamedTuple):
    """A number with a format of its own."""

    value: float | None
    number_format: str


class Writer:
    def __init__(self, prefix: str = "") -> None:
        self.prefix = prefix  # of the sheets' names
        self._book = Workbook(write_only=True)
        self._book.properties.creator = "Second Source"

    def add(
        self, name: str, headings: Sequence[Heading], rows: Iterable[Sequence[Any]], intro: Sequence[str] = ()
    ) -> Any:
        sheet = self._book.create_sheet(self.prefix + name)
        top = len(intro) + 2 if intro else 1
        sheet.freeze_panes = None if intro else "A2"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        for index, heading in enumerate(headings, start=1):
            letter = get_column_letter(index)
            sheet.column_dimensions[letter].width = heading.width or min(24, max(12, len(heading.text) + 3))
            if heading.number_format == "@":  # so that a code typed as 007 stays 007
                sheet.column_dimensions[letter].number_format = "@"
            if heading.choices:
                drop_down(sheet, f"{letter}{top + 1}:{letter}{_LAST_VALIDATED_ROW}", heading.choices)
        for index, line in enumerate(intro):
            cell = _cell(sheet, line)
            cell.font = Font(name="Calibri", bold=index == 0, size=14 if index == 0 else 11)
            cell.alignment = Alignment(wrap_text=True, vertical="top")
            sheet.merged_cells.add(f"A{index + 1}:{get_column_letter(len(headings))}{index + 1}")
            sheet.row_dimensions[index + 1].height = 22 if index == 0 else 16 * (1 + len(line) // 130)
            sheet.append([cell])
        if intro:
            sheet.append([])
        sheet.append([_heading(sheet, heading) for heading in headings])
        for row in rows:
            sheet.append([None if v in (None, "") else _cell(sheet, v, h) for v, h in zip(row, headings, strict=True)])
        return sheet

    def content(self) -> bytes:
        buffer = io.BytesIO()
        self._book.save(buffer)
        return buffer.getvalue()


def drop_down(sheet: Any, cells: str, choices: Sequence[str] | str) -> None:
    formula = choices if isinstance(choices, str) else f'"{",".join(choices)}"'
    sheet.data_validations.append(DataValidation(type="list", formula1=formula, allow_blank=True, sqref=cells))


def _heading(sheet: Any, heading: Heading) -> Any:
    cell = _cell(sheet, heading.text)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", start_color="0B4F79" if heading.required else "52657A")
    cell.alignment = Alignment(
        wrap_text=True, vertical="center", horizontal="right" if "0" in heading.number_format else None
    )
    if heading.help:
        cell.comment = Comment(heading.help, "Second Source", height=120, width=320)
    return cell


def _cell(sheet: Any, value: Any, heading: Heading | None = None) -> Any:
    cell = WriteOnlyCell(sheet)
    number_format = heading.number_format if heading else ""
    if isinstance(value, Figure):
        value, number_format = value
    if isinstance(value, str):
        cell.value = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        cell.data_type = "s"  # openpyxl would make "=..." a formula and "#N/A" an error
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # and Excel would, once the cell is edited
        if heading and heading.width > 40:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    elif value is not None:
        cell.value = repr(float(value)).removesuffix(".0")  # openpyxl itself keeps only 16 digits
        cell.data_type = "n"
        if number_format and number_format != "@":
            cell.number_format = number_format
            cell.alignment = Alignment(horizontal="right", indent=1)
    return cell
