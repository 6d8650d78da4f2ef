"""Areas given as rings, and the smooth curves around them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree
from shapely.geometry import Polygon
from shapely.ops import unary_union

from .frame import Array, Point

Area = Any
"""A shapely polygon or multipolygon."""
ROUGH_MM = 0.1
"""Outlines are simplified by this much before they are grown, which is slow on a coast of many vertices."""
_STEP_MM = 0.5
_MOST_STEPS = 4000
_CALM = 1 / 24
"""The outward direction is averaged over this share of a curve, so that it turns steadily past small bays."""


def area_of(rings: Iterable[Sequence[Point]]) -> Area:
    """All that any of some rings encloses."""
    return unary_union([Polygon(ring).buffer(0) for ring in rings if len(ring) > 2] or [Polygon()])


def parts(area: Area) -> list[Area]:
    """An area's polygons, with their holes filled."""
    polygons = [each for each in getattr(area, "geoms", [area]) if each.area]
    whole = unary_union([Polygon(each.exterior) for each in polygons] or [Polygon()])
    return [each for each in getattr(whole, "geoms", [whole]) if each.area]


def rings_of(area: Area) -> list[Array]:
    """The outer ring of each part, closed and clockwise."""
    return [np.array(each.exterior.coords)[:: -1 if each.exterior.is_ccw else 1, :2] for each in parts(area)]


def grown(area: Area, gap: float, smoothing: float = 0.0) -> Area:
    """At least ``gap`` larger all round, and without the bays that a disc of radius ``smoothing`` misses."""
    rough = area.simplify(ROUGH_MM).buffer(gap + 2 * ROUGH_MM)
    if not smoothing:
        return rough
    return rough.simplify(ROUGH_MM).buffer(smoothing, 24).buffer(-smoothing, 24).union(rough)


class Curves:
    """Points at even steps along the outer rings of an area, clockwise."""

    def __init__(self, area: Area) -> None:
        points, normals = [], []
        for ring in rings_of(area):
            run = np.append(0.0, np.cumsum(np.hypot(*np.diff(ring, axis=0).T)))
            at = np.linspace(0, run[-1], int(np.clip(run[-1] / _STEP_MM, 16, _MOST_STEPS)), endpoint=False)
            points.append(np.column_stack([np.interp(at, run, each) for each in ring.T]))
            calm = ndimage.gaussian_filter1d(points[-1], _CALM * len(at), axis=0, mode="wrap")
            dx, dy = (np.roll(calm, -1, axis=0) - np.roll(calm, 1, axis=0)).T
            normals.append(np.column_stack([-dy, dx]) / np.hypot(dx, dy).clip(min=1e-12)[:, None])
        self.points, self.outward = np.vstack(points), np.vstack(normals)
        self.ring = np.repeat(np.arange(len(points)), list(map(len, points)))
        self._tree = cKDTree(self.points)

    def around(self, points: Array) -> Array:
        """For each of some points, the nearest ring. One that encloses a point is always the nearest."""
        return self.ring[self.nearest(points)[1]]

    def nearest(self, points: Array, reach: float = np.inf) -> tuple[Array, Array]:
        """For each of some points, the distance to the nearest of these, and its index.

        Beyond a ``reach`` the distance is infinite. That saves much time near the middle of a ring.
        """
        distance, index = self._tree.query(points, distance_upper_bound=reach)
        return distance, index % len(self.points)
