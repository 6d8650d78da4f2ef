"""The last check of every drawing, by shapely, on the very coordinates that are returned."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely import wkt
from shapely.geometry import box
from shapely.prepared import prep

from .. import segments
from ..errors import DrawingError
from ..frame import Frame, Point, Rect
from .model import Box, Route

_HAIR = 1e-6


def verify(
    boxes: Sequence[Box], routes: Sequence[Route], frame: Frame, obstacles: Sequence[Rect] = ()
) -> None:
    """Raise :class:`DrawingError` if anything meets that must not, or a leader misses its box."""
    fault = _fault(boxes, routes, frame, obstacles) if boxes else None
    if fault:
        raise DrawingError(f"The drawing failed its last check: {fault}. Please report this, with the data.")


def _fault(
    boxes: Sequence[Box], routes: Sequence[Route], frame: Frame, obstacles: Sequence[Rect]
) -> str | None:
    lines = wkt.loads(f"MULTILINESTRING ({', '.join(_text(route.points) for route in routes)})")
    ends = [point for route in routes for point in (route.points[0], route.points[-1])]
    if not lines.is_simple or len(set(ends)) < len(ends):
        return "two leaders meet"
    insides = wkt.loads(f"MULTIPOLYGON (({'), ('.join(_text(_shrunk(each)) for each in boxes)}))")
    if not insides.is_valid:
        return "two boxes overlap"
    any_box = prep(insides)
    if any_box.intersects(box(0.0, 0.0, *frame)):
        return "a box lies in the frame"
    if any_box.intersects(lines):
        return "a leader runs through a box"
    for obstacle in (box(*rect) for rect in obstacles):
        if any_box.intersects(obstacle) or obstacle.buffer(-_HAIR).intersects(lines):
            return "a label lies on an obstacle"
    corners = {each.label: each.corners for each in boxes}
    rings = np.array([corners[route.label] for route in routes])
    edges = np.concatenate([rings, np.roll(rings, 1, axis=1)], axis=2)
    if (
        segments.distance(segments.from_points(np.array(ends[1::2]))[:, None], edges).min(axis=1).max()
        > _HAIR
    ):
        return "a leader misses its box"
    return None


def _text(points: Sequence[Point]) -> str:
    """Well-known text keeps every digit, and shapely 1 reads it much faster than it builds from lists."""
    return "(" + ", ".join(f"{float(x)!r} {float(y)!r}" for x, y in points) + ")"


def _shrunk(each: Box) -> list[Point]:
    """The closed ring of a box, a hair inside it."""
    (x0, y0), _, (x2, y2), _ = each.corners
    middle_x, middle_y = (x0 + x2) / 2, (y0 + y2) / 2
    return [
        (x + (middle_x - x) * _HAIR, y + (middle_y - y) * _HAIR) for x, y in (*each.corners, each.corners[0])
    ]
