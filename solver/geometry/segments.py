"""Distances between line segments, many at a time. A segment is a row of x0, y0, x1, y1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from .frame import Array, Point

_BLOCK = 500_000
"""Pairs tested at a time: a few megabytes."""


def from_lines(lines: Sequence[Sequence[Point]]) -> tuple[Array, Array]:
    """The segments of some polylines, and the index of the polyline that each belongs to."""
    rows = [(*a, *b, index) for index, line in enumerate(lines) for a, b in zip(line, line[1:])]
    table = np.array(rows, dtype=float).reshape(-1, 5)
    return table[:, :4], table[:, 4].astype(int)


def from_points(points: Array) -> Array:
    """Points as segments of no length."""
    return np.hstack([points, points])


def outlines(rects: Array) -> Array:
    """The four edges of each rectangle."""
    return rects[:, [0, 1, 2, 1, 2, 1, 2, 3, 2, 3, 0, 3, 0, 3, 0, 1]].reshape(-1, 4)


def clipped(parts: Array, size: Array) -> Array:
    """What lies of some segments in a rectangle from the origin to ``size``."""
    start, run = parts[:, :2], parts[:, 2:] - parts[:, :2]
    # A segment along an axis is taken to creep across it, so that it enters and leaves like any other.
    crossings = np.array([0.0 - start, size - start]) / np.where(np.abs(run) < 1e-12, 1e-12, run)
    enters, leaves = (
        crossings.min(axis=0).max(axis=1).clip(min=0),
        crossings.max(axis=0).min(axis=1).clip(max=1),
    )
    return np.hstack([start + run * enters[:, None], start + run * leaves[:, None]])[enters <= leaves]


def along(line: Sequence[Point], site: Point, distances: Array) -> Array:
    """The distinct points of a polyline at some distances along it from where it is nearest a site."""
    parts, dot = from_lines([line])[0], from_points(np.array([site]))
    run = np.append(0.0, np.cumsum(np.hypot(*(parts[:, 2:] - parts[:, :2]).T)))
    part = int(distance(parts, dot).argmin())
    here = run[part] + np.hypot(*(nearest_point(parts[part : part + 1], dot)[0] - parts[part, :2]))
    wanted = np.unique(np.clip(here + distances, 0.0, run[-1]))
    return np.column_stack([np.interp(wanted, run, coordinate) for coordinate in np.array(line).T])


def distance(first: Array, second: Array) -> Array:
    """The distance between segments, broadcast over all but the last axis."""
    a, b, c, d = np.broadcast_arrays(
        *(s[..., i] + 1j * s[..., i + 1] for s in (first, second) for i in (0, 2))
    )
    # Each of the four ends, as seen from the other segment.
    starts = np.array([c, c, a, a])
    run = np.array([d, d, b, b]) - starts
    offset = np.array([a, b, c, d]) - starts
    seen = offset * run.conjugate()
    share = seen.real / np.maximum(run.real**2 + run.imag**2, 1e-300)
    nearest = np.abs(offset - share.clip(0.0, 1.0) * run).min(axis=0)
    return np.where((seen.imag[::2] * seen.imag[1::2] < 0).all(axis=0), 0.0, nearest)


def nearest_point(first: Array, second: Array) -> Array:
    """For pairs of segments that do not cross, the point of the first that is nearest the second."""
    start, run = first[:, :2], first[:, 2:] - first[:, :2]
    feet = [
        ((second[:, i : i + 2] - start) * run).sum(axis=1) / (run * run).sum(axis=1).clip(min=1e-300)
        for i in (0, 2)
    ]
    shares = np.clip(feet, 0.0, 1.0)
    # The middle comes first, so that it stands for two that run side by side.
    points = start + np.array([shares.mean(axis=0), *shares, 0 * feet[0], 0 * feet[0] + 1])[..., None] * run
    gaps = distance(np.concatenate([points, points], axis=2), second)
    return points[(gaps < gaps.min(axis=0, initial=np.inf) + 1e-9).argmax(axis=0), np.arange(len(first))]


def near_pairs(first: Array, second: Array, reach: float) -> tuple[Array, Array]:
    """Indices of all pairs of a first and a second segment that are less than ``reach`` apart."""
    found = [np.empty((2, 0), dtype=int), *(near_blocks(first, second, reach) if len(second) else ())]
    one, other = np.hstack(found)
    return one, other


def near_blocks(first: Array, second: Array, reach: Array) -> Iterator[Array]:
    """As :func:`near_pairs`, a 2 x k array at a time, with one reach or one for each first."""
    reach = np.broadcast_to(reach, len(first))
    for one, other in boxed_blocks(first, second, reach):
        near = distance(first[one], second[other]) < reach[one] if len(one) else one
        yield np.array([one[near], other[near]])


def boxed_blocks(first: Array, second: Array, reach: Array) -> Iterator[tuple[Array, Array]]:
    """The pairs whose bounds are within each first's reach, a block at a time."""
    low = np.minimum(first[:, :2], first[:, 2:]) - reach[:, None]
    high = np.maximum(first[:, :2], first[:, 2:]) + reach[:, None]
    west, south = np.minimum(second[:, :2], second[:, 2:]).T.copy()
    east, north = np.maximum(second[:, :2], second[:, 2:]).T.copy()
    rows = max(1, _BLOCK // max(len(second), 1))
    for start in range(0, len(first), rows):
        lo, hi = low[start : start + rows], high[start : start + rows]
        boxed = (lo[:, :1] < east) & (hi[:, :1] > west) & (lo[:, 1:] < north) & (hi[:, 1:] > south)
        one, other = np.nonzero(boxed)
        yield one + start, other
