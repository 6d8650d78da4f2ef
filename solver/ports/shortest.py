"""The shortest labeling with a given number of leaders, by branch and bound.

A leader's length is the L1 distance from its site to its port, so the cheapest assignment is a lower
bound. While its leaders cross, the search rules out one crossing in each of the ways in :mod:`.cuts`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..geometry.frame import Array
from ..work import Work
from .cuts import Cutter
from .problem import Drawing, Problem

_TIE_BREAK = 1e-10
"""Deep sites pay this much less for a detour, so that ties are settled with no crossing."""
_CLOSE_ENOUGH = 1e-9
"""A bound within this share of a length proves it: the tie break alone keeps it a little lower."""
_CROSSINGS_TRIED = 4


class Outcome(NamedTuple):
    """The best drawing found, if any, and a length that no drawing is below: infinite if there is none."""

    drawing: Drawing | None
    bound: float


def is_met(bound: float, length: float) -> bool:
    """Whether a lower bound leaves nothing worth searching for below a length."""
    return bound >= length * (1 - _CLOSE_ENOUGH)


def bound_of_cheapest(problem: Problem, drawing: Drawing) -> float:
    """A length that none is below, from leaders that are a cheapest assignment but for the tie break."""
    return problem.rounded_down(problem.length(drawing) * (1 - _TIE_BREAK), drawing.size)


class _Node(NamedTuple):
    bound: float
    low: Array
    high: Array
    sites: Array
    ports: Array


class Shortest:
    """The search for ``count`` leaders. ``ranges`` may narrow where each site's leader to each port ends."""

    def __init__(self, problem: Problem, count: int, ranges: tuple[Array, Array] | None = None) -> None:
        self._problem, self._count, self._cutter = problem, count, Cutter(problem)
        self._along, self._depth = problem.along[problem.side].T.copy(), problem.depth[problem.side].T.copy()
        self._weight = 1 - _TIE_BREAK * self._depth / max(problem.frame)
        sites, ports = self._shape = self._along.shape
        self._ranges: tuple[Array, Array] = ranges or (
            np.tile(problem.low, (sites, 1)),
            np.tile(problem.high, (sites, 1)),
        )
        # Sites and ports that stay out are matched to stand-ins, which cost nothing.
        self._costs = np.zeros(
            (sites + (ports - count) * (count < sites), ports + (sites - count) * (count < ports))
        )
        if count < min(sites, ports):
            self._costs[sites:, ports:] = np.inf
        else:
            self._costs = self._costs[:sites, :ports].copy()
        self._step = 0.6 + self._costs.size / 2500 + self._costs.size**1.5 / 400_000

    def assignment(self, work: Work) -> tuple[Drawing | None, float]:
        """The cheapest leaders, crossing or not, and their length."""
        node = self._solve(*self._ranges, work)
        return (self._drawing(node), node.bound) if node else (None, math.inf)

    def run(self, work: Work, best: Drawing | None = None, any_will_do: bool = False) -> Outcome:
        """Search for a drawing that is shorter than ``best``, while there is work left.

        The bound is the least of the branches' own, and owes nothing to the length of ``best``.
        """
        length = math.inf if best is None else self._problem.length(best)
        root = self._solve(*self._ranges, work)
        stack, bound = [root] if root else [], math.inf
        while stack:
            node = stack.pop()
            if is_met(node.bound, length):
                bound = min(bound, node.bound)
                continue
            drawing = self._drawing(node)
            one, other = self._problem.crossings(drawing)
            work.spend(1 + self._count**2 / 5000)
            if not len(one):
                best, length, bound = drawing, self._problem.length(drawing), min(bound, node.bound)
                if any_will_do:
                    break
            elif work.left:
                stack += self._branch(node, drawing, one, other, length, work)
            else:
                stack.append(node)
                break
        bound = min([bound, *(node.bound for node in stack)])
        return Outcome(best, self._problem.rounded_down(bound, self._count))

    def _branch(
        self, node: _Node, drawing: Drawing, one: Array, other: Array, length: float, work: Work
    ) -> list[_Node]:
        """Of a few crossings, the children of the one that raises the bound most; the best child last."""
        side = self._problem.side[drawing.port]
        kind = (side[one] != side[other]).astype(int)
        crossed = np.bincount(np.concatenate([one, other]))
        order = np.lexsort((-(crossed[one] + crossed[other]), -kind))
        pairs = (1 << side[one]) | (1 << side[other])
        first = order[np.sort(np.unique(pairs[order], return_index=True)[1])]
        chosen = list(dict.fromkeys([*first.tolist(), *order.tolist()]))[:_CROSSINGS_TRIED]
        best: tuple[float, list[_Node]] = (-1.0, [])
        for index in chosen:
            cuts = self._cutter.cuts(drawing, one[index], other[index])
            solved = (self._solve(*self._cutter.apply(cut, node.low, node.high), work) for cut in cuts)
            children = [child for child in solved if child]
            hopeful = [child.bound for child in children if not is_met(child.bound, length)]
            if len(hopeful) < 2:
                return children
            gain = math.prod(bound - node.bound + 1e-6 * node.bound + 1e-12 for bound in hopeful[:2])
            if gain > best[0]:
                best = gain, children
        return sorted(best[1], key=lambda child: -child.bound)

    def _solve(self, low: Array, high: Array, work: Work) -> _Node | None:
        work.spend(self._step)
        sites, ports = self._shape
        costs = (
            np.maximum(np.maximum(low - self._along, self._along - high), 0.0) * self._weight + self._depth
        )
        costs[low > high] = np.inf
        self._costs[:sites, :ports] = costs
        try:
            rows, columns = linear_sum_assignment(self._costs)
        except ValueError:
            return None
        real = (rows < sites) & (columns < ports)
        rows, columns = rows[real], columns[real]
        return _Node(float(costs[rows, columns].sum()), low, high, rows, columns)

    def _drawing(self, node: _Node) -> Drawing:
        pairs = node.sites, node.ports
        return Drawing(*pairs, np.minimum(np.maximum(self._along[pairs], node.low[pairs]), node.high[pairs]))
