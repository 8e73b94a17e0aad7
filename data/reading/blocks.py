"""How a sheet was understood, and the buyer's corrections to that."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from data import fields as f
from data.fields import Field, Table
from data.files.sheet import Sheet
from data.issues import Place, column_letter
from data.reading.marks import NO_MARK, Mark

NOT_USED = "Not used"
MATRIX = "Bid matrix"

FAMILY_COLUMNS = (*f.FAMILIES.fields, f.UNIT, f.PRICE_UNIT, f.CURRENCY)
FLAT_COLUMNS = tuple(dict.fromkeys((*f.OFFERS.fields, *FAMILY_COLUMNS, *f.SUPPLIERS.fields)))
# What a bid matrix can hold for each supplier.
MEASURES = (*(x for x in FLAT_COLUMNS if x not in (*FAMILY_COLUMNS, f.SUPPLIER, f.NAME)), f.CURRENCY)
READABLE = (*f.TABLES, f.RATES)


def columns_of(table: Table) -> tuple[Field, ...]:
    return {f.OFFERS: FLAT_COLUMNS, f.FAMILIES: FAMILY_COLUMNS, f.SUPPLIERS: (*f.SUPPLIERS.fields, f.CURRENCY)}.get(
        table, table.fields
    )


@dataclass(frozen=True)
class Choices:
    """Corrections, by sheet name or by (sheet name, column index)."""

    roles: Mapping[str, str] = field(default_factory=dict)  # a table's name, MATRIX or NOT_USED
    fields: Mapping[tuple[str, int], str] = field(default_factory=dict)  # a field's name or NOT_USED
    units: Mapping[tuple[str, int], str] = field(default_factory=dict)
    decimals: Mapping[tuple[str, int], str] = field(default_factory=dict)  # "." or ","
    decimal: str = ""  # for every column that leaves it open


@dataclass(eq=False)
class Column:
    index: int
    header: str
    field: Field | None = None
    mark: Mark | None = NO_MARK  # None: the header's unit is not understood
    rank: int = 0
    supplier: str = ""  # in a bid matrix
    supplier_row: int = 0
    from_title: bool = False  # its unit is taken from a line above the table
    decimal_open: bool = False  # some of its numbers could be read either way
    read_as: str = ""  # the units that its numbers were taken in

    @property
    def letter(self) -> str:
        return column_letter(self.index)


@dataclass(eq=False)
class Block:
    """The table found on one sheet."""

    sheet: Sheet
    table: Table
    header_row: int  # the last one, where there are two
    columns: list[Column]
    matrix: bool = False

    @property
    def role(self) -> str:
        return MATRIX if self.matrix else self.table.name

    def column(self, wanted: Field) -> Column | None:
        return next((column for column in self.columns if column.field is wanted), None)

    def place(self, column: Column) -> Place:
        return Place(self.sheet.name, f"{column.letter}{self.header_row}", column.header[:80])

    def where(self, column: Column) -> str:
        return f"Sheet “{self.sheet.name}”, column {column.letter} (“{column.header[:80]}”)"
