"""The paper's grid: a problem reduced to the order of its sites, with ties broken.

Gap ``g`` of an axis lies between the first ``g`` sites and the rest. Only the gap that a port or a
separating curve is in matters for crossings.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.frame import BOTTOM, LEFT, RIGHT, TOP, Array, axis, is_far
from .problem import Drawing, Problem

CORNERS = ((TOP, LEFT), (TOP, RIGHT), (BOTTOM, LEFT), (BOTTOM, RIGHT))


class Flank(NamedTuple):
    """One side, seen from one of its corners. Gaps and ranks count from the corner."""

    side: int
    reverse: bool
    along: Array
    depth: Array
    ports: Array
    gaps: Array
    """Of each port, at the end of its range that is away from the corner, as the sliding lemma allows."""
    passed: Array
    """For each gap, how many ports lie in earlier gaps."""


class Grid:
    """``ties`` says, for each axis, whether sites that line up are taken in reverse."""

    def __init__(self, problem: Problem, ties: tuple[int, int] = (1, 1)) -> None:
        self.problem, self.size = problem, len(problem.xy)
        orders = [np.lexsort((problem.xy[:, 1 - each] * ties[each], problem.xy[:, each])) for each in (0, 1)]
        self._flanks: dict[tuple[int, int], Flank] = {}
        self._ranks = [np.argsort(order) for order in orders]
        self._edges = [
            np.concatenate([[-np.inf], problem.xy[orders[each], each], [np.inf]]) for each in (0, 1)
        ]

    def flank(self, side: int, neighbour: int) -> Flank:
        """A side from the corner that it shares with a neighbour."""
        if (side, neighbour) not in self._flanks:
            self._flanks[side, neighbour] = self._flank(side, neighbour)
        return self._flanks[side, neighbour]

    def _flank(self, side: int, neighbour: int) -> Flank:
        problem, last = self.problem, self.size - 1
        ports, sites = problem.ports[side], self._edges[axis(side)][1:-1]
        along, depth = self._ranks[axis(side)], self._ranks[1 - axis(side)]
        depth = last - depth if is_far(side) else depth
        gaps = np.searchsorted(sites, problem.high[ports])
        if is_far(neighbour):
            gaps = np.minimum(np.searchsorted(sites, problem.low[ports], side="right"), gaps)
            along, ports, gaps = last - along, ports[::-1], self.size - gaps[::-1]
        passed = np.searchsorted(gaps, np.arange(self.size + 1))
        return Flank(side, is_far(neighbour), along, depth, ports, gaps, passed)

    def flanks(self, side: int) -> tuple[Flank, Flank]:
        """A side from its low end, and from its high end."""
        low, high = (BOTTOM, TOP) if axis(side) else (LEFT, RIGHT)
        return self.flank(side, low), self.flank(side, high)

    def depths(self, side: int) -> list[float]:
        """0, and then each site's distance from a side, in rising order."""
        return [0.0, *np.sort(self.problem.depth[side]).tolist()]

    def drawing(self, flank: Flank, sites: Array, ports: Array, gaps: Array) -> Drawing:
        """Leaders whose ports stand in the middle of what their range and their gap have in common."""
        edges, gaps = self._edges[axis(flank.side)], self.size - gaps if flank.reverse else gaps
        low = np.maximum(self.problem.low[ports], edges[gaps])
        return Drawing(sites, ports, (low + np.minimum(self.problem.high[ports], edges[gaps + 1])) / 2)
