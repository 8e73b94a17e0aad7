"""A result for the terminal."""

from model import summary
from model.problem import Problem
from model.result import Result
from model.wording import quantity


def plain_text(problem: Problem, result: Result) -> str:
    assert result.best
    goals = [["Goal", "Plan", "Today", "Target", "Best possible", ""]]
    for line in summary.goal_lines(problem, result):
        values = (line.value, line.today, line.target, line.ideal)
        figures = ["-" if value is None else summary.figure(line.goal, value) for value in values]
        goals.append([summary.heading(line.goal, problem.currency), *figures, "met" if line.met else "missed"])
    awards = [["Family", "Buy from", "Backups"]]
    for award in summary.award_lines(problem, result.best.plan, result.current):
        orders = (f"{role.supplier} {quantity(role.tonnes, award.family.unit)}" for role in award.primaries)
        awards.append([award.family.name, ", ".join(orders), ", ".join(role.supplier for role in award.backups)])
    return "\n\n".join([printable(summary.headline(problem, result)), _table(goals), _table(awards)])


def printable(text: str) -> str:
    """A control character in a name must not become a command to the terminal."""
    return "".join(character if character.isprintable() else "\ufffd" for character in text)


def _table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(printable("  ".join(map(str.ljust, row, widths)).rstrip()) for row in rows)
