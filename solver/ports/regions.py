"""Drawing one side's leaders within the region that the separating curves leave it.

A region is a ``limit`` for each gap: a leader there may come from that many of the shallowest sites.
"""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from .grid import Flank, Grid
from .one_side import uncrossed
from .problem import Drawing


def draw_slope(grid: Grid, flank: Flank, limit: Array, ports: slice, wall: int) -> Drawing | None:
    """Serve some ports from the sites before a wall, in a region that deepens toward that wall.

    The shallowest sites do. The deepest of them takes the port nearest the wall that leaves as many
    sites as ports on either hand. Those beyond it are sheltered, and the rest is a smaller slope.
    """
    gaps = np.minimum(flank.gaps[ports], wall)
    inside = np.flatnonzero((flank.along < wall) & (flank.depth < _site_limits(limit)[flank.along]))
    if len(inside) < len(gaps):
        return None
    sites = inside[np.argsort(flank.depth[inside])[: len(gaps)]]
    along, depth = flank.along + 0.5, flank.depth
    served = np.empty(len(gaps), dtype=int)
    surplus = np.searchsorted(np.sort(along[sites]), gaps) - np.arange(len(gaps))
    end = next_try = len(gaps)
    while end:
        if end <= next_try:
            served[:end] = sites[uncrossed(along[sites], depth[sites], gaps[:end])]
            if (depth[served[:end]] < limit[gaps[:end]]).all():
                break
            next_try = end * 9 // 10
        deepest, sites = sites[-1], sites[:-1]
        surplus = surplus[:end] - (gaps[:end] > along[deepest])
        cut = int(np.flatnonzero(surplus == 0)[-1])
        if depth[deepest] >= limit[gaps[cut]]:
            return None
        beyond, sites = sites[along[sites] > gaps[cut]], sites[along[sites] < gaps[cut]]
        served[cut] = deepest
        if len(beyond):
            served[cut + 1 : end] = beyond[uncrossed(along[beyond], depth[beyond], gaps[cut + 1 : end])]
        end = cut
    return grid.drawing(flank, served, flank.ports[ports], gaps)


def walls_of(flanks: tuple[Flank, Flank]) -> tuple[Array, Array]:
    """Every line across a side that could part its leaders: its gap, and the ports before it."""
    count = len(flanks[0].ports)
    least, most = flanks[0].passed, count - flanks[1].passed[::-1]
    choices = most - least + 1
    gap = np.repeat(np.arange(len(least)), choices)
    return gap, least[gap] + np.arange(len(gap)) - (np.cumsum(choices) - choices)[gap]


def draw_funnel(grid: Grid, side: int, limit: Array, dropped: tuple[int, int]) -> Drawing | None:
    """Serve a side in a region that is deepest in its middle, but for some ports at each end.

    The deepest leader is a wall between two slopes. This finds a wall for which both can be drawn.
    """
    flanks = grid.flanks(side)
    count, size = len(flanks[0].ports), grid.size
    if sum(dropped) >= count:
        return Drawing.join()
    gap, before = walls_of(flanks)
    kept = (before >= dropped[0]) & (before <= count - dropped[1])
    gap, before = gap[kept], before[kept]
    halves = (
        (flanks[0], limit, gap, before, dropped[0]),
        (flanks[1], limit[::-1], size - gap, count - before, dropped[1]),
    )
    needs = [_needs(*half) for half in halves]
    depth = np.maximum(needs[0][0], needs[1][0])
    works = depth <= limit[gap]
    for (_, rising, closed), half in zip(needs, halves):
        works &= closed[np.searchsorted(rising, depth)] <= half[2]
    if not works.any():
        return None
    wall = np.flatnonzero(works)[np.argmin((depth - limit[gap] / (size + 1))[works])]
    slopes = [
        draw_slope(grid, flank, np.minimum(region, depth[wall]), slice(first, ports[wall]), gaps[wall])
        for flank, region, gaps, ports, first in halves
    ]
    return None if slopes[0] is None or slopes[1] is None else Drawing.join(slopes[0], slopes[1])


def _site_limits(limit: Array) -> Array:
    return np.minimum(limit[:-1], limit[1:])


def _needs(flank: Flank, limit: Array, gap: Array, before: Array, dropped: int) -> tuple[Array, Array, Array]:
    """The depth that each wall's slope needs; the rising limits of the ports; and for each number of
    these ports, the first gap by which all their strips have found enough sites."""
    size = len(flank.along)
    inside = np.flatnonzero(flank.depth < _site_limits(limit)[flank.along])
    inside = inside[np.argsort(flank.depth[inside])]
    depths = np.concatenate([[0], flank.depth[inside] + 1, [size + 1]])
    found = np.zeros((size + 1, len(inside) + 1), dtype=np.int16)
    np.cumsum(flank.along[inside] < np.arange(size + 1)[:, None], axis=1, out=found[:, 1:])
    need = depths[(found[gap] < (before - dropped)[:, None]).sum(axis=1)]

    gaps = flank.gaps[dropped:]
    rising = np.maximum.accumulate(limit)[gaps]
    enough = found[:, np.searchsorted(depths, rising, side="right") - 1] >= (flank.passed - dropped)[:, None]
    enough &= np.arange(size + 1)[:, None] > gaps
    closes = np.where(enough.any(axis=0), enough.argmax(axis=0), size + 1)
    return need, rising, np.maximum.accumulate(np.concatenate([[0], closes]))
