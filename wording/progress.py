"""What a running solve is doing."""

from collections.abc import Sequence

from model.problem import AnyGoal, Problem
from model.programme.clock import Task
from wording.goals import in_text
from wording.phrases import listing, number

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


def still_improving(problem: Problem, gap: float) -> str:
    """Of a plan that is shown while its solve goes on."""
    proven = (
        f"Its least certain goal is so far proven within {number(100 * gap, 2)}% of the best"
        if gap < 1
        else "How close it is to the best is not known yet"
    )
    return (
        f"Still improving, for up to {number(problem.time_limit_s)} s. This plan keeps every constraint, "
        f"but awards and targets can still change, and the cost may rise to its target. {proven}."
    )
