"""A scenario is inputs with their figures as they were then, and this is how scenarios differ."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple, NotRequired, TypedDict

from data import fields as f
from data.edits import with_defaults
from data.export.workbook import column_headers
from data.files.sheet import shown
from data.tables import Tables
from data.text import id_key
from model.inputs.weighting import is_by_value
from model.problem import AnyGoal, AverageBy, Goal, OwnGoal, Problem
from model.result import Checked
from model.summary.goals import readable
from wording.goals import goal_heading
from wording.phrases import quantity
from wording.plans import COST_PARTS

_BACKUP = "; backup "
_PART_LABELS = COST_PARTS | {"purchase": "Purchase, with any discounts and duty"}
_ABSENT_IS_BLANK = (f.SETTINGS, f.RATINGS, f.QUICK_RATINGS, f.COMPARISONS)


class Snapshot(TypedDict):
    """Stored as JSON, so its keys are part of the store's format."""

    currency: str
    proven: bool
    goals: dict[str, float]  # in a buyer's units
    cost: dict[str, float]
    emissions_t: dict[str, float]  # of real orders: production and transport
    awards: dict[str, str]  # by family, in words
    basis: NotRequired[str]  # what the averages are by. Without it, goals and costs count the backups' weight too
    own_goals: NotRequired[list[dict[str, Any]]]  # the fields of each `OwnGoal`
    estimated: NotRequired[bool]  # its emissions rest on estimated routes


class Scenario(NamedTuple):
    figures: Snapshot
    tables: Tables | None  # today's practice has none of its own


class Line(NamedTuple):
    """One figure across scenarios."""

    label: str
    goal: AnyGoal  # whose number format it takes
    values: list[float | None]
    is_part: bool = False


def snapshot(problem: Problem, checked: Checked, *, proven: bool = True) -> Snapshot:
    figures, measured = checked.figures, problem.portfolio.measured
    awards = {}
    for family in problem.portfolio.families:
        orders, backups = checked.plan[family.name]
        words = " + ".join(f"{order.supplier} ({quantity(order.quantity_t, family.unit)})" for order in sorted(orders))
        awards[family.name] = f"{words}{_BACKUP}{', '.join(backups)}" if backups else words
    production, transport = (sum(part) / 1000 for part in zip(*figures.footprints.values(), strict=True))
    return Snapshot(
        currency=problem.currency,
        proven=proven,
        goals={goal.value: value for goal, value in readable(figures).items() if goal in measured},
        cost=figures.paid._asdict(),
        emissions_t={"production": production, "transport": transport}
        if Goal.EMISSIONS in set(measured) - figures.unknown
        else {},
        awards=awards,
        basis=AverageBy.VALUE.value if is_by_value(problem) else AverageBy.QUANTITY.value,
        own_goals=[asdict(goal) for goal in problem.portfolio.own_goals],
        estimated=problem.portfolio.has_estimated_routes,
    )


def goal_values(figures: Snapshot) -> dict[AnyGoal, float]:
    goals: list[AnyGoal] = [*Goal, *(OwnGoal(**fields) for fields in figures.get("own_goals", ()))]
    return {goal: figures["goals"][goal.value] for goal in goals if goal.value in figures["goals"]}


def goals_of(scenarios: Sequence[Scenario]) -> list[AnyGoal]:
    """Those that any of them has, the buyer's own last."""
    return list(dict.fromkeys([*Goal, *(goal for scenario in scenarios for goal in goal_values(scenario.figures))]))


def common_currency(scenarios: Sequence[Scenario]) -> str:
    return " / ".join(dict.fromkeys(scenario.figures["currency"] for scenario in scenarios))


def basis_of(figures: Snapshot, goal: AnyGoal) -> str:
    """Figures can be compared only where this is the same. It follows their label."""
    if "basis" not in figures:
        return ", counting backups"
    return ", by value" if figures["basis"] == AverageBy.VALUE and goal.is_average else ""


def figure_lines(scenarios: Sequence[Scenario]) -> list[Line]:
    """Each basis has lines of its own."""
    figures, currency = [scenario.figures for scenario in scenarios], common_currency(scenarios)
    lines = []
    for goal in goals_of(scenarios):
        for basis in dict.fromkeys(basis_of(x, goal) for x in figures):
            values = [goal_values(x).get(goal) if basis_of(x, goal) == basis else None for x in figures]
            mark = ", estimated" if goal is Goal.EMISSIONS and any(x.get("estimated") for x in figures) else ""
            lines.append(Line(goal_heading(goal, currency) + basis + mark, goal, values))
    for basis in dict.fromkeys(basis_of(x, Goal.COST) for x in figures):
        for part, label in (_PART_LABELS | ({"backup": "Backups"} if basis else {})).items():
            values = [x["cost"][part] if basis_of(x, Goal.COST) == basis else None for x in figures]
            lines.append(Line(f"Cost: {label.lower()} ({currency}){basis}", Goal.COST, values, is_part=True))
    for part in ("production", "transport"):
        lines.append(
            Line(
                f"Emissions of real orders: {part} (t CO2e)",
                Goal.EMISSIONS,
                [x["emissions_t"].get(part) for x in figures],
                is_part=True,
            )
        )
    return [line for line in lines if any(value is not None for value in line.values)]


def differing_awards(scenarios: Sequence[Scenario]) -> list[list[str]]:
    """Today's practice has no backups, so only its orders are compared."""
    rows = []
    for name in dict.fromkeys(name for scenario in scenarios for name in scenario.figures["awards"]):
        awards = [scenario.figures["awards"].get(name, "not bought") for scenario in scenarios]
        orders = {award.partition(_BACKUP)[0] for award in awards}
        planned = {award for award, scenario in zip(awards, scenarios, strict=True) if scenario.tables}
        if len(orders) > 1 or len(planned) > 1:
            rows.append([name, *awards])
    return rows


def differing_inputs(inputs: Sequence[Tables]) -> Iterator[list[str]]:
    """Table, row, column, and then the value in each."""
    inputs = [with_defaults(tables) for tables in inputs]
    for table in f.TABLES:
        if all(tables[table] == inputs[0][table] for tables in inputs):
            continue
        keyed = [_by_key(table, tables) for tables in inputs]
        unlisted = {field.id for field in (*f.row_key(table), f.PATH)}  # a path is for the map
        headers = {key: header for tables in inputs for key, header in column_headers(tables, table).items()}
        for key in dict.fromkeys(key for rows in keyed for key in rows):
            versions = [rows.get(key) for rows in keyed]
            name = next(version[0] for version in versions if version)
            columns = dict.fromkeys(
                column for version in versions if version for column in version[1] if column not in unlisted
            )
            if None in versions and table not in _ABSENT_IS_BLANK:
                yield [table.name, name, "", *("there" if version else "not there" for version in versions)]
            for column in columns:
                values = [shown(version[1].get(column)) or "blank" if version else "blank" for version in versions]
                counted = [
                    value
                    for value, version in zip(values, versions, strict=True)
                    if version or table in _ABSENT_IS_BLANK
                ]
                if len(set(counted)) > 1:
                    yield [table.name, name, headers[column], *values]


def _by_key(table: f.Table, tables: Tables) -> dict[tuple[str, int], tuple[str, dict[str, str | float]]]:
    """Rows that share a key, such as price breaks, are told apart by their order."""
    found, seen = {}, Counter[str]()
    for row in (row for row in tables[table] if row.values):
        cells = ((field, row.get(field)) for field in f.row_key(table))
        name = ", ".join(
            f"level {x:g}" if field is f.LEVEL else shown(x)
            for field, x in cells
            if x is not None and (field, x) != (f.LEVEL, 1)
        )
        seen[id_key(name)] += 1
        count = seen[id_key(name)]
        found[id_key(name), count] = (f"{name} ({count})" if count > 1 else name, row.values)
    return found
