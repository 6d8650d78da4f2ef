"""The shortest labeling with a given number of leaders, by branch and bound.

A leader's length is the L1 distance from its site to its port, so the cheapest assignment is a lower
bound. While its leaders cross, the search rules out one crossing in each of the ways in :mod:`.cuts`.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..work import Work
from .assignments import TIE_BREAK, Assignments, FixedAssignments, Node
from .cuts import Pair
from .problem import Drawing, Problem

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
    return problem.rounded_down(problem.length(drawing) * (1 - TIE_BREAK), drawing.size)


class Shortest:
    """The search for ``count`` leaders.

    ``ranges`` may narrow where each site's leader to each port ends, and ``needed`` marks ports that
    must be served.
    """

    def __init__(
        self, problem: Problem, count: int, ranges: tuple[Array, Array] | None = None, needed: Array = None
    ) -> None:
        self._problem, self._count, self._sides = problem, count, problem.side.tolist()
        low, high = ranges or (np.tile(end, (len(problem.xy), 1)) for end in (problem.low, problem.high))
        kind = Assignments if (low < high).any() else FixedAssignments
        self._nodes = kind(problem, count, low, high, needed)

    def assignment(self, work: Work) -> tuple[Drawing | None, float]:
        """The cheapest leaders, crossing or not, and their length."""
        node = self._nodes.root(work)
        return (self._nodes.drawing(node), node.bound) if node else (None, math.inf)

    def run(self, work: Work, best: Drawing | None = None, any_will_do: bool = False) -> Outcome:
        """Search for a drawing that is shorter than ``best``, while there is work left.

        The bound is the least of the branches' own, and owes nothing to the length of ``best``.
        """
        length = math.inf if best is None else self._problem.length(best)
        root = self._nodes.root(work)
        stack, bound = [root] if root else [], math.inf
        while stack:
            node = stack.pop()
            if is_met(node.bound, length):
                bound = min(bound, node.bound)
                continue
            drawing = self._nodes.drawing(node)
            one, other = self._nodes.crossings(drawing, work)
            if not len(one):
                best, length, bound = drawing, self._problem.length(drawing), min(bound, node.bound)
                if any_will_do:
                    break
            elif work.left:
                stack += self._branch(node, self._worst(drawing, one.tolist(), other.tolist()), length, work)
            else:
                stack.append(node)
                break
        bound = min([bound, *(node.bound for node in stack)])
        return Outcome(best, self._problem.rounded_down(bound, self._count))

    def _worst(self, drawing: Drawing, one: list[int], other: list[int]) -> list[tuple[Pair, Pair]]:
        """A few crossings: those between two sides first, of the most crossed leaders, and of all kinds."""
        leaders = list(zip(*(column.tolist() for column in drawing)))
        side, crossed = [self._sides[port] for _, port, _ in leaders], Counter(one + other)
        pairs = sorted((side[a] == side[b], -crossed[a] - crossed[b], a, b) for a, b in zip(one, other))
        first: dict[int, tuple[int, int]] = {}
        for _, _, a, b in pairs:
            first.setdefault(1 << side[a] | 1 << side[b], (a, b))
        chosen = dict.fromkeys([*first.values(), *(pair[2:] for pair in pairs[:_CROSSINGS_TRIED])])
        return [(leaders[a], leaders[b]) for a, b in chosen][:_CROSSINGS_TRIED]

    def _branch(
        self, node: Node, crossings: list[tuple[Pair, Pair]], length: float, work: Work
    ) -> list[Node]:
        """The children of the crossing that raises the bound most; the best child last."""
        best: tuple[float, list[Node]] = (-1.0, [])
        for one, other in crossings:
            children = self._nodes.children(node, one, other, work)
            hopeful = [child.bound for child in children if not is_met(child.bound, length)]
            if len(hopeful) < 2:
                return children
            gain = math.prod(bound - node.bound + 1e-6 * node.bound + 1e-12 for bound in hopeful[:2])
            if gain > best[0]:
                best = gain, children
        return sorted(best[1], key=lambda child: -child.bound)
