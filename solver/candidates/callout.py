"""Candidates on a short leader into free space on the map: fanned out, or stacked in a column."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.frame import BOTTOM, LEFT, RIGHT, TOP, Array
from ..model import Place
from ..prepare.spots import Spots
from ..search import prices
from .blocks import Blocks, placed
from .ground import Ground
from .table import Candidates, join, rows

_DEGREES = np.arange(0, 360, 15)
_LENGTHS = np.array([0.6, 1.1, 1.7, 2.4, 3.3, 4.4, 5.7, 7.3, 9.3, 12.0])
"""Beyond the marker, in lines of text. The shortest still shows as a leader, and the longest as a callout."""
_WRAPPED_LENGTHS = 6
"""So many of those are tried for a wrapped name. Farther out there is room for it whole, or for neither."""
_ROWS = np.arange(-7, 8)
_COLUMNS = np.array([0, 1, 2, 4, 6])
"""Rows are a line apart, and columns two. All spots share them, so that neighbours can line up. The
last column is for areas and lines, whose names must get offshore."""
_SHOULDER = 0.4
"""In lines of text, the least level part of a leader that bends."""
_PAST_DETAIL = 0.4
"""The sine of the least angle at which a leader is seen to clear the side of its box."""
_SLOPES = np.tan(np.radians([45.0, 70.0]))
_FEW_LENGTHS = np.array([0.6, 1.3, 2.2, 3.3, 4.7, 6.5, 9.0, 12.0])
_FEW_WRAPPED, _FEW_COLUMNS = 3, np.array([0, 1, 3, 6])
"""In a crowd these three, at one slope, place nearly as many names: the search gets round to few anyway."""


def callouts(spots: Spots, ground: Ground, blocks: Blocks) -> Candidates:
    """Within the options' longest leader."""
    whole = rows(blocks, np.flatnonzero(blocks.size == 0))
    stacks = [_stacked(spots, ground, whole, slope, _COLUMNS) for slope in _SLOPES]
    return join([*_fans(spots, ground, blocks, _LENGTHS, _WRAPPED_LENGTHS), *stacks])


def few_callouts(spots: Spots, ground: Ground, blocks: Blocks, is_served: Array) -> Candidates:
    """For a crowd. A spot that a mask marks as served has only to make way, and needs no column."""
    whole = rows(blocks, np.flatnonzero((blocks.size == 0) & ~is_served[blocks.spot]))
    stacks = _stacked(spots, ground, whole, _SLOPES[0], _FEW_COLUMNS)
    return join([*_fans(spots, ground, blocks, _FEW_LENGTHS, _FEW_WRAPPED), stacks])


class _Leaders(NamedTuple):
    """Each array has a row for each block and a column for each of its leaders, or broadcasts to that."""

    corners: list[Array]
    """The x and the y of each point after the site."""
    side: Array
    price: Array
    shows: Array = True


def _fans(spots: Spots, ground: Ground, blocks: Blocks, lengths: Array, wrapped: int) -> list[Candidates]:
    whole, other = (rows(blocks, np.flatnonzero(np.abs(blocks.size) == size)) for size in (0, 1))
    return [
        _at_tips(spots, ground, each, _fanned(spots, each, own))
        for each, own in ((whole, lengths), (other, lengths[:wrapped]))
        if len(each.spot)
    ]


def _fanned(spots: Spots, blocks: Blocks, lengths: Array) -> _Leaders:
    """A straight leader meets the middle of whichever edge it is most square to."""
    degrees, length = np.tile(_DEGREES, len(lengths)), lengths.repeat(len(_DEGREES)) * spots.line_height
    x, y = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))]).round(12)
    sideways, upright = np.where(x > 0, RIGHT, LEFT), np.where(y > 0, TOP, BOTTOM)
    plain = np.where(np.abs(x) >= np.abs(y), sideways, upright)
    # From below, the way to a name leads past its detail.
    past_detail = np.where((y > 0) & (np.abs(x) > _PAST_DETAIL), sideways, plain)
    spot, has_more = blocks.spot[:, None], blocks.has_more[:, None]
    side, reach = np.where(has_more, past_detail, plain), spots.reach[spot] + length
    price = prices.ASKEW * np.select([degrees % 90 == 0, degrees % 45 == 0], [0.0, 0.5], 1.0)
    price = price + prices.LOOSE_FROM_COAST * spots.shaped[spot]
    price += prices.UNDER_DETAIL * (has_more & (past_detail == TOP))
    return _Leaders([spots.xy[spot, 0] + x * reach, spots.xy[spot, 1] + y * reach], side, price)


def _stacked(spots: Spots, ground: Ground, blocks: Blocks, slope: float, columns: Array) -> Candidates:
    """A leader climbs to its row, and runs level to its column. In the middle row it need not climb."""
    shape = 2, len(_ROWS), len(columns) - (not spots.shaped[blocks.spot].any())
    way, row, column = np.indices(shape).reshape(3, -1)
    way, line, spot = 2 * way - 1, spots.line_height, blocks.spot[:, None]
    site_x, site_y, reach = spots.xy[spot, 0], spots.xy[spot, 1], spots.reach[spot]
    pitch = 1.001 * (line + spots.scene.options.spacing)
    y = np.where(_ROWS[row] == 0, site_y, (np.rint(site_y / pitch) + _ROWS[row]) * pitch)
    rise = np.abs(y - site_y)
    bend = site_x + way * rise / slope
    x = way * (np.ceil((way * bend + reach + _SHOULDER * line) / (2 * line)) + columns[column]) * 2 * line
    level = (rise == 0) & (slope == _SLOPES[0])
    price = (prices.ELBOW + prices.ASKEW * (slope != _SLOPES[0]) / 2) * ~level
    corners, side = [np.where(level, x, bend), y, x, y], np.where(way > 0, RIGHT, LEFT)
    return _at_tips(
        spots, ground, blocks, _Leaders(corners, side, price, level | (rise > reach + prices.SHOWING_MM))
    )


def _at_tips(spots: Spots, ground: Ground, blocks: Blocks, leaders: _Leaders) -> Candidates:
    """The leader meets the first label of a column: the highest, unless it comes from below."""
    *_, x, y = leaders.corners
    side, price, shows = (np.broadcast_to(each, x.shape) for each in leaders[1:])
    width, height, head = (each[:, None] for each in (blocks.width, blocks.height, blocks.head))
    left = x - width * np.array([0.5, 0.0, 0.5, 1.0]).take(leaders.side)
    bottom = y - np.where(side == BOTTOM, height, height - head / 2) * (side != TOP)
    rects = np.array([left, bottom, left + width, bottom + height]).reshape(4, -1).T
    kept = ground.may_be_open(rects)
    kept = kept.compress(shows.take(kept))
    blocks = rows(blocks, kept // x.shape[1])
    points = np.column_stack(
        [spots.xy.take(blocks.spot, axis=0), *(each.take(kept) for each in leaders.corners)]
    )
    points = points.reshape(len(kept), 1 + len(leaders.corners) // 2, 2)
    length = np.hypot(*np.diff(points, axis=1).T).sum(axis=0)
    corner, price = np.column_stack([left.take(kept), bottom.take(kept)]), price.take(kept)
    table = placed(blocks, corner, Place.CALLOUT, side.take(kept), price + prices.of_callout(length), points)
    longest = spots.scene.options.max_leader
    return table if longest is None else table.take(np.flatnonzero(length <= longest))
