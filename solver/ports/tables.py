"""The two-sided program at each corner of a frame with three or four sides.

Some labeling, if there is one, is separated by four monotone curves from the corners to a centre.
Each side's deepest leader is a *wall* that no other leader of that side passes, so it ends the strips
of both its corners. The tables here allow every wall in a range: they never reject a labeling, and
with single walls they accept nothing else but holes. States and holes are as in :mod:`.staircase`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..work import Work
from .grid import CORNERS, Flank, Grid
from .regions import walls_of

NONE = 12_000
"""Stands for "no state". Sites and ports together must be fewer, for the tables hold 16-bit numbers."""


class Walls(NamedTuple):
    """What is known of a side's deepest leader: a range of its walls, and of its depth in sites.

    With no depths, the leader reaches as deep as the centre.
    """

    first: int
    last: int
    depths: tuple[int, int] | None


class Rules(NamedTuple):
    """What a corner's curve must keep to, by column and row, for one number of spare ports."""

    spare: int
    start: tuple[int, int]
    gained: Array
    """Whether going down into a cell gives the second side a site."""
    floor: Array
    cap: Array
    last_floor: Array
    """For a curve that ends in the cell."""
    last_cap: Array
    stops: tuple[int, int]
    """The last column in which the curve may go down, and the last row in which it may go on."""


class Table(NamedTuple):
    """By column and row: the states that can be reached, and those in which a curve may end."""

    least: Array
    most: Array
    least_at_end: Array
    most_at_end: Array
    gained: Array
    stops: tuple[int, int]


class CornerRules:
    """The rules of one corner, for any walls."""

    def __init__(self, grid: Grid, corner: int) -> None:
        first, second = CORNERS[corner]
        self._grid = grid
        self._flanks = grid.flank(first, second), grid.flank(second, first)
        column = self._flanks[0].along[np.argsort(self._flanks[0].depth)]
        self._gained = np.zeros((grid.size + 1, grid.size + 1), dtype=np.int16)
        self._gained[:, 1:] = column < np.arange(grid.size + 1)[:, None]
        self.sites = self._gained.cumsum(axis=1, dtype=np.int16)
        self._seen = self.sites, np.ascontiguousarray(self.sites.T)
        self._surplus = [
            seen - flank.passed.astype(np.int16)[:, None] for seen, flank in zip(self._seen, self._flanks)
        ]
        self._unwalled = [_greatest_ahead(surplus) for surplus in self._surplus]
        self._walls = [self._walls_from_here(flank) for flank in self._flanks]

    def rules(self, walls: tuple[Walls, Walls], spares: Sequence[int], shape: tuple[int, int]) -> list[Rules]:
        """The rules for the first columns and rows, for each of some numbers of spare ports."""
        cap, last_cap, stop = self._caps(0, walls[0], *shape)
        other, last_other, other_stop = self._caps(1, walls[1], *shape[::-1])
        sites, gained = self.sites[: shape[0], : shape[1]], self._gained[: shape[0], : shape[1]]
        floor, last_floor = sites - other.T, sites - last_other.T
        return [
            Rules(spare, self._starts(spare), gained, floor, cap, last_floor, last_cap, (stop, other_stop))
            for spare in spares
        ]

    def _starts(self, spare: int) -> tuple[int, int]:
        """The first and the last state in which a curve may start."""
        first, second = (len(flank.ports) for flank in self._flanks)
        return max(-spare, -first), min(second - spare, 0)

    def _walls_from_here(self, flank: Flank) -> tuple[Array, Array]:
        gap, before = walls_of(self._grid.flanks(flank.side))
        return (self._grid.size - gap, len(flank.ports) - before) if flank.reverse else (gap, before)

    def _caps(self, index: int, walls: Walls, gaps: int, depths: int) -> tuple[Array, Array, int]:
        """By gap and depth, the most sites that a side can give away, on the way and at the centre.

        Also the last gap in which its region may still deepen.
        """
        flank, sites, size = self._flanks[index], self._seen[index][:, :depths], self._grid.size
        if not len(flank.ports):
            return sites[:gaps], sites[:gaps], size
        gap, before = (
            each[walls.first : walls.last + 1][:: -1 if flank.reverse else 1] for each in self._walls[index]
        )
        first, last = int(gap[0]), int(gap[-1])
        fewest = before[np.searchsorted(gap, np.arange(first, last + 1))].astype(np.int16)
        at_wall = sites[first : last + 1] - fewest[:, None]

        cap, passed = np.full((2, *sites.shape), -NONE, dtype=np.int16)
        cap[: last + 1] = _greatest_ahead(self._surplus[index][: last + 1, :depths])
        if walls.depths is None:
            passed[first + 1 : last + 2] = np.maximum.accumulate(at_wall)[: size - first]
            complete = passed[last + 2 :] = at_wall.max(axis=0, keepdims=True)
        else:
            shallowest, deepest = walls.depths
            passed[first + 1 :, shallowest:] = sites[first + 1 :, shallowest:] - fewest[0]
            complete = np.full(sites.shape, -NONE, dtype=np.int16)
            complete[first : last + 1] = _greatest_ahead(at_wall)
            complete[:first] = complete[first]
            cap[:, deepest:] = complete[:, deepest:]
            complete = np.maximum(complete[:gaps], passed[:gaps])
            complete[:, :shallowest] = -NONE
        cap = np.minimum(np.maximum(cap[:gaps], passed[:gaps]), self._unwalled[index][:gaps, :depths])
        return cap, complete, size if walls.depths else last


def fill(jobs: Sequence[Rules], work: Work) -> list[Table]:
    """Run the recurrence for several corners at once, an anti-diagonal at a time."""
    columns, rows = (max(job.cap.shape[each] for job in jobs) for each in (0, 1))
    # A border of empty cells lies before column 0 and row 0.
    floor, cap, gained, no_rise, no_turn = planes = np.zeros(
        (5, columns + 1, rows + 1, len(jobs)), dtype=np.int16
    )
    inner = [
        (slice(1, len(job.cap) + 1), slice(1, job.cap.shape[1] + 1), index) for index, job in enumerate(jobs)
    ]
    least = np.full(cap.shape, NONE, dtype=np.int16)
    most = -least
    for index, (job, cells) in enumerate(zip(jobs, inner)):
        floor[cells], cap[cells], gained[cells] = job.floor - job.spare, job.cap, job.gained
        no_rise[job.stops[0] + 2 :, :, index] = no_turn[:, job.stops[1] + 2 :, index] = NONE
        least[0, 1, index], most[0, 1, index] = job.start
    gained += no_rise
    np.subtract(gained, 2 * no_rise, out=no_rise)

    floor, cap, rise_least, rise_most, no_turn = planes.reshape(5, -1, len(jobs))
    lows, highs = least.reshape(-1, len(jobs)), most.reshape(-1, len(jobs))
    order: Literal["F", "C"] = "F" if len(jobs) < 16 else "C"
    for diagonal in range(columns + rows - 1):
        begin = rows + 2 + diagonal + max(0, diagonal - rows + 1) * rows
        end = rows + 3 + diagonal + min(diagonal, columns - 1) * rows
        here, above, before = (
            slice(begin, end, rows),
            slice(begin - 1, end - 1, rows),
            slice(begin - rows - 1, end - rows - 1, rows),
        )
        barred = no_turn[here]
        low = np.minimum(
            np.add(lows[above], rise_least[here], order=order), np.add(lows[before], barred, order=order)
        )
        high = np.maximum(
            np.add(highs[above], rise_most[here], order=order),
            np.subtract(highs[before], barred, order=order),
        )
        np.maximum(low, floor[here], out=low, order=order)
        np.minimum(high, cap[here], out=high, order=order)
        empty = low > high
        low[empty], high[empty] = NONE, -NONE
        lows[here], highs[here] = low, high
        if diagonal % 256 == 255:
            work.spend(0)
    work.spend((columns + rows) / 5 + least.size / 3000 + len(jobs))
    return [
        Table(
            least[cells],
            most[cells],
            np.maximum(least[cells], job.last_floor - job.spare),
            np.minimum(most[cells], job.last_cap),
            job.gained,
            job.stops,
        )
        for job, cells in zip(jobs, inner)
    ]


def _greatest_ahead(values: Array) -> Array:
    return np.maximum.accumulate(values[::-1])[::-1]
