"""The map of suppliers and routes. It is drawn on plain axes, since Plotly's own maps fetch their outlines."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from data.export.routes import BACKUP, NO_AWARD, ORDERS, basis_in_words, ends, role_in
from data.places.finding import find_place
from data.places.globe import Point, great_circle
from data.validation.dataset import Dataset
from data.validation.estimates import path_of, whereabouts
from model.plan import Plan
from ui.figures import style
from ui.figures.style import label

_LOOKS = {ORDERS: (style.BLUE, 3.0, "circle"), BACKUP: (style.ORANGE, 1.8, "diamond"), NO_AWARD: (style.GREY, 1.2, "x")}
_LAND = "#C9CED4"
_LEAST_DEGREES, _MARGIN = 2.5, 0.12
_MOST_LABELS = 15


class _Way(NamedTuple):
    supplier: str
    role: str
    about: str
    lons: np.ndarray  # they run on past the date line, so that the way is in one piece
    lats: np.ndarray
    is_estimated: bool


def route_map(dataset: Dataset, plan: Plan) -> go.Figure:
    ways = [*_estimated(dataset, plan), *_typed(dataset, plan)]
    across = _padded(np.concatenate([way.lons for way in ways] or [np.zeros(1)]))
    up = _padded(np.concatenate([way.lats for way in ways] or [np.zeros(1)]))
    traces = [_land(across), *(trace for role in reversed(_LOOKS) for trace in _of_role(role, ways))]
    sites = {(way.lons[-1], way.lats[-1]) for way in ways}
    marker = {"color": style.VERMILION, "size": 14, "symbol": "star"}
    xs, ys = [lon for lon, _ in sites], [lat for _, lat in sites]
    traces.append(go.Scatter(x=xs, y=ys, mode="markers", marker=marker, name="Deliver to", hoverinfo="skip"))
    stretch = 1 / math.cos(math.radians(min(55.0, abs(sum(up) / 2))))
    hidden = {"visible": False, "fixedrange": False}
    return style.finished(
        traces,
        460,
        xaxis={**hidden, "range": across},
        yaxis={**hidden, "range": up, "scaleanchor": "x", "scaleratio": stretch},
    )


def _estimated(dataset: Dataset, plan: Plan) -> Iterator[_Way]:
    for route in dataset.catalogue.places.estimated:
        if corners := path_of(route.legs):
            role = role_in(plan, route.supplier, route.families)
            yield _way(route.supplier, role, f"{ends(route)[0]} ({basis_in_words(route)})", corners, is_estimated=True)


def _typed(dataset: Dataset, plan: Plan) -> Iterator[_Way]:
    """Where those go is not known, so they are drawn straight."""
    catalogue, families = dataset.catalogue, defaultdict(list)
    estimated = {(route.supplier, route.to) for route in catalogue.places.estimated}
    for family in dataset.problem.portfolio.families:
        for offer in family.offers if family.name in catalogue.places.destinations else ():
            families[offer.supplier, catalogue.places.destinations[family.name]].append(family.name)
    for (supplier, to), own in families.items():
        if (supplier, to) not in estimated:
            start, end = whereabouts(catalogue.suppliers.entries[supplier]).spot, find_place(to).spot
            if start and end:
                role, about = role_in(plan, supplier, own), f"{start.name} (your own route)"
                yield _way(supplier, role, about, [start.point, end.point], is_estimated=False)


def _way(supplier: str, role: str, about: str, corners: Sequence[Point], *, is_estimated: bool) -> _Way:
    lats, lons = np.vstack([great_circle(a, b, step_km=400) for a, b in pairwise([corners[0], *corners])]).T
    from_the_end = np.unwrap(lons[::-1], period=360)
    return _Way(supplier, role, about, from_the_end[::-1].round(2), lats.round(2), is_estimated)


def _of_role(role: str, all_ways: list[_Way]) -> Iterator[go.Scatter]:
    colour, width, symbol = _LOOKS[role]
    ways = [way for way in all_ways if way.role == role]
    for way in ways:
        line = {"color": colour, "width": width, "dash": "solid" if way.is_estimated else "dot"}
        yield go.Scatter(x=way.lons, y=way.lats, mode="lines", line=line, showlegend=False, hoverinfo="skip")
    at_place = defaultdict(list)  # those known by their country alone share one
    for way in ways:
        at_place[way.lons[0], way.lats[0]].append(way)
    names = [", ".join(dict.fromkeys(way.supplier for way in own)) for own in at_place.values()]
    is_labelled = len(all_ways) <= _MOST_LABELS or (role == ORDERS and len(at_place) <= _MOST_LABELS)
    if ways:
        yield go.Scatter(
            x=[lon for lon, _ in at_place],
            y=[lat for _, lat in at_place],
            name=role,
            legendrank=list(_LOOKS).index(role),
            mode="markers+text" if is_labelled else "markers",
            marker={"color": colour, "size": 11, "symbol": symbol},
            text=[label(name, 24) for name in names],
            textposition={ORDERS: "top center", BACKUP: "bottom center", NO_AWARD: "middle right"}[role],
            hovertext=[
                f"{label(x, 80)}: {label(own[0].about, 90)}" for x, own in zip(names, at_place.values(), strict=True)
            ],
            hoverinfo="text",
        )


def _padded(degrees: np.ndarray) -> list[float]:
    margin = max(_LEAST_DEGREES - np.ptp(degrees), 2 * _MARGIN * np.ptp(degrees)) / 2
    return [float(degrees.min() - margin), float(degrees.max() + margin)]


def _land(across: list[float]) -> go.Scatter:
    """Once more for each time that the view, which may widen to fit the page, goes past the date line."""
    from data.places.outlines import outlines

    reach, gap, rings = (across[1] - across[0]) / 2 + 60, np.full((1, 2), np.nan), []
    for turn in (-360, 0, 360):
        for ring in outlines():
            if ring[:, 0].max() + turn > across[0] - reach and ring[:, 0].min() + turn < across[1] + reach:
                rings += [ring + np.array([turn, 0]), gap]
    lons, lats = np.vstack(rings).astype(np.float32).T
    return go.Scatter(
        x=lons,
        y=lats,
        mode="lines",
        fill="toself",
        fillcolor=_LAND,
        line={"color": _LAND, "width": 1},
        opacity=0.45,
        showlegend=False,
        hoverinfo="skip",
    )
