"""Finding close calls: leaders that come nearer than the clearance to a leader or a marker."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..geometry import segments
from ..geometry.frame import Array
from ..model import SPOT_MM, Box, CloseCall, Route
from ..prepare.scene import Scene
from ..work import Work

_SLACK = 1e-6
"""A gap that was kept exactly is no close call, however it rounds."""


def close_calls(boxes: Sequence[Box], routes: Sequence[Route], scene: Scene, work: Work) -> list[CloseCall]:
    """One for each pair of leaders, and each of a leader and the marker of a point off its own spot."""
    parts, owner = segments.from_lines([route.points for route in routes])
    label = np.array([route.label for route in routes], dtype=int)[owner]
    reach = scene.options.clearance - _SLACK
    one, other = segments.near_pairs(parts, parts, reach)
    one, other = one[owner[one] < owner[other]], other[owner[one] < owner[other]]
    found = [
        CloseCall(a, b, "leader", at, gap)
        for a, b, at, gap in _nearest(parts[one], parts[other], label[one], label[other], 0.0)
    ]

    points, radius = segments.from_points(scene.markers[:, :2]), scene.markers[:, 2]
    head = np.full(len(points), -1)
    head[[box.label for box in boxes]] = [box.head for box in boxes]
    pairs = [np.empty((2, 0), dtype=int)]
    for point, part in segments.near_blocks(points, parts, reach + radius):
        work.spend(0)
        apart = np.hypot(*(points[point, :2] - points[label[part], :2]).T) > SPOT_MM + _SLACK
        pairs.append(np.array([point, part])[:, apart & (head[point] != label[part])])
    point, part = np.hstack(pairs)
    for own, marker, at, gap in _nearest(parts[part], points[point], label[part], point, radius[point]):
        found.append(CloseCall(own, marker if marker < len(scene.labels) else None, "marker", at, gap))
    return found


def _nearest(
    own: Array, other: Array, own_name: Array, other_name: Array, radius: Array
) -> Iterator[tuple[int, int, tuple[float, float], float]]:
    """For each pair of names, the place on its own segments that is nearest the others, and the gap."""
    if not len(own):
        return iter(())
    gap = segments.distance(own, other) - radius
    order = np.lexsort((gap, other_name, own_name))
    new = (np.diff(own_name[order], prepend=-1) != 0) | (np.diff(other_name[order], prepend=-1) != 0)
    best = order[new]
    places = segments.nearest_point(own[best], other[best]).tolist()
    return zip(
        own_name[best].tolist(), other_name[best].tolist(), ((x, y) for x, y in places), gap[best].tolist()
    )
