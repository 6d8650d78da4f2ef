"""The last check of every drawing, on the very coordinates that are returned.

It shares no geometry with the conflict test of the search.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely import wkt
from shapely.geometry import box
from shapely.prepared import prep

from ..errors import DrawingError
from ..geometry import segments
from ..geometry.frame import Array, Frame, Point
from ..model import Box, Route
from ..prepare.scene import Scene
from ..work import Work

_HAIR = 1e-6
"""More than any rounding, and less than any printer shows."""


def verify(
    boxes: Sequence[Box], routes: Sequence[Route], scene: Scene, work: Work, given: bool = False
) -> None:
    """Raise :class:`DrawingError` if ink would merge, or a leader misses its box.

    Boxes that were ``given`` may lie on a marker, since the user put them there.
    """
    if not boxes:
        return
    fault = _meeting(boxes, routes, scene.frame, scene.obstacles) or _merging(boxes, routes, scene, work)
    if not (fault or given):
        fault = _covering(boxes, scene)
    if fault:
        raise DrawingError(f"The drawing failed its last check: {fault}. Please report this, with the data.")


def _merging(boxes: Sequence[Box], routes: Sequence[Route], scene: Scene, work: Work) -> str | None:
    legs, owner = segments.from_lines([route.points for route in routes])
    for one, other in segments.near_blocks(legs, legs, scene.options.leader_gap - _HAIR):
        work.spend(0)
        if (owner[one] != owner[other]).any():
            return "two leaders are too near to print apart"
    markers, head = scene.markers[[each.label for each in boxes]], np.array([each.head for each in boxes])
    label, leaves = np.array([route.label for route in routes])[owner], np.diff(owner, prepend=-1) > 0
    reach = markers[:, 2] + scene.options.line_width / 2 - _HAIR
    for marker, leg in segments.near_blocks(segments.from_points(markers[:, :2]), legs, reach):
        own, other = scene.markers[label[leg]].T, markers[marker].T
        way_out = leaves[leg] & (np.hypot(*(own[:2] - other[:2])) < own[2] + other[2])
        if ((head[marker] != label[leg]) & ~way_out).any():
            return "a leader runs through the marker of another label"
    return None


def _covering(boxes: Sequence[Box], scene: Scene) -> str | None:
    x, y, radius = scene.markers.T
    jutting = scene.markers[
        (np.minimum(x, y) < radius) | (x + radius > scene.frame.width) | (y + radius > scene.frame.height)
    ]
    dots, edges = (
        segments.from_points(jutting[:, :2]),
        _edges([each.corners for each in boxes]).reshape(-1, 4),
    )
    if any(pairs.size for pairs in segments.near_blocks(dots, edges, jutting[:, 2] - _HAIR)):
        return "a box covers a marker"
    return None


def _edges(shapes: Sequence[Sequence[Point]]) -> Array:
    rings = np.array(shapes)
    return np.concatenate([rings, np.roll(rings, 1, axis=1)], axis=2)


def _meeting(boxes: Sequence[Box], routes: Sequence[Route], frame: Frame, obstacles: Array) -> str | None:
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
    edges = _edges([corners[route.label] for route in routes])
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
