"""Do my priorities matter?"""

import math

import streamlit as st

from data.validation.dataset import Dataset
from model.explore.priorities import Group, every_order, in_order
from model.plan import same_plan
from model.problem import Goal
from model.result import Result
from model.summary.awards import decided
from model.summary.goals import readable
from ui import markup, show
from ui.explore.adopt import use_settings
from ui.figures.explore import goals_side_by_side
from ui.shared import jobs, what_if_view
from wording.goals import order_in_words
from wording.phrases import counted, listing


def view(dataset: Dataset, base: Result) -> None:
    problem = dataset.problem
    goals = problem.portfolio.measured
    if len(goals) < 2:
        show.note("info", "Cost is the only goal with data. Add lead times, risk scores or emissions to rank them.")
        return
    found = jobs.run("orders", every_order, in_order(problem, goals))  # the same question whatever the sliders say
    if not found or not found.groups or not base.best:
        return
    groups = {f"Plan {chr(65 + index)}": group for index, group in enumerate(found.groups)}
    plans = {name: group.result.best for name, group in groups.items() if group.result.best}
    own = decided(base.best)
    yours = next((name for name, plan in plans.items() if same_plan(decided(plan), own)), None)
    if len(groups) == 1:
        show.headline(f"No: all {found.tried} rankings of the goals give the same plan.")
    else:
        same = (
            f"All of them buy {listing(found.settled, 4)} in the same way"
            if found.settled
            else f"No {problem.noun.one} is bought in the same way in all of them"
        )
        show.headline(f"Yes: the {found.tried} rankings of the goals give {len(groups)} different plans. {same}.")
    bars = {name + " (yours)" * (name == yours): readable(plan.figures) for name, plan in plans.items()}
    if base.current:
        bars["Today"] = readable(base.current.figures)
    show.chart(
        goals_side_by_side(goals, problem.currency, bars, ["Today"]), "orders-chart", "The distinct plans on each goal"
    )
    if len(groups) == 1 and yours:
        return
    rows = [[name, counted(len(group.orders), "ranking"), _when(group, goals)] for name, group in groups.items()]
    st.html(markup.table(["Plan", "Comes from", "Which begin with"], rows, name="ss-orders"))
    what_if_view.precision(max(group.result.gap for group in found.groups), problem)

    name = st.selectbox("Look at", list(groups), width=240, key="orders-plan")
    what_if_view.differing_awards(problem, base.best, plans[name], name, "orders-awards")
    order = groups[name].orders[0]
    use_settings(in_order(problem, order), f"Sets the priorities to {order_in_words(zip(order))}.")


def _when(group: Group, goals: tuple[Goal, ...]) -> str:
    """The group's orders by their shortest beginnings: "risk" stands for all six that start with it."""
    beginnings: dict[tuple[Goal, ...], None] = {}
    for order in group.orders:
        for length in range(1, len(goals) + 1):
            if sum(other[:length] == order[:length] for other in group.orders) == math.factorial(len(goals) - length):
                beginnings[order[:length]] = None
                break
    return markup.stacked(order_in_words(zip(beginning)) for beginning in beginnings)
