"""The last check of every drawing, by shapely, on the very coordinates that are returned."""

from __future__ import annotations

from collections.abc import Sequence

from shapely.geometry import MultiLineString, MultiPolygon, Point, Polygon, box
from shapely.prepared import prep

from ..errors import DrawingError
from ..frame import Frame, Rect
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
    lines = MultiLineString([route.points for route in routes])
    ends = [point for route in routes for point in (route.points[0], route.points[-1])]
    if not lines.is_simple or len(set(ends)) < len(ends):
        return "two leaders meet"
    insides = MultiPolygon([Polygon(_shrunk(each)) for each in boxes])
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
    outline = {each.label: each.corners for each in boxes}
    if any(Polygon(outline[route.label]).distance(Point(route.points[-1])) > _HAIR for route in routes):
        return "a leader misses its box"
    return None


def _shrunk(each: Box) -> list[tuple[float, float]]:
    (x0, y0), _, (x2, y2), _ = each.corners
    middle_x, middle_y = (x0 + x2) / 2, (y0 + y2) / 2
    return [(x + (middle_x - x) * _HAIR, y + (middle_y - y) * _HAIR) for x, y in each.corners]
