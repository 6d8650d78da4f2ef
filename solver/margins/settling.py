"""Settling one rail's one-bend leaders among the leaders of all other rails."""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from ..model import TOUCH_MM
from ..work import Work
from .board import Board
from .ordering import Ordered, Row, arrange, greatest

_NEAR = 0.9 * TOUCH_MM
_LONG_RAIL = 20
"""With more labels, only the first few orders are tried. Giving up a label sooner costs none in the end."""


def barriers(board: Board, side: int, spots: Array) -> Array:
    """The parallel segments of some spots' leaders, their outward ones, and the obstacles, seen from a side.

    A row holds first position, least depth, last position, greatest depth, and a pivot: a leader
    from a deeper site passes on that side of the barrier on which it is of the pivot.
    """
    frame, count = board.spots.frame, len(spots)
    own = board.sides[board.rail[spots]]
    points = np.empty((2, 3 * count))
    points[:, :count] = points[:, count : 2 * count] = board.spots.xy[spots].T
    points[:, 2 * count :] = np.array([frame.height + 1, frame.width + 1, -1.0, -1.0])[own]
    rows, bends = own % 2, np.arange(count, 2 * count)
    points[rows, bends] = points[rows, bends + count] = board.port[spots]
    seen = np.array(frame.to_side(side, *points))
    sites = seen[:, :count]
    starts, ends = seen[:, : 2 * count], seen[:, count:]
    found = np.concatenate([np.minimum(starts, ends), np.maximum(starts, ends), ends[:1]]).T
    # Every leg keeps others at the leaders' gap, and the first one stands for its site's marker too.
    found[:, :4] += np.array([-1, -1, 1, 1]) * board.options.leader_gap
    found[:count, :2] = np.minimum(found[:count, :2], sites.T - board.gap)
    found[:count, 2:4] = np.maximum(found[:count, 2:4], sites.T + board.gap)
    if not len(board.obstacles):
        return found
    rects = frame.rects_to_side(side, board.obstacles)
    low, high = rects[:, 0], rects[:, 2]
    pivots = np.where(low < 1, -1.0, np.where(high > frame.length(side) - 1, high + 1, (low + high) / 2))
    return np.vstack([found, np.column_stack([rects, pivots])])


def foreign(board: Board, rail: int) -> Array:
    """The barriers that a rail's leaders must keep off."""
    seen = barriers(board, board.rails[rail].side, np.flatnonzero((board.rail >= 0) & (board.rail != rail)))
    return seen[seen[:, 3] > -_NEAR]


def port_ranges(board: Board, rail: int, spots: Array, walls: Array) -> tuple[Array, Array]:
    """For each spot, the run of ports on a rail, around its present one, that ``walls`` leave free."""
    side = board.rails[rail].side
    along, depth = board.spots.along[side, spots, None], board.spots.depth[side, spots, None]
    near = np.where(board.rail[spots] == rail, board.port[spots], board.foot[rail, spots])[:, None]
    first, shallow, last, deep, pivot = walls.T.copy()
    above = shallow < depth + _NEAR
    level = above & (deep > depth - _NEAR)
    behind = (level & (last < along)) | (~level & (pivot < near))
    low = np.maximum(greatest(last + TOUCH_MM, above & behind), board.rails[rail].start)
    high = np.minimum(-greatest(TOUCH_MM - first, above & ~behind), board.rails[rail].end)
    buried = (level & (first < along + _NEAR) & (last > along - _NEAR)).any(axis=1)
    return np.where(buried, high + 1, low), high


def row_of(board: Board, rail: int, spots: Array, walls: Array) -> Row:
    """Some spots as a row on a rail."""
    side, origin = board.rails[rail].side, board.rails[rail].start
    along, depth = board.spots.along[side, spots], board.spots.depth[side, spots]
    low, high = port_ranges(board, rail, spots, walls[walls[:, 1] < depth.max() + _NEAR])
    apart = along - along[:, None]
    level = (np.abs(depth - depth[:, None]) < board.gap) & (np.abs(apart) > board.gap)
    low = np.maximum(low, greatest(along, level & (apart < 0)) + board.gap)
    high = np.minimum(high, -greatest(-along, level & (apart > 0)) - board.gap)
    sizes = (
        board.pitch[rail, spots],
        board.anchor[rail, spots],
        board.rails[rail].play[board.spots.first[spots]],
    )
    return Row(along - origin, depth, *sizes, low - origin, high - origin)


def settle(board: Board, rail: int, work: Work, walls: Array = None) -> int:
    """Give every spot of a rail a place. Returns -1, or a spot in the way, with nothing moved."""
    spots = board.on(rail)
    if not len(spots):
        return -1
    if board.free(rail) < 0:
        return board.weakest(rail)
    origin, quick = board.rails[rail].start, len(spots) > _LONG_RAIL
    row = row_of(board, rail, spots, foreign(board, rail) if walls is None else walls)
    gap = board.gap, board.options.clearance + board.gap
    result = arrange(
        row,
        board.rails[rail].length,
        gap,
        np.minimum(np.maximum(board.port[spots] - origin, row.low), row.high),
        quick,
    )
    failed = not isinstance(result, Ordered)
    work.spend((1 + len(spots) / 40 + (len(spots) / 150) ** 2) * (1 + failed * (1 if quick else 3)))
    if not isinstance(result, Ordered):
        return int(spots[result])
    board.port[spots[result.order]] = result.port + origin
    return -1


def put(board: Board, spot: int, rail: int, work: Work) -> bool:
    """Put a spot on a rail, if the rail can then be settled."""
    before = board.rail[spot], board.port[spot]
    board.rail[spot], board.port[spot] = rail, board.foot[rail, spot]
    if board.free(rail) >= 0 and settle(board, rail, work) < 0:
        return True
    board.rail[spot], board.port[spot] = before
    return False


def adopt(board: Board, work: Work, least: int = 0) -> Board:
    """Turn a proposal of rails and ports into a drawing, giving up labels that are in the way.

    With fewer than ``least`` labels left, it stops, and the board is no drawing.
    """
    for rail in range(len(board.rails)):
        thin_out(board, rail, work, least)
    return board


def thin_out(board: Board, rail: int, work: Work, least: int = 0) -> None:
    """Give up labels until a rail is settled, or the board has fewer than ``least``."""
    count, walls = len(board.score()), foreign(board, rail)
    while count >= least and (spot := settle(board, rail, work, walls)) >= 0:
        board.show(spot, board.count[spot] - 1)
        count -= 1
