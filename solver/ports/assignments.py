"""The nodes of the search in :mod:`.shortest`: cheapest assignments among the leaders that cuts have left."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..geometry.frame import Array
from ..work import Work
from .cuts import Cutter, Pair
from .problem import Drawing, Problem

TIE_BREAK = 1e-10
"""Deep sites pay this much less for a detour, so that ties are settled with no crossing."""
_REMEMBERED = 2_000_000
"""Entries in the cuts that are kept, and in the table of crossings: a few megabytes."""
_ENTRIES_PER_TEST = 15_000
"""So much of the table of crossings takes as long to fill as one drawing takes to test without it."""


class Node(NamedTuple):
    """By site and port, where a leader may end and what it costs; and the cheapest choice of those."""

    bound: float
    low: Array
    high: Array
    costs: Array
    sites: Array
    ports: Array


class Assignments:
    """Of ``count`` leaders, each of which ends from ``low`` to ``high``, by site and port."""

    def __init__(self, problem: Problem, count: int, low: Array, high: Array, needed: Array) -> None:
        self._problem, self._cutter, self._ranges = problem, Cutter(problem), (low, high)
        self._along, self._depth = problem.along[problem.side].T.copy(), problem.depth[problem.side].T.copy()
        self._weight = 1 - TIE_BREAK * self._depth / max(problem.frame)
        sites, ports = low.shape
        self._real = np.s_[:sites, :ports]
        # Sites and ports that stay out are matched to stand-ins, which cost nothing.
        self._padded = count < (min(sites, ports) if needed is None else ports)
        self._blank = np.zeros((sites + ports - count,) * 2 if self._padded else low.shape)
        self._blank[sites:, ports:] = np.inf
        if needed is not None:
            self._blank[sites:, :ports][:, needed] = np.inf
        self._step = 0.6 + self._blank.size / 2500 + self._blank.size**1.5 / 400_000

    def root(self, work: Work) -> Node | None:
        """Before any cut. None if so many leaders cannot be assigned."""
        return self._within(*self._ranges, work)

    def children(self, node: Node, one: Pair, other: Pair, work: Work) -> list[Node]:
        """A node for each way to rule out the crossing of two leaders, if it leaves an assignment."""
        ranges = (self._cutter.apply(cut, node.low, node.high) for cut in self._cutter.cuts(one, other))
        return [child for low, high in ranges if (child := self._within(low, high, work))]

    def drawing(self, node: Node) -> Drawing:
        """Each port stands as near its site as it may."""
        pairs = node.sites, node.ports
        return Drawing(*pairs, np.minimum(np.maximum(self._along[pairs], node.low[pairs]), node.high[pairs]))

    def crossings(self, drawing: Drawing, work: Work) -> tuple[Array, Array]:
        """As :meth:`Problem.crossings`."""
        work.spend(1 + drawing.size**2 / 5000)
        return self._problem.crossings(drawing)

    def _within(self, low: Array, high: Array, work: Work) -> Node | None:
        detour, costs = np.maximum(np.maximum(low - self._along, self._along - high), 0.0), self._blank.copy()
        costs[self._real] = np.where(low > high, np.inf, detour * self._weight + self._depth)
        work.spend(self._step)
        return self._cheapest(low, high, costs)

    def _cheapest(self, low: Array, high: Array, costs: Array) -> Node | None:
        try:
            rows, columns = linear_sum_assignment(costs)
        except ValueError:
            return None
        bound = sum(costs[rows, columns].tolist())
        if self._padded:
            rows = (columns[: len(low)] < low.shape[1]).nonzero()[0]
            columns = columns[rows]
        return Node(bound, low, high, costs, rows, columns)


class FixedAssignments(Assignments):
    """Where no leader can slide, what two of them imply is the same in every node, and is worked out once."""

    def __init__(self, problem: Problem, count: int, low: Array, high: Array, needed: Array) -> None:
        super().__init__(problem, count, low, high, needed)
        self._forbidden: dict[tuple[Pair, Pair], list[Array]] = {}
        self._tested = 0
        self._meets: Array | None = None

    def children(self, node: Node, one: Pair, other: Pair, work: Work) -> list[Node]:
        if (one, other) not in self._forbidden:
            if len(self._forbidden) * node.low.size > _REMEMBERED:
                self._forbidden.clear()
            cuts = self._cutter.cuts(one, other)
            self._forbidden[one, other] = [self._cutter.forbids(cut, node.low) for cut in cuts]
        children = []
        for forbidden in self._forbidden[one, other]:
            work.spend(self._step)
            costs = node.costs.copy()
            costs[self._real][forbidden] = np.inf
            children.append(self._cheapest(node.low, node.high, costs))
        return [child for child in children if child]

    def drawing(self, node: Node) -> Drawing:
        return Drawing(node.sites, node.ports, node.low[node.sites, node.ports])

    def crossings(self, drawing: Drawing, work: Work) -> tuple[Array, Array]:
        position = self._ranges[0]
        if self._meets is None:
            self._tested += 1
            if position.size**2 > min(self._tested * _ENTRIES_PER_TEST, _REMEMBERED):
                return super().crossings(drawing, work)
            every = Drawing(*np.divmod(np.arange(position.size), position.shape[1]), position.ravel())
            self._meets = np.triu(self._problem.meets(every, every), 1)
        work.spend(1 + drawing.size**2 / 5000)
        leaders = drawing.site * position.shape[1] + drawing.port
        one, other = self._meets.take(leaders, axis=0).take(leaders, axis=1).nonzero()
        return one, other
