"""The discounts on offer: listed as sentences, composed as one, or uploaded as a table of tiers."""

from functools import partial
from typing import Any

import streamlit as st

from data import fields as f
from data.edits import without_row
from data.tables import Row, Tables, row_of
from data.validation.dataset import Dataset
from data.validation.discounts import issues_beside, read_discount
from model.problem import Problem
from ui import markup, session, show
from ui.markup import for_label
from ui.rules import choosing
from wording.discounts import offer_in_words

_ON_A_PAGE = 12
_PACKAGE = "package"
_EARNED_BY = {"spend": "Spend", "quantity": "Quantity", "share": "Share won", _PACKAGE: "Winning them all"}


def in_words(row: Row, dataset: Dataset) -> str:
    discounts, issues = read_discount(row, dataset.catalogue)
    if not discounts:
        return markup.tag(issues[0].problem if issues else "This supplier bids for none of those.", "error")
    more = f", and likewise for {row.get(f.TIER_FAMILIES)}" if len(discounts) > 1 else ""
    return f"{offer_in_words(dataset.problem, discounts[0])}{more}."


def tier_list(dataset: Dataset, draft: Tables) -> None:
    rows = [(index, row) for index, row in enumerate(draft[f.DISCOUNTS]) if row.values]
    if not rows:
        show.aside("None yet. Add what a supplier offers for more business, such as 4% off above 500,000.")
    for index, row in show.page_of(rows, _ON_A_PAGE, "discounts"):
        with st.container(horizontal=True, vertical_alignment="center", key=f"discount-row-{index}", wrap=False):
            show.text(in_words(row, dataset))
            delete = (partial(without_row, table=f.DISCOUNTS, row=row),)
            st.button("Delete", key=f"discount-delete-{index}", type="tertiary", on_click=session.change, args=delete)


def _add(row: Row) -> None:
    session.change(lambda tables: tables.with_rows(f.DISCOUNTS, [*tables[f.DISCOUNTS], row]))
    for key in ("discount-off", "discount-from"):  # the next tier has the same supplier and families
        st.session_state[key] = None


def composer(dataset: Dataset) -> None:
    who, what = st.columns([1, 2])
    bidders = dataset.problem.portfolio.bidders
    supplier = who.selectbox("Offered by", bidders, None, placeholder="Choose", key="discount-of")
    with what:
        cells = _taken_off(dataset.problem)
    when, where = st.columns([2, 1])
    with when:
        cells |= _earned_by(dataset.problem)
    with where:
        cells |= {f.SUPPLIER: supplier, f.TIER_FAMILIES: choosing.families(dataset, "On", "all", "discount") or None}

    reading, button = st.columns([12, 3], vertical_alignment="center")
    row = None if None in cells.values() else row_of(cells)
    issues = issues_beside(row, dataset.tables, dataset.catalogue) if row else []
    with reading:
        if row is None:
            show.aside("Choose the supplier, what it takes off, and what earns that. Add each tier in turn.")
        elif issues:
            show.note("warning", f"{issues[0].problem} {issues[0].cure}")
        else:
            show.note("info", in_words(row, dataset))
    is_ready = row is not None and not issues and read_discount(row, dataset.catalogue)[0]
    button.button("Add discount", type="primary", disabled=not is_ready, on_click=_add, args=(row,), width="stretch")


def _taken_off(problem: Problem) -> dict[f.Field, Any]:
    figure, kind = st.columns(2)
    off = figure.number_input("Takes off", 0.0, value=None, step=1.0, format="%.10g", key="discount-off") or None
    with kind:
        kinds = {"all": "% of all the spend", "excess": "% of the excess", "amount": f"{problem.currency}, once"}
        chosen = choosing.pick("Taken as", kinds, "all", "discount")
    return {f.TIER_AMOUNT: off} if chosen == "amount" else {f.TIER_RATE: off, f.APPLIES_TO: chosen}


def _earned_by(problem: Problem) -> dict[f.Field, Any]:
    kind, figure = st.columns(2)
    with kind:
        measure = choosing.pick("Earned by", _EARNED_BY, "spend", "discount")
    if measure == _PACKAGE:
        return {f.TIER_MEASURE: "share", f.TIER_FROM: 100.0}
    label = {"spend": f"From ({for_label(problem.currency)})", "share": "From (%)"}.get(measure, "From")
    start = figure.number_input(label, 0.0, value=None, step=1.0, format="%.12g", key="discount-from")
    return {f.TIER_MEASURE: measure, f.TIER_FROM: start}
