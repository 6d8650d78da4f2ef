"""Which spots get a box when not all can: the most important first, then as many as possible."""

from __future__ import annotations

import math

import numpy as np

from ..geometry.frame import Array, axis
from ..model import TOUCH_MM
from ..ports.counting import Tally
from ..ports.problem import Drawing, Problem
from ..ports.shortest import Shortest
from ..ports.solve import COUNT_WORK, length_work, most_leaders, shortest_leaders
from ..work import Work

_LARGEST_EXACT = 10_000
"""Pairs of a site and a box. With more, the corner tables take seconds and seldom beat the quadrants."""
_SHORT_WORK = 4000.0, 20.0
"""What the tables get then: at least, and for each box. Enough to prove most counts that they can prove."""
_TRIAL_WORK = 1500.0
"""To decide whether some sites can all be served: enough for nearly all, and a tenth of a second."""
_SINGLES_WORK = 20_000.0
"""For trying the lesser sites one by one, about two seconds in all."""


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


class Chooser:
    """``rank`` and ``pin`` are by site of the problem."""

    def __init__(self, problem: Problem, rank: Array, pin: Array, work: Work) -> None:
        self._problem, self._rank, self._pin, self._work = problem, rank, pin, work
        self._ports = np.arange(len(problem.side))
        self._short = math.inf
        """The most work for one stage of counting."""
        if len(problem.xy) * len(problem.side) > _LARGEST_EXACT:
            self._short = max(_SHORT_WORK[0], _SHORT_WORK[1] * len(problem.side))

    def choose(self) -> tuple[Drawing, int, float]:
        """A drawing, a bound on the number of leaders, and one on the length for the same sites."""
        problem, work = self._problem, self._work
        tally = most_leaders(problem, min(COUNT_WORK / 2, self._short), True, work.part(until=0.3))
        drawing, sites = tally.drawing, np.arange(len(problem.xy))
        pinned = (self._pin >= 0).any()
        if pinned or self._rank[drawing.site].min(initial=0) < np.delete(self._rank, drawing.site).max(
            initial=0
        ):
            drawing = self._by_rank(tally.bound)
        if not drawing.size:
            return drawing, tally.bound, 0.0
        if len(set(self._rank.tolist())) > 1 or pinned:
            sites = np.sort(drawing.site)
        part, start = (
            problem.part(sites, self._ports),
            drawing._replace(site=np.searchsorted(sites, drawing.site)),
        )
        allowance = work.part(length_work(drawing.size), until=1.0)
        if pinned:
            found, bound = Shortest(part, start.size, self._ranges(sites)).run(allowance, start)
        else:
            found, bound = shortest_leaders(part, start, allowance)
        found = found or start
        return found._replace(site=sites[found.site]), tally.bound, bound

    def _by_rank(self, most: int) -> Drawing:
        queue = np.lexsort((self._problem.depth[self._problem.sides].min(axis=0), -self._rank))
        best, low, high = Drawing.join(), 0, most
        while low < high:
            count = high if high == most else (low + high + 1) // 2
            found = self._all_of(queue[:count])
            if found is None:
                high = count - 1
            else:
                best, low = found, count
        allowed = _SINGLES_WORK if (self._pin >= 0).any() else min(_SINGLES_WORK, self._short / 4)
        singles = self._work.part(allowed, until=0.7)
        for site in queue[low + 1 :].tolist():
            if best.size == most or not singles.left:
                break
            best = self._all_of(np.append(best.site, site), singles) or best
        return best

    def _all_of(self, sites: Array, work: Work | None = None) -> Drawing | None:
        part, work = (
            self._problem.part(sites, self._ports),
            (work or self._work).part(_TRIAL_WORK + 20 * len(sites)),
        )
        if (self._pin[sites] >= 0).any():
            found = Shortest(part, len(sites), self._ranges(sites)).run(work, any_will_do=True).drawing
        else:
            tally = Tally(part, shortcuts=True)
            found = tally.drawing if tally.serve(len(sites), work.part(self._short / 8)) else None
        return None if found is None else found._replace(site=sites[found.site])

    def _ranges(self, sites: Array) -> tuple[Array, Array]:
        pin, problem = self._pin[sites, None], self._problem
        return np.tile(problem.low, (len(sites), 1)), np.where(
            (pin < 0) | (pin == problem.side), problem.high, -np.inf
        )
