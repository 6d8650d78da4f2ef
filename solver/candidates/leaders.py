"""The shapes of margin leaders. Only here, and in the start, do the four styles differ.

Everything is seen from one side, as in :mod:`..geometry.frame`: a position along it, and a depth.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..model import LeaderStyle
from ..search import prices

SHORTEST_JOG_MM = 1.0
"""A leg along the side that is shorter than this looks like a slip of the pen, so none is drawn."""
_SLOPES = [math.tan(math.radians(degrees)) for degrees in (45, 20)]
"""Of a diagonal leader's first leg. A page with few directions looks calm."""
_TRACK_STEPS = np.array([0, -1, 1])
WAYS = {LeaderStyle.TWO_BENDS: len(_TRACK_STEPS), LeaderStyle.DIAGONAL: len(_SLOPES) + 1}
"""How many ways to one port a style has, if more than one."""


class Runs(NamedTuple):
    """Leaders that are wanted, from a site to a point in the margin."""

    along: Array
    depth: Array
    radius: Array
    """Of the site's marker."""
    port: Array
    beyond: Array
    """How far outside the frame the leader ends."""
    track: Array
    """For two-bend leaders, the track that the start suggests."""


class Shaped(NamedTuple):
    """The ways to draw them, of which a run may have several, or none."""

    run: Array
    points: Array
    price: Array


def shape(style: LeaderStyle, runs: Runs, tracks: Array, least_jog: float = SHORTEST_JOG_MM) -> Shaped:
    """``tracks`` says how far outside the frame two-bend leaders may run along it."""
    detour = np.abs(runs.port - runs.along)
    site, end = np.column_stack([runs.along, runs.depth]), np.column_stack([runs.port, -runs.beyond])
    if style == LeaderStyle.STRAIGHT:
        return _drawn(np.arange(len(site)), [site, end], prices.of_slant(detour))
    straight, bent = np.flatnonzero(detour == 0), np.flatnonzero(detour >= least_jog)
    found = [_drawn(straight, [site[straight], end[straight]], 0.0)]
    bend = prices.of_detour(detour, runs.radius)
    if style == LeaderStyle.TWO_BENDS:
        for step in _TRACK_STEPS:
            run = bent[(runs.track[bent] + step >= 0) & (runs.track[bent] + step < len(tracks))]
            out = -tracks[runs.track[run] + step]
            turns = [np.column_stack([each[run], out]) for each in (runs.along, runs.port)]
            price = prices.of_detour(detour[run], 0.0) + prices.TRACK * abs(step)
            found.append(_drawn(run, [site[run], *turns, end[run]], price))
    else:
        slopes = [*_SLOPES, 0.0] if style == LeaderStyle.DIAGONAL else [0.0]
        for flatter, slope in enumerate(slopes):
            run = bent[detour[bent] * slope <= runs.depth[bent]]
            turn = np.column_stack([runs.port[run], runs.depth[run] - detour[run] * slope])
            found.append(_drawn(run, [site[run], turn, end[run]], bend[run] + prices.SLOPE * flatter))
    return Shaped(*map(np.concatenate, zip(*found)))


def _drawn(run: Array, points: list[Array], price: Array) -> Shaped:
    length = sum(np.hypot(*(after - before).T) for before, after in zip(points, points[1:]))
    return Shaped(run, np.stack([*points, points[-1], points[-1]][:4], axis=1), length + price)
