"""Shows a what-if beside the plan."""

import streamlit as st

from model.problem import Problem
from model.result import Checked
from model.summary.goals import readable
from ui import markup, show
from ui.shared import comparisons
from wording.goals import changes_in_words
from wording.phrases import number


def effect(problem: Problem, case: Checked, base: Checked) -> str:
    return changes_in_words(problem, readable(case.figures), readable(base.figures))


def side_by_side(problem: Problem, base: Checked, case: Checked, name: str, key: str) -> None:
    rows = [
        ["Your plan", *comparisons.goal_cells(problem, base.figures)],
        [name, *comparisons.goal_cells(problem, case.figures, base.figures)],
    ]
    st.html(
        markup.table(["", *comparisons.goal_headings(problem)], rows, range(1, 1 + len(problem.portfolio.measured)))
    )
    differing_awards(problem, base, case, name, key)


def differing_awards(problem: Problem, base: Checked, case: Checked, name: str, key: str) -> None:
    if families := comparisons.differing(problem, [base.plan, case.plan]):
        plans = {"Your plan": base.plan, name: case.plan}
        st.html(comparisons.award_changes(show.page_of(families, 10, key), plans, problem.noun))
    else:
        show.aside(f"{name} has the same awards as your plan.")


def precision(gap: float, problem: Problem) -> None:
    within = f"proven within {number(100 * gap, 2)}% of the best"
    if gap > problem.tolerance:
        show.note("warning", f"Time ran out: these plans are only {within}.")
    elif gap > 0:
        show.aside(f"Each step is {within}, so small differences may mean nothing.")
