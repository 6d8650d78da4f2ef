"""Two adjacent sides: the paper's dynamic program, in O(n²) time and O(n) space.

A monotone curve from the shared corner separates the leaders of the first side from those of the
second. Cell (i, j) is the curve's place after i sites along the first side and j along the second.
Its state is how many of the sites passed went to the second side, and the states that can be reached
are an interval. The strip conditions are a ``floor`` and a ``cap`` on that number.

Ports that stay unserved are given to imaginary sites in the corner itself. With ``spare`` of them, the
state starts between ``-spare`` and 0, as the two sides share them. The paper's interval lemma holds for
one start. A range of starts can leave holes, so it serves only to rule them all out at once.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import deque
from collections.abc import Iterator

import numpy as np

from ..errors import DrawingError
from ..frame import Array
from ..work import Work
from .grid import Flank, Grid
from .problem import Drawing
from .regions import draw_slope

_NONE = 1 << 24
_ROWS_KEPT = 64
_CELLS_KEPT = 64_000
_ROWS_AT_ONCE = 16
_TRIED_AT_ONCE = 12

Interval = tuple[Array, Array]
Cell = tuple[int, int, int]
"""Column, row and state."""


class Corner:
    """The program for two adjacent sides of a grid. Ports of other sides play no part."""

    def __init__(self, grid: Grid, first: int, second: int, work: Work) -> None:
        self._grid, self._work, self._size = grid, work, grid.size
        self._flanks = one, other = grid.flank(first, second), grid.flank(second, first)
        self._column = one.along[np.argsort(one.depth)]
        """Of the site in each row."""
        self._opens, self._other_opens = _strip_openings(one), _strip_openings(other)
        self._passed, self._other_passed = one.passed, other.passed
        self._depths = grid.depths(first), grid.depths(second)
        self._counts = len(one.ports), len(other.ports)

    def draw_most(self) -> Drawing:
        """As many leaders as can be."""
        spare = self._spare_bound()
        while (drawing := self.draw(spare)) is None:
            spare += 1
        return drawing

    def draw(self, spare: int = 0) -> Drawing | None:
        """Leaders to all but ``spare`` ports, or None if there are none."""
        size = self._size
        found = self._first_and_last_state(spare, *self._start(spare))
        if found is None:
            return None
        path, (state, last) = np.zeros(size + 1, dtype=int), found
        self._trace(path, (0, 0, state), (size, size, last), spare)
        # ``path`` holds the column at which the curve leaves each row.
        limits = np.searchsorted(path, np.arange(size + 1), side="right").clip(max=size), path
        slopes = [
            draw_slope(self._grid, flank, limit, slice(dropped, None), size)
            for flank, limit, dropped in zip(self._flanks, limits, (-state, spare + state))
        ]
        if slopes[0] is None or slopes[1] is None:
            raise DrawingError(
                "A separating curve could not be drawn. Please report this, with the instance."
            )
        return Drawing.join(slopes[0], slopes[1])

    def _start(self, spare: Array) -> Interval:
        return np.maximum(-spare, -self._counts[0]), np.minimum(self._counts[1] - spare, 0)

    def _spare_bound(self) -> int:
        """At least so many ports stay unserved."""
        low = max(sum(self._counts) - self._size, 0)
        high = sum(self._counts) - min(max(self._counts), self._size)
        while low < high:
            tried = np.unique(np.linspace(low, high - 1, _TRIED_AT_ONCE).astype(int))
            least, most = self._end(tried[:, None], self._start(tried[:, None]))
            works = least <= most
            low, high = tried[~works].max(initial=low - 1) + 1, tried[works].min(initial=high)
        return int(high)

    def _first_and_last_state(self, spare: int, low: int, high: int) -> tuple[int, int] | None:
        """Of some curve that starts in a state from ``low`` to ``high``."""
        if low > high:
            return None
        edges = np.unique(np.linspace(low, high + 1, _TRIED_AT_ONCE + 1).round().astype(int))
        least, most = self._end(spare, (edges[:-1, None], edges[1:, None] - 1))
        passing = np.flatnonzero(least <= most)
        for at in np.roll(passing, -(len(passing) // 2)).tolist():
            if edges[at + 1] - edges[at] == 1:
                return int(edges[at]), int(least[at] + most[at]) // 2
            if found := self._first_and_last_state(spare, edges[at], edges[at + 1] - 1):
                return found
        return None

    def _end(self, spare: Array, start: Interval) -> Interval:
        """The states in which curves from several starts reach the far corner with all ports served."""
        least, most = _last(self._sweep((0, 0, start), self._size, self._size, spare))
        least = np.maximum(least[:, -1:], self._counts[1] - spare)
        return least[:, 0], np.minimum(most[:, -1], self._size - self._counts[0])

    def _sweep(
        self, start: tuple[int, int, Interval], column: int, row: int, spare: Array
    ) -> Iterator[Interval]:
        """The reachable states of each row from a start to a cell, forward or backward."""
        first_column, first_row, (least, most) = start
        step = 1 if (column, row) >= (first_column, first_row) else -1
        columns = np.arange(first_column, column + step, step)
        at_start = columns == first_column
        # Backward, the states are negated, so that floor and cap change places and still never rise.
        least, most = (least, most) if step > 0 else (-most, -least)
        least, most = np.where(at_start, least, _NONE), np.where(at_start, most, -_NONE)
        for gained, floor, cap in self._rows(columns, np.arange(first_row, row + step, step), step):
            bounds = (floor - spare, cap) if step > 0 else (-cap, spare - floor)
            least, most = _along_row(least + gained, most + gained, *bounds)
            yield (least, most) if step > 0 else (-most, -least)

    def _rows(self, columns: Array, rows: Array, step: int) -> Iterator[tuple[Array, Array, Array]]:
        """For each row: where entering it gains a site, its floor before spare ports, and its cap."""
        low, high = sorted((columns[0], columns[-1]))
        cap = _before(self._opens[: rows[0]], self._size)[columns] - self._passed[columns]
        sites = _before(self._column[: rows[0]], self._size)[columns]
        opened, early = self._other_opens[low:high], _before(self._other_opens[:low], self._size)
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            some = rows[first : first + _ROWS_AT_ONCE, None]
            self._work.spend(2 + some.size * len(columns) / 2000)
            crossed, moved = np.minimum(some - (step > 0), self._size - 1), some != rows[0]
            gained = (columns > self._column[crossed]) & moved
            all_sites = sites + step * gained.cumsum(axis=0)
            caps = cap + step * ((columns > self._opens[crossed]) & moved).cumsum(axis=0)
            counted = np.zeros(gained.shape, dtype=int)
            np.cumsum(opened < some, axis=1, out=counted[:, 1:])
            floors = all_sites - counted[:, ::step] + (self._other_passed[some] - early[some])
            sites, cap = all_sites[-1], caps[-1]
            yield from zip(gained, floors, caps)

    def _trace(self, path: Array, start: Cell, end: Cell, spare: int) -> None:
        """Write a curve into ``path``. Large tables are halved, as Hirschberg does, and not kept."""
        (first_column, first_row, first_state), (column, row, state) = start, end
        origin = first_column, first_row, (first_state, first_state)
        cells = (row - first_row) * (column - first_column)
        if row - first_row > 1 and cells > max(_ROWS_KEPT * self._size, _CELLS_KEPT):
            middle = (first_row + row) // 2
            least, most = _last(self._sweep(origin, column, middle, spare))
            back = _last(self._sweep((column, row, (state, state)), first_column, middle, spare))
            least, most = np.maximum(least, back[0][::-1]), np.minimum(most, back[1][::-1])
            open_ = np.flatnonzero(least <= most)
            at = int(open_[len(open_) // 2])
            between = first_column + at, middle, int(least[at] + most[at]) // 2
            self._trace(path, start, between, spare)
            self._trace(path, between, end, spare)
            return

        rows = list(self._sweep(origin, column, row, spare))
        path[row] = column
        while row > first_row or column > first_column:
            at, level = column - first_column, row - first_row
            above = state - int(self._column[row - 1] < column)
            can_rise = level > 0 and rows[level - 1][0][at] <= above <= rows[level - 1][1][at]
            can_turn = at > 0 and rows[level][0][at - 1] <= state <= rows[level][1][at - 1]
            # Where it has the choice, the curve keeps to the bisector of the corner.
            if can_rise and (not can_turn or self._depths[0][row] > self._depths[1][column]):
                row, state = row - 1, above
                path[row] = column
            elif can_turn:
                column -= 1
            else:
                raise DrawingError("A separating curve was lost. Please report this, with the instance.")


def _strip_openings(flank: Flank) -> Array:
    """For each site, from the shallowest: the last gap whose strips gain nothing by it, or -1.

    A strip may reach for sites beyond its ports. Each site is promised to the nearest port before it
    that has none yet, and helps every strip that ends after that port.
    """
    waiting = flank.gaps.tolist()
    openings = []
    for along in flank.along[np.argsort(flank.depth)].tolist():
        index = bisect_right(waiting, along)
        openings.append(waiting.pop(index - 1) if index else -1)
    return np.array(openings, dtype=int)


def _before(values: Array, size: int) -> Array:
    """For 0 to ``size``, how many of the values are smaller."""
    return np.bincount(values + 1, minlength=size + 1).cumsum()


def _along_row(least: Array, most: Array, floor: Array, cap: Array) -> Interval:
    """Carry the states that enter a row along it. Neither floor nor cap ever rises on the way."""
    least, most = np.maximum(least, floor), np.minimum(most, cap)
    empty = least > most
    least[empty], most[empty] = _NONE, -_NONE
    least = np.minimum.accumulate(least, axis=-1)
    # Where the cap has cut off all that came before, the greatest state starts afresh.
    run = np.zeros(least.shape, dtype=np.int64)
    (least[..., :-1] > cap[..., 1:]).cumsum(axis=-1, out=run[..., 1:])
    run *= 4 * _NONE
    most = np.maximum.accumulate(most + run, axis=-1) - run
    return least, np.minimum(most, cap)


def _last(rows: Iterator[Interval]) -> Interval:
    return deque(rows, maxlen=1)[0]
