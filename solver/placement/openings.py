"""What a drawing of one-bend leaders leaves for waiting spots, if nothing in it moves."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..frame import Array
from ..work import Work
from .board import Board
from .model import TOUCH_MM
from .settling import barriers, port_ranges


class Openings(NamedTuple):
    """By rail and spot asked about."""

    start: Array
    """Of a box in a gap that the spot's leader can reach."""
    port: Array
    """Of that leader, or NaN if there is no such gap."""
    may_replace: Array
    """False if the spot cannot take the port of any one lesser spot."""


def openings(board: Board, spots: Array, work: Work) -> Openings:
    """For some spots that are on no rail."""
    work.spend(len(board.rails) * (0.5 + len(spots) / 100))
    placed, found = board.placed(), []
    for rail in range(len(board.rails)):
        walls = barriers(board, board.rails[rail].side, placed)
        found.append((*_gaps(board, rail, spots, walls), _may_replace(board, rail, spots, walls)))
    return Openings(*map(np.array, zip(*found)))


def _gaps(board: Board, rail: int, spots: Array, walls: Array) -> tuple[Array, Array]:
    here, row = board.rails[rail], board.on(rail)
    pitch, anchor, slide = (each[rail, spots, None] for each in (board.pitch, board.anchor, board.slide))
    if not (pitch <= board.free(rail)).any():
        return np.zeros(len(spots)), np.full(len(spots), np.nan)
    first = np.append(here.start, board.start[row] + board.pitch[rail, row])
    last = np.append(board.start[row], here.end) - pitch
    low, high = port_ranges(board, rail, spots, walls)
    low = np.maximum(low[:, None], first + anchor - slide)
    high = np.minimum(high[:, None], last + anchor + slide)
    along = board.spots.along[here.side, spots, None]
    port = np.clip(along, low, high)
    detour = np.where((first <= last) & (low <= high), np.abs(port - along), np.inf)
    best = np.arange(len(spots)), detour.argmin(axis=1)
    return np.clip(port - anchor, first, last)[best], np.where(np.isfinite(detour[best]), port[best], np.nan)


def _may_replace(board: Board, rail: int, spots: Array, walls: Array) -> Array:
    """The new leader must be shallower than what lies across the port, and pass at most one leader."""
    rank, side, placed = board.spots.rank[board.spots.first], board.rails[rail].side, board.placed()
    hosts = np.flatnonzero((board.rail[placed] == rail) & (rank[placed] < rank[spots].max()))
    if not len(hosts):
        return np.zeros(len(spots), dtype=bool)
    first, shallow, last, deep, _ = walls.T.copy()
    port = board.port[placed[hosts]]
    across = (first <= port[:, None]) & (last >= port[:, None]) & (deep > 0)
    across[np.arange(len(hosts)), hosts] = across[np.arange(len(hosts)), hosts + len(placed)] = False
    clear = np.where(across, shallow, np.inf).min(axis=1)

    along, depth = board.spots.along[side, spots, None], board.spots.depth[side, spots, None]
    level = (shallow < depth - TOUCH_MM) & (deep > depth + TOUCH_MM)
    low = np.partition(np.where(level & (last < along), last, -np.inf), -2, axis=1)[:, -2:-1]
    high = np.partition(np.where(level & (first > along), first, np.inf), 1, axis=1)[:, 1:2]
    return ((depth < clear) & (low < port) & (port < high) & (rank[placed[hosts]] < rank[spots, None])).any(
        axis=1
    )
