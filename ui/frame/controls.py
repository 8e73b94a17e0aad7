"""The sliders and settings beside the plan. They write to the Goals and Settings tables, the one record."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from data import fields as f
from data.fields import Field
from data.tables import Tables
from data.validation.aims import row_name
from model.problem import Aim, AnyGoal, Goal, OwnGoal, Problem, Scheme
from model.summary.goals import divisor, places, ranks
from ui import binding, session, show
from ui.frame import own_goals
from ui.markup import for_label, goal_key
from wording.goals import order_in_words, unit_of

_ORDINALS = {1: "1st", 2: "2nd", 3: "3rd"}


def bound(
    name: str,
    value: Any,
    edit: Callable[[Tables, Any], Tables],
    *,
    choices: Sequence[Any] = (),
    clearable: bool = False,
) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and applies `edit` when it is moved. See `binding.showing`."""

    def save(new: Any) -> None:
        session.change(lambda tables: edit(tables, new), save_now=False)

    return binding.showing(name, value, save, choices=choices, clearable=clearable)


def bound_setting(field: Field, value: Any, *, choices: Sequence[str] = (), clearable: bool = False) -> dict[str, Any]:
    def edit(tables: Tables, new: Any) -> Tables:
        if isinstance(new, bool):
            new = "yes" if new else "no"
        return tables.with_setting(field, float(new) if isinstance(new, int) else new)

    return {**bound(f"setting-{field.label}", value, edit, choices=choices, clearable=clearable), "help": field.help}


def sidebar(problem: Problem) -> None:
    with frame():
        goals(problem)
        settings(problem)


def frame() -> DeltaGenerator:
    return st.sidebar.container(gap="xsmall")


def settings(problem: Problem) -> None:
    own_goals.chooser(session.work().dataset)
    left, right = st.columns([5, 3], vertical_alignment="bottom")
    sourcing, noun = problem.sourcing, problem.noun
    most = bound_setting(f.MAX_PRIMARIES, sourcing.max_primaries)
    most["help"] = f"The most suppliers that may share the orders for one {for_label(noun.one)}."
    left.number_input(f"Suppliers per {for_label(noun.one)}", 1, int(f.MAX_PRIMARIES.high), **most)
    right.number_input("Backups", 0, int(f.BACKUPS.high), **bound_setting(f.BACKUPS, sourcing.backups))
    if own := sum(x.max_primaries is not None or x.backups is not None for x in problem.portfolio.families):
        show.aside(f"{own:,} of the {noun.many} set their own numbers, on the Data page.")
    if Goal.EMISSIONS in problem.portfolio.measured:
        _carbon(problem)


def goals(problem: Problem) -> None:
    """A goal without data has no controls."""
    st.subheader("What matters most?", anchor=False, help="Drag right to rank a goal higher. Goals may share a place.")
    if not has_targets(problem):
        show.aside("Only cost has data, so the plan is the cheapest. Add lead times, risk or emissions to weigh them.")
        return
    left, right = st.columns([5, 3])
    left.caption("Priority")
    heading = "Target, +%" if all(aim.goal.sign > 0 for aim in problem.aims) else "Target, ±%"
    right.caption(heading, help="A goal is met within this many percent of its best possible value.")
    for aim in problem.active_aims:
        _goal(problem, aim)
    show.aside(f"Order: {order_in_words(problem.levels)}.")


def has_targets(problem: Problem) -> bool:
    """With cost alone, a percentage above the cheapest plan buys nothing."""
    return len(problem.active_aims) > 1 or any((x.fixed, x.absolute) != (None, None) for x in problem.active_aims)


def _goal(problem: Problem, aim: Aim) -> None:
    goal, name, key = aim.goal, row_name(aim.goal), goal_key(aim.goal)
    label = for_label(goal.label) if isinstance(goal, OwnGoal) else goal.label
    fixed = aim.fixed if aim.absolute is None else float(f"{aim.absolute / divisor(problem, goal):.10g}")
    # A sum of money needs the sidebar's whole width.
    slider, target = st.columns([5, 3], vertical_alignment="center") if fixed is None else [st.container()] * 2
    slider.select_slider(
        label,
        range(places(problem), 0, -1),
        format_func=lambda place: _ORDINALS.get(place, f"{place}th"),
        **bound(f"priority-{key}", ranks(problem)[goal], partial(_ranked, goal)),
    )
    if fixed is None:
        target.number_input(
            f"{label} target",
            0.0,
            float(f.MARGIN.high),
            step=5.0,
            format="%.10g",
            label_visibility="collapsed",
            **bound(f"margin-{key}", round(100 * aim.margin, 9), lambda t, new: t.with_goal(name, f.MARGIN, new)),
        )
    else:
        target.number_input(
            f"Fixed ({for_label(unit_of(goal, problem.currency) or goal.label)})",
            format="%.10g",
            help="A fixed target. Clear it to use a percentage instead.",
            **bound(
                f"absolute-{key}",
                fixed,
                lambda t, new: t.with_goal(name, f.ABSOLUTE, None).with_goal(name, f.FIXED_TARGET, new),
                clearable=True,
            ),
        )


def _ranked(goal: AnyGoal, tables: Tables, rank: int) -> Tables:
    for ranked, priority in {**ranks(session.work().dataset.problem), goal: rank}.items():
        tables = tables.with_goal(row_name(ranked), f.PRIORITY, float(priority))
    return tables


def _with_carbon_price(tables: Tables, problem: Problem, price: float) -> Tables:
    """A price under no scheme would do nothing, so it brings one in. A tax needs no cap to be assumed."""
    if problem.carbon.scheme is Scheme.NONE:
        scheme = Scheme.TAX if problem.carbon.cap_t is None else Scheme.CAP_AND_TRADE
        tables = tables.with_setting(f.SCHEME, scheme.value)
    return tables.with_setting(f.CARBON_PRICE, price)


def _carbon(problem: Problem) -> None:
    carbon = problem.carbon
    st.number_input(
        f"Carbon price ({for_label(problem.currency)} per t CO2e)",
        0.0,
        f.CARBON_PRICE.high,
        step=10.0,
        format="%.10g",
        disabled=carbon.scheme is Scheme.HARD_CAP,
        **bound("carbon-price", carbon.price_per_t, lambda tables, new: _with_carbon_price(tables, problem, new)),
    )
    left, right = st.columns([4, 3])
    left.selectbox("Carbon scheme", **bound_setting(f.SCHEME, carbon.scheme.value, choices=list(f.SCHEME.choices)))
    right.number_input(
        "Cap (t)",
        0.0,
        f.CARBON_CAP.high,
        format="%.10g",
        placeholder="auto",
        disabled=not carbon.scheme.has_cap,
        **bound_setting(f.CARBON_CAP, carbon.cap_t, clearable=True),
    )
