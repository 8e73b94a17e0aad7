"""The canonical tables: what a file is read into, what the editors change and what an export writes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from data.fields import FAMILIES, GOAL, GOALS, SETTING, SETTINGS, TABLES, UNIT, VALUE, Field, Table
from data.files.sheet import Sheet
from data.issues import Place
from data.text import id_key

OWN = "own:"  # starts the key of a column of the buyer's own, so that no header can be taken for a field's id


@dataclass(frozen=True, eq=False)
class Unreadable:
    """Stands in for a cell that could not be read, so that it is reported with all other problems.

    Cells that share one instance are reported once.
    """

    problem: str
    cure: str


class Origin(NamedTuple):
    sheet: Sheet
    row: int
    columns: Mapping[str, int]


@dataclass(slots=True)
class Row:
    values: dict[str, Any]  # by field id: text, a float or Unreadable; blanks are left out
    origin: Origin | None = field(default=None, compare=False)
    borrowed: dict[str, Origin | None] | None = field(default=None, compare=False)  # values from other rows

    def get(self, wanted: Field) -> Any:
        return self.values.get(wanted.id)

    def origin_of(self, key: str) -> Origin | None:
        return self.borrowed.get(key, self.origin) if self.borrowed else self.origin

    def take(self, key: str, other: "Row") -> None:
        self.values[key] = other.values[key]
        self.borrowed = {**(self.borrowed or {}), key: other.origin_of(key)}

    def move(self, old: Field, new: Field) -> None:
        """The value takes another role, and keeps its cell."""
        origin = self.origin_of(old.id)
        self.values[new.id] = self.values.pop(old.id)
        if origin and old.id in origin.columns:
            moved = Origin(origin.sheet, origin.row, {new.id: origin.columns[old.id]})
            self.borrowed = {**(self.borrowed or {}), new.id: moved}

    def place(self, wanted: Field) -> Place | None:
        """The cell of the uploaded file, if this row came from one."""
        origin = self.origin_of(wanted.id)
        if origin is None:
            return None
        column = origin.columns.get(wanted.id)
        if column is None:
            return Place(origin.sheet.name, origin.sheet.row_name(origin.row))
        return origin.sheet.place(origin.row, column)


def row_of(cells: Mapping[Field, Any]) -> Row:
    return Row({field.id: value if isinstance(value, str) else float(value) for field, value in cells.items()})


_NO_ROWS: list[Row] = []  # always the same list, because "unchanged" is told by identity


@dataclass(frozen=True)
class Tables:
    """Never changed in place: each edit makes a new one that shares the untouched tables."""

    by_name: Mapping[str, list[Row]] = field(default_factory=dict)

    def __getitem__(self, table: Table) -> list[Row]:
        return self.by_name.get(table.name, _NO_ROWS)

    @property
    def in_tonnes(self) -> bool:
        return all(row.get(UNIT) in (None, "t") for row in self[FAMILIES])

    def own_columns(self, table: Table) -> dict[str, str]:
        """The header of each column of the buyer's own, by key."""
        keys = dict.fromkeys(key for row in self[table] for key in row.values)
        return {key: key.removeprefix(OWN) for key in keys if key.startswith(OWN)}

    def with_rows(self, table: Table, rows: Iterable[Row]) -> "Tables":
        return Tables({**self.by_name, table.name: list(rows)})

    def with_setting(self, setting: Field, value: float | str | None) -> "Tables":
        return self._with_cell(SETTINGS, SETTING, setting.name, VALUE, value)

    def with_goal(self, goal: str, column: Field, value: float | str | None) -> "Tables":
        return self._with_cell(GOALS, GOAL, goal, column, value)

    def without_origins(self) -> "Tables":
        """Forget the file: from here on, messages name the rows of the tables themselves."""
        return Tables({table.name: [Row(row.values) for row in self[table]] for table in TABLES})

    def _with_cell(self, table: Table, key: Field, name: str, column: Field, value: Any) -> "Tables":
        rows = list(self[table])
        index = next((i for i, row in enumerate(rows) if id_key(str(row.get(key))) == id_key(name)), len(rows))
        values = {**(rows[index].values if index < len(rows) else {key.id: name}), column.id: value}
        rows[index : index + 1] = [Row({key: cell for key, cell in values.items() if cell is not None})]
        return self.with_rows(table, rows)
