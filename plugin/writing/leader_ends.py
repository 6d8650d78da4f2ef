"""The fields of a leader that its style reads: where its ink starts, and its dot or its arrow."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from ...solver import Point
from ..parameters.settings import ARROW, CASING_MM, DOT, Settings
from ..reading.marker_ink import Marker
from ..run.result import LabeledFrame

LEADER_END_FIELDS = {"line_trim": "real", "case_trim": "real", "dot_size": "real"}
"""In millimetres, as markers mostly are, so that the two still meet at another zoom."""
ARROW_FIELDS = {"arrow_at": "real", "arrow_size": "real"}
"""From the leader's start to the arrow's tip, and the length of its head."""
_LEAST_ARROW_MM, _ARROW_WIDTHS = 1.6, 7
"""A shorter head, or one of fewer line widths, reads as a thick end. This one stays within the clearance."""
_SAMPLES = 200
"""Along the stretch of a leader that may lie on its marker."""


def leader_ends(drawing: LabeledFrame, settings: Settings) -> Iterator[dict[str, float]]:
    """For each leader, the values of :data:`LEADER_END_FIELDS`, and perhaps of :data:`ARROW_FIELDS`."""
    markers = defaultdict(list)
    for box in drawing.placement.boxes:
        marker = drawing.candidates[box.label].start.marker
        if marker is not None:
            markers[box.label if box.head is None else box.head].append(marker)
    known: dict[Hashable, tuple[float, float]] = {}
    for route in drawing.placement.leaders:
        own = markers[route.label]
        if own and (start := _start(route.points, own)) not in known:
            known[start] = _trims(route.points, own, settings.line_width / 2 + CASING_MM)
        line, casing = known[start] if own else (0.0, 0.0)
        if settings.rich.leader_end == ARROW:
            size = _arrow_size(route.points, line, settings.line_width)
            # The line stops inside the head, or it would blunt the tip.
            trim = line + 0.8 * size
            yield {
                "line_trim": trim,
                "case_trim": trim,
                "dot_size": 0.0,
                "arrow_at": line,
                "arrow_size": size,
            }
        elif settings.rich.leader_end == DOT or not own:
            yield {"line_trim": 0.0, "case_trim": casing, "dot_size": 2 * settings.dot_radius}
        else:
            yield {"line_trim": line, "case_trim": casing, "dot_size": 0.0}


def _arrow_size(path: Sequence[Point], tip: float, line_width: float) -> float:
    """Smaller where the leader bends or ends soon after the tip. A bend that is nearer still is covered."""
    full = max(_LEAST_ARROW_MM, _ARROW_WIDTHS * line_width)
    ahead = [corner - tip for corner in itertools.accumulate(map(math.dist, path, path[1:]))]
    straight = next((each for each in ahead if each > full / 2), ahead[-1])
    return round(max(min(full, 0.95 * straight), 0.0), 3)


def _reach(path: Sequence[Point], markers: Sequence[Marker]) -> float:
    """A leader that bends within its marker needs up to twice the radius to get out."""
    return 2 * max(math.dist(path[0], each.centre) + each.radius for each in markers)


def _start(path: Sequence[Point], markers: Sequence[Marker]) -> Hashable:
    """All that the trims depend on. Most leaders leave the same symbol in one of a few directions."""
    (x, y), leg = path[0], math.dist(*path[:2])
    if len(markers) > 1 or math.dist(markers[0].centre, path[0]) > 1e-6 or leg <= _reach(path, markers):
        return tuple(path)
    return markers[0].reach, round((path[1][0] - x) / leg, 6), round((path[1][1] - y) / leg, 6)


def _trims(path: Sequence[Point], markers: Sequence[Marker], half_casing: float) -> tuple[float, float]:
    """How much of a path lies on the markers: of its middle line, and of the full width of its casing."""
    corners = np.array(path)
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
    steps = np.linspace(0, min(_reach(path, markers), along[-1]), _SAMPLES)
    middle = np.column_stack([np.interp(steps, along, values) for values in corners.T])
    ahead = np.gradient(middle, axis=0)
    across = ahead[:, ::-1] * (1, -1) / np.maximum(np.hypot(*ahead.T), 1e-12)[:, None]
    lines = middle + np.array([0, -1, -0.5, 0.5, 1])[:, None, None] * half_casing * across
    covered = np.any([each.covers(lines.reshape(-1, 2)) for each in markers], axis=0).reshape(-1, _SAMPLES)
    line, casing = (float((steps * on_ink).max()) for on_ink in (covered[0], covered.any(axis=0)))
    return round(line, 3), round(casing + float(steps[1]), 3)
