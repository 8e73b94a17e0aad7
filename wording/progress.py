"""What a running solve is doing."""

from collections.abc import Sequence

from model.problem import AnyGoal
from model.programme.clock import Task
from wording.goals import in_text
from wording.phrases import listing

_TASKS = {
    Task.IDEAL: "Finding the best possible {goals}",
    Task.LEVEL: "Working on {goals}",
    Task.TODAYS_BACKUPS: "Choosing today's backups for {goals}",
    Task.CONFLICT: "Finding out why there is no plan",
    Task.TRADE_OFF: "Trading off {goals}",
}


def task_in_words(task: Task, goals: Sequence[AnyGoal]) -> str:
    return _TASKS[task].format(goals=listing(in_text(goal) for goal in goals) or "all goals together")


def one_of_several(step: str, index: int, count: int) -> str:
    return f"Plan {index + 1} of {count}: {step[:1].lower()}{step[1:]}"
