"""A sheet of cells as the file has them, and the limits on what is read."""

import bisect
import itertools
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from data.issues import InputError, Place, column_letter, refusal
from data.text import shortened

MAX_FILE_MB = 25
MAX_UNPACKED_MB = 250
MAX_TAGS = 20_000_000  # in the XML of one file, where empty cells count too
MAX_ROWS = 200_000  # filled rows on one sheet
MAX_COLUMNS = 2_000  # filled columns on one sheet
MAX_CELLS = 3_000_000  # filled cells in one file
MAX_SHEETS = 200
MAX_TEXT = 32_767  # characters in a cell, as in Excel
LAST_ROW, LAST_COLUMN = 1_048_576, 16_384  # of a worksheet in Excel, counted from 1


class Formatted(NamedTuple):
    """A number whose format says something: a percent sign, a currency, a unit, or leading zeros."""

    value: float
    mark: str = ""
    digits: int = 0


class Fault(NamedTuple):
    """A cell that holds no usable number: an error, a date, or a formula that was never calculated."""

    text: str
    kind: str  # "error", "date" or "formula"


Cell = str | float | Formatted | Fault
Span = tuple[int, int, int, int]  # top, left, bottom, right

ERROR_TEXTS = frozenset(["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"])
UNCALCULATED = Fault("a formula", "formula")


@dataclass(eq=False)
class Sheet:
    name: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)  # filled cells: rows from 1, columns from 0
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    separator: str = ""  # of a text file
    notes: list[str] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)  # from 0; only those with a filled cell
    # Where the code page is in doubt: a few of the file's words as each codec spells them. The first was used.
    spellings: dict[str, str] = field(default_factory=dict)
    file: str = ""  # the name of its file
    title: str = ""  # its name within that file; `name` is unique among several files
    transposed: bool = False  # its rows are the file's columns
    struck: set[tuple[int, int]] = field(default_factory=set)  # the row and column of each cell that is struck through
    spread: set[tuple[int, int]] = field(default_factory=set)  # likewise, of numbers merged in from the left
    repeated: set[tuple[int, int]] = field(default_factory=set)  # and of cells merged in from above

    def address(self, row: int, column: int) -> str:
        """The cell as the buyer finds it in her file."""
        return f"{column_letter(row - 1)}{column + 1}" if self.transposed else f"{column_letter(column)}{row}"

    def column_label(self, column: int) -> str:
        return str(column + 1) if self.transposed else column_letter(column)

    def column_name(self, column: int) -> str:
        return f"{'row' if self.transposed else 'column'} {self.column_label(column)}"

    def column_called(self, column: int, header: str) -> str:
        """Long headers often differ only in their last words, so those are kept."""
        if len(header) > 70:
            start, *end = header.rsplit(" ", 3)
            header = f"{shortened(start, 45)} {shortened(' '.join(end), 30)}".strip()
        return self.column_name(column) + (f" (“{header}”)" if header else "")

    def row_name(self, row: int) -> str:
        return f"column {column_letter(row - 1)}" if self.transposed else f"row {row}"

    def place(self, row: int, column: int) -> Place:
        return Place(self.name, self.address(row, column), shown(self.rows.get(row, {}).get(column))[:80])

    def turned(self, most: int | None = None) -> "Sheet":
        """Rows as columns. `most` keeps only that many rows and columns, for a quick look."""
        rows: dict[int, dict[int, Cell]] = {}
        for number, cells in itertools.islice(self.rows.items(), most):
            for column, cell in itertools.islice(cells.items(), most):
                rows.setdefault(column + 1, {})[number - 1] = cell
        return replace(
            self,
            rows=dict(sorted(rows.items())),
            hidden_rows={column + 1 for column in self.hidden_columns},
            hidden_columns={number - 1 for number in self.hidden_rows},
            struck={(column + 1, number - 1) for number, column in self.struck},
            spread=set(),
            repeated=set(),
            separator="",
            transposed=not self.transposed,
        )


class Book:
    """Collects sheets, and refuses a file as soon as it passes a limit."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._cells = 0
        self._columns: set[int] = set()
        self._hidden_spans: dict[int, int] = {}  # the last column, by the first

    def add_sheet(self, name: str, *, hidden: bool = False) -> Sheet:
        if len(self.sheets) >= MAX_SHEETS:
            raise too_large(f"The file has more than {MAX_SHEETS} sheets.")
        while any(sheet.name == name for sheet in self.sheets):
            name += "'"
        self.sheets.append(Sheet(name, hidden=hidden))
        self._columns, self._hidden_spans = set(), {}
        return self.sheets[-1]

    def add_row(self, number: int, cells: dict[int, Cell]) -> None:
        if not cells:
            return
        sheet = self.sheets[-1]
        if sheet.rows.setdefault(number, cells) is not cells:
            sheet.rows[number].update(cells)
        self._cells += len(cells)
        self._columns.update(cells)
        if len(sheet.rows) > MAX_ROWS:
            raise too_large(f"Sheet “{sheet.name}” has more than {MAX_ROWS:,} filled rows.")
        if len(self._columns) > MAX_COLUMNS:
            raise too_large(f"Sheet “{sheet.name}” has more than {MAX_COLUMNS:,} filled columns.")
        if self._cells > MAX_CELLS:
            raise too_large(f"The file has more than {MAX_CELLS:,} filled cells.")

    def hide_columns(self, first: int, last: int) -> None:
        if 0 <= first < LAST_COLUMN:
            self._hidden_spans[first] = max(last, self._hidden_spans.get(first, last))

    def finish_sheet(self, merged: list[Span]) -> None:
        """Give each cell of a merged range the value that the range shows."""
        sheet = self.sheets[-1]
        last_row, last_column = max(sheet.rows, default=0), max(self._columns, default=0)
        for top, left, bottom, right in merged:
            columns = range(left, min(right, last_column, left + MAX_COLUMNS) + 1)  # enough to pass the limit
            if columns and (value := sheet.rows.get(top, {}).get(left)) is not None:
                for number in range(top, min(bottom, last_row) + 1):
                    self.add_row(number, dict.fromkeys(columns, value))
                    if number > top:
                        sheet.repeated.update((number, column) for column in columns)
                    if not isinstance(value, str):
                        sheet.spread.update((number, column) for column in columns[1:])
        sheet.rows = dict(sorted(sheet.rows.items()))
        filled, done = sorted(self._columns), 0
        for first, last in sorted(self._hidden_spans.items()):
            start = max(done, bisect.bisect_left(filled, first))
            done = max(done, bisect.bisect_right(filled, last))
            sheet.hidden_columns.update(filled[start:done])


def check_tag_count(*texts: str) -> None:
    if sum(text.count("<") for text in texts) > MAX_TAGS:
        raise too_large(f"The file has more than {MAX_TAGS:,} tags.")


def too_large(problem: str) -> InputError:
    return refusal(problem, "Delete the sheets, rows and columns that the award does not need, or split it.")


def damaged() -> InputError:
    return refusal(
        "The file is damaged or was cut short.", "Open it in Excel, save it again as .xlsx, and upload that copy."
    )


def not_a_spreadsheet(what: str) -> InputError:
    return refusal(f"This is {what}.", "Upload an .xlsx, .xlsm, .xls, .ods, .csv or .tsv file.")


def password_protected() -> InputError:
    return refusal("The file is password-protected.", "Save a copy without a password, and upload that.")


def text_cell(text: str) -> str | None:
    if len(text) > MAX_TEXT:
        raise refusal(f"A cell holds more than {MAX_TEXT:,} characters.", "Shorten it, or check the file's quotes.")
    return text if text.strip(" \t\r\n\u00a0\u202f\u200b\ufeff") else None


def shown(cell: Cell | None) -> str:
    """The cell as text, much as a spreadsheet shows it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e21 else f"{cell:.15g}"
    if isinstance(cell, Formatted):
        if cell.mark == "%":
            return f"{shown(float(f'{cell.value * 100:.15g}'))}%"
        return f"{shown(cell.value).zfill(cell.digits)} {cell.mark}".strip()
    return cell.text if cell else ""
