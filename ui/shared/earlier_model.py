"""Tells a buyer, once, that a workspace from before orders came first now has another plan."""

from dataclasses import replace
from functools import partial

import streamlit as st

from data.edits import with_earlier_model
from data.validation.dataset import validate
from data.workspaces.work import Work
from model.explain.misses import answer
from model.plan import same_award, same_plan
from model.result import Result
from model.summary.goals import readable
from ui import session, show
from ui.shared import jobs
from wording.goals import changes_in_words


def notice(work: Work, result: Result) -> None:
    tables, problem = work.dataset.tables, work.dataset.problem
    earlier_tables = with_earlier_model(tables, problem)
    if earlier_tables is tables:
        return
    found = jobs.run("earlier-model", answer, validate(earlier_tables, work.dataset).problem)
    before = found.result.best if found else None
    if before is None or result.best is None or same_plan(before.plan, result.best.plan):
        return
    changed = sum(not same_award(award, before.plan[name]) for name, award in result.best.plan.items())
    effect = changes_in_words(problem, readable(result.best.figures), readable(before.figures))
    with st.container(horizontal=True, vertical_alignment="center", key="earlier-model"):
        show.note(
            "warning",
            f"The plan has changed for {problem.noun.counted(changed)} since this workspace was saved, "
            "because goals now count real orders only, and mixed units by value. "
            f"Against the earlier plan, {effect}.",
        )
        st.button(
            "Use the new plan", on_click=session.step, args=(partial(replace, from_earlier_model=False), "the notice")
        )
        st.button(
            "Go back to the earlier plan", on_click=session.change, args=(lambda x: with_earlier_model(x, problem),)
        )
