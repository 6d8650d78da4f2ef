"""The paper's dynamic program for a corner, in O(n²) time and O(n) space.

A monotone curve from the corner separates the leaders of the first side from those of the second. Cell
(i, j) is the curve's place after i sites along the first side and j along the second. Its state is how
many of the sites passed went to the second side. The strip conditions are a ``floor`` and a ``cap`` on
that number, and a cell keeps only the least and the most that can be reached.

The paper takes all states between those two to be reachable. Some are not: where both sides are short of
sites, each reaches ahead with a leader, and the two may cross unless one side gets all that can be
shared. Such a *hole* closes as soon as either side has enough, so it never changes what the far corner
says. But a curve that is traced back must keep out of holes, and a table filled backward has others.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..errors import DrawingError
from ..geometry.frame import Array
from ..work import Work
from .grid import Flank, Grid

_NONE = 1 << 24
_ROWS_KEPT = 64
"""A block is kept whole if it has no more cells than so many full rows: space stays linear."""
_CELLS_KEPT = 64_000
"""A block of a megabyte is always kept, as halving it would only cost time."""
_ROWS_AT_ONCE = 16

Interval = tuple[Array, Array]
Cell = tuple[int, int, int]
"""Column, row and state."""


class _Block(NamedTuple):
    """A rectangle of the table: its first cell, and the states along its first row and first column."""

    column: int
    row: int
    top: Interval
    left: Interval


class Staircases:
    """The curves that can separate two adjacent sides of a grid."""

    def __init__(self, grid: Grid, first: int, second: int, work: Work) -> None:
        self._work, self._size = work, grid.size
        one, other = grid.flank(first, second), grid.flank(second, first)
        self._column = one.along[np.argsort(one.depth)]
        """Of the site in each row."""
        self._opens, self._other_opens = _strip_openings(one), _strip_openings(other)
        self._passed, self._other_passed = one.passed, other.passed
        self._depths = grid.depths(first), grid.depths(second)

    def reach(self, spare: Array, start: Interval) -> Interval:
        """The states in the far corner, for a column of starts and of numbers of spare ports."""
        least, most = _last(self._sweep(self._whole(start), self._size, self._size, spare))
        return least[:, -1:], most[:, -1:]

    def trace(self, spare: int, first: int, last: int) -> Array:
        """The column at which a curve leaves each row, from a first state to a last one that it can reach."""
        path = np.zeros(self._size + 1, dtype=int)
        path[-1] = self._size
        self._trace(path, self._whole((first, first)), (self._size, self._size, last), spare)
        return path

    def _whole(self, start: Interval) -> _Block:
        """No site is gained along the frame."""
        zeros = np.zeros(self._size + 1, dtype=int)
        edge = start[0] + zeros, start[1] + zeros
        return _Block(0, 0, edge, edge)

    def _sweep(self, block: _Block, column: int, row: int, spare: Array) -> Iterator[Interval]:
        """The states in each row of a block, as far as a cell."""
        columns, rows = np.arange(block.column, column + 1), np.arange(block.row, row + 1)
        least, most = (end[..., : len(columns)] for end in block.top)
        for level, (gained, floor, cap) in enumerate(self._rows(columns, rows)):
            least, most = least + gained, most + gained
            least[..., 0], most[..., 0] = block.left[0][..., level], block.left[1][..., level]
            least, most = _along_row(least, most, floor - spare, cap)
            yield least, most

    def _rows(self, columns: Array, rows: Array) -> Iterator[tuple[Array, Array, Array]]:
        """For each row: where entering it gains a site, its floor before spare ports, and its cap."""
        low, high = columns[0], columns[-1]
        cap = _before(self._opens[: rows[0]], self._size)[columns] - self._passed[columns]
        sites = _before(self._column[: rows[0]], self._size)[columns]
        opened, early = self._other_opens[low:high], _before(self._other_opens[:low], self._size)
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            some = rows[first : first + _ROWS_AT_ONCE, None]
            self._work.spend(2 + some.size * len(columns) / 2000)
            moved = some != rows[0]
            gained = (columns > self._column[some - 1]) & moved
            all_sites = sites + gained.cumsum(axis=0)
            caps = cap + ((columns > self._opens[some - 1]) & moved).cumsum(axis=0)
            counted = np.zeros(gained.shape, dtype=int)
            np.cumsum(opened < some, axis=1, out=counted[:, 1:])
            floors = all_sites - counted + (self._other_passed[some] - early[some])
            sites, cap = all_sites[-1], caps[-1]
            yield from zip(gained, floors, caps)

    def _trace(self, path: Array, block: _Block, end: Cell, spare: int) -> Cell:
        """Follow a curve back into ``path``, and return where it meets the block's first row or column.

        A large block is halved, and its far half is filled again from its own edges. The curve is thus
        the one that the whole table gives. It misses a quarter of each block, so the time stays O(n²).
        """
        while True:
            column, row, _ = end
            width, height = column - block.column, row - block.row
            if not width or not height:
                return end
            if max(width, height) == 1 or width * height <= max(_ROWS_KEPT * self._size, _CELLS_KEPT):
                return self._walk(path, block, end, spare)
            end = self._trace(path, self._far_half(block, column, row, spare), end, spare)

    def _far_half(self, block: _Block, column: int, row: int, spare: int) -> _Block:
        """Of a block as far as a cell, cut across its longer side."""
        across, down = (column - block.column) // 2, (row - block.row) // 2
        if row - block.row >= column - block.column:
            top = _last(self._sweep(block, column, block.row + down, spare))
            return _Block(block.column, block.row + down, top, (block.left[0][down:], block.left[1][down:]))
        rows = self._sweep(block, block.column + across, row, spare)
        least, most = np.array([(least[-1], most[-1]) for least, most in rows]).T
        top = block.top[0][across:], block.top[1][across:]
        return _Block(block.column + across, block.row, top, (least, most))

    def _walk(self, path: Array, block: _Block, end: Cell, spare: int) -> Cell:
        """As :meth:`_trace`, with the whole block at hand."""
        column, row, state = end
        rows = list(self._sweep(block, column, row, spare))

        def slack(column: int, row: int, state: int) -> int:
            """How far a state lies within its cell's interval."""
            least, most = rows[row - block.row]
            return min(state - least.item(column - block.column), most.item(column - block.column) - state)

        while column > block.column and row > block.row:
            steps = [(column - 1, row, state), (column, row - 1, state - int(self._column[row - 1] < column))]
            # Where it has the choice, the curve keeps to the bisector of the corner.
            if self._depths[0][row] > self._depths[1][column]:
                steps.reverse()
            steps = [step for step in steps if slack(*step) >= 0]
            if not steps:
                raise DrawingError("A separating curve was lost. Please report this, with the instance.")
            # Only a state inside its interval can be a hole, and never both steps from a true state.
            doubtful = slack(*steps[0]) > 0 and self._both_short(*steps[0], spare)
            column, row, state = steps[-1 if doubtful else 0]
            path[row] = max(path[row], column)
        return column, row, state

    def _both_short(self, column: int, row: int, state: int, spare: int) -> bool:
        """Whether each side has got fewer sites so far than the curve has passed of its ports."""
        return bool(
            state + spare < self._other_passed[row]
            and np.count_nonzero(self._column[:row] < column) - state < self._passed[column]
        )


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
