"""Makes a numeric column a goal, with one press."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from data import fields as f
from data.edits import with_meaning, with_own_goal
from data.tables import Tables
from data.validation.dataset import Dataset
from data.validation.goal_columns import MOST_GOALS, suggested_columns
from model.problem import OwnGoal
from ui import markup, session, show

_WAYS = {"higher": "Higher is better", "lower": "Lower is better"}
_HOW_TO_ADD = (
    "Your data has none yet. Add a column to your bids, such as a quality score or an on-time rate, or a sheet named "
    "Scorecard with one row for each supplier. Then upload it again."
)
_COUNTS = {"average": "Average", "total": "Total"}


def chooser(dataset: Dataset) -> None:
    portfolio = dataset.problem.portfolio
    goals = {goal.value: goal for goal in portfolio.own_goals}
    headers = list(dict.fromkeys([*_suggested(dataset), *goals]))
    is_full = len(portfolio.measured) >= MOST_GOALS
    with st.popover("Goals of your own", icon=":material/add:", type="tertiary", key="own-goals"):
        show.aside(
            f"You have {MOST_GOALS} goals, the most there can be."
            if is_full
            else "Any column of numbers can be a goal."
        )
        if not headers:
            show.text(_HOW_TO_ADD)
        for number, header in enumerate(headers):
            with st.container(gap="xsmall", key=f"own-goal-{number}"):
                show.text(markup.element("strong", "", header))
                _row(number, header, goals.get(header), is_full=is_full)


def _suggested(dataset: Dataset) -> Sequence[str]:
    """Kept while the portfolio stays the same, since it reads every bid."""
    if st.session_state.get("goal_columns", (None,))[0] is not dataset.catalogue:
        st.session_state.goal_columns = (dataset.catalogue, suggested_columns(dataset.tables))
    headers: Sequence[str] = st.session_state.goal_columns[1]
    return headers


def _row(number: int, header: str, goal: OwnGoal | None, *, is_full: bool) -> None:
    def button(label: str, edit: Callable[[Tables], Tables], *, is_on: bool = False) -> None:
        st.button(
            label,
            key=f"own-goal-{number}-{label}",
            on_click=None if is_on else partial(session.change, edit),
            type="primary" if is_on else "secondary",
            icon=":material/check:" if is_on else None,
            disabled=is_full and goal is None,
        )

    with st.container(horizontal=True, gap="xsmall"):
        for way, label in _WAYS.items():
            is_on = goal is not None and (goal.sign < 0) == (way == "higher")
            button(label, partial(with_own_goal, header=header, better=way), is_on=is_on)
    if goal is None:
        return
    with st.container(horizontal=True, gap="xsmall"):
        for counts_as, label in _COUNTS.items():
            edit = partial(with_meaning, header=header, field=f.COUNTS_AS, value=counts_as)
            button(label, edit, is_on=goal.is_average == (counts_as == "average"))
        button("Remove", partial(with_own_goal, header=header, better=None))
    if goal.is_average:
        show.aside("Averaged over all you buy, like lead time.")
    else:
        show.aside("Each number is for one unit, and is multiplied by the amount bought.")
