"""Each offer's number for the goals of the buyer's own."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from data import fields as f
from data.fields import Field, Kind
from data.reading.cells import is_no_bid
from data.reading.marks import PIECES
from data.reading.measures import is_container, measure_of, pieces_in
from data.reading.numbers import Written
from data.reading.values import NOT_A_NUMBER
from data.text import squashed
from data.validation.cells import Entry, Findings, Names
from data.validation.goal_columns import GoalColumn, number_in
from model.problem import OwnGoal, Unit
from wording.phrases import listing, number, singular

Bids = Mapping[str, Mapping[str, list[Entry]]]  # the rows of Offers, by family and supplier
_LARGEST = 1e12
_UNIT_IN_HEADER = re.compile(r"(.+?) ?(?:\((%|[^\W\d][\w/ ]{0,11})\)|(%))")
_FAMILYS_OWN_UNIT = ("unit", "units", "uom")


class OwnValues(NamedTuple):
    goals: tuple[OwnGoal, ...]
    by_row: list[dict[int, float]]  # for each goal, by the row's position in Offers; a total's are per t
    blank_rows: list[set[int]]

    def of(self, offer: Entry) -> tuple[float, ...]:
        return tuple(values[offer.position] for values in self.by_row)

    def blanks_of(self, offer: Entry) -> tuple[int, ...]:
        return tuple(place for place, rows in enumerate(self.blank_rows) if offer.position in rows)


def read_own_goals(
    columns: Sequence[GoalColumn], bids: Bids, suppliers: Names, units: Mapping[str, Unit], findings: Findings
) -> OwnValues:
    goals, by_row, blank_rows = [], [], []
    rows = [row for offers in bids.values() for own in offers.values() for row in own]
    for column in columns:
        field = Field(column.key, column.goal.value, Kind.NUMBER, "", low=-_LARGEST, high=_LARGEST)
        numbers, unit = _numbers(field, [*rows, *suppliers.entries.values()], findings)
        _suspect_two_scales(field, [*rows, *suppliers.entries.values()], numbers, findings)
        by_family = {name: _of_offers(offers, suppliers, numbers) for name, offers in bids.items()}
        values = _with_blanks_filled(column.goal, by_family, findings)
        if not column.goal.is_average:
            _make_per_tonne(values, column, field, bids, units, findings)
        goals.append(_with_unit(column.goal, unit, max(map(abs, numbers.values()), default=0.0)))
        by_row.append(values)
        blank_rows.append({cell.position for cells in by_family.values() for cell in cells if cell.value is None})
    return OwnValues(tuple(goals), by_row, blank_rows)


def _with_unit(goal: OwnGoal, in_cells: str, largest: float) -> OwnGoal:
    """The unit beside the numbers, or else the one that ends the header. Under "(%)", 0.95 may well mean 95%."""
    match = _UNIT_IN_HEADER.fullmatch(goal.label)
    in_header = (match[2] or match[3]) if match else ""
    if not match or in_cells not in ("", in_header) or (in_header == "%" and not in_cells and largest <= 1):
        return replace(goal, unit=in_cells)
    return replace(goal, label=match[1], unit=in_header)


def _numbers(field: Field, entries: Sequence[Entry], findings: Findings) -> tuple[dict[int, float], str]:
    """The filled cells, by the id of their entry; and the unit that is written beside them, if any."""
    cells = [(entry, entry.row.get(field)) for entry in entries if not is_no_bid(entry.row.get(field))]
    written = {cell: number_in(cell) for _, cell in cells if isinstance(cell, str)}
    unit = next((x.mark for x in written.values() if x and x.mark), "")
    decimal = next((x.decimal for x in written.values() if x and x.decimal), "")
    numbers = {}
    for entry, cell in cells:
        text: Written | None = written.get(cell)
        if isinstance(cell, str) and text is None:
            findings.error(entry, field, *NOT_A_NUMBER)
            continue
        value = findings.checked(entry, field, field, text.value(decimal) if text else cell)
        mark = text.mark if text else ""
        if value is None:
            continue
        if mark != unit and (mark or (unit == "%" and 0 < abs(value) <= 1)):
            problem = f"Other cells of {field.name} are in “{unit}”, and this one is not."
            findings.error(entry, field, problem, "Write the whole column in one unit.")
        if text and text.ambiguous and not decimal:
            remark = f"this could be a decimal or a thousands mark. It is read as {number(value, 9)}."
            findings.warn(entry, field, remark, once=field.id)
        numbers[id(entry)] = value
    return numbers, unit


def _suspect_two_scales(
    field: Field, entries: Sequence[Entry], numbers: Mapping[int, float], findings: Findings
) -> None:
    """Such as 88, 0.97 and 81."""
    fractions = [entry for entry in entries if 0.5 <= numbers.get(id(entry), 0) <= 1]
    percentages = [entry for entry in entries if 50 <= numbers.get(id(entry), 0) <= 100]
    if fractions and percentages and len(fractions) + len(percentages) == len(numbers):
        remark = f"{field.name} has both fractions and percentages, it seems. They are taken as they stand."
        findings.warn(min(fractions, percentages, key=len)[0], field, f"{remark} Write them all in one way.")


class _Cell(NamedTuple):
    position: int
    supplier: str
    value: float | None


def _of_offers(offers: Mapping[str, list[Entry]], suppliers: Names, numbers: Mapping[int, float]) -> list[_Cell]:
    """A row without a number takes that of the offer's other rows, or else the supplier's."""
    cells = []
    for supplier, rows in offers.items():
        for row in rows:
            sources = (row, *rows, suppliers.entries[supplier])
            cells.append(
                _Cell(row.position, supplier, next((numbers[id(x)] for x in sources if id(x) in numbers), None))
            )
    return cells


def _with_blanks_filled(goal: OwnGoal, by_family: Mapping[str, list[_Cell]], findings: Findings) -> dict[int, float]:
    """A gap must not win an order, so it counts as the worst. A total's numbers compare only within a family."""

    def worst_of(cells: Sequence[_Cell]) -> float:
        return max((x.value for x in cells if x.value is not None), key=lambda value: goal.sign * value, default=0.0)

    everything = [cell for cells in by_family.values() for cell in cells]
    worst_of_all = worst_of(everything)
    values: dict[int, float] = {}
    for cells in by_family.values():
        worst = worst_of_all if goal.is_average else worst_of(cells)
        values |= {cell.position: worst if cell.value is None else cell.value for cell in cells}
    if blanks := [cell.supplier for cell in everything if cell.value is None]:
        taken = (
            f"the worst in the column, {number(worst_of_all)}"
            if goal.is_average
            else "the worst of their rivals, or 0 if none has one"
        )
        whose = listing(dict.fromkeys(blanks), 4)
        findings.warnings.append(
            f"{goal.value} is blank for {len(blanks):,} of {len(everything):,} bids ({whose}). "
            f"They count as {taken}. Fill it in on the Data page."
        )
    return values


def _make_per_tonne(
    values: dict[int, float],
    column: GoalColumn,
    field: Field,
    bids: Bids,
    units: Mapping[str, Unit],
    findings: Findings,
) -> None:
    names = dict.fromkeys(singular(unit.name) for unit in units.values())
    per = column.per if squashed(column.per) not in _FAMILYS_OWN_UNIT else ""
    findings.defaults.append(
        f"{field.name} is taken to be per {per or listing(names, 4, 'or')}, and is multiplied by the amount bought."
    )
    for name, offers in bids.items():
        rows, size_t = [row for own in offers.values() for row in own], _size_t(per, units[name])
        if size_t is None and rows:
            problem = f"{field.name} is per {per}, but {name} is counted in {units[name].name}."
            findings.error(
                rows[0],
                field,
                problem,
                f"Fill in {f.UNIT_WEIGHT.name} under Families, or write the header as “per unit”.",
            )
        for row in rows:
            values[row.position] /= size_t or 1.0


def _size_t(per: str, unit: Unit) -> float | None:
    """What a header's unit is in the model's tonnes, for a family in `unit`."""
    if not per:
        return unit.tonnes
    given, own = measure_of(per), measure_of(unit.name)
    if given.base == own.base:
        return unit.tonnes * given.size / own.size
    if given.base == PIECES and pieces_in(unit.name) and not is_container(unit.name):
        return unit.tonnes * given.size
    return given.size if given.base == "t" and unit.weighed else None
