"""Counting close calls: leaders that come nearer than the clearance to a leader or a marker."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .. import segments
from ..frame import Array, Point
from ..work import Work
from .model import SPOT_MM, Options

_SLACK = 1e-6


def close_calls(lines: Sequence[Sequence[Point]], points: Array, options: Options, work: Work) -> int:
    """Pairs of leaders, and of a leader and the marker of a point off its own spot, that are too near."""
    parts, owner = segments.from_lines(lines)
    one, other = segments.near_pairs(parts, parts, options.clearance - _SLACK)
    pairs = len(np.unique((owner[one] * len(lines) + owner[other])[owner[one] < owner[other]]))
    sites = np.array([line[0] for line in lines]).reshape(-1, 2)
    reach = options.clearance + options.marker_radius - _SLACK
    found = [np.empty(0, dtype=int)]
    for part, point in segments.near_blocks(parts, segments.from_points(points), reach):
        work.spend(0)
        foreign = np.hypot(*(points[point] - sites[owner[part]]).T) > SPOT_MM + _SLACK
        found.append((owner[part] * len(points) + point)[foreign])
    return pairs + len(np.unique(np.concatenate(found)))


def crowding(lines: Array, spots: Array, markers: Array, options: Options) -> Array:
    """For leaders of one segment each, how many others and markers each comes too near.

    What is within half the gap counts twice. ``spots`` says which of ``markers`` is each leader's own.
    """
    total = np.zeros(len(lines))
    for things, own, reach in (
        (lines, np.arange(len(lines)), options.clearance),
        (segments.from_points(markers), spots, options.clearance + options.marker_radius),
    ):
        line, thing = segments.near_pairs(lines, things, reach)
        line, thing = line[own[line] != thing], thing[own[line] != thing]
        np.add.at(total, line, 1 + (segments.distance(lines[line], things[thing]) < reach / 2))
    return total
