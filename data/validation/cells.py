"""Checks each cell against its field, and collects every problem with its place."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from data.fields import LEVEL, Field, Kind, Table
from data.files.sheet import shown
from data.issues import InputError, Issue, Place
from data.reading.headers import match_choice
from data.reading.numbers import split_number
from data.reading.values import NOT_A_NUMBER
from data.tables import Row, Tables, Unreadable
from data.text import id_key, nearest, tidy
from wording.phrases import listing, number

_MOST_SUGGESTIONS = 50  # looking for a similar name is slow, and nobody reads more


class Entry(NamedTuple):
    """A row with its good values. A bad value is absent from `good`, but the cell is not blank."""

    table: Table
    position: int
    row: Row
    good: dict[Field, Any]

    def blank(self, field: Field) -> bool:
        return field.id not in self.row.values

    @property
    def is_primary(self) -> bool:
        """Of a row of Offers: it has the terms for an order, not for a backup."""
        return self.good.get(LEVEL) == 1 or self.blank(LEVEL)

    def place(self, field: Field) -> Place:
        value = self.row.get(field)
        found = shown(value) if isinstance(value, str | float) else ""
        return self.row.place(field) or Place(self.table.name, f"row {self.position + 2}, {field.label}", found[:80])


class Fault(NamedTuple):
    """A cell behind an issue. Many cells may share one issue."""

    entry: Entry
    field: Field
    problem: str
    cure: str


class InvalidTables(InputError):
    def __init__(self, issues: list[Issue], faults: list[Fault]) -> None:
        super().__init__(issues)
        self.faults = faults


class Findings:
    def __init__(self) -> None:
        self.issues: list[Issue] = []
        self.faults: list[Fault] = []
        self.defaults: list[str] = []
        self.warnings: list[str] = []
        self._reported: set[Unreadable] = set()
        self._warned: set[str] = set()
        self._suggestions = 0

    def error(self, entry: Entry, field: Field, problem: str, cure: str) -> None:
        self.issues.append(Issue(entry.place(field), problem, cure))
        self.faults.append(Fault(entry, field, problem, cure))

    def warn(self, entry: Entry, field: Field, remark: str, once: str = "") -> None:
        """Of the warnings that share a `once`, only the first is kept."""
        if once not in self._warned:
            self.warnings.append(f"{entry.place(field)}: {remark}")
        self._warned.update(filter(None, [once]))

    def resolved(self, entry: Entry, field: Field, known: "Names") -> str | None:
        """The id that a cell refers to; None if it is blank or unknown."""
        written = entry.good.get(field)
        if written and not known.find(written):
            self.unknown(entry, field, written, known, f"Correct it, or add the {known.noun}.")
        return known.find(written) if written else None

    def similar(self, name: str, known: "Names") -> str | None:
        self._suggestions += 1
        return nearest(name, known.spelling.values()) if self._suggestions <= _MOST_SUGGESTIONS else None

    def unknown(self, entry: Entry, field: Field, name: str, known: "Names", cure: str) -> None:
        close = self.similar(name, known)
        self.error(
            entry, field, f"“{name}” is not a known {known.noun}.", f"Did you mean “{close}”? {cure}" if close else cure
        )

    def entries(self, tables: Tables, table: Table) -> Iterator[Entry]:
        fields = {field.id: field for field in table.fields if field.kind is not Kind.ANY}
        for position, row in enumerate(tables[table]):
            entry = Entry(table, position, row, {})
            for name, value in row.values.items():
                field = fields.get(name)
                if field is None:
                    continue
                if type(value) is float and field.low < value <= field.high and field.kind is not Kind.WHOLE:
                    entry.good[field] = value if field.numeric else shown(value)
                elif (checked := self.checked(entry, field, field, value)) is not None:
                    entry.good[field] = checked
            for field in table.required:
                if row.values and field.id not in row.values and not field.numeric:
                    self.blank(entry, field)
            if row.values:
                yield entry

    def blank(self, entry: Entry, field: Field) -> None:
        self.error(entry, field, f"{field.label} is blank.", "Fill it in, or delete the row.")

    def checked(self, entry: Entry, column: Field, field: Field, value: Any) -> Any:
        """The value of `column` as `field` wants it, or None once the problem is recorded."""
        if isinstance(value, str) and field.numeric:  # typed into an editor's text column
            written = split_number(tidy(value))
            marks = ("", "%") if field.kind is Kind.PERCENT else ("",)
            clear = written and written.ambiguous != "," and written.mark in marks
            value = written.value(".") if written and clear else Unreadable(*NOT_A_NUMBER)
        if isinstance(value, Unreadable):
            if value in self._reported:
                self.faults.append(Fault(entry, column, value.problem, value.cure))
            else:
                self._reported.add(value)
                self.error(entry, column, value.problem, value.cure)
            return None
        if not field.numeric:
            text = tidy(shown(value))
            choice = match_choice(text, field) if field.kind is Kind.CHOICE else text
            if not choice and field.or_any_text:
                choice = text
            if not choice:
                cure = f"Use {listing(field.choices, 10, 'or')}." if field.choices else "Fill it in."
                self.error(entry, column, f"This is not a known value for {field.label}.", cure)
            return choice or None
        if fault := _out_of_range(field, value):
            self.error(entry, column, f"{field.label} {fault}.", "Correct the number, and check its unit.")
            return None
        return int(value) if field.kind is Kind.WHOLE else float(value)


def _out_of_range(field: Field, value: float) -> str:
    if field.positive and not value > 0:
        return "must be above 0"
    if value < field.low:
        return "cannot be negative" if field.low == 0 else f"must be at least {number(field.low)}"
    if not value <= field.high:
        return f"is too large: the limit for {field.label} is {number(field.high)}"
    return "must be a whole number" if field.kind is Kind.WHOLE and value != int(value) else ""


class Names:
    """The ids of families or of suppliers, found whatever their case and spacing."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.spelling: dict[str, str] = {}
        self.entries: dict[str, Entry] = {}

    def add(self, entry: Entry, field: Field, findings: Findings) -> None:
        if (name := entry.good.get(field)) is None:
            return
        if first := self.find(name):
            where = self.entries[first].place(field).cell_name
            findings.error(entry, field, f"This {self.noun} is listed twice; see {where}.", "Keep one row.")
        else:
            self.spelling[id_key(name)], self.entries[name] = name, entry

    def find(self, name: str) -> str | None:
        return name if name in self.entries else self.spelling.get(id_key(name))
