"""Candidates on a short leader into free space on the map: fanned out, or stacked in a column."""

from __future__ import annotations

import math

import numpy as np

from ..geometry.frame import BOTTOM, LEFT, RIGHT, TOP, Array
from ..model import Place
from ..prepare.spots import Spots
from ..search import prices
from .blocks import Blocks, each_with_each, placed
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
_FEW_WRAPPED, _FEW_COLUMNS = 3, np.array([0, 1, 3, 6])
"""In a crowd these, at one slope, place nearly as many names: the search gets round to few anyway."""


def callouts(spots: Spots, blocks: Blocks) -> Candidates:
    """Within the options' longest leader."""
    whole = rows(blocks, np.flatnonzero(blocks.size == 0))
    stacks = [_stacked(spots, whole, slope, _COLUMNS) for slope in _SLOPES]
    return join([*_fans(spots, blocks, _WRAPPED_LENGTHS), *stacks])


def few_callouts(spots: Spots, blocks: Blocks, is_served: Array) -> Candidates:
    """For a crowd. A spot that a mask marks as served has only to make way, and needs no column."""
    whole = rows(blocks, np.flatnonzero((blocks.size == 0) & ~is_served[blocks.spot]))
    return join([*_fans(spots, blocks, _FEW_WRAPPED), _stacked(spots, whole, _SLOPES[0], _FEW_COLUMNS)])


def _fans(spots: Spots, blocks: Blocks, wrapped_lengths: int) -> list[Candidates]:
    whole, other = (rows(blocks, np.flatnonzero(np.abs(blocks.size) == size)) for size in (0, 1))
    return [_fanned(spots, whole, _LENGTHS), _fanned(spots, other, _LENGTHS[:wrapped_lengths])]


def _fanned(spots: Spots, blocks: Blocks, lengths: Array) -> Candidates:
    """A straight leader meets the middle of whichever edge it is most square to."""
    each, index = each_with_each(blocks, len(_DEGREES) * len(lengths))
    turn, length = index % len(_DEGREES), lengths[index // len(_DEGREES)] * spots.line_height
    x, y = directions = np.array([np.cos(np.radians(_DEGREES)), np.sin(np.radians(_DEGREES))]).round(12)
    sideways, upright = np.where(x > 0, RIGHT, LEFT), np.where(y > 0, TOP, BOTTOM)
    plain = np.where(np.abs(x) >= np.abs(y), sideways, upright)
    # From below, the way to a name leads past its detail.
    past_detail = np.where((y > 0) & (np.abs(x) > _PAST_DETAIL), sideways, plain)
    side = np.where(each.has_more, past_detail.take(turn), plain.take(turn))
    site, reach = spots.xy.take(each.spot, axis=0), spots.reach.take(each.spot) + length
    points = np.stack([site, site + directions.T.take(turn, axis=0) * reach[:, None]], axis=1)
    price = prices.ASKEW * np.select([_DEGREES % 90 == 0, _DEGREES % 45 == 0], [0.0, 0.5], 1.0).take(turn)
    price += prices.LOOSE_FROM_COAST * spots.shaped[each.spot]
    price += prices.UNDER_DETAIL * (each.has_more & (side == TOP))
    return _at_tips(spots, each, side, points, price)


def _stacked(spots: Spots, blocks: Blocks, slope: float, columns: Array) -> Candidates:
    """A leader climbs to its row, and runs level to its column. In the middle row it need not climb."""
    shape = 2, len(_ROWS), len(columns) - (not spots.shaped[blocks.spot].any())
    each, index = each_with_each(blocks, math.prod(shape))
    way, row, column = np.unravel_index(index, shape)
    way, line, site = 2 * way - 1, spots.line_height, spots.xy[each.spot]
    pitch = 1.001 * (line + spots.scene.options.spacing)
    y = (np.rint(site[:, 1] / pitch) + _ROWS[row]) * pitch
    y = np.where(_ROWS[row] == 0, site[:, 1], y)
    rise = np.abs(y - site[:, 1])
    bend = site[:, 0] + way * rise / slope
    x = (
        way
        * (np.ceil((way * bend + spots.reach[each.spot] + _SHOULDER * line) / (2 * line)) + columns[column])
        * 2
        * line
    )
    points = np.stack([site, np.column_stack([bend, y]), np.column_stack([x, y])], axis=1)
    level = (rise == 0) & (slope == _SLOPES[0])
    points[level, 1] = points[level, 2]
    shows = np.flatnonzero(level | (rise > spots.reach[each.spot] + prices.SHOWING_MM))
    price = (prices.ELBOW + prices.ASKEW * (slope != _SLOPES[0]) / 2) * ~level[shows]
    return _at_tips(spots, rows(each, shows), np.where(way > 0, RIGHT, LEFT)[shows], points[shows], price)


def _at_tips(spots: Spots, blocks: Blocks, side: Array, points: Array, price: Array) -> Candidates:
    """The leader meets the first label of a column: the highest, unless it comes from below."""
    length = np.hypot(*np.diff(points, axis=1).T).sum(axis=0)
    to_middle = blocks.height - blocks.head / 2
    across = blocks.width * np.array([0.5, 0.0, 0.5, 1.0])[side]
    up = np.select([side == TOP, side == BOTTOM], [0.0, blocks.height], to_middle)
    corner = points[:, -1] - np.column_stack([across, up])
    table = placed(blocks, corner, Place.CALLOUT, side, price + prices.of_callout(length), points)
    longest = spots.scene.options.max_leader
    return table if longest is None else table.take(np.flatnonzero(length <= longest))
