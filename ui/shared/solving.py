"""The plan that every page starts from, or the reason why there is none."""

import contextlib
from collections.abc import Sequence
from functools import partial

import streamlit as st

from data.curing import cure_in_words, with_cure
from model.explain.misses import Answer, answer
from model.findings import Cure, NoPlanInTime
from model.problem import Problem
from model.result import Result, Status
from model.stage import SolveError
from model.workers.pool import Job
from ui import markup, session, show
from ui.shared import earlier_model, jobs


def start(problem: Problem) -> Job[Answer]:
    return jobs.start("plan", answer, problem)


def solved_at_once(problem: Problem) -> Answer | None:
    """The answer if it comes quickly and has a plan. Nothing is shown."""
    job = start(problem)
    with contextlib.suppress(SolveError):
        if jobs.is_quick(job) and job.result().result.best:
            return job.result()
    return None


def solved_or_draft(problem: Problem) -> Answer | None:
    """Like `solved`, but a long solve gives its plan so far."""
    draft = jobs.draft("plan", start(problem), problem)
    return Answer(draft, {}, is_draft=True) if draft else solved(problem)


def solved(problem: Problem) -> Answer | None:
    """The answer if it has a plan. Otherwise the reason is shown."""
    found = jobs.run("plan", answer, problem)
    if found and not found.result.best:
        no_plan(found.result)
        _cures(found.result.cures)
        return None
    if found and session.work().from_earlier_model:
        earlier_model.notice(session.work(), found.result)
    return found


def _cures(cures: Sequence[Cure]) -> None:
    """Those that give a plan stand out."""
    with st.container(horizontal=True, key="cures"):
        for index, cure in enumerate(cures):
            st.button(
                markup.for_label(cure_in_words(cure, session.work().dataset.problem)),
                key=f"cure-{index}",
                type="primary" if cure.gives_plan else "secondary",
                on_click=session.change,
                args=(partial(with_cure, dataset=session.work().dataset, cure=cure),),
            )


def no_plan(result: Result) -> None:
    if result.status is Status.INFEASIBLE:
        lead = "There is no plan, because these cannot all hold. Ease or drop any one of them:"
        show.note(
            "error",
            lead if len(result.conflicts) > 1 else "There is no plan, because this cannot hold:",
            result.conflicts,
        )
        if result.warnings:
            show.bullets(result.warnings)
    else:
        ran_out = NoPlanInTime(was_stopped=False) in result.findings
        advice = " Raise the time limit under Settings on the Data page, or ease a rule." if ran_out else ""
        show.note("warning", " ".join(result.warnings) + advice)
