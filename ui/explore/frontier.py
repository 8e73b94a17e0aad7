"""What does improvement cost?"""

from dataclasses import replace

import streamlit as st

from data.validation.dataset import Dataset
from model.explore.frontier import cost_per_tonne_avoided, frontier, real_steps
from model.problem import Goal
from model.result import Result
from model.summary.goals import readable
from ui import markup, show
from ui.explore.adopt import use_settings
from ui.figures import explore as figures
from ui.shared import comparisons, jobs, what_if_view
from wording.goals import after_figure, goal_figure, in_text


def view(dataset: Dataset, base: Result) -> None:
    problem = dataset.problem
    goals = problem.portfolio.measured
    with st.container(horizontal=True):
        gained = st.selectbox(
            "Improve",
            goals,
            len(goals) - 1,
            lambda goal: goal.label,
            width=220,
            key=show.key_for("gained", map(repr, goals)),
        )
        others = [goal for goal in goals if goal != gained]
        paid = st.selectbox(
            "At the expense of", others, 0, lambda goal: goal.label, width=220, key=f"paid-{markup.goal_key(gained)}"
        )
    found = jobs.run("frontier", frontier, problem, paid, gained)
    if not found or not found.points or not base.best:
        return
    steps = real_steps(found.points, paid, gained)
    points = [point.figures for point in steps]
    first, last = readable(points[0]), readable(points[-1])
    if len(points) == 1:
        show.headline(f"Nothing: one plan is the best on both {in_text(gained)} and {in_text(paid)}.")
    else:
        span = (
            f"{in_text(goal)} from {goal_figure(goal, first[goal])} "
            f"to {goal_figure(goal, last[goal])}{after_figure(goal, problem.currency)}"
            for goal in (gained, paid)
        )
        show.headline("Bringing {} takes {}.".format(*span))
    marked = {"Your plan": base.best.figures}
    if base.current and base.current.figures.unknown.isdisjoint((paid, gained)):
        marked["Today"] = base.current.figures
    show.chart(figures.frontier(problem, paid, gained, points, marked), "frontier-chart", "The efficient frontier")
    show.aside(
        "These are all the plans"
        if found.complete and not problem.sourcing.weighs_backups
        else "These are a sample of the plans",
        " that no other plan beats on both goals. Yours may lie off the line, as it serves the other goals too.",
    )
    abating = {paid, gained} == {Goal.COST, Goal.EMISSIONS}
    headings = ["Point", *comparisons.goal_headings(problem)]
    if abating:
        headings.append(f"{problem.currency} per t CO2e avoided, before any carbon charge")
    rows = []
    for index, point in enumerate(points):
        before = points[index - 1] if index else None
        rows.append([str(index + 1), *comparisons.goal_cells(problem, point, before)])
        if abating:
            rows[-1].append(goal_figure(Goal.COST, cost_per_tonne_avoided(before, point)) if before else "")
    with st.expander("Each step in figures", expanded=abating):
        st.html(markup.table(headings, rows, range(1, len(headings)), "ss-steps"))
    what_if_view.precision(found.gap, problem)

    number = st.selectbox("Look at point", range(1, len(points) + 1), width=240, key="frontier-point")
    what_if_view.differing_awards(problem, base.best, steps[number - 1].best, f"Point {number}", "frontier-awards")
    use_settings(
        replace(problem, aims=steps[number - 1].aims),
        "Puts these two goals first, with this point as their fixed targets.",
    )
