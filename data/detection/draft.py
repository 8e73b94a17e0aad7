"""A layout in the making: a sample of each column beneath one header row, and what the column seems to be."""

import itertools
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from data import fields as f
from data.fields import Field
from data.files.sheet import Cell, Fault, Sheet, shown
from data.issues import Place
from data.reading import roles as r
from data.reading.binding import header_of
from data.reading.cells import is_no_bid, rough
from data.reading.dates import is_date
from data.reading.headers import BY_WORDS, LOOSE, WEAK
from data.reading.layout import MATRIX, ColumnRole, Layout, Name
from data.reading.marks import NO_MARK, parse_mark
from data.reading.measures import is_known_unit
from data.reading.summaries import is_company
from data.text import id_key, tidy, words

SAMPLE_ROWS = 200
MOST_OPTIONS = 8
PROVEN, GUESSED = -1, LOOSE + 1  # ranks beside those of headers: by arithmetic, and from the look of the cells
_ESSENTIAL = (f.FAMILY, f.SUPPLIER, f.PRICE, f.DEMAND)


class Evidence(IntEnum):
    """How plainly a sheet holds several suppliers' prices."""

    NONE = 0
    NO_SUPPLIER = 1  # a price, but nothing says whose
    BARE_NAMES = 2  # columns of numbers under names
    PLAIN = 3


@dataclass(eq=False)
class Sample:
    index: int
    header: str
    cells: list[Cell | None]
    numbers: list[float | None]

    @cached_property
    def texts(self) -> list[str]:
        return [id_key(shown(cell)) for cell in self.cells]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.texts) - {""}

    @cached_property
    def count(self) -> int:
        """Of its numbers, zeros aside."""
        return sum(map(bool, self.numbers))

    @cached_property
    def filled(self) -> int:
        return sum(not is_no_bid(cell) for cell in self.cells)

    @cached_property
    def numeric(self) -> bool:
        """A formula without a result stands for a number."""
        broken = sum(isinstance(cell, Fault) and cell.kind != "date" for cell in self.cells)
        return sum(number is not None for number in self.numbers) + broken >= self.filled / 2 > 0

    @cached_property
    def dated(self) -> bool:
        return not self.numeric and sum(is_date(text) for text in self.texts if text) >= self.filled / 2 > 0

    @property
    def wordy(self) -> bool:
        return self.filled > 0 and not self.numeric and not self.dated

    @cached_property
    def names_units(self) -> bool:
        if self.distinct == {"no"} or not self.distinct.isdisjoint(("yes", "y", "si", "sí")):  # not short for "number"
            return False
        return self.wordy and sum(is_known_unit(text) for text in self.texts if text) > 0.6 * self.filled

    @cached_property
    def names_companies(self) -> bool:
        return sum(map(is_company, self.distinct)) > len(self.distinct) / 4

    @property
    def whole(self) -> bool:
        return all(number.is_integer() for number in self.numbers if number)

    @property
    def counts_up(self) -> bool:
        """1, 2, 3: the numbers of the lines."""
        found = [number for number in self.numbers if number is not None]
        return len(found) > 1 and found[0] == 1 and all(b - a == 1 for a, b in itertools.pairwise(found))


@dataclass(eq=False)
class Guess:
    sample: Sample
    field: Field | None = None
    rank: int = GUESSED
    name: Name | None = None  # of its supplier, in a matrix
    supplier: str = ""

    @property
    def index(self) -> int:
        return self.sample.index

    @property
    def header(self) -> str:
        return self.sample.header

    def become(self, field: Field | None, rank: int = GUESSED) -> None:
        self.field, self.rank = field, rank

    def disown(self) -> None:
        """It is no supplier's column after all."""
        self.name, self.supplier = None, ""


@dataclass(frozen=True, eq=False)
class Frame:
    """A sheet under one choice of header row."""

    sheet: Sheet
    header_row: int
    first_row: int
    samples: list[Sample]


@dataclass(eq=False)
class Draft:
    frame: Frame
    holds: str
    guesses: list[Guess]
    evidence: Evidence = Evidence.NONE
    bonus: float = 0.0
    supplier: Name | None = None
    item: Name | None = None
    headings: str = ""
    rivals: list[list[Guess]] = field(default_factory=list)  # columns that could each be the price, or the quantity

    @property
    def sheet(self) -> Sheet:
        return self.frame.sheet

    def is_named_in_rows(self, guess: Guess) -> bool:
        """Does its group have a column that names each line's supplier?"""
        return any(x.name and x.supplier == guess.supplier for x in self.having(f.SUPPLIER))

    def having(self, *wanted: Field) -> list[Guess]:
        return [guess for guess in self.guesses if guess.field in wanted]

    def first(self, wanted: Field) -> Guess | None:
        return min(self.having(wanted), key=lambda guess: guess.rank, default=None)

    def unused(self) -> list[Guess]:
        return [guess for guess in self.guesses if not guess.field and not guess.name and guess.sample.filled]

    @property
    def price_count(self) -> int:
        prices = self.having(f.PRICE, r.BREAK_PRICE) or (self.having(r.TOTAL) if self.first(f.DEMAND) else [])
        return sum(guess.sample.count or guess.sample.filled * (guess.rank <= BY_WORDS) for guess in prices)

    @property
    def suppliers(self) -> set[str]:
        column = self.first(f.SUPPLIER)
        return column.sample.distinct if column else {id_key(x.supplier) for x in self.guesses if x.name and x.field}

    @property
    def score(self) -> float:
        """What a bid needs counts most, and the more so the surer it is."""
        ranks: dict[Field, int] = {}
        for guess in self.guesses:
            if guess.field:
                role = f.PRICE if guess.field is r.BREAK_PRICE else guess.field
                ranks[role] = min(guess.rank, ranks.get(role, GUESSED))
        points = self.bonus - 1.5 * self.sheet.transposed
        for role, rank in ranks.items():
            points += _sureness(rank) * (3 if role in _ESSENTIAL else 0.5)
        return points

    def called(self, guess: Guess) -> str:
        return self.sheet.column_called(guess.index, guess.header)

    def as_option(self, guess: Guess) -> str:
        return self.called(guess).replace("column", "Column", 1)

    def place(self, guess: Guess) -> Place:
        return self.sheet.place(self.frame.header_row or 1, guess.index)

    def layout(self) -> Layout:
        columns = (
            ColumnRole(x.index, x.field.id if x.field else "", x.name if self.holds == MATRIX else None)
            for x in self.guesses
            if x.field or x.name
        )
        return Layout(
            self.holds,
            self.frame.header_row,
            self.frame.first_row,
            transposed=self.sheet.transposed,
            columns=tuple(columns),
            supplier=self.supplier,
            item=self.item,
            headings=self.headings,
        )


def _sureness(rank: int) -> float:
    if rank <= BY_WORDS:
        return 1.0
    if rank == WEAK:
        return 0.7
    return 0.5 if rank <= LOOSE else 0.3


def frame_at(sheet: Sheet, header_row: int) -> Frame:
    first_row = header_row + (2 if header_row and holds_units(sheet, header_row) else 1)
    header = sheet.rows.get(header_row, {})
    beneath = (cells for number, cells in sheet.rows.items() if number >= first_row)
    rows = [cells for cells in itertools.islice(beneath, SAMPLE_ROWS) if cells != header]
    body = [cells for cells in rows if len(set(cells.values())) > 1] or rows  # without headings and notes
    decimal = "," if sheet.separator == ";" else "."
    samples, copies = [], _copied_columns(sheet, first_row)
    for index in sorted({*header, *(index for cells in body for index in cells)}):
        cells = [None if index in copies else row.get(index) for row in body]
        samples.append(Sample(index, header_of(sheet, header_row, index), cells, [rough(x, decimal) for x in cells]))
    return Frame(sheet, header_row, first_row, samples)


def _copied_columns(sheet: Sheet, first_row: int) -> set[int]:
    """A table made from a PDF often has each number merged over two columns. The second is no other supplier's."""
    if not sheet.spread:
        return set()
    beneath = ((number, cells) for number, cells in sheet.rows.items() if number >= first_row)
    copied: set[int] = set()
    own: set[int] = set()
    for number, cells in itertools.islice(beneath, SAMPLE_ROWS):
        for index in (index for index, cell in cells.items() if rough(cell)):
            (copied if (number, index) in sheet.spread else own).add(index)
    return copied - own


def holds_units(sheet: Sheet, header_row: int) -> bool:
    """Is the row beneath the header one of units alone?"""
    header, below = sheet.rows.get(header_row, {}), sheet.rows.get(header_row + 1, {})
    own = (cell for index, cell in below.items() if cell != header.get(index))
    units = [tidy(shown(cell)) for cell in own if cell in ("$", "€", "£") or not is_no_bid(cell)]
    marks = [parse_mark(words(unit)) for unit in units]
    return bool(units) and all(mark not in (None, NO_MARK) for mark in marks) and not any(x[0].isdigit() for x in units)
