"""An instance as arrays, and drawings of it."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.frame import SIDES, Array, Frame, axis
from .model import Instance, port_range

_BLOCK = 1 << 16
_ROUNDING = 2.0**-50
"""Four units in the last place: a length takes up to three roundings, and adding it one more."""


def short_of(mark: Array, hair: Array) -> Array:
    """A hair below a mark, or the next number below it if the hair is lost in rounding."""
    return np.minimum(mark - hair, np.nextafter(mark, -np.inf))


def _overlap(least: Array, greatest: Array, low: Array, high: Array) -> Array:
    """Whether each of some rectangles shares a point with each of some others."""
    shared = (least[0, :, None] <= high[0]) & (greatest[0, :, None] >= low[0])
    shared &= (least[1, :, None] <= high[1]) & (greatest[1, :, None] >= low[1])
    return shared


class Drawing(NamedTuple):
    """For each leader: its site, its port, and where along the side that port stands."""

    site: Array
    port: Array
    position: Array

    @property
    def size(self) -> int:
        """The number of leaders."""
        return len(self.site)

    def take(self, which: Array) -> Drawing:
        """Some of the leaders."""
        return Drawing(self.site[which], self.port[which], self.position[which])

    @staticmethod
    def join(*parts: Drawing) -> Drawing:
        """All leaders of some drawings."""
        empty = np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0)
        return Drawing(*(np.concatenate(column) for column in zip(empty, *parts)))


class Problem:
    """Sites, and ports that have a ``side`` and may stand from ``low`` to ``high``."""

    def __init__(self, frame: Frame, xy: Array, side: Array, low: Array, high: Array) -> None:
        self.frame, self.xy, self.side, self.low, self.high = frame, xy, side, low, high
        self.along, self.depth = frame.views(xy)
        order = np.lexsort((high, low))
        self.ports = [order[side[order] == each] for each in range(4)]
        """The ports of each side, in order."""
        self.sides = [each for each in range(4) if len(self.ports[each])]
        self.slides = bool((low < high).any())
        self.most = min(len(xy), len(side))

    @staticmethod
    def of(instance: Instance) -> Problem:
        """The arrays of an instance. Ranges that touch are drawn a hair apart."""
        xy = np.array(instance.sites, dtype=float).reshape(-1, 2)
        side = np.array([SIDES.index(port[0]) for port in instance.ports], dtype=int)
        low, high = np.array([port_range(port) for port in instance.ports], dtype=float).reshape(-1, 2).T
        problem = Problem(Frame(instance.width, instance.height), xy, side, low, high)
        for ports in problem.ports:
            touch = np.flatnonzero(high[ports[:-1]] == low[ports[1:]])
            if len(touch):
                before, after, hair = ports[touch], ports[touch + 1], problem.hair
                high[before] = np.maximum(low[before], short_of(high[before], hair))
                low[after] = np.minimum(high[after], -short_of(-low[after], hair))
        return problem

    def part(self, sites: Array, ports: Array) -> Problem:
        """The problem of some sites and ports alone."""
        return Problem(self.frame, self.xy[sites], self.side[ports], self.low[ports], self.high[ports])

    def centred(self) -> Problem:
        """The same with each port fixed in the middle of its range."""
        middle = (self.low + self.high) / 2
        return Problem(self.frame, self.xy, self.side, middle, middle)

    def lines_up(self, within: float) -> bool:
        """Whether, seen from a side, a site is level with another, or in line with another or a port."""
        for side in self.sides:
            along, ports = np.sort(self.along[side]), self.ports[side]
            ends = np.concatenate([self.low[ports], self.high[ports]])
            gaps = np.concatenate([np.diff(along), np.diff(np.sort(self.depth[side]))])
            beside = np.searchsorted(along, ends + within, side="right") - np.searchsorted(
                along, ends - within
            )
            if (gaps <= within).any() or beside.any():
                return True
        return False

    @cached_property
    def hair(self) -> float:
        """The gap that a sliding port keeps: far below any gap between given coordinates."""
        gaps = [1e-6 * max(self.frame)]
        for coordinate in (0, 1):
            ends = axis(self.side) == coordinate
            values = np.unique(np.concatenate([self.xy[:, coordinate], self.low[ends], self.high[ends]]))
            gaps.append(np.diff(values).min(initial=np.inf) / 4)
        return float(min(gaps))

    def nearest(self, site: Array, port: Array) -> Drawing:
        """Leaders with each port as near its site as it may stand."""
        return Drawing(
            site, port, np.clip(self.along[self.side[port], site], self.low[port], self.high[port])
        )

    def lengths(self, drawing: Drawing) -> Array:
        """Of each leader."""
        seen = self.side[drawing.port], drawing.site
        return self.depth[seen] + np.abs(self.along[seen] - drawing.position)

    def length(self, drawing: Drawing) -> float:
        """Of all leaders."""
        return float(self.lengths(drawing).sum())

    def rounded_down(self, length: float, count: int) -> float:
        """Below the true value of a least length that was computed for so many leaders.

        Each choice between leaders compares sums of up to ``count`` lengths, none beyond the frame's
        width plus height, and so may be wrong by the rounding of such a sum.
        """
        return max(length - _ROUNDING * (count + 1) ** 2 * sum(self.frame), 0.0)

    def extents(self, drawing: Drawing) -> tuple[Array, Array]:
        """Least and greatest corners, by coordinate, of the parallel segments and then the outward ones."""
        side, count = self.side[drawing.port], drawing.size
        points = np.empty((2, 3 * count))
        points[:, :count] = points[:, count : 2 * count] = self.xy[drawing.site].T
        points[:, 2 * count :] = self._edges[side]
        rows, columns = side % 2, np.arange(count, 2 * count)
        points[rows, columns] = points[rows, columns + count] = drawing.position
        starts, ends = points[:, : 2 * count], points[:, count:]
        return np.minimum(starts, ends), np.maximum(starts, ends)

    @cached_property
    def _edges(self) -> Array:
        return np.array([self.frame.height, self.frame.width, 0.0, 0.0])

    def meets(self, one: Drawing, other: Drawing) -> Array:
        """Whether each leader of one drawing shares a point with each leader of another."""
        extents = self.extents(one)
        shared = _overlap(*extents, *(extents if other is one else self.extents(other)))
        shared = shared[: one.size] | shared[one.size :]
        return shared[:, : other.size] | shared[:, other.size :]

    def meets_any(self, one: Drawing, other: Drawing) -> Array:
        """Whether each leader of one drawing shares a point with some leader of another."""
        (least, greatest), (low, high) = self.extents(one), self.extents(other)
        hull = least.min(axis=1, keepdims=True), greatest.max(axis=1, keepdims=True)
        near = _overlap(*hull, low, high)[0]
        met = _overlap(low[:, near], high[:, near], least, greatest).any(axis=0)
        return met[: one.size] | met[one.size :]

    def crossings(self, drawing: Drawing) -> tuple[Array, Array]:
        """The pairs of leaders that share a point, the lower index first."""
        rows = max(16, _BLOCK // max(drawing.size, 1))
        found = [np.zeros((2, 0), dtype=int)]
        for first in range(0, drawing.size, rows):
            block = drawing if drawing.size <= rows else drawing.take(slice(first, first + rows))
            one, other = np.nonzero(self.meets(block, drawing))
            found.append(np.array([one + first, other])[:, one + first < other])
        one, other = np.hstack(found)
        return one, other

    def planar_part(self, drawing: Drawing) -> Drawing:
        """What remains when the leaders with the most crossings go, until none cross."""
        one, other = self.crossings(drawing)
        keep = np.ones(drawing.size, dtype=bool)
        while len(one):
            worst = np.bincount(np.concatenate([one, other])).argmax()
            keep[worst] = False
            rest = (one != worst) & (other != worst)
            one, other = one[rest], other[rest]
        return drawing.take(keep)
