"""The buyer's choices about a file, and a sheet with its layout applied."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field

from data import fields as f
from data.fields import Field, Table
from data.files.sheet import Cell, Sheet
from data.issues import Place
from data.reading.account import Account
from data.reading.cells import is_no_bid
from data.reading.header_words import is_score
from data.reading.layout import MATRIX, Layout, Name
from data.reading.marks import NO_MARK, Mark
from data.reading.roles import PRICING

# Our own exports carry these beside the input.
RESULT_PREFIX = "Result "
GUIDE_SHEET = "Guide"
_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class Choices:
    """A whole layout for a sheet, or single corrections to the detected one, by sheet or by (sheet, column).

    The app gives whole layouts. The single corrections are for scripts written against the first release.
    """

    roles: Mapping[str, str] = field(default_factory=dict)  # a table's name, MATRIX or NOT_USED
    fields: Mapping[tuple[str, int], str] = field(default_factory=dict)  # a field's name or NOT_USED
    units: Mapping[tuple[str, int], str] = field(default_factory=dict)
    decimals: Mapping[tuple[str, int], str] = field(default_factory=dict)  # "." or ","
    decimal: str = ""  # for every column that leaves it open
    layouts: Mapping[str, Layout] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)  # by the question's id


@dataclass(eq=False)
class Column:
    index: int
    header: str
    field: Field | None = None
    mark: Mark | None = NO_MARK  # None: the header's unit is not understood
    supplier: str = ""  # in a bid matrix
    name: Name | None = None  # where that name stands
    decimal: str = ""
    stated: bool = False
    with_tax: bool = False  # its header says that tax is included
    tax_percent: float | None = None  # and at this rate
    kept: bool = False  # besides being read, it stays in the tables as a column of the buyer's own

    @property
    def measure(self) -> str:
        """The header without its supplier's name: "price" for "Acme price"."""
        return self.name.text if self.name and self.name.row and self.name.text else self.header


@dataclass(eq=False)
class Block:
    """The table on one sheet. For a transposed layout, `sheet` is the turned one."""

    sheet: Sheet
    layout: Layout
    table: Table
    columns: list[Column]
    supplier: str = ""  # of all its bids
    item: str = ""  # likewise
    ours: bool = False  # a sheet of our own workbook, where every row is meant as it stands
    own_pack: Column | None = None  # the size of the packs that the buyer's quantities count
    late_values: list[tuple[str, str, float]] = field(default_factory=list)  # supplier, key and value, for all its bids
    lines_read: set[int] | None = None  # once its rows have been picked
    panels: dict[int, int] = field(default_factory=dict)  # by line of a bid matrix: which set of bidders it is under
    family_columns: set[str] = field(default_factory=set)  # the keys of the buyer's own columns that go to Families

    @property
    def header_row(self) -> int:
        return self.layout.header_row

    @property
    def matrix(self) -> bool:
        return self.layout.holds == MATRIX

    @property
    def role(self) -> str:
        """For scripts written against the first release."""
        return self.layout.holds

    @property
    def is_scorecard(self) -> bool:
        has_scores = any(not column.field and is_score(column.header) for column in self.columns)
        return self.table is f.SUPPLIERS and self.sheet.title != f.SUPPLIERS.name and has_scores

    @property
    def priced(self) -> bool:
        return self.table is f.OFFERS and any(x.field in PRICING for x in self.columns)

    def column(self, wanted: Field) -> Column | None:
        return next((column for column in self.columns if column.field is wanted), None)

    def body(self, column: Column) -> list[Cell]:
        """A sample of its cells, without those that say "no bid"."""
        rows = (cells for number, cells in self.sheet.rows.items() if number >= self.layout.first_row)
        found = (cells.get(column.index) for cells in itertools.islice(rows, _SAMPLE_ROWS))
        return [cell for cell in found if cell is not None and not is_no_bid(cell)]

    def place(self, column: Column) -> Place:
        return Place(self.sheet.name, self.sheet.address(self.header_row or 1, column.index), column.header[:80])

    def called(self, column: Column) -> str:
        return self.sheet.column_called(column.index, column.header)

    def question_id(self, kind: str, column: Column, account: Account) -> str:
        return account.column_id(kind, self.sheet.column_label(column.index), column.header)

    def where(self, column: Column) -> str:
        return f"Sheet “{self.sheet.name}”, {self.called(column)}"
