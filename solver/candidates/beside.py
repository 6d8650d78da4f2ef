"""Candidates that need no leader, beside a marker or a line."""

from __future__ import annotations

import math

import numpy as np

from ..geometry import segments
from ..geometry.frame import BOTTOM, LEFT, RIGHT, TOP, Array
from ..geometry.raster import Raster, bounds_of
from ..model import Place
from ..prepare.spots import Spots
from ..search import prices
from .blocks import Blocks, each_with_each, placed
from .table import Candidates, join, rows

_DIAGONAL = math.sqrt(0.5)
_POSITIONS = np.array(
    [
        (TOP, 0, 1, 0.5, 0, 0),
        (RIGHT, _DIAGONAL, _DIAGONAL, 0, 0, 1),
        (RIGHT, 1, 0, 0, 0.5, 2),
        (BOTTOM, 0, -1, 0.5, 1, 3),
        (RIGHT, _DIAGONAL, -_DIAGONAL, 0, 1, 4),
        (LEFT, -1, 0, 1, 0.5, 5),
        (LEFT, -_DIAGONAL, _DIAGONAL, 1, 0, 5),
        (LEFT, -_DIAGONAL, -_DIAGONAL, 1, 1, 7),
        *((side, 0, y, share, y < 0, 6 - y) for side, y in ((TOP, 1), (BOTTOM, -1)) for share in (0.3, 0.7)),
        *(
            (side, 0, y, share, y < 0, 8 - y)
            for side, y in ((TOP, 1), (BOTTOM, -1))
            for share in (0.12, 0.88)
        ),
        *(
            (side, x, 0, x < 0, share, 7 - x)
            for side, x in ((RIGHT, 1), (LEFT, -1))
            for share in (0.22, 0.78)
        ),
    ]
)
"""The side; the direction from the marker to the box's nearest point; that point, in shares of the box; and
how little readers like it. Straight above comes first, as Bobák et al. found. The last ones slide."""
_ALONG_LINE = 15
"""Places tried either way from a line's site, a line of text apart."""
_LINE_CELLS = 250_000
"""Enough for the finest grid around all of those."""


def beside_markers(spots: Spots, blocks: Blocks) -> Candidates:
    """All round each block's marker, at the offset."""
    return _around(
        spots, blocks, spots.xy[blocks.spot], spots.reach[blocks.spot] + spots.scene.options.offset, 0.0
    )


def beside_lines(spots: Spots, blocks: Blocks) -> Candidates:
    """Around places along each block's line, wherever the box keeps off that line."""
    tables = []
    for spot in np.unique(blocks.spot).tolist():
        label = spots.scene.labels[spots.first[spot]]
        places = segments.along(
            label.path, label.site, spots.line_height * np.arange(-_ALONG_LINE, _ALONG_LINE + 1)
        )
        own, at = each_with_each(rows(blocks, np.flatnonzero(blocks.spot == spot)), len(places))
        gap = spots.reach[spot] + spots.scene.options.offset
        line = Raster(bounds_of([places], gap + max(own.width.max(), own.height.max()) + 1), _LINE_CELLS)
        line.stroke([label.path], spots.reach[spot])
        price = prices.OFF_SITE * np.hypot(*(places[at] - label.site).T)
        table = _around(spots, own, places[at], np.full(len(at), gap + 2 * line.cell), price)
        tables.append(table.take(np.flatnonzero(line.share(table.ends.rect) == 0)))
    return join(tables)


def _around(spots: Spots, blocks: Blocks, centre: Array, gap: Array, price: Array) -> Candidates:
    each, position = each_with_each(blocks, len(_POSITIONS))
    side, direction, share, dislike = np.split(_POSITIONS[position], [1, 3, 5], axis=1)
    centre, gap, price = (
        np.repeat(np.broadcast_to(value, (len(blocks.spot), *np.shape(value)[1:])), len(_POSITIONS), axis=0)
        for value in (centre, gap, price)
    )
    # Level with a marker stands the name, and not the middle of all that is under it.
    is_level = each.has_more & (direction[:, 1] == 0) & (share[:, 1] == 0.5)
    share[is_level, 1] = (1 - each.head / each.height / 2)[is_level]
    corner = centre + direction * gap[:, None] - share * np.column_stack([each.width, each.height])
    price = price + prices.POSITION * dislike[:, 0]
    price += prices.BESIDE_DETAIL * each.has_more * (1 - share[:, 1])
    return placed(each, corner, Place.BESIDE, side[:, 0].astype(int), price, spots.xy[each.spot, None])
