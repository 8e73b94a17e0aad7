"""The grid of awards. Selecting a row opens that family's bids."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from data.export import listings
from data.export.listings import Column, Listing, Shows, Value
from data.text import id_key
from data.validation.dataset import Dataset
from model.problem import Goal, Problem
from model.result import Result
from model.rounding import HALF_A_CENT
from model.summary.awards import award_lines
from ui import markup, show
from ui.plan import groups
from ui.plan.widths import WIDEST, column_widths
from ui.shared import family_bids
from wording import phrases
from wording.goals import with_unit
from wording.phrases import counted
from wording.plans import charges_in_words

_SEARCH_FROM, _ROWS_IN_VIEW, _ROW_HEIGHT = 8, 12, 32
# Rows are selected, not cells: the grid selects a cell by itself when it gets the focus, which would open a dialog.
_OPENER = "opener"


def grid(dataset: Dataset, result: Result, *, is_draft: bool) -> str | None:
    """Returns the column that it is grouped by. A draft's rows do not open, as it has no reasons yet."""
    problem, listing = dataset.problem, listings.awards(dataset, result)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Whom to buy from", anchor=False, width="content")
        show.aside("Not final: these awards can still change." if is_draft else "Press Why? for all the bids.")
        grouping = groups.chooser(dataset)
        if grouping and Column(grouping) in listing.columns:
            listing = _grouped(listing, listing.columns.index(Column(grouping)))
        rows = _filtered(problem, result, listing) if len(problem.portfolio.families) >= _SEARCH_FROM else listing.rows
    with st.container():
        if grouping:
            groups.totals(dataset, result, grouping)
    _orders(problem, listing, rows, opens=not is_draft)
    return grouping


def _orders(problem: Problem, listing: Listing, rows: list[list[Value]], *, opens: bool) -> None:
    if not rows:
        show.note("info", "No order matches; backups are not searched. Clear the search to see them all.")
        return
    names = tuple(str(row[0]) for row in rows)
    key = show.key_for("awards", names)  # a row's number must never outlive the row
    cells: dict[str, tuple[Column, list[Value]]] = {_OPENER: (Column(""), ["Why?" if opens else None] * len(rows))}
    opened = partial(_pressed, f"{key}-pressed", names)
    config = {_OPENER: st.column_config.ButtonColumn(" ", width=54, pinned=True, on_click=opened, key=f"{key}-pressed")}
    widths = column_widths(listing.columns, rows)
    for n, column in enumerate(listing.columns):
        values = [row[n] for row in rows]
        cells[str(n)] = (column, values)
        config[str(n)] = _column(column, values, widths[n], is_first=n == 0)
    with st.container(key="awards", gap="xsmall"):
        st.dataframe(
            _frame(cells),
            hide_index=True,
            height=3 + 35 + _ROW_HEIGHT * min(len(rows), _ROWS_IN_VIEW),
            row_height=_ROW_HEIGHT,
            placeholder="",
            column_config=config,
            key=key,
            on_select=partial(_selected, key, names) if opens else "rerun",
            selection_mode="single-row",
            alt="The awards, one row for each order",
        )
        show.aside(
            _sums(problem, listing, rows),
            f" Prices are in {problem.currency} for one unit.",
            " “As quoted” is the order in the supplier's own packs." if listings.AS_QUOTED in listing.columns else "",
            " Days are lead times." if Goal.LEAD_TIME in problem.portfolio.measured else "",
        )


def _grouped(listing: Listing, place: int) -> Listing:
    """Sorted by that column, which moves next to the family's name."""
    order = list(dict.fromkeys([0, place, *range(len(listing.columns))]))
    rows = sorted(listing.rows, key=lambda row: (not row[place], id_key(str(row[place]))))
    body, totals = ([[row[n] for n in order] for row in part] for part in (rows, listing.totals))
    return Listing([listing.columns[n] for n in order], body, totals)


def _filtered(problem: Problem, result: Result, listing: Listing) -> list[list[Value]]:
    assert result.best
    names, rows = problem.portfolio.family, listing.rows
    if result.current and st.toggle("Only changes", key=show.key_for("changes-only", names)):
        lines = award_lines(problem, result.best.plan, result.current)
        kept = {line.family.name for line in lines if line.changed is False}
        rows = [row for row in rows if row[0] not in kept]
    wanted = show.search(f"Search by {problem.noun.one} or supplier", "awards", names)
    searched = [n for n, x in enumerate(listing.columns) if x.shows is Shows.TEXT and x not in listings.NOT_SEARCHED]
    return [row for row in rows if any(wanted in id_key(str(row[n] or "")) for n in searched)] if wanted else rows


def _frame(cells: dict[str, tuple[Column, list[Value]]]) -> Any:
    import pandas as pd  # it takes half a second, which a cold start's sentence and cards need not wait for

    def series(column: Column, values: list[Value]) -> Any:
        if column.shows is Shows.TEXT:
            return pd.array(values, dtype="string")
        rounded = [round(x, listings.decimals(column.shows, x)) if isinstance(x, float) else x for x in values]
        return pd.array(rounded if column.shows in (Shows.PRICE, Shows.AMOUNT) else values, dtype="Float64")

    return pd.DataFrame({name: series(*column) for name, column in cells.items()})


def _column(column: Column, values: list[Value], width: int, *, is_first: bool) -> Any:
    """The currency stands under the grid."""
    name = column.short_name or column.name
    if column.shows is Shows.TEXT:
        # A wide column, if pinned, would hide the others in a narrow window.
        return st.column_config.TextColumn(name, pinned=is_first and width <= WIDEST, width=width)
    decimals = {listings.decimals(column.shows, x) for x in values if isinstance(x, float | int)} or {0}
    # A column has one format. Where that would give most numbers a tail of zeros, each keeps its own digits.
    is_even = max(decimals) - min(decimals) <= (0 if column.shows is Shows.AMOUNT else 1)
    pattern = f"%,.{max(decimals)}f" if is_even else "%,.11g"
    return st.column_config.NumberColumn(name, help=markup.for_label(column.name), format=pattern, width=width)


def _sums(problem: Problem, listing: Listing, rows: Sequence[Sequence[Value]]) -> str:
    """Of the rows that the search lets through."""
    sums = {
        column: sum(x for row in rows if isinstance(x := row[n], float))
        for n, column in enumerate(listing.columns)
        if column.shows is Shows.MONEY
    }
    spent, saved = listings.spend_and_saving(problem)
    text = f"{counted(len(rows), 'order')}: spend {with_unit(Goal.COST, sums[spent], problem.currency)}"
    if saved in sums:
        saving = with_unit(Goal.COST, abs(sums[saved]), problem.currency)
        text += f", saving {saving}" if sums[saved] > -HALF_A_CENT else f", {saving} more than today"
    if problem.portfolio.has_charges:
        text += f", with {charges_in_words(problem.portfolio)}"
    if any(column.short_name.startswith("Switching") for column in sums):
        text += ", and with switching costs" if problem.portfolio.has_charges else ", with switching costs"
    apart = [str(row[0]).lower() for row in listing.totals[1:-1]]
    return f"{text}, before {phrases.listing(apart)}." if apart else f"{text}."


def _pressed(key: str, names: tuple[str, ...]) -> None:
    family_bids.ask_for(names[st.session_state[key]["row"]])


def _selected(key: str, names: tuple[str, ...]) -> None:
    for row in st.session_state[key]["selection"]["rows"]:
        family_bids.ask_for(names[row])
