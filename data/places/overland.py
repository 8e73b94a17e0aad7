"""The shortest way between two points that stays on land, found on a grid of the globe.

It knows coasts, but no roads. A strait narrower than about two cells counts as land, as it has a bridge or a ferry.
"""

import heapq
import itertools
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from data.places.globe import Point, great_circle, km_between
from data.places.outlines import outlines

Cell = tuple[int, int]  # its row from the south, and its column from the date line
_CELLS_PER_DEGREE = 4
_ROWS, _COLUMNS = 180 * _CELLS_PER_DEGREE, 360 * _CELLS_PER_DEGREE
_LOCAL_KM = 60  # so near that the grid could only mislead
_COAST_CELLS = 3  # how far off the coarse outlines a coastal town may lie
_NEIGHBOURS = [step for step in itertools.product((-1, 0, 1), repeat=2) if step != (0, 0)]
# No truck crosses these lines.
_BARRIERS = {
    "Darién Gap": (Point(9.3, -76.9), Point(6.8, -78.3)),
    "Korean border": (Point(37.9, 124.3), Point(39.2, 129.2)),
    "Palk Strait": (Point(8.4, 78.9), Point(10.3, 80.3)),
    "Bab-el-Mandeb": (Point(13.6, 42.6), Point(11.9, 44.0)),
    "Strait of Malacca": (Point(3.2, 100.4), Point(0.9, 103.6)),
    "Strait of Hormuz": (Point(26.3, 55.6), Point(26.7, 56.8)),
    "Strait of Gibraltar": (Point(35.9, -6.5), Point(36.0, -4.6)),
}


@cache
def _land() -> NDArray[np.bool_]:
    image = Image.new("1", (_COLUMNS, _ROWS))
    pen = ImageDraw.Draw(image)
    for ring in outlines():
        pen.polygon([_cell(Point(lat, lon))[::-1] for lon, lat in ring], fill=1, outline=1)
    for ends in _BARRIERS.values():
        pen.line([_cell(end)[::-1] for end in ends], fill=0, width=3)
    return np.array(image)


def _cell(point: Point) -> Cell:
    row, column = int((point.lat + 90) * _CELLS_PER_DEGREE), int((point.lon + 180) * _CELLS_PER_DEGREE)
    return min(max(row, 0), _ROWS - 1), min(max(column, 0), _COLUMNS - 1)


def _middle(cell: Cell) -> Point:
    return Point((cell[0] + 0.5) / _CELLS_PER_DEGREE - 90, (cell[1] + 0.5) / _CELLS_PER_DEGREE - 180)


def _around(point: Point, cells: int) -> list[Cell]:
    row, column = _cell(point)
    rows = range(max(row - cells, 0), min(row + cells + 1, _ROWS))
    return list(itertools.product(rows, (x % _COLUMNS for x in range(column - cells, column + cells + 1))))


def is_near_the_sea(point: Point, cells: int) -> bool:
    return not all(_land()[cell] for cell in _around(point, cells))


def _ashore(point: Point) -> Cell | None:
    on_land = (cell for cell in _around(point, _COAST_CELLS) if _land()[cell])
    return min(on_land, key=lambda cell: km_between(point, _middle(cell)), default=None)


@lru_cache(maxsize=4096)
def overland(start: Point, end: Point, most_times: float) -> tuple[Point, ...] | None:
    """The corners of the way. None where there is none within so many times the straight distance."""
    straight_km = km_between(start, end)
    if straight_km <= _LOCAL_KM:
        return start, end
    first, last = _ashore(start), _ashore(end)
    if first is None or last is None:
        return None
    if _is_dry(_middle(first), _middle(last)):
        return start, end
    cells = _searched(first, last, most_times * straight_km + _LOCAL_KM)
    return (start, *_pulled_tight([_middle(cell) for cell in cells])[1:-1], end) if cells else None


def _is_dry(one: Point, other: Point) -> bool:
    lats, lons = great_circle(one, other, step_km=10).T
    rows, columns = ((lats + 90) * _CELLS_PER_DEGREE).astype(int), ((lons + 180) * _CELLS_PER_DEGREE).astype(int)
    return bool(_land()[np.minimum(rows, _ROWS - 1), columns % _COLUMNS].all())


def _searched(first: Cell, last: Cell, most_km: float) -> list[Cell]:
    """By A*. Empty where it finds no way."""
    land, goal = _land(), _middle(last)
    came_from: dict[Cell, Cell] = {}
    reached = {first: 0.0}
    waiting = [(0.0, 0.0, first)]
    while waiting and last not in came_from:
        _, km, cell = heapq.heappop(waiting)
        here = _middle(cell)
        if km > reached[cell]:
            continue  # a shorter way to it was found since
        for down, across in _NEIGHBOURS:
            other = (cell[0] + down) % _ROWS, (cell[1] + across) % _COLUMNS
            if not land[other]:
                continue
            there = _middle(other)
            further = km + km_between(here, there)
            if further < reached.get(other, most_km) and (at_least := further + km_between(there, goal)) <= most_km:
                reached[other], came_from[other] = further, cell
                heapq.heappush(waiting, (at_least, further, other))
    if last not in came_from:
        return []
    cells = [last]
    while cells[-1] != first:
        cells.append(came_from[cells[-1]])
    return cells[::-1]


def _pulled_tight(path: list[Point]) -> list[Point]:
    """Without the zigzags of the grid: from each corner, straight on to the furthest point in sight."""
    corners = [0]
    while corners[-1] < len(path) - 1:
        here = corners[-1]
        in_sight = (far for far in range(len(path) - 1, here + 1, -1) if _is_dry(path[here], path[far]))
        corners.append(next(in_sight, here + 1))
    return [path[corner] for corner in corners]
