"""Candidates that stand wholly inside their own area."""

from __future__ import annotations

import numpy as np

from ..geometry.frame import BOTTOM, TOP, Array
from ..geometry.raster import Raster, bounds_of
from ..model import Place
from ..prepare.spots import Spots
from ..search import prices
from ..work import Work
from .blocks import Blocks, each_with_each, placed
from .table import Candidates, join, rows

_CELLS = 90_000
"""Of an area's grid: the finest for one of 30 mm, where a name is a tight fit."""
_GRID = np.stack(np.meshgrid(*[np.linspace(0, 1, 41)] * 2), axis=-1).reshape(-1, 2)
"""Places to try, in shares of some bounds. Around the middle they are a tenth of a line apart."""
_KEPT = 12
"""The cheapest places, and four times as many spread over the rest, for when those are taken or avoided."""
_AIR_MM = 1.2
"""A name that comes nearer than this to the border looks squeezed."""


def inside_areas(spots: Spots, blocks: Blocks, work: Work) -> Candidates:
    """Wherever a block fits, the nearer to the area's middle the better."""
    tables = []
    for spot in np.unique(blocks.spot).tolist():
        work.spend(0)
        rings = spots.scene.labels[spots.first[spot]].outline
        x0, y0, x1, y1 = np.clip(bounds_of(rings), 0.0, np.tile(spots.frame, 2)).tolist()
        own = np.flatnonzero((blocks.spot == spot) & (blocks.width < x1 - x0) & (blocks.height < y1 - y0))
        if len(own):
            outside = Raster((x0 - 1, y0 - 1, x1 + 1, y1 + 1), _CELLS)
            outside.fill(rings)
            outside.invert()
            outside.stroke([[*ring, ring[0]] for ring in rings])
            tables.append(_within(spots, rows(blocks, own), outside, (x0, y0) + _GRID * (x1 - x0, y1 - y0)))
    return join(tables)


def _within(spots: Spots, blocks: Blocks, outside: Raster, grid: Array) -> Candidates:
    """A grid lies over the whole area, and a finer one around its middle."""
    site = spots.xy[blocks.spot[0]]
    half = np.column_stack([blocks.width, blocks.height]) / 2
    # The middle of all places is where the eye expects a name, unless the area bends away from there.
    places = grid[outside.share(_boxes(grid, half[0])) == 0]
    middle = places.mean(axis=0, keepdims=True) if len(places) else site[None]
    if outside.share(_boxes(middle, half[0] + _AIR_MM / 3))[0]:
        middle = site[None]
    grid = np.vstack([grid, middle + (_GRID - 0.5) * 4 * spots.line_height])
    each, at = each_with_each(blocks, len(grid))
    centre, half = grid[at], np.repeat(half, len(grid), axis=0)
    fits = np.flatnonzero(outside.share(_boxes(centre, half)) == 0)
    centre, half = centre[fits], half[fits]
    squeezed = sum(outside.share(_boxes(centre, half + _AIR_MM * thirds / 3)) > 0 for thirds in (1, 2, 3))
    price = prices.OFF_SITE * np.hypot(*(centre - middle).T) + prices.SQUEEZED * squeezed
    kept = _varied(price + each.price[fits])
    side, no_leader = np.where(centre[kept, 1] < site[1], BOTTOM, TOP), np.tile(site, (len(kept), 1, 1))
    return placed(rows(each, fits[kept]), (centre - half)[kept], Place.INSIDE, side, price[kept], no_leader)


def _boxes(centre: Array, half: Array) -> Array:
    return np.hstack([centre - half, centre + half])


def _varied(price: Array) -> Array:
    order = np.argsort(price, kind="stable")
    spread = np.linspace(0, 1, 4 * _KEPT) ** 2 * (len(order) - 1)
    return order[np.union1d(np.arange(min(_KEPT, len(order))), spread.astype(int)[: len(order)])]
