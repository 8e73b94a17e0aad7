"""Do my priorities matter?"""

import math

import streamlit as st

from data.issues import column_letter
from data.validation.dataset import Dataset
from model.explore.priorities import Group, in_order, rankings_to_try, try_rankings
from model.plan import same_plan
from model.problem import AnyGoal
from model.result import Result
from model.summary.awards import decided
from model.summary.goals import readable
from ui import markup, show
from ui.explore.adopt import use_settings
from ui.shared import goal_bars, jobs, what_if_view
from wording.goals import in_text, order_in_words
from wording.phrases import counted, listing


def view(dataset: Dataset, base: Result) -> None:
    problem = dataset.problem
    goals = problem.portfolio.measured
    found = jobs.run("orders", try_rankings, in_order(problem, goals))  # the same question whatever the sliders say
    if not found or not found.groups or not base.best:
        return
    groups = {f"Plan {column_letter(index)}": group for index, group in enumerate(found.groups)}
    plans = {name: group.result.best for name, group in groups.items() if group.result.best}
    own = decided(base.best)
    yours = next((name for name, plan in plans.items() if same_plan(decided(plan), own)), None)
    planned, possible = rankings_to_try(goals), math.factorial(len(goals))
    rankings = f"{found.tried} rankings {'of the goals' if found.tried == possible else 'tried'}"
    ranks_backups = own != base.best.plan
    if len(groups) == 1 and ranks_backups:
        show.headline(f"Not for the orders: all {rankings} give the same ones. Priorities still choose the backups.")
    elif len(groups) == 1:
        show.headline(f"No: all {rankings} give the same plan.")
    else:
        same = (
            f"All of them buy {listing(found.settled, 4)} in the same way"
            if found.settled
            else f"No {problem.noun.one} is bought in the same way in all of them"
        )
        show.headline(f"Yes: the {rankings} give {len(groups)} different plans. {same}.")
    if len(planned) < possible:
        show.aside(
            f"{len(goals)} goals can be ranked in {possible:,} ways. Tried here: each goal first with each other "
            f"second, and the rest in this order: {listing(map(in_text, goals), 8)}. "
            "Another ranking may give another plan."
        )
    bars = {f"{name} (yours)" if name == yours else name: readable(plan.figures) for name, plan in plans.items()}
    if base.current:
        bars["Today"] = readable(base.current.figures)
    goal_bars.draw(goals, problem.currency, bars, ["Today"], "orders-chart", "The distinct plans on each goal")
    if len(groups) == 1 and yours:
        return
    rows = [[name, counted(len(group.rankings), "ranking"), _when(group, planned)] for name, group in groups.items()]
    st.html(markup.table(["Plan", "Comes from", "Which begin with"], rows, name="ss-orders"))
    what_if_view.precision(max(group.result.gap for group in found.groups), problem)

    name = st.selectbox("Look at", list(groups), width=240, key="orders-plan")
    what_if_view.differing_awards(problem, base.best, plans[name], name, "orders-awards")
    order = groups[name].rankings[0]
    use_settings(in_order(problem, order), f"Sets the priorities to {order_in_words(zip(order))}.")


def _when(group: Group, planned: list[tuple[AnyGoal, ...]]) -> str:
    """The group's rankings by their shortest beginnings: "risk" stands for all that start with it."""
    others = [order for order in planned if order not in group.rankings]
    beginnings: dict[tuple[AnyGoal, ...], None] = {}
    for order in group.rankings:
        starts = (order[:length] for length in range(1, len(order) + 1))
        beginnings[next(start for start in starts if all(other[: len(start)] != start for other in others))] = None
    return markup.stacked(order_in_words(zip(beginning)) for beginning in beginnings)
