"""Ways to rule out a crossing, for the search in :mod:`.shortest`.

A search node gives each pair of a site and a port a range of positions; an empty range forbids the
pair. For two leaders that cross, there are two families of leaders, one around each, such that every
member of one crosses every member of the other. So a labeling does without one family or the other.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array, axis, is_far
from .problem import Drawing, Problem, short_of

Pair = tuple[int, int, float]
"""A site, its port, and where that stands."""


class Cut(NamedTuple):
    """Some sites' leaders to some ports must end below ``below`` or above ``above``, by site."""

    sites: Array
    ports: Array
    below: Array = np.inf
    above: Array = -np.inf


class _Leader(NamedTuple):
    site: int
    port: int
    side: int
    along: float
    depth: float
    position: float


class Cutter:
    """Makes and applies the cuts of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._on = [problem.side == side for side in range(4)]
        self._sites, self._ports = np.arange(len(problem.xy)), np.arange(len(problem.side))

    @cached_property
    def _hair(self) -> Array:
        problem = self._problem
        return np.where(problem.low < problem.high, problem.hair, problem.hair * 1e-3)

    def apply(self, cut: Cut, low: Array, high: Array) -> tuple[Array, Array]:
        """The ranges that remain."""
        block = cut.sites[:, None] & cut.ports
        if cut.below is not np.inf:
            high = np.where(
                block, np.minimum(high, short_of(np.reshape(cut.below, (-1, 1)), self._hair)), high
            )
        if np.ndim(cut.above) or cut.above > -np.inf:
            low = np.where(
                block, np.maximum(low, -short_of(-np.reshape(cut.above, (-1, 1)), self._hair)), low
            )
        return low, high

    def forbids(self, cut: Cut, position: Array) -> Array:
        """The pairs that a cut rules out, where each has only one position."""
        below, above = (mark[:, None] if isinstance(mark, np.ndarray) else mark for mark in cut[2:])
        return cut.sites[:, None] & cut.ports & ((position >= below) | (position <= above))

    def cuts(self, first: Pair, second: Pair) -> list[Cut]:
        """Every labeling obeys one of these, and two leaders that cross obey none."""
        one, other = self._leader(*first), self._leader(*second)
        if axis(one.side) != axis(other.side):
            return self._at_corner(one, other) or self._at_point(one, other)
        if one.side != other.side:
            return self._across(one, other)
        return self._on_side(one, other) or self._on_side(other, one) or self._at_point(one, other)

    def _leader(self, site: int, port: int, position: float) -> _Leader:
        problem, side = self._problem, self._problem.side.item(port)
        seen = problem.along.item(side, site), problem.depth.item(side, site)
        return _Leader(site, port, side, *seen, position)

    def _at_corner(self, one: _Leader, other: _Leader) -> list[Cut]:
        """Outward segments cross. So do all that pass a point on the corner's side of it."""
        cuts = []
        marks = []
        for leader, foe in ((one, other), (other, one)):
            sign = 1 if is_far(foe.side) else -1
            site = self._problem.xy.item(foe.site, axis(leader.side))
            if (leader.position - site) * sign < 0:
                return []
            sliding = self._problem.low[leader.port] < self._problem.high[leader.port]
            marks.append((sign, site if sliding else (site + leader.position) / 2))
        for leader, (sign, mark), (foe_sign, foe_mark) in zip((one, other), marks, marks[::-1]):
            deep = (self._problem.xy[:, 1 - axis(leader.side)] - foe_mark) * foe_sign <= 0
            cuts.append(self._before(deep, self._on[leader.side], mark, sign))
        return cuts

    def _on_side(self, shallow: _Leader, deep: _Leader) -> list[Cut]:
        """A parallel segment passes the port of a deeper site."""
        problem, side = self._problem, shallow.side
        if (
            deep.depth < shallow.depth
            or (deep.position - shallow.along) * (shallow.position - deep.position) < 0
        ):
            return []
        sign = 1 if shallow.position > deep.position else -1
        far_end = (problem.high if sign > 0 else problem.low) * sign
        passed = self._on[side] & (far_end <= far_end[deep.port])
        along, depth = problem.along[side] * sign, problem.depth[side]
        # Shallower sites that are no nearer pass those ports just the same.
        passing = (depth <= shallow.depth) & (along <= shallow.along * sign)
        deeper = (depth >= shallow.depth) & ~passing
        if not deeper[deep.site]:
            passing, deeper = (
                self._sites == shallow.site,
                (depth >= shallow.depth) & (self._sites != shallow.site),
            )
        return [
            Cut(passing, self._on[side] & ~passed, below=-np.inf),
            self._before(deeper, passed, shallow.along, sign),
        ]

    def _across(self, one: _Leader, other: _Leader) -> list[Cut]:
        """Leaders of opposite sides overlap in depth, and both span one position."""
        low, high = sorted((other.along, other.position))
        mark = min(max(one.position, low), high)
        across = self._problem.xy[:, 1 - axis(one.side)]
        level = (across[one.site] + across[other.site]) / 2
        return [
            self._off(across <= level if is_far(leader.side) else across >= level, leader.side, mark)
            for leader in (one, other)
        ]

    def _at_point(self, one: _Leader, other: _Leader) -> list[Cut]:
        """Any two leaders: one of the two sites' leaders must avoid a point that they share."""
        problem = self._problem
        pair = Drawing(
            *(np.array(column) for column in zip(*((x.site, x.port, x.position) for x in (one, other))))
        )
        least, greatest = problem.extents(pair)
        shared = (np.maximum(least[:, a], least[:, b]) for a in (0, 2) for b in (1, 3))
        ends = (np.minimum(greatest[:, a], greatest[:, b]) for a in (0, 2) for b in (1, 3))
        point = next(start for start, end in zip(shared, ends) if (start <= end).all())
        cuts = []
        for leader in (one, other):
            site, port, mark = (
                self._sites == leader.site,
                self._ports == leader.port,
                point[axis(leader.side)],
            )
            if point[1 - axis(leader.side)] == problem.xy[leader.site, 1 - axis(leader.side)]:
                cuts.append(self._off(site, leader.side, mark))
            else:
                sliding = problem.low[leader.port] < problem.high[leader.port]
                cuts += [self._before(site, port, mark, sign) for sign in (1, -1)[: 1 + sliding]]
        return cuts

    def _before(self, sites: Array, ports: Array, mark: float, sign: int) -> Cut:
        return Cut(sites, ports, below=mark) if sign > 0 else Cut(sites, ports, above=mark)

    def _off(self, sites: Array, side: int, mark: float) -> Cut:
        """The parallel segments of some sites stay on their own side of a position."""
        along = self._problem.along[side]
        return Cut(
            sites,
            self._on[side],
            np.where(along <= mark, mark, np.inf),
            np.where(along >= mark, mark, -np.inf),
        )
