"""What real coordinates need before and after the exact solver: snapping, and clearance."""

from __future__ import annotations

import numpy as np

from .. import segments
from ..frame import axis
from ..placement.model import (
    TOUCH_MM,
    Options,
)
from ..placement.tuning import BEND, CLOSE_CALL, JOG, SHORTEST_JOG
from ..ports.problem import Drawing, Problem
from ..work import Work


def snapped(problem: Problem) -> Problem:
    """Coordinates that differ only by rounding are made equal, so that the solver sees them line up."""
    for coordinate in (0, 1):
        ends = axis(problem.side) == coordinate
        values = np.concatenate([problem.xy[:, coordinate], problem.low[ends], problem.high[ends]])
        distinct = np.unique(values)
        leading = distinct[np.diff(distinct, prepend=-np.inf) > TOUCH_MM / 10]
        values = leading[np.searchsorted(leading, values, side="right") - 1]
        problem.xy[:, coordinate], problem.low[ends], problem.high[ends] = np.split(
            values, [len(problem.xy), len(problem.xy) + np.count_nonzero(ends)]
        )
    return Problem(problem.frame, problem.xy, problem.side, problem.low, problem.high)


def cleared(problem: Problem, drawing: Drawing, options: Options, work: Work) -> Drawing:
    """Slide each port to where its leader is clearest and straightest, and off its box's corners."""
    dots = segments.from_points(problem.xy)
    for index in list(range(drawing.size)) * 2:
        work.spend()
        site, port = drawing.site[index], drawing.port[index]
        low, high, along = problem.low[port], problem.high[port], problem.along[problem.side[port], site]
        position = np.array([drawing.position[index], np.clip(along, low, high), *np.linspace(low, high, 21)])
        choices = Drawing(np.full(len(position), site), np.full(len(position), port), position)
        detour, edge = np.abs(position - along), np.minimum(position - low, high - position)
        cost = detour + (detour > 0) * (BEND + JOG * (detour < SHORTEST_JOG) + 2 * (1 - edge).clip(min=0))
        lines = np.vstack(problem.extents(choices)).T
        others = np.vstack(problem.extents(drawing.take(np.arange(drawing.size) != index))).T
        for things, reach, price in (
            (others, problem.hair / 2, np.inf),
            (others, max(options.clearance / 4, TOUCH_MM), CLOSE_CALL),
            (others, options.clearance, CLOSE_CALL),
            (np.delete(dots, site, axis=0), options.clearance + options.marker_radius, CLOSE_CALL),
        ):
            cost[np.unique(segments.near_pairs(lines, things, reach)[0] % len(position))] += price
        drawing.position[index] = position[cost.argmin()]
    return drawing
