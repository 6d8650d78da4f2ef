"""Points, segments and rectangles in one form, and an index that finds those near another.

A *shape* is a column of an array: its middle, and half its width and height. Where some segments slope there
are four more rows: a unit normal and half the rise for those, and half the height again for the others.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .frame import Array

_STRIPS = 64, 256
"""The fewest and the most that an axis is cut into: a millimetre or two each on a page of A4."""
_TABLE_BYTES = 4_000_000
"""An index has fewer strips where its table would be larger."""
_FEW_BYTES = 8_000
"""Fewer are unpacked sooner than the empty ones among them are skipped."""
_LOOKED_UP, _AT_ONCE = 2_000_000, 4_000
"""The most pairs and shapes that are looked up at a time, so that they stay in the processor's cache."""


def of_segments(starts: Array, ends: Array) -> Array:
    """The shapes of some segments."""
    (x0, y0), (x1, y1) = starts.T, ends.T
    wide, tall = (x1 - x0) / 2, (y1 - y0) / 2
    rows, slope = [x0 + wide, y0 + tall, np.abs(wide), np.abs(tall)], np.sign(wide * tall)
    if slope.any():
        scale = slope / np.sqrt(wide * wide + tall * tall + 1e-300)
        rows += [tall * scale, -wide * scale, slope * rows[3], (slope == 0) * rows[3]]
    return np.array(rows)


def of_rects(rects: Array) -> Array:
    """The shapes of some rectangles."""
    x0, y0, x1, y1 = rects.T
    return np.array([x0 + x1, y0 + y1, x1 - x0, y1 - y0]) / 2


def of_points(points: Array) -> Array:
    """The shapes of some points."""
    return np.vstack([points.T, 0 * points.T])


def together(segments: Array, rects: Array) -> Array:
    """The shapes of some segments, and then those of some rectangles."""
    more = np.outer([0, 0, 0, 1], rects[3])[: len(segments) - 4]
    return np.hstack([segments, np.vstack([rects, more])])


def gaps(one: Array, other: Array) -> tuple[Array, Array]:
    """No more than the distance between shapes, and exact where they face each other.

    With that come the two gaps between their bounds, across and up, which are negative where those overlap.
    """
    apart = other[:2] - one[:2]
    between = np.abs(apart)
    between -= other[2:4]
    between -= one[2:4]
    gap = np.maximum(between[0], between[1])
    for line, beside in ((one, other), (other, one)):
        if len(line) > 4:
            np.maximum(gap, _beside_line(line, beside, apart), out=gap)
    return gap, between


def distances(points: Array, others: Array) -> Array:
    """The true ones, from points to other shapes."""
    apart = others[:2] - points[:2]
    x, y = np.abs(apart) - others[2:4]
    gap = np.where((x > 0) & (y > 0), np.sqrt(x * x + y * y), np.maximum(x, y))
    return np.maximum(gap, np.abs(others[4] * apart[0] + others[5] * apart[1])) if len(others) > 4 else gap


def _beside_line(line: Array, other: Array, apart: Array) -> Array:
    """How far a shape keeps to one side of the line through a sloped segment; negative if it spans it."""
    normal_x, normal_y = line[4], line[5]
    beside, span = np.abs(normal_x * apart[0] + normal_y * apart[1]), normal_x * other[2]
    if len(other) > 4:
        span += normal_y * other[6]
    beside -= np.abs(span)
    beside -= np.abs(normal_y * other[-1])
    return beside


class ShapeIndex:
    """Four sets of bits for each strip of the page: the shapes that begin before its east edge, and so on.

    The shapes whose bounds meet another's are those in one set of each kind, however long or thin they are.
    """

    def __init__(self, shapes: Array, reach: Array = 0.0) -> None:
        """Each shape counts as larger by its ``reach``."""
        count = shapes.shape[1]
        self._width = 8 * (count // 64 + 1)
        self._strips = min(max(_TABLE_BYTES // (4 * self._width), _STRIPS[0]), _STRIPS[1], 32 + count)
        # What lies farther out shares the outermost strips.
        sample = shapes[:2, :: 1 + count // 500] if count else np.zeros((2, 1))
        self._low = sample.min(axis=1, keepdims=True)
        self._scale = self._strips / (sample.max(axis=1, keepdims=True) - self._low + 1.0)
        table = np.zeros((4 * self._strips, self._width), dtype=np.uint8)
        # A shape is in the sets that a look-up from its opposite edge would read, and in all later ones.
        firsts = np.array([[3], [5], [3], [5]]) * self._strips - 1 - self.rows(shapes, reach)[[2, 3, 0, 1]]
        cells = firsts * self._width + (np.arange(count) >> 3)
        for bit in range(8):
            table.ravel()[cells[:, bit::8]] |= 128 >> bit
        words = table.view(np.uint64).reshape(4, self._strips, -1)
        np.bitwise_or.accumulate(words, axis=1, out=words)
        self._table = table

    def rows(self, some: Array, reach: Array) -> Array:
        """Where to look up some shapes, if each counts as larger by its reach."""
        middle, half = (some[:2] - self._low) * self._scale, (some[2:4] + reach) * self._scale + 1e-6
        rows = np.concatenate([middle + half, self._strips - middle + half])
        rows = np.minimum(np.maximum(rows, 0, out=rows), self._strips - 1, out=rows).astype(np.int32)
        rows += self._strips * np.arange(4, dtype=np.int32)[:, None]
        return rows

    def look_up(self, rows: Array) -> tuple[Array, Array]:
        """Each column of some :meth:`rows`, with at least each shape that its bounds meet, in order."""
        sets = np.bitwise_and.reduce(self._table.take(rows, axis=0)).ravel()
        if len(sets) < _FEW_BYTES:
            bits = np.unpackbits(sets).view(bool).nonzero()[0]
            which = bits // (8 * self._width)
            return which, bits - which * (8 * self._width)
        held = (sets != 0).nonzero()[0]
        bits = np.unpackbits(sets.take(held)).view(bool).nonzero()[0]
        which, at = held // self._width, bits >> 3
        return which.take(at), ((held - which * self._width) << 3).take(at) | bits & 7

    def pairs(self, some: Array, reach: Array = 0.0) -> Iterator[tuple[Array, Array]]:
        """Block by block, each of some shapes with at least each one that is within its reach."""
        rows, step = self.rows(some, reach), min(1 + _LOOKED_UP // (8 * self._width), _AT_ONCE)
        for first in range(0, some.shape[1], step):
            which, found = self.look_up(rows[:, first : first + step])
            yield which + first, found


def near(many: Array, few: Array, reach: float) -> Iterator[tuple[Array, Array, Array]]:
    """Block by block, the index of one of many shapes, that of one of a few within reach, and their gap."""
    for one, other in ShapeIndex(few, reach).pairs(many) if few.size else ():
        gap = gaps(many.take(one, axis=1), few.take(other, axis=1))[0]
        close = (gap < reach).nonzero()[0]
        yield one.take(close), other.take(close), gap.take(close)


def near_points(
    shapes: Array, points: Array, reach: Array, more: Array = 0.0
) -> Iterator[tuple[Array, Array, Array]]:
    """The same for rows of x and y, with true distances. Each has a reach, and each shape may add to that."""
    dots = of_points(points)
    for one, point in ShapeIndex(dots, reach).pairs(shapes, more) if len(points) else ():
        gap = distances(dots[:2].take(point, axis=1), shapes.take(one, axis=1))
        close = (gap < reach.take(point) + (more.take(one) if np.ndim(more) else more)).nonzero()[0]
        yield one.take(close), point.take(close), gap.take(close)


def add_at(sums: Array, index: Array, values: Array) -> None:
    """A block's shapes are mostly neighbours, so only their stretch of the sums is touched."""
    if len(index):
        first = index.min()
        added = np.bincount(index - first, values)
        sums[first : first + len(added)] += added
