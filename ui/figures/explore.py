"""The charts of the Explore page."""

from collections.abc import Container, Mapping, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from model.explore.duty import bought_from
from model.explore.failure import Harm
from model.explore.supplier_count import Counts
from model.explore.sweeping import Sweep
from model.problem import AnyGoal, Goal, Problem
from model.summary.goals import readable
from model.verify.evaluate import Figures
from ui.figures import style
from ui.figures.style import label
from wording.goals import goal_figure, goal_heading, with_unit


def _title(goal: AnyGoal, currency: str) -> str:
    return label(goal_heading(goal, currency), 40) + ("<br>higher is better" if goal.sign < 0 else "")


def goals_side_by_side(
    goals: Sequence[AnyGoal], currency: str, plans: Mapping[str, Mapping[AnyGoal, float]], today: Container[str]
) -> go.Figure:
    """One panel for each goal, one bar for each plan. The plans named in `today` are hatched."""
    traces: list[Any] = []
    layout: dict[str, Any] = {}
    for index, goal in enumerate(goals):
        axis, values = f"x{index + 1 if index else ''}", [plan.get(goal) for plan in plans.values()]
        known = [0.0, *(value for value in values if value is not None)]
        room = 1 + 0.17 * max(len(goal_figure(goal, value)) for value in (min(known), max(known)))  # for the labels
        marker = style.fill(style.goal_colour(goal), today=True)
        marker["pattern"] |= {"solidity": [0.3 if name in today else 1 for name in plans]}
        traces.append(
            go.Bar(
                x=values,
                y=list(range(len(plans))),
                xaxis=axis,
                orientation="h",
                marker=marker,
                hoverinfo="skip",
                text=["" if value is None else goal_figure(goal, value) for value in values],
                textposition="outside",
                cliponaxis=False,
                constraintext="none",
            )
        )
        layout[axis.replace("x", "xaxis")] = {
            "domain": [index / len(goals), (index + 0.96) / len(goals)],
            "range": [room * min(known), room * max(known) or -min(known) / 10 or 1],
            "side": "top",
            "title": {"text": _title(goal, currency), "standoff": 4},
            "showticklabels": False,
            "showgrid": False,
            "fixedrange": True,
        }
    return style.finished(
        traces, 75 + 30 * len(plans), showlegend=False, yaxis=style.category_axis(list(plans)), **layout
    )


def frontier(
    problem: Problem, paid: AnyGoal, gained: AnyGoal, points: Sequence[Figures], marked: Mapping[str, Figures]
) -> go.Figure:
    def trace(name: str, plans: Sequence[Figures], **look: Any) -> go.Scatter:
        values = [readable(plan) for plan in plans]
        hover = [label(", ".join(with_unit(g, v[g], problem.currency) for g in (paid, gained)), 90) for v in values]
        return go.Scatter(
            name=name,
            x=[v[gained] for v in values],
            y=[v[paid] for v in values],
            hovertext=hover,
            hoverinfo="text+name",
            **look,
        )

    traces = [
        trace(
            "Efficient plans",
            points,
            mode="lines+markers+text",
            text=_spaced_numbers(points, (paid, gained)),
            textposition="top right",
            line={"color": style.goal_colour(gained), "width": 1, "dash": "dot"},
            marker={"size": 9},
        )
    ]
    looks = ({"symbol": "star-open", "color": style.VERMILION}, {"symbol": "square-open", "color": style.GREY})
    for (name, plan), look in zip(marked.items(), looks, strict=False):
        traces.append(trace(name, [plan], mode="markers", marker={**look, "size": 17, "line": {"width": 2}}))
    return style.finished(
        traces, 360, xaxis={"title": _title(gained, problem.currency)}, yaxis={"title": _title(paid, problem.currency)}
    )


def _spaced_numbers(points: Sequence[Figures], goals: tuple[AnyGoal, AnyGoal]) -> list[str]:
    """Points too close to tell apart share one label, such as "3-5"."""
    spans = {goal: abs(points[0].real[goal] - points[-1].real[goal]) for goal in goals}
    labels, first = [""] * len(points), 0
    for index, point in enumerate(points):
        if any(abs(point.real[goal] - points[first].real[goal]) > 0.04 * span for goal, span in spans.items()):
            first = index
        labels[first] = f"{first + 1}-{index + 1}" if index > first else str(first + 1)
    return labels


class _Series(NamedTuple):
    name: str
    axis_title: str
    colour: str
    values: list[float]


def _goal_series(problem: Problem, found: Sweep, goal: Goal, axis_title: str) -> _Series:
    values = [readable(point.best.figures)[goal] for point in found.points]
    return _Series(_title(goal, problem.currency), axis_title, style.goal_colour(goal), values)


def carbon_sweep(problem: Problem, found: Sweep, axis_title: str) -> go.Figure:
    return _sweep(problem, found, axis_title, _goal_series(problem, found, Goal.EMISSIONS, "t CO2e"))


def duty_sweep(problem: Problem, found: Sweep, country: str) -> go.Figure:
    values = [bought_from(problem, point.best.plan, country) for point in found.points]
    bought = _Series(label(f"Bought from {country}", 60), label(problem.currency), style.ORANGE, values)
    return _sweep(problem, found, f"Duty on goods from {country} (%)", bought)


def cost_by_count(problem: Problem, found: Counts) -> go.Figure:
    points = found.with_plans
    lines = [("Plan", "solid", [readable(x.best.figures)[Goal.COST] for x in points if x.best])]
    if len(problem.portfolio.measured) > 1:
        lines.append(("Best possible", "dot", [x.ideals[Goal.COST] for x in points]))
    counts = [point.most for point in points]
    traces = [
        go.Scatter(
            x=counts,
            y=[float(f"{cost:.6g}") for cost in costs],  # or noise is a slope
            name=name,
            mode="lines+markers",
            line={"color": style.goal_colour(Goal.COST), "dash": dash},
            hovertemplate="%{y:,.0f} with at most %{x}",
        )
        for name, dash, costs in lines
    ]
    axes = {"xaxis": {"title": "Suppliers allowed", "tickvals": counts}}
    return style.finished(traces, 280, yaxis={"title": _title(Goal.COST, problem.currency)}, **axes)


def _sweep(problem: Problem, found: Sweep, axis_title: str, lower: _Series) -> go.Figure:
    """Cost above another figure, along what is swept, with a line at each switch."""
    cost = _goal_series(problem, found, Goal.COST, label(problem.currency))
    traces = [
        go.Scatter(
            x=[point.at for point in found.points],
            y=[float(f"{value:.6g}") for value in series.values],  # or noise is a slope
            yaxis=axis,
            mode="lines+markers",
            marker={"size": 5},
            line={"color": series.colour},
            name=series.name,
            hovertemplate="%{y:,.1f} at %{x:,.4~r}",
        )
        for series, axis in ((lower, "y"), (cost, "y2"))
    ]
    marks = [
        {
            "type": "line",
            "x0": (a.at + b.at) / 2,
            "x1": (a.at + b.at) / 2,
            "yref": "paper",
            "y0": 0,
            "y1": 1,
            "line": {"color": style.GREY, "dash": "dot", "width": 1},
        }
        for a, b in found.switches
    ]
    return style.finished(
        traces,
        380,
        shapes=marks,
        xaxis={"title": label(axis_title, 60), "zeroline": False},
        yaxis={"domain": [0, 0.46], "title": lower.axis_title},
        yaxis2={"domain": [0.54, 1], "title": cost.axis_title, "fixedrange": True},
    )


def failures(harms: Mapping[str, Harm], unit: str) -> go.Figure:
    worst = dict(list(harms.items())[: style.MOST_SHOWN])
    series = [
        ("Plan: not covered", [x.uncovered for x in worst.values()], style.fill(style.VERMILION)),
        ("Plan: covered by backups", [x.lost - x.uncovered for x in worst.values()], style.fill(style.SKY)),
    ]
    if any(x.uncovered_today is not None for x in worst.values()):
        series.append(
            (
                "Today: not covered",
                [x.uncovered_today or 0.0 for x in worst.values()],
                style.fill(style.VERMILION, today=True),
            )
        )
    traces = [
        go.Bar(
            name=name,
            x=values,
            y=list(range(len(worst))),
            orientation="h",
            marker=marker,
            offsetgroup=name[:4],
            hovertemplate="%{x:,.4~r}",
        )
        for name, values, marker in series
    ]
    return style.finished(
        traces,
        120 + 34 * len(worst),
        barmode="relative",
        xaxis={"title": f"Orders lost ({label(unit)})"},
        yaxis=style.category_axis(list(worst)),
    )
