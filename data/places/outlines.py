"""The shapes of the land."""

from functools import cache

import numpy as np
from countryinfo import all_countries
from numpy.typing import NDArray

from data.places import towns

Ring = NDArray[np.float64]  # a longitude and a latitude in each row
_DIRECTIONS = 16
_BEYOND_THE_TOWNS, _WELL_BEYOND = 1.25, 1.7
_LANDLOCKED = ("HU", "RS", "XK")  # their rings may overlap their neighbours, so that no gap is left


@cache
def outlines() -> list[Ring]:
    """The package lacks Hungary, Serbia, most small islands and a few more. Those get a ring around their towns."""
    rings, drawn = [], {"AQ"}
    for country in all_countries():
        if country.iso(2) in drawn:
            continue
        for feature in (country.geo_json() or {}).get("features", []):
            kind, coordinates = feature["geometry"]["type"], feature["geometry"]["coordinates"]
            rings += [np.array(polygon[0]) for polygon in ([coordinates] if kind == "Polygon" else coordinates)]
            drawn.add(country.iso(2))
    for code, own in towns.by_country(towns.LARGE).items():
        if code not in drawn:
            rings.append(_around(np.array([town.point[::-1] for town in own]), code))
    return list(map(_anticlockwise, rings))


def _anticlockwise(ring: Ring) -> Ring:
    """A map leaves a hole where rings of opposite directions overlap."""
    lons, lats = ring.T
    return ring if lons @ np.roll(lats, -1) >= lats @ np.roll(lons, -1) else ring[::-1]


def _around(points: Ring, country: str) -> Ring:
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS + 1)
    furthest = points[(points @ np.array([np.cos(angles), np.sin(angles)])).argmax(axis=0)]
    middle = (furthest.min(axis=0) + furthest.max(axis=0)) / 2
    ring: Ring = middle + (_WELL_BEYOND if country in _LANDLOCKED else _BEYOND_THE_TOWNS) * (furthest - middle)
    return ring
