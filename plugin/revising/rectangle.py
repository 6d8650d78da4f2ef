"""A box on paper, at one of the angles that text may have."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..frame.paper import Pair

ANGLES = (0.0, 45.0, 90.0)
SAME_MM = 0.02
"""Less than any hand moves a box by, and more than a file's format rounds off."""


@dataclass(frozen=True)
class Rectangle:
    """The width runs along the text. The angle is in degrees anticlockwise."""

    centre: Pair
    width: float
    height: float
    angle: float

    @classmethod
    def around(cls, points: Sequence[Pair], angle: float) -> Rectangle:
        """The least one at this angle that holds the points."""
        along, up = zip(*(_turned(point, -angle) for point in points))
        centre = (min(along) + max(along)) / 2, (min(up) + max(up)) / 2
        return cls(_turned(centre, angle), max(along) - min(along), max(up) - min(up), angle)

    @property
    def size(self) -> Pair:
        return self.width, self.height

    def corners(self) -> list[Pair]:
        """Anticlockwise from the text's bottom left, and rid of the noise of a trip to the map and back."""
        signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        moves = (_turned((a * self.width / 2, b * self.height / 2), self.angle) for a, b in signs)
        return [(round(self.centre[0] + x, 9), round(self.centre[1] + y, 9)) for x, y in moves]

    def has_size(self, size: Pair) -> bool:
        return math.dist(self.size, size) < SAME_MM

    def can_hold(self, size: Pair) -> bool:
        return all(needed < own + SAME_MM for needed, own in zip(size, self.size))

    def is_at(self, other: Rectangle) -> bool:
        """Whether the two print alike."""
        return max(map(math.dist, self.corners(), other.corners())) < SAME_MM

    def moved(self, x: float, y: float) -> Rectangle:
        return replace(self, centre=(self.centre[0] + x, self.centre[1] + y))

    def resized(self, size: Pair, toward: Pair) -> Rectangle:
        """The edges that face a point stay where they are."""
        offset = _turned((toward[0] - self.centre[0], toward[1] - self.centre[1]), -self.angle)
        along, up = (
            math.copysign(0.5, way) * (old - new) if abs(way) > old / 2 - SAME_MM else 0.0
            for way, old, new in zip(offset, self.size, size)
        )
        return replace(self, width=size[0], height=size[1]).moved(*_turned((along, up), self.angle))


def _turned(point: Pair, angle: float) -> Pair:
    cos, sin = _direction(angle)
    return point[0] * cos - point[1] * sin, point[0] * sin + point[1] * cos


@functools.lru_cache(maxsize=16)
def _direction(angle: float) -> Pair:
    return round(math.cos(math.radians(angle)), 15), round(math.sin(math.radians(angle)), 15)
