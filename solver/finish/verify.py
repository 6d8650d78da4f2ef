"""The last check of every drawing, on the very coordinates that are returned.

It shares no geometry with the conflict test of the search.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from shapely import wkt
from shapely.geometry import box
from shapely.prepared import prep

from ..errors import DrawingError
from ..geometry import segments
from ..geometry.areas import area_of
from ..geometry.frame import Array, Point
from ..model import Box, Place, Route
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
    insides = _insides(boxes)
    fault = (
        _meeting(boxes, insides, routes, scene.walls)
        or _astray(boxes, insides, scene)
        or _merging(boxes, routes, scene, work)
    )
    if not (fault or given):
        fault = _covering(boxes, routes, scene, work)
    if fault:
        raise DrawingError(f"The drawing failed its last check: {fault}. Please report this, with the data.")


def _astray(boxes: Sequence[Box], insides: Any, scene: Scene) -> str | None:
    in_margins = [each for each in boxes if each.place is Place.MARGIN]
    on_map = [each for each in boxes if each.place is not Place.MARGIN]
    frame, is_mixed = prep(scene.shape), in_margins and on_map
    if (in_margins and frame.intersects(_insides(in_margins) if is_mixed else insides)) or (
        on_map and not frame.contains(_insides(on_map) if is_mixed else insides)
    ):
        return "a box lies on the wrong side of the frame"
    in_rings = [each for each in boxes if each.place is Place.RING]
    if in_rings and scene.page.subject and area_of(scene.page.subject).intersects(_insides(in_rings)):
        return "a box lies on the subject"
    return None


def _merging(boxes: Sequence[Box], routes: Sequence[Route], scene: Scene, work: Work) -> str | None:
    legs, owner = segments.from_lines([route.points for route in routes])
    for one, other in segments.near_blocks(legs, legs, scene.options.leader_gap - _HAIR):
        work.spend(0)
        if (owner[one] != owner[other]).any():
            return "two leaders are too near to print apart"
    markers, head = scene.markers[[each.label for each in boxes]], np.array([each.head for each in boxes])
    label, leaves = (
        np.array([route.label for route in routes], dtype=int)[owner],
        np.diff(owner, prepend=-1) > 0,
    )
    reach = markers[:, 2] + scene.options.line_width / 2 - _HAIR
    for marker, leg in segments.near_blocks(segments.from_points(markers[:, :2]), legs, reach):
        own, other = scene.markers[label[leg]].T, markers[marker].T
        way_out = leaves[leg] & (np.hypot(*(own[:2] - other[:2])) < own[2] + other[2])
        if ((head[marker] != label[leg]) & ~way_out).any():
            return "a leader runs through the marker of another label"
    return None


def _covering(boxes: Sequence[Box], routes: Sequence[Route], scene: Scene, work: Work) -> str | None:
    """An area or a line has no dot of its own unless a leader starts there."""
    rings = np.array([each.corners for each in boxes])
    bounds = np.hstack([rings.min(axis=1), rings.max(axis=1)])
    shaped = {index for index, label in enumerate(scene.labels) if label.outline or label.path}
    drawn = np.delete(scene.markers, sorted(shaped - {route.label for route in routes}), axis=0)
    x, y, radius = drawn.T
    for marker, index in segments.boxed_blocks(segments.from_points(drawn[:, :2]), bounds, radius):
        work.spend(0)
        edges, dots = _edges(rings[index]), np.column_stack([x, y, x, y])[marker, None]
        run, offset = edges[..., 2:] - edges[..., :2], dots[..., :2] - edges[..., :2]
        inside = (run[..., 0] * offset[..., 1] < run[..., 1] * offset[..., 0]).all(axis=1)
        gap = segments.distance(dots, edges).min(axis=1) * np.where(inside, -1, 1)
        if (gap < radius[marker] - _HAIR).any():
            return "a box covers a marker"
    on_map = [each for each in boxes if each.place is not Place.MARGIN]
    avoided = [line for each in scene.page.avoid for line in each.lines if len(line) > 1]
    if on_map and avoided and prep(_insides(on_map)).intersects(_multiline(avoided)):
        return "a box lies on something that it should avoid"
    return None


def _multiline(lines: Sequence[Sequence[Point]]) -> Any:
    return wkt.loads(
        f"MULTILINESTRING ({', '.join(map(_text, lines))})" if lines else "MULTILINESTRING EMPTY"
    )


def _insides(boxes: Sequence[Box]) -> Any:
    return wkt.loads(f"MULTIPOLYGON (({'), ('.join(_text(_shrunk(each)) for each in boxes)}))")


def _edges(shapes: Sequence[Sequence[Point]]) -> Array:
    rings = np.array(shapes)
    return np.concatenate([rings, np.roll(rings, 1, axis=1)], axis=2)


def _meeting(boxes: Sequence[Box], insides: Any, routes: Sequence[Route], obstacles: Array) -> str | None:
    lines = _multiline([route.points for route in routes])
    ends = [point for route in routes for point in (route.points[0], route.points[-1])]
    if (routes and not lines.is_simple) or len(set(ends)) < len(ends):
        return "two leaders meet"
    if not insides.is_valid:
        return "two boxes overlap"
    any_box = prep(insides)
    if any_box.intersects(lines):
        return "a leader runs through a box"
    any_line = prep(lines)
    for x0, y0, x1, y1 in obstacles.tolist():
        within = min(x1 - x0, y1 - y0) > 2 * _HAIR and box(x0 + _HAIR, y0 + _HAIR, x1 - _HAIR, y1 - _HAIR)
        if any_box.intersects(box(x0, y0, x1, y1)) or (within and any_line.intersects(within)):
            return "a label lies on an obstacle"
    if not routes:
        return None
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
