"""Turning one-bend leaders into diagonal ones, wherever that crosses and crowds nothing."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .. import segments
from ..frame import SIDES, Array, Frame
from ..work import Work
from .model import SPOT_MM, TOUCH_MM, Options, Route

_SLOPES = [math.tan(math.radians(degrees)) for degrees in (45, 30, 15)]


def slant(
    routes: Sequence[Route], frame: Frame, obstacles: Array, markers: Array, options: Options, work: Work
) -> list[Route]:
    """Move each bend toward the frame, the shallowest first, so that deeper ones have room to follow."""
    routes = list(routes)
    bent = [index for index, route in enumerate(routes) if len(route.points) == 3]
    parts, owner = segments.from_lines([route.points for route in routes])
    walls, dots = segments.outlines(obstacles), segments.from_points(markers)
    depths = {
        index: frame.to_side(SIDES.index(routes[index].side), *routes[index].points[0])[1] for index in bent
    }
    for index in sorted(bent, key=depths.__getitem__):
        work.spend()
        site, bend, end = routes[index].points
        side = SIDES.index(routes[index].side)
        along, depth = frame.to_side(side, *site)
        port = frame.to_side(side, *bend)[0]
        drops = [abs(port - along) * slope for slope in _SLOPES if abs(port - along) * slope <= depth]
        bends = [frame.from_side(side, port, depth - drop) for drop in drops]
        choices = np.array([(*site, *point) for point in (*bends, bend)])
        others = parts[owner != index]
        near = dots[np.hypot(*(markers - site).T) > SPOT_MM]
        calls = segments.penalties(
            choices,
            (np.vstack([others, walls]), TOUCH_MM / 2, np.inf),
            (others, options.clearance / 2, 1.0),
            (near, options.clearance + options.marker_radius, 1.0),
        )
        good = np.flatnonzero(np.isfinite(calls[:-1]) & (calls[:-1] <= calls[-1]))
        if len(good):
            bend = bends[good[0]]
            routes[index] = Route(routes[index].label, routes[index].side, (site, bend, end))
            parts[owner == index] = (*site, *bend), (*bend, *end)
    return routes
