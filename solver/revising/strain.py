"""Which fixed labels break the guarantee, as their owner should be told."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from shapely.geometry import LineString, Point, Polygon

from ..geometry import segments
from ..geometry.raster import bounds_of
from ..model import SPOT_MM, Box, Route
from ..prepare.scene import Scene
from ..work import Work

_HAIR = 1e-5
"""Boxes and leaders that only touch, as they may, can seem to overlap by this much."""


def strained(boxes: Sequence[Box], routes: Sequence[Route], scene: Scene, work: Work) -> tuple[int, ...]:
    """Those whose box lies on a box, a leader or a marker, or whose leader meets one of those."""
    if not scene.fixed:
        return ()
    shapes = {box.label: Polygon(box.corners).buffer(-_HAIR) for box in boxes}
    lines = {route.label: LineString(route.points) for route in routes}
    paths = {route.label: route.points for route in routes}
    labels = [box.label for box in boxes]
    reach = np.array([bounds_of([box.corners, paths.get(box.label) or box.corners]) for box in boxes])
    has_dot = np.ones(len(scene.markers), dtype=bool)
    has_dot[: len(scene.labels)] = [
        i in lines or not (each.outline or each.path) for i, each in enumerate(scene.labels)
    ]
    gap, radius, found = scene.options.leader_gap - _HAIR, scene.markers[:, 2], []
    for label in scene.fixed:
        work.spend(0)
        shape, line, own = shapes[label], lines.get(label), reach[labels.index(label)][None]
        near = [labels[i] for _, some in segments.boxed_blocks(own, reach, np.array([gap])) for i in some]
        faults = []
        for other in (other for other in near if other != label):
            faults.append(
                shape.intersects(shapes[other]) or (other in lines and shape.intersects(lines[other]))
            )
            faults.append(line is not None and line.intersects(shapes[other]))
            one_spot = math.dist(scene.labels[label].site, scene.labels[other].site) <= max(SPOT_MM, gap)
            faults.append(
                line is not None and other in lines and not one_spot and line.distance(lines[other]) < gap
            )
        dots = segments.boxed_blocks(segments.from_points(scene.markers[:, :2]), own, radius + _HAIR)
        for marker in (marker for some, _ in dots for marker in some[has_dot[some]].tolist()):
            dot = Point(scene.markers[marker, :2])
            faults.append(shape.distance(dot) < max(radius[marker] - _HAIR, _HAIR / 2))
            apart = math.dist(scene.labels[label].site, scene.markers[marker, :2])
            if line is not None and marker in shapes and apart > max(radius[marker] + radius[label], SPOT_MM):
                faults.append(line.distance(dot) < radius[marker])
        if any(faults):
            found.append(label)
    return tuple(found)
