"""The test that joins four corner tables: can the sites be shared out so that every side is served?

The first axis of each array here runs over the corners. A corner's *share* is what it gives to the
top or the bottom; the rest of its sites go to the left or the right.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array, is_far
from .grid import CORNERS
from .staircase import Cell
from .sweep import Seeds


class Window(NamedTuple):
    """The first and last gaps of x and of y in which the centre may lie, on a grid of ``size`` sites."""

    left: int
    right: int
    bottom: int
    top: int
    size: int

    def cells(self, corner: int) -> tuple[range, range]:
        """Its columns and rows in a corner's table, in the order of x and of y."""
        first, second = CORNERS[corner]
        spans = (self.left, self.right, is_far(second)), (self.bottom, self.top, is_far(first))
        columns, rows = (
            range(self.size - low, self.size - high - 1, -1) if flip else range(low, high + 1)
            for low, high, flip in spans
        )
        return columns, rows

    def depth(self, side: int) -> int:
        """How many sites lie between a side and the farthest centre."""
        return (self.size - self.bottom, self.size - self.left, self.top, self.right)[side]

    def shape(self, corner: int) -> tuple[int, int]:
        """How much of a corner's table is needed."""
        columns, rows = self.cells(corner)
        return max(columns[0], columns[-1]) + 1, max(rows[0], rows[-1]) + 1

    def view(self, corner: int, table: Array) -> Array:
        """Its part of a corner's table, by x and y."""
        columns, rows = (slice(r.start, r.stop if r.stop >= 0 else None, r.step) for r in self.cells(corner))
        return table[..., columns, rows]


class Centres(NamedTuple):
    """Places where the four curves may meet, each with a range of shares for every corner."""

    x: Array
    y: Array
    sites: Array
    least: Array
    most: Array
    total: Array
    """The sites, and the spare ports."""

    def passing(self, counts: Sequence[int]) -> Centres:
        """Those that can serve all sides."""
        return self._take(can_share(self.least, self.most, self.total, counts))

    def window(self, size: int, which: Array = slice(None)) -> Window:
        """The smallest that holds them, or some of them."""
        x, y = self.x[which], self.y[which]
        return Window(int(x.min()), int(x.max()), int(y.min()), int(y.max()), size)

    def freest(self) -> int:
        """The centre that leaves the curves most freedom."""
        return int((self.most - self.least + 1.0).prod(axis=0).argmax())

    def meeting(self, at: int, counts: Sequence[int], size: int) -> list[Cell]:
        """Where each curve ends, if they meet in one of the passing centres."""
        states = self.sites[:, at] - share_out(self.least[:, at], self.most[:, at], self.total[:, at], counts)
        cells = map(self.window(size, [at]).cells, range(4))
        return [(columns[0], rows[0], state) for (columns, rows), state in zip(cells, states.tolist())]

    def ends(self, counts: Sequence[int], size: int) -> list[Seeds]:
        """By corner, the cells of its table in which a curve may end, and in which states."""
        top, _, bottom, _ = counts
        least, most = self.least, self.most
        for _ in range(2):
            most = _narrowed(least, most, self.total, counts)[0]
            least = np.maximum(least, np.array([[top], [top], [bottom], [bottom]]) - most[[1, 0, 3, 2]])
        return [
            Seeds(
                size - self.x if is_far(second) else self.x,
                size - self.y if is_far(first) else self.y,
                self.sites[corner] - most[corner],
                self.sites[corner] - least[corner],
            )
            for corner, (first, second) in enumerate(CORNERS)
        ]

    def without(self, at: int, corner: int, state: int) -> Centres:
        """One centre is listed twice: for the shares below that of a state, and for those above it."""
        parted = self._take(np.append(np.arange(len(self.x)), at))
        share = self.sites[corner, at] - state
        parted.most[corner, at], parted.least[corner, -1] = share - 1, share + 1
        return parted

    def _take(self, which: Array) -> Centres:
        return Centres(*(field[..., which] for field in self))


def can_share(least: Array, most: Array, total: Array, counts: Sequence[int]) -> Array:
    """Whether shares from ``least`` to ``most`` of each corner's ``total`` can serve all sides."""
    top, _, bottom, _ = counts
    most, free = _narrowed(least, most, total, counts)
    works = (least <= most).all(axis=0) & (most[0] + most[1] >= top) & (most[2] + most[3] >= bottom)
    return works & (np.minimum(free, most[:2] + most[2:]).sum(axis=0) >= top + bottom)


def share_out(least: Array, most: Array, total: Array, counts: Sequence[int]) -> Array:
    """Shares that serve all sides at one centre, as far from the ends of their ranges as can be."""
    top, _, bottom, _ = counts
    most, free = _narrowed(least, most, total, counts)
    first, second = np.arange(least[0], most[0] + 1)[:, None], np.arange(least[1], most[1] + 1)
    third, fourth = np.minimum(most[2], free[0] - first), np.minimum(most[3], free[1] - second)
    ease = np.minimum(
        np.minimum(first - least[0], most[0] - first), np.minimum(second - least[1], most[1] - second)
    )
    ease = np.minimum(ease, np.minimum(third - least[2], fourth - least[3]))
    ease = np.where((first + second >= top) & (third + fourth >= bottom), ease, -1)
    row, column = np.unravel_index(ease.argmax(), ease.shape)
    return np.array([first[row, 0], second[column], third[row, 0], fourth[column]])


def _narrowed(least: Array, most: Array, total: Array, counts: Sequence[int]) -> tuple[Array, Array]:
    """The greatest shares that leave the left and the right enough, and what those two can do without."""
    _, right, _, left = counts
    free = np.array([total[0] + total[2] - left, total[1] + total[3] - right])
    return np.minimum(most, np.concatenate([free, free]) - least[[2, 3, 0, 1]]), free
