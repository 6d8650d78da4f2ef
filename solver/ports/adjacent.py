"""Two adjacent sides: the most leaders, drawn on either hand of a curve from :mod:`.staircase`.

Ports that stay unserved are given to imaginary sites in the corner itself. With ``spare`` of them, the
curve's state starts between ``-spare`` and 0, as the two sides share them.
"""

from __future__ import annotations

import numpy as np

from ..errors import DrawingError
from ..geometry.frame import Array
from ..work import Work
from .grid import Grid
from .problem import Drawing
from .regions import draw_slope
from .staircase import Interval, Staircases

_TRIED_AT_ONCE = 12


class Corner:
    """The program for two adjacent sides of a grid. Ports of other sides play no part."""

    def __init__(self, grid: Grid, first: int, second: int, work: Work) -> None:
        self._grid, self._size = grid, grid.size
        self._flanks = grid.flank(first, second), grid.flank(second, first)
        self._counts = len(self._flanks[0].ports), len(self._flanks[1].ports)
        self._curves = Staircases(grid, first, second, work)

    def draw_most(self) -> Drawing:
        """As many leaders as can be."""
        spare = self._spare_bound()
        while (drawing := self.draw(spare)) is None:
            spare += 1
        return drawing

    def draw(self, spare: int = 0) -> Drawing | None:
        """Leaders to all but ``spare`` ports, or None if there are none."""
        size = self._size
        found = self._first_and_last_state(spare, *self._start(spare))
        if found is None:
            return None
        state, last = found
        path = self._curves.trace(spare, state, last)
        limits = np.searchsorted(path, np.arange(size + 1), side="right").clip(max=size), path
        slopes = [
            draw_slope(self._grid, flank, limit, slice(dropped, None), size)
            for flank, limit, dropped in zip(self._flanks, limits, (-state, spare + state))
        ]
        if slopes[0] is None or slopes[1] is None:
            raise DrawingError(
                "A separating curve could not be drawn. Please report this, with the instance."
            )
        return Drawing.join(slopes[0], slopes[1])

    def _start(self, spare: Array) -> Interval:
        return np.maximum(-spare, -self._counts[0]), np.minimum(self._counts[1] - spare, 0)

    def _spare_bound(self) -> int:
        """At least so many ports stay unserved."""
        low = max(sum(self._counts) - self._size, 0)
        high = sum(self._counts) - min(max(self._counts), self._size)
        while low < high:
            tried = np.unique(np.linspace(low, high - 1, _TRIED_AT_ONCE).astype(int))
            least, most = self._end(tried[:, None], self._start(tried[:, None]))
            works = least <= most
            low, high = tried[~works].max(initial=low - 1) + 1, tried[works].min(initial=high)
        return int(high)

    def _first_and_last_state(self, spare: int, low: int, high: int) -> tuple[int, int] | None:
        """Of some curve that starts in a state from ``low`` to ``high``."""
        if low > high:
            return None
        edges = np.unique(np.linspace(low, high + 1, _TRIED_AT_ONCE + 1).round().astype(int))
        least, most = self._end(spare, (edges[:-1, None], edges[1:, None] - 1))
        passing = np.flatnonzero(least <= most)
        for at in np.roll(passing, -(len(passing) // 2)).tolist():
            if edges[at + 1] - edges[at] == 1:
                return int(edges[at]), int(least[at] + most[at]) // 2
            if found := self._first_and_last_state(spare, edges[at], edges[at + 1] - 1):
                return found
        return None

    def _end(self, spare: Array, start: Interval) -> Interval:
        """The states in which curves from several starts reach the far corner with all ports served."""
        least, most = self._curves.reach(spare, start)
        least = np.maximum(least, self._counts[1] - spare)
        return least[:, 0], np.minimum(most[:, 0], self._size - self._counts[0])
