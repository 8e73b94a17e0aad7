"""Shows a what-if beside the plan."""

import streamlit as st

from model import summary
from model.problem import Problem
from model.result import Checked, Result, Status
from model.wording import number
from ui import comparisons, markup, show


def effect(problem: Problem, case: Checked, base: Checked) -> str:
    return summary.changes(problem, summary.readable(case.figures), summary.readable(base.figures))


def side_by_side(problem: Problem, base: Checked, case: Checked, name: str, key: str) -> None:
    rows = [
        ["Your plan", *comparisons.goal_cells(problem, base.figures)],
        [name, *comparisons.goal_cells(problem, case.figures, base.figures)],
    ]
    st.html(markup.table(["", *comparisons.goal_headings(problem)], rows, range(1, 5)))
    if families := comparisons.differing(problem, [base.plan, case.plan]):
        st.html(comparisons.award_changes(show.page_of(families, 10, key), {"Your plan": base.plan, name: case.plan}))


def precision(*results: Result) -> None:
    gap = max(result.gap for result in results if result.best)
    if any(result.status is Status.FEASIBLE for result in results):
        show.note("warning", f"Time ran out: these plans are only proven within {number(100 * gap, 2)}% of the best.")
    elif gap > 0:
        show.aside(
            f"Each step is proven within {number(100 * gap, 2)}% of the best, so small differences may mean nothing."
        )
