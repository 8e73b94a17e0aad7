"""The way in: solve a problem.

Released callers read a result's warnings and conflicts, and a running solve's step, as text. So this one file of the
model calls `wording/`, to put those beside the typed findings.
"""

from collections.abc import Sequence
from dataclasses import replace

from model.conflicts.smallest import explain_conflict
from model.findings import NoPlanInTime
from model.problem import AnyGoal, Problem
from model.programme.clock import Clock, Task
from model.programme.drafts import Drafts
from model.programme.run import count_steps, run_programme
from model.programme.sequence import NoPlan
from model.result import Checked, Progress, Result, Status, Watch
from wording.conflicts import conflict_in_words
from wording.findings import finding_in_words
from wording.progress import one_of_several, task_in_words


def solve(problem: Problem, watch: Watch | None = None, *, with_today: bool = True) -> Result:
    clock = watched_clock(problem.time_limit_s, count_steps(problem, with_today=with_today), watch or Watch())
    return _solved(problem, clock, with_today=with_today)


def solve_with_drafts(problem: Problem, watch: Watch) -> Result:
    """For a page: the same result, and while it takes long, the best plan so far goes to the watch."""
    clock = watched_clock(problem.time_limit_s, count_steps(problem, with_today=True), watch)
    clock.listener = Drafts(problem, watch.draft)
    return _solved(problem, clock, with_today=True)


def _solved(problem: Problem, clock: Clock, *, with_today: bool) -> Result:
    try:
        result = run_programme(problem, clock, with_today=with_today)
    except NoPlan as failure:
        if failure.proven:
            clock.listener = None  # what follows solves other problems
            conflict = explain_conflict(problem, clock)
            sentences = conflict_in_words(problem, conflict)
            result = Result(Status.INFEASIBLE, conflicts=tuple(sentences), findings=(conflict,))
        else:
            result = Result(Status.UNKNOWN, findings=(NoPlanInTime(clock.stopped()),))
    warnings = [sentence for finding in result.findings for sentence in finding_in_words(problem, finding)]
    return replace(result, warnings=tuple(warnings))


def watched_clock(seconds: float, steps: int, watch: Watch) -> Clock:
    def announce(task: Task, goals: Sequence[AnyGoal], done: float, best: Checked | None) -> None:
        watch.report(Progress(task_in_words(task, goals), done, best.figures if best else None))

    return Clock(seconds, watch.stopped, steps, announce)


class Part(Watch):
    """One of several solves that share a progress bar."""

    def __init__(self, whole: Watch, index: int, count: int) -> None:
        self._whole, self._index, self._count = whole, index, count

    def report(self, progress: Progress) -> None:
        step = one_of_several(progress.step, self._index, self._count)
        self._whole.report(Progress(step, min(1.0, (self._index + progress.done) / self._count)))

    def stopped(self) -> bool:
        return self._whole.stopped()
