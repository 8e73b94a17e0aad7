"""One look for all charts. The colours are Okabe and Ito's, which colour-blind readers can tell apart."""

import html
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from model.problem import AnyGoal, Goal, OwnGoal

BLUE, SKY, ORANGE, VERMILION, GREEN, PURPLE, GREY = (
    "#0072B2",
    "#56B4E9",
    "#E69F00",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#8C8C8C",
)
_OWN_GOAL_COLOURS = (SKY, VERMILION, "#999933", "#AA4499", "#44AA99", "#CC6677", GREY)  # four of them are Paul Tol's
_GOAL_COLOURS = {Goal.COST: BLUE, Goal.LEAD_TIME: ORANGE, Goal.RISK: PURPLE, Goal.EMISSIONS: GREEN}
COST_COLOURS = {
    **dict.fromkeys(("goods", "surplus"), BLUE),
    **dict.fromkeys(("order_fixed", "supplier_fixed", "switching"), SKY),
    "discounts": PURPLE,
    "duty": ORANGE,
    "transport": VERMILION,
    "carbon": GREEN,
}
MOST_SHOWN = 10


def goal_colour(goal: AnyGoal) -> str:
    return _OWN_GOAL_COLOURS[goal.place] if isinstance(goal, OwnGoal) else _GOAL_COLOURS[goal]


def label(text: str, width: int = 28) -> str:
    """Plotly reads labels as HTML, so a buyer's text is escaped."""
    short = text if len(text) <= width else f"{text[: width - 1]}…"
    return html.escape(short, quote=False).replace("%{", "%\u2060{")


def fill(colour: str | Sequence[str], *, today: bool = False) -> dict[str, Any]:
    """Today's bars are hatched, so that they differ by more than colour."""
    if not today:
        return {"color": colour}
    pattern = {"shape": "/", "fgcolor": colour, "bgcolor": "rgba(0,0,0,0)", "size": 6, "solidity": 0.3}
    return {"color": colour, "pattern": pattern, "line": {"color": colour, "width": 1}}


def category_axis(names: Sequence[str], width: int = 28) -> dict[str, Any]:
    """Rows are plotted by position, so that shortened names cannot merge and "007" stays text."""
    positions = list(range(len(names)))
    return {
        "tickvals": positions,
        "ticktext": [label(name, width) for name in names],
        "range": [len(names) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
    }


def finished(traces: Sequence[Any], height: int, **layout: Any) -> go.Figure:
    legend = {
        "orientation": "h",
        "x": 0,
        "y": 1,
        "yanchor": "bottom",
        "itemclick": False,
        "itemdoubleclick": False,
        "traceorder": "normal",
    }
    margin = {"l": 10, "r": 10, "t": 30, "b": 10}
    for axis in ("xaxis", "yaxis"):
        layout[axis] = {"automargin": True, "fixedrange": True, **layout.get(axis, {})}
    return go.Figure(traces, {"height": height, "legend": legend, "margin": margin, **layout})
