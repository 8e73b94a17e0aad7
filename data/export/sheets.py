"""What goes on an Excel sheet. This needs no openpyxl, which is loaded only when a workbook is written."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from data.export.writer import Writer

XLSX_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Heading(NamedTuple):
    text: str
    number_format: str = ""
    width: float = 0  # the least; a column is as wide as its contents, and long text wraps
    help: str = ""
    choices: Sequence[str] | str = ()  # a drop-down: its values, or the range that holds them
    required: bool = False
    to_fill_in: bool = False


class Figure(NamedTuple):
    """A number with a format of its own."""

    value: float | None
    number_format: str


def with_decimals(value: float, decimals: int) -> Figure:
    return Figure(value, f"#,##0.{'0' * decimals}".rstrip("."))


def new_writer(prefix: str = "") -> "Writer":
    from data.export.writer import Writer

    return Writer(prefix)
