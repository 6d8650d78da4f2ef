"""The two-sided program at each corner of a frame with three or four sides.

Some labeling, if there is one, is separated by four monotone curves from the corners to a centre.
Each side's deepest leader is a *wall* that no other leader of that side passes, so it ends the strips
of both its corners. The tables here allow every wall in a range: they never reject a labeling, and
with single walls they accept nothing else but holes. States and holes are as in :mod:`.staircase`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..work import Work
from .grid import CORNERS, Flank, Grid
from .regions import walls_of
from .sweep import NONE, Moves, Seeds, sweep

_LONG_ROW = 200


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
        self._recent: dict[int, tuple[Walls, Array, Array, int]] = {}

    def rules(self, walls: tuple[Walls, Walls], spares: Sequence[int], shape: tuple[int, int]) -> list[Rules]:
        """The rules for the first columns and rows, for each of some numbers of spare ports."""
        cap, last_cap, stop = self._recent_caps(0, walls[0], *shape)
        other, last_other, other_stop = self._recent_caps(1, walls[1], *shape[::-1])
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

    def _recent_caps(self, index: int, walls: Walls, gaps: int, depths: int) -> tuple[Array, Array, int]:
        """A step of the search changes one side's walls, so the other's caps are mostly at hand."""
        known = self._recent.get(index)
        if known is None or known[0] != walls or len(known[1]) < gaps or known[1].shape[1] < depths:
            known = self._recent[index] = walls, *self._caps(index, walls, gaps, depths)
        return known[1][:gaps, :depths], known[2][:gaps, :depths], known[3]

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
            passed[first + 1 : last + 2] = _greatest_so_far(at_wall)[: size - first]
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
    """The tables of several corners at once."""
    moves = [
        Moves(
            job.floor - job.spare,
            job.cap,
            job.gained,
            slice(job.stops[0] + 1, None),
            slice(job.stops[1] + 1, None),
            Seeds(np.zeros(1, dtype=int), np.zeros(1, dtype=int), *job.start),
        )
        for job in jobs
    ]
    return [
        Table(
            least,
            most,
            np.maximum(least, job.last_floor - job.spare),
            np.minimum(most, job.last_cap),
            job.gained,
            job.stops,
        )
        for job, (least, most) in zip(jobs, sweep(moves, work))
    ]


def _greatest_ahead(values: Array) -> Array:
    return _greatest_so_far(values[::-1])[::-1]


def _greatest_so_far(values: Array) -> Array:
    """Down each column. Where rows are long, numpy's own accumulation is several times slower."""
    if values.shape[1] < _LONG_ROW:
        return np.maximum.accumulate(values)
    greatest = values.copy()
    for above, row in zip(greatest, greatest[1:]):
        np.maximum(above, row, out=row)
    return greatest
