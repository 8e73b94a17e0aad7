"""The award report as a workbook: the results first, then the inputs, so that it can be uploaded again."""

from collections.abc import Iterable

from data.export.sheets import Figure, Heading, Writer
from data.export.workbook import add_inputs
from data.reading.layout import RESULT_PREFIX
from data.validation.dataset import Dataset
from model import summary
from model.problem import Goal, Problem
from model.result import Result

MONEY, AMOUNT = "#,##0", "#,##0.00#"


def report(dataset: Dataset, result: Result, notes: Iterable[str] = ()) -> bytes:
    writer = Writer()
    _goals(writer, dataset.problem, result)
    _awards(writer, dataset.problem, result)
    _costs(writer, dataset.problem, result)
    remarks = [*result.warnings, *dataset.warnings, *notes, *dataset.defaults]
    writer.add(f"{RESULT_PREFIX}notes", [Heading("Note", width=130)], ([remark] for remark in remarks))
    add_inputs(writer, dataset.tables)
    return writer.content()


def _goals(writer: Writer, problem: Problem, result: Result) -> None:
    rows = []
    for line in summary.goal_lines(problem, result):
        values = (line.value, line.today, line.target, line.ideal)
        figures = [Figure(value, MONEY if line.goal is Goal.COST else "#,##0.00") for value in values]
        rows.append([line.goal.label, line.unit, line.priority, *figures, line.change, "met" if line.met else "missed"])
    names = ("Goal", "Unit", "Priority", "Plan", "Today", "Target", "Best possible")
    headings = [
        *(Heading(name, width=16) for name in names),
        Heading("Against today", "+0.0%;-0.0%;0.0%"),
        Heading("Result"),
    ]
    writer.add(f"{RESULT_PREFIX}summary", headings, rows, ("Sourcing plan", summary.headline(problem, result)))


def _awards(writer: Writer, problem: Problem, result: Result) -> None:
    assert result.best
    rows = (
        [
            line.family.name,
            f"Backup {role.rank}" if role.rank else "Primary",
            role.supplier,
            None if role.rank else role.tonnes / line.family.unit.tonnes,
            line.family.unit.name,
            role.price * line.family.unit.tonnes,
        ]
        for line in summary.award_lines(problem, result.best.plan, result.current)
        for role in (*line.primaries, *line.backups)
    )
    headings = [
        Heading("Family", width=30),
        Heading("Role"),
        Heading("Supplier", width=30),
        Heading("Quantity", AMOUNT),
    ]
    headings += [Heading("Unit"), Heading(f"Price ({problem.currency} per unit)", AMOUNT)]
    writer.add(f"{RESULT_PREFIX}awards", headings, rows)


def _costs(writer: Writer, problem: Problem, result: Result) -> None:
    plans = {name: x.figures for name, x in (("Plan", result.best), ("Today", result.current)) if x}
    rows = [[label, *(getattr(x.cost, part) for x in plans.values())] for part, label in summary.COST_PARTS.items()]
    rows.append(["Total", *(x.values[Goal.COST] for x in plans.values())])
    headings = [Heading("Cost part", width=24), *(Heading(f"{name} ({problem.currency})", MONEY, 18) for name in plans)]
    writer.add(f"{RESULT_PREFIX}costs", headings, rows)
