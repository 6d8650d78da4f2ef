"""The frame's four sides, and the one transform that makes them all look alike.

Seen from a side, a point has a position ``along`` it (x on top and bottom, y on left and right)
and a ``depth``, its distance from that side: positive inside the frame, negative in the margin.
Everything that concerns a single side is written once in these coordinates.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

Point = tuple[float, float]
Rect = tuple[float, float, float, float]
"""xmin, ymin, xmax, ymax."""
Array = Any
"""A numpy array. The supported numpy versions share no way to spell a typed one."""

SIDES = ("top", "right", "bottom", "left")
TOP, RIGHT, BOTTOM, LEFT = range(4)


def axis(side: int) -> int:
    """The coordinate that runs along a side: 0 for x, 1 for y."""
    return side % 2


def is_far(side: int) -> bool:
    """Whether a side lies away from the origin, as the top and the right do."""
    return side in (TOP, RIGHT)


def within(rects: Array, bounds: Rect) -> Array:
    """Whether each of some rectangles lies wholly in another."""
    x0, y0, x1, y1 = rects.T
    return (x0 >= bounds[0]) & (y0 >= bounds[1]) & (x1 <= bounds[2]) & (y1 <= bounds[3])


class Frame(NamedTuple):
    """A rectangle with its bottom left corner at the origin."""

    width: float
    height: float

    def length(self, side: int) -> float:
        """How long a side is."""
        return self[axis(side)]

    def to_side(self, side: int, x: Array, y: Array) -> tuple[Array, Array]:
        """Position along a side and depth from it, of numbers or arrays."""
        along, across = (y, x) if axis(side) else (x, y)
        return along, (self[1 - axis(side)] - across if is_far(side) else across)

    def from_side(self, side: int, along: Array, depth: Array) -> tuple[Array, Array]:
        """The inverse of :meth:`to_side`."""
        across = self[1 - axis(side)] - depth if is_far(side) else depth
        return (across, along) if axis(side) else (along, across)

    def views(self, points: Array) -> tuple[Array, Array]:
        """Positions and depths of n points from every side, as two 4 x n arrays."""
        seen = [self.to_side(side, points[:, 0], points[:, 1]) for side in range(4)]
        return np.array([along for along, _ in seen]), np.array([depth for _, depth in seen])

    def rects_to_side(self, side: int, rects: Array) -> Array:
        """Rectangles as rows of first position, least depth, last position, greatest depth."""
        start, one = self.to_side(side, rects[:, 0], rects[:, 1])
        end, other = self.to_side(side, rects[:, 2], rects[:, 3])
        return np.array([start, np.minimum(one, other), end, np.maximum(one, other)]).T

    def po_leader(self, side: int, site: Point, port: float) -> tuple[Point, ...]:
        """From the site parallel to the side, then straight out to the frame."""
        end = self.from_side(side, port, 0.0)
        if port == site[axis(side)]:
            return site, end
        bend = (site[0], port) if axis(side) else (port, site[1])
        return (site, end) if bend == end else (site, bend, end)
