"""Solves as a page sees them: started in the pool, shown with progress, and stoppable."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar, cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from model.problem import Problem
from model.result import Progress
from model.stage import SolveError
from model.summary.goals import readable
from model.workers.pool import POOL, Job
from ui import binding, show
from ui.markup import for_label
from wording.goals import in_text, with_unit

T = TypeVar("T")
_QUIET_S = 0.4  # a solve quicker than this shows no progress bar
_DRAFT_AFTER_S = 1.0  # and one quicker than this no draft, which would only flash by
_LOOK_EVERY_S = 0.4
_BREAK_OFF_S = 0.5


def _slots() -> dict[str, Job[Any]]:
    slots: dict[str, Job[Any]] = st.session_state.setdefault("jobs", {})
    return slots


def _forget(slot: str) -> None:
    _slots().pop(slot, None)


def start(slot: str, function: Callable[..., T], problem: Problem, *args: Hashable) -> Job[T]:
    """A session runs one job at a time: a newer request cancels whatever is still running."""
    slots = _slots()
    if slot not in slots or slots[slot].call != (function, (problem, *args)) or slots[slot].cancelled:
        for job in slots.values():
            job.cancel()
        slots[slot] = POOL.submit(function, problem, *args, topic=problem.portfolio.digest)
    return slots[slot]


def is_quick(job: Job[Any]) -> bool:
    """Waits for it, but no longer than a page may stand still."""
    return job.wait(max(0.0, _QUIET_S - job.age_s))


def run(slot: str, function: Callable[..., T], problem: Problem, *args: Hashable, meanwhile: str = "") -> T | None:
    """The result of `function(problem, *args)`, or None once a failure has been shown.

    `meanwhile` is said in place of the best plan so far, where that is not the buyer's plan.
    """
    job = start(slot, function, problem, *args)
    status = _wait(slot, job, problem, or_until=lambda: False, meanwhile=meanwhile)
    try:
        result = job.result()
    except SolveError as error:
        with status.container():
            show.note("error", str(error))
            st.button("Try again", key=f"again-{slot}", on_click=_forget, args=(slot,))
        return None
    if job.stopped:
        with status.container(horizontal=True, vertical_alignment="center"):
            what = "this line goes by" if meanwhile else "what follows is"
            show.note("warning", f"Stopped early: {what} what had been found by then.")
            st.button("Run to the end", key=f"again-{slot}", on_click=_forget, args=(slot,))
    return result


def draft(slot: str, job: Job[Any], problem: Problem) -> Any:
    """Waits for a job, and returns None; or returns its draft, where it takes a while and has one.

    The page can then be drawn to its end, and stays in use. It is run again when the job has something newer.
    """
    status = _wait(slot, job, problem, or_until=lambda: job.draft is not None and job.age_s >= _DRAFT_AFTER_S)
    if job.wait(0):
        return None
    shown = job.draft
    with status:
        _follow(slot, job, shown)
    return shown


def growing(slot: str, function: Callable[..., Iterator[T]], problem: Problem) -> tuple[T | None, bool]:
    """The latest that `function(problem)` has yielded, and whether more is to come."""
    so_far: T | None = draft(slot, start(slot, function, problem), problem)
    return (so_far, True) if so_far else (cast("T | None", run(slot, function, problem)), False)


@st.fragment(run_every=_LOOK_EVERY_S)
def _follow(slot: str, job: Job[Any], shown: object) -> None:
    if job.wait(0) or job.draft is not shown:
        st.rerun()
    _show_progress(_bar_and_stop(slot, job, key=f"draft-{slot}"), job)


def _wait(
    slot: str, job: Job[Any], problem: Problem, or_until: Callable[[], bool], meanwhile: str = ""
) -> DeltaGenerator:
    """Returns the place where the progress was shown."""
    is_over = is_quick(job) or or_until()
    status = st.empty()
    if is_over:
        return status
    with status.container():
        bar, best = _bar_and_stop(slot, job, key=f"progress-{slot}"), st.empty()
    since = job.age_s
    while True:  # each update also lets Streamlit break off for a newer rerun
        _show_progress(bar, job)
        with best:
            show.aside(meanwhile or _best_so_far(problem, job.progress))
        if job.wait(0.15):
            return status.empty()
        if or_until():
            st.rerun()  # what follows has a Stop too, and a button can be drawn only once in a run
        if binding.has_fragment() and job.age_s - since > _BREAK_OFF_S:
            st.rerun()  # a widget in a fragment cannot interrupt the page, so its moves would wait for the solve


def _bar_and_stop(slot: str, job: Job[Any], key: str) -> DeltaGenerator:
    with st.container(horizontal=True, vertical_alignment="center", key=key):
        bar = st.empty()
        st.button("Stop", key=f"stop-{slot}", on_click=job.stop, help="Stop now, and keep the best found so far")
    return bar


def _show_progress(bar: DeltaGenerator, job: Job[Any]) -> None:
    progress = job.progress or Progress("Starting", 0.0)
    step = "Stopping" if job.stopped else for_label(progress.step, 200)
    bar.progress(progress.done, f"{step}… {job.age_s:.0f} s")


def was_stopped(slot: str) -> bool:
    return _slots()[slot].stopped


def _best_so_far(problem: Problem, progress: Progress | None) -> str:
    if progress is None or progress.best is None:
        return "Anything faded below is from before your last change."
    values = readable(progress.best)
    goals = (f"{in_text(g)} {with_unit(g, values[g], problem.currency)}" for g in problem.portfolio.measured)
    return f"Best plan so far: {', '.join(goals)}."


def asked(slot: str, label: str, *question: Hashable) -> bool:
    """A button for work that takes a while. It stays answered until the question changes."""
    key = f"asked-{slot}"
    if st.session_state.get(key) == question:
        return True
    st.button(label, key=f"ask-{slot}", type="primary", on_click=st.session_state.__setitem__, args=(key, question))
    return False
