"""The award by a column of the buyer's own, such as Category."""

import streamlit as st

from data.export import subtotals
from data.validation.dataset import Dataset
from model.result import Result
from ui import show
from ui.figures import plan as figures
from ui.shared import paging


def chooser(dataset: Dataset) -> str | None:
    """It takes no room where the data has no such column."""
    if not dataset.groupings:
        return None
    return st.selectbox(
        "Group by",
        dataset.groupings,
        None,
        format_func=lambda column: f"By {column}",
        placeholder="Group by",
        label_visibility="collapsed",
        width=170,
        key=show.key_for("group-by", dataset.groupings),
        persist_state="session",
    )


def totals(dataset: Dataset, result: Result, column: str) -> None:
    listing = subtotals.by_group(dataset, result, column)
    left, right = st.columns([8, 5], gap="medium")
    with left:
        paging.table(listing, "groups")
    with right:
        show.chart(figures.spend_by_group(dataset.problem, listing), "group-chart", "Spend by group, and today's")
