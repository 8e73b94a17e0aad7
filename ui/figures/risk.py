"""The charts of the Risk page."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from model.problem import Goal
from model.risk.assessment import Assessment, RiskScore
from model.risk.critical import Exposure
from ui.figures import style
from ui.figures.style import label
from wording.goals import goal_figure

_RATING_COLOURS = ("#CFE6F4", "#F5D28C", style.VERMILION, "#A6A6A6")  # good, middling, bad, missing
_HORIZONS = {
    "short": ("Short term", style.PURPLE),
    "long": ("Long term", "#7A3B60"),
    "": ("No horizon given", style.SKY),
}


def heat_map(assessment: Assessment, scores: Mapping[str, RiskScore]) -> go.Figure:
    names = [indicator.name for indicator in assessment.indicators]
    cells = [[score.ratings[name] for score in scores.values()] for name in names]
    steps = [[(index + side) / 4, colour] for index, colour in enumerate(_RATING_COLOURS) for side in (0, 1)]
    heat = go.Heatmap(
        z=[[rating or 4 for rating in row] for row in cells],
        zmin=0.5,
        zmax=4.5,
        colorscale=steps,
        showscale=False,
        xgap=2,
        ygap=2,
        text=[[str(rating or "?") for rating in row] for row in cells],
        texttemplate="%{text}",
        textfont={"color": "#111", "size": 12},
        hoverinfo="text",
        hovertext=[[f"{label(who, 60)}: {label(name, 60)}" for who in scores] for name in names],
    )
    across = {**style.category_axis(list(scores)), "range": [-0.5, len(scores) - 0.5], "side": "top"}
    return style.finished([heat], 130 + 22 * len(names), xaxis=across, yaxis=style.category_axis(names, 40))


def score_parts(assessment: Assessment, scores: Mapping[str, RiskScore]) -> go.Figure:
    rows = list(range(len(scores)))
    parts = [assessment.by_horizon(score) for score in scores.values()]
    traces = [
        go.Bar(
            name="Best score, 1",
            x=[1] * len(rows),
            y=rows,
            orientation="h",
            marker=style.fill(style.GREY),
            hoverinfo="skip",
        )
    ]
    for horizon, (name, colour) in _HORIZONS.items():
        if horizon in parts[0]:
            traces.append(
                go.Bar(
                    name=name,
                    x=[x[horizon] for x in parts],
                    y=rows,
                    orientation="h",
                    marker=style.fill(colour),
                    hovertemplate="+%{x:.2f}",
                )
            )
    totals = [goal_figure(Goal.RISK, score.value) for score in scores.values()]
    traces[-1].update(text=totals, textposition="outside", cliponaxis=False, constraintext="none")
    return style.finished(
        traces,
        110 + 26 * len(rows),
        barmode="stack",
        xaxis={"title": "Risk score (points)", "range": [0, 9.8]},
        yaxis=style.category_axis(list(scores)),
    )


def critical_families(found: Sequence[Exposure], currency: str) -> go.Figure:
    traces = []
    for critical, name, colour, symbol in (
        (False, "Not critical", style.SKY, "circle"),
        (True, "Critical", style.VERMILION, "diamond"),
    ):
        group = [x for x in found if x.critical is critical]
        named = critical and len(group) <= 8
        traces.append(
            go.Scatter(
                name=name,
                x=[max(x.spend, 1) for x in group],
                y=[x.risk for x in group],
                mode="markers+text" if named else "markers",
                text=[label(x.family) for x in group],
                textposition="top center",
                cliponaxis=False,
                hoverinfo="text",
                hovertext=[f"{label(x.family, 60)}: {x.sources} sources" for x in group],
                marker={
                    "color": colour,
                    "symbol": symbol,
                    "opacity": 0.85,
                    "size": [6 + 24 / x.sources for x in group],
                },
            )
        )
    return style.finished(
        traces,
        380,
        xaxis={"title": f"Spend ({label(currency)}, log scale)", "type": "log", "dtick": 1},
        yaxis={"title": "Risk of its suppliers (points)"},
    )
