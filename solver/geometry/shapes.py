"""Points, segments and rectangles in one form, and an index that finds those near another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .frame import Array

Shape = tuple[float, float, float, float, int]
"""xmin, ymin, xmax, ymax and a slope. With a slope of 0 the shape fills these bounds, as a point, a
rectangle or a segment along an axis does. With 1 or -1 it is their rising or falling diagonal."""
_BLOCK = 60_000
"""Pairs tested at a time, so that memory stays small and a cancel is noticed."""


def of_segment(start: Sequence[float], end: Sequence[float]) -> Shape:
    """The shape of one segment."""
    (x0, y0), (x1, y1) = start, end
    turn = (x1 - x0) * (y1 - y0)
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1), (turn > 0) - (turn < 0)


def of_segments(starts: Array, ends: Array) -> Array:
    """The shapes of some segments, as 5 rows."""
    run = ends - starts
    return np.vstack([np.minimum(starts, ends).T, np.maximum(starts, ends).T, np.sign(run[:, 0] * run[:, 1])])


def of_rects(rects: Array) -> Array:
    """The shapes of some rectangles, as 5 rows."""
    return np.vstack([rects.T, np.zeros(len(rects))])


class Near(NamedTuple):
    """Shapes whose bounds are near those of another."""

    name: Array
    """What each was called when it was indexed."""
    gap_y: Array
    """Between the bounds; negative where they overlap."""
    gap: Array
    """No more than the true distance. It is exact where shapes face each other."""


class ShapeIndex:
    """Shapes sorted across their long direction, so that those near a place are one run.

    It works best on shapes that are alike, such as leaders that all run one way.
    """

    def __init__(self, shapes: Array, names: Array) -> None:
        low, high = shapes[:2].min(axis=1), shapes[2:4].max(axis=1)
        self.bounds = (*low.tolist(), *high.tolist())
        self._axis = int(np.argmin((shapes[2:4] - shapes[:2]).mean(axis=1) / (high - low + 1e-9)))
        order = np.argsort(shapes[self._axis], kind="stable")
        self._shapes, self._names = shapes.take(order, axis=1), names[order]
        self._starts, self._ends = (
            self._shapes[self._axis],
            np.maximum.accumulate(self._shapes[self._axis + 2]),
        )
        self._across = self._shapes[1 - self._axis], self._shapes[3 - self._axis]
        self._any_sloped = bool(shapes[4].any())
        self.looked_at = 0
        """The work of :meth:`near` so far, in shapes. A slope makes one four times as much work."""
        if not self._any_sloped:
            self._shapes = self._shapes[:4]

    def near(self, shape: Shape, reach: float) -> Near | None:
        """At least all shapes within reach of one; None if it is plain that there are none."""
        x0, y0, x1, y1, slope = shape
        west, south, east, north = self.bounds
        if x0 - reach >= east or x1 + reach <= west or y0 - reach >= north or y1 + reach <= south:
            return None
        axis, (low, high) = self._axis, self._across
        first = self._ends.searchsorted(shape[axis] - reach)
        last = self._starts.searchsorted(shape[axis + 2] + reach)
        across = (low[first:last] < shape[3 - axis] + reach) & (high[first:last] > shape[1 - axis] - reach)
        found = across.nonzero()[0]
        if not len(found):
            return None
        found += first
        self.looked_at += len(found) * (1 + 3 * bool(slope) + 3 * self._any_sloped)
        others = self._shapes.take(found, axis=1)
        gap_y = np.maximum(others[1] - y1, y0 - others[3])
        gap = np.maximum(np.maximum(others[0] - x1, x0 - others[2]), gap_y)
        if slope:
            gap = np.maximum(gap, _beside_line(shape, others))
        if self._any_sloped:
            gap = np.maximum(gap, np.where(others[4] != 0, _beside_line(others, shape), -np.inf))
        return Near(self._names.take(found), gap_y, gap)

    def effort(self, points: Array, reach: Array) -> int:
        """How many pairs :meth:`near_points` would look at."""
        return int(self._runs(points, reach)[1].sum())

    def near_points(self, points: Array, reach: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Block by block, each point with the name of each shape within its reach, and their gap."""
        first, count = self._runs(points, reach)
        across, (low, high) = points[:, 1 - self._axis], self._across
        cuts = np.flatnonzero(np.diff(np.cumsum(count) // _BLOCK)) + 1
        for block in np.split(np.arange(len(points)), cuts):
            each = count[block]
            found = np.arange(each.sum()) + np.repeat(first[block] - np.cumsum(each) + each, each)
            close = low.take(found) < np.repeat(across[block] + reach[block], each)
            close &= high.take(found) > np.repeat(across[block] - reach[block], each)
            point, found = np.repeat(block, each)[close], found[close]
            (x, y), others = points.T.take(point, axis=1), self._shapes.take(found, axis=1)
            gap_x, gap_y = np.maximum(others[0] - x, x - others[2]), np.maximum(others[1] - y, y - others[3])
            gap = np.where((gap_x > 0) & (gap_y > 0), np.sqrt(gap_x**2 + gap_y**2), np.maximum(gap_x, gap_y))
            if self._any_sloped:
                gap = np.maximum(gap, np.where(others[4] != 0, _beside_line(others, (x, y, x, y)), 0.0))
            close = gap < reach.take(point)
            yield point[close], self._names.take(found[close]), gap[close]

    def _runs(self, points: Array, reach: Array) -> tuple[Array, Array]:
        first = self._ends.searchsorted(points[:, self._axis] - reach)
        count = self._starts.searchsorted(points[:, self._axis] + reach) - first
        within = (points + reach[:, None] > self.bounds[:2]) & (points - reach[:, None] < self.bounds[2:])
        return first, np.where(within.all(axis=1), count.clip(min=0), 0)


def _beside_line(line: Array, other: Array) -> Array:
    """How far a shape keeps to one side of the line through a sloped segment; negative if it spans it."""
    normal_x, normal_y = (line[3] - line[1]) * line[4], line[0] - line[2]
    middles = normal_x * (other[0] + other[2] - line[0] - line[2])
    middles += normal_y * (other[1] + other[3] - line[1] - line[3])
    wide, tall = normal_x * (other[2] - other[0]), normal_y * (other[3] - other[1])
    span = np.abs(wide) + np.abs(tall)
    if len(other) > 4:
        span = np.where(other[4] != 0, np.abs(wide + other[4] * tall), span)
    return (np.abs(middles) - span) / (2 * np.sqrt(normal_x * normal_x + normal_y * normal_y) + 1e-300)
