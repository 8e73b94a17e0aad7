"""The button that makes an explored plan the plan."""

from collections.abc import Callable

import streamlit as st

from data.edits import with_goals_and_carbon
from data.tables import Tables
from model.problem import Problem
from ui import session, show
from ui.frame import shell


def use_button(edit: Callable[[Tables], Tables], effect: str, label: str = "Use this plan", reminder: str = "") -> None:
    """The `reminder` is shown on the Plan page afterwards."""
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(label, type="primary"):
            session.change(edit)
            if reminder:
                session.tell("warning", reminder)
            st.switch_page(shell.page_file("plan"))
        show.aside(effect)


def use_settings(problem: Problem, effect: str) -> None:
    use_button(lambda tables: with_goals_and_carbon(tables, problem), effect)
