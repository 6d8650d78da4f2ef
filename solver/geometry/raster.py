"""Lines and areas on a fine grid, so that any number of rectangles can be tested against them at once."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from . import segments
from .frame import Array, Point, Rect, axis, is_far

_FINEST_MM = 0.1
"""Finer than a printed line."""
_HAIR = 1e-6
"""Of a cell: more than any rounding."""


class Raster:
    """Square cells over some bounds. Every cell that a line touches is marked, and a few more."""

    def __init__(self, bounds: Rect, most_cells: int) -> None:
        self._origin = np.array(bounds[:2])
        self._corners = np.tile(self._origin, 2)[:, None]
        width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
        self.cell = max(_FINEST_MM, math.sqrt(width * height / most_cells), max(width, height) / most_cells)
        self._marked = np.zeros((int(width / self.cell) + 1, int(height / self.cell) + 1), dtype=bool)
        self._sums: Array = None

    def stroke(self, lines: Sequence[Sequence[Point]], width: float = 0.0) -> None:
        """Mark polylines of one width. One of a single point is a dot."""
        spread = math.ceil(width / 2 / self.cell)
        shape = np.array(self._marked.shape) + 2 * spread
        parts = segments.from_lines([[*line, line[-1]] for line in lines if len(line)])[0]
        parts = segments.clipped((parts - np.tile(self._origin, 2)) / self.cell + spread, shape)
        # In pieces shorter than a cell, each of which lies within the cells of its bounds' four corners.
        pieces = np.abs(parts[:, 2:] - parts[:, :2]).max(axis=1).astype(int) + 1
        part = np.repeat(np.arange(len(parts)), pieces)
        step = ((parts[:, 2:] - parts[:, :2]) / pieces[:, None])[part]
        start = parts[part, :2] + step * (np.arange(len(part)) - (np.cumsum(pieces) - pieces)[part])[:, None]
        ends = [each.astype(int).clip(0, shape - 1) for each in (start, start + step)]
        marked = np.zeros(shape, dtype=bool) if spread else self._marked
        for across, up in ((0, 0), (0, 1), (1, 0), (1, 1)):
            marked[ends[across][:, 0], ends[up][:, 1]] = True
        if spread:
            self._marked |= _widened(_widened(marked, 2 * spread).T, 2 * spread).T
        self._sums = None

    def dot(self, points: Array) -> None:
        """Mark the cell of each of some points that is within the bounds, and no other."""
        cells = (points - self._origin) / self.cell
        inside = ((cells >= 0) & (cells < self._marked.shape)).all(axis=1)
        self._marked[tuple(cells[inside].astype(int).T)], self._sums = True, None

    def fill(self, rings: Sequence[Sequence[Point]]) -> None:
        """Mark the cells whose middles lie within an odd number of some rings."""
        parts = segments.from_lines([[*ring, ring[0]] for ring in rings if len(ring)])[0]
        x0, y0, x1, y1 = ((parts - np.tile(self._origin, 2)) / self.cell - 0.5).T
        columns, rows = self._marked.shape
        first, last = (
            np.ceil(each(x0, x1)).clip(0, columns).astype(int) for each in (np.minimum, np.maximum)
        )
        part = np.repeat(np.arange(len(parts)), last - first)
        if not len(part):
            return
        column = np.arange(len(part)) + (last - np.cumsum(last - first))[part]
        crossing = y0[part] + (column - x0[part]) * (y1 - y0)[part] / (x1 - x0)[part]
        row = np.ceil(crossing).clip(0, rows).astype(int)
        west, south = column.min(), row.min()
        turns = np.zeros((column.max() - west + 1, row.max() - south + 1), dtype=np.uint8)
        np.add.at(turns, (column - west, row - south), 1)
        inside = turns.cumsum(axis=1, dtype=np.uint8)[:, :-1] % 2 == 1
        self._marked[west : west + inside.shape[0], south : south + inside.shape[1]] |= inside
        self._sums = None

    def invert(self) -> None:
        """Mark what is not marked, and only that."""
        self._marked, self._sums = ~self._marked, None

    def ways_out(self, side: int) -> Callable[[Array], Array]:
        """How far points must go toward a side to leave what is marked now. The border must be clear."""
        across, sign = 1 - axis(side), 1 if is_far(side) else -1
        lanes = (self._marked if across else self._marked.T)[:, ::sign]
        changes = np.flatnonzero(np.diff(lanes.ravel())) + 1
        count, length = lanes.shape

        def distances(points: Array) -> Array:
            cells = (points - self._origin) / self.cell
            at = (cells[:, across] if sign > 0 else length - cells[:, across]).clip(0, length - 1)
            at += cells[:, 1 - across].clip(0, count - 1).astype(int) * length
            following = np.searchsorted(changes, at, side="right")
            return np.where(following % 2, np.append(changes, 0)[following] - at, 0.0) * self.cell

        return distances

    def share(self, rects: Array) -> Array:
        """How many of the cells that each rectangle touches are marked, from 0 to 1."""
        columns, rows = self._marked.shape
        cells = np.maximum(np.subtract(rects.T, self._corners, order="C") / self.cell, 0.0)
        cells = np.minimum(cells, [[columns - 1], [rows - 1]] * 2).astype(int)
        (x0, y0), (x1, y1) = cells[:2], cells[2:] + 1
        return self._count(x0, y0, x1, y1) / ((x1 - x0) * (y1 - y0))

    def is_enclosed(self, rects: Array) -> Array:
        """By rectangle within the bounds, whether a marked cell lies inside it and clear of its edges."""
        cells = np.subtract(rects.T, self._corners, order="C") / self.cell
        cells += np.array([[1 + _HAIR], [1 + _HAIR], [-_HAIR], [-_HAIR]])
        first, last = np.split(cells.astype(int), 2)
        return self._count(*np.minimum(first, last), *last) > 0

    def _count(self, x0: Array, y0: Array, x1: Array, y1: Array) -> Array:
        """Of the marked cells from some columns and rows up to, but without, others."""
        if self._sums is None:
            self._sums = np.zeros(np.add(self._marked.shape, 1), dtype=np.int32)
            self._marked.cumsum(axis=1, dtype=np.int32, out=self._sums[1:, 1:])
            # Several times quicker than a cumulative sum down the columns.
            for before, column in zip(self._sums, self._sums[1:]):
                column += before
        sums, west, east = self._sums.ravel(), x0 * self._sums.shape[1], x1 * self._sums.shape[1]
        return sums.take(east + y1) - sums.take(west + y1) - sums.take(east + y0) + sums.take(west + y0)


def _widened(marked: Array, by: int) -> Array:
    """So many rows fewer, each with its own marks and those of that many more. A pass doubles the reach."""
    done = 0
    while done < by:
        step = min(done + 1, by - done)
        marked, done = marked[:-step] | marked[step:], done + step
    return marked


def bounds_of(lines: Sequence[Sequence[Point]], border: float = 0.0) -> Rect:
    """Of some polylines, with a border."""
    points = np.vstack(lines)
    (x0, y0), (x1, y1) = (points.min(axis=0) - border).tolist(), (points.max(axis=0) + border).tolist()
    return x0, y0, x1, y1
