"""What the fixed labels lie on, as their owner should be told."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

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
    """The fixed labels whose box lies on a box, a leader or a marker, or whose leader meets one of those."""
    if not scene.fixed:
        return ()
    clashes, found = Clashes(boxes, routes, scene), []
    for label in scene.fixed:
        work.spend(0)
        if [*clashes.labels(label), *clashes.markers(label)]:
            found.append(label)
    return tuple(found)


class Clashes:
    """What each label of a drawing meets."""

    def __init__(self, boxes: Sequence[Box], routes: Sequence[Route], scene: Scene) -> None:
        self._scene = scene
        self._corners = {box.label: box.corners for box in boxes}
        self._paths = {route.label: route.points for route in routes}
        self._labels = list(self._corners)
        self._reach = np.array(
            [
                bounds_of([corners, self._paths.get(label) or corners])
                for label, corners in self._corners.items()
            ]
        )

    def labels(self, label: int) -> Iterator[int]:
        """Those whose box or leader it meets."""
        (shape, line), sites = self._ink(label), self._scene.sites
        gap = self._scene.options.leader_gap - _HAIR
        near = segments.boxed_blocks(self._own_reach(label), self._reach, np.array([gap]))
        for other in sorted({self._labels[index] for _, some in near for index in some} - {label}):
            box, leader = self._ink(other)
            pairs = ((shape, box), (shape, leader), (line, box))
            meets = any(one.intersects(two) for one, two in pairs if one is not None and two is not None)
            one_spot = math.dist(sites[label], sites[other]) <= max(SPOT_MM, gap)
            if meets or (
                line is not None and leader is not None and not one_spot and line.distance(leader) < gap
            ):
                yield other

    def markers(self, label: int) -> Iterator[int]:
        """Those that its box covers, and those of labeled sites that its leader runs through."""
        (shape, line), markers = self._ink(label), self._scene.markers
        radius = markers[:, 2]
        near = segments.boxed_blocks(
            segments.from_points(markers[:, :2]), self._own_reach(label), radius + _HAIR
        )
        for marker in filter(self._has_dot, (marker for some, _ in near for marker in some.tolist())):
            dot = Point(markers[marker, :2])
            apart = math.dist(markers[label, :2], markers[marker, :2])
            is_other = marker in self._corners and apart > max(radius[marker] + radius[label], SPOT_MM)
            is_covered = shape.distance(dot) < max(radius[marker] - _HAIR, _HAIR / 2)
            if is_covered or (line is not None and is_other and line.distance(dot) < radius[marker]):
                yield marker

    def _has_dot(self, marker: int) -> bool:
        labels = self._scene.labels
        return (
            marker >= len(labels)
            or marker in self._paths
            or not (labels[marker].outline or labels[marker].path)
        )

    def _own_reach(self, label: int) -> np.ndarray:
        return self._reach[self._labels.index(label)][None]

    def _ink(self, label: int) -> tuple[Polygon, LineString | None]:
        path = self._paths.get(label)
        return Polygon(self._corners[label]).buffer(-_HAIR), LineString(path) if path else None
