"""Adding one-bend leaders to a drawing, in order of rank, and letting rank decide who stays."""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from ..model import TOUCH_MM
from ..work import Work
from .board import Board
from .settling import barriers, foreign, port_ranges, put, settle

_MOST_VICTIMS = 3
"""Lesser labels that one may displace, as in the search."""
_ATTEMPTS = 3
"""Only the few ports that cost the fewest labels are tried, since each try settles a whole rail."""


def fill(board: Board, work: Work, allowance: float) -> None:
    """Give a box to each waiting label for which others can make way, until failures use up an allowance."""
    room = _Room(board)
    for label in _queue(board).tolist():
        spot, turn = int(board.spots.spot_of[label]), int(board.spots.turn[label])
        if turn != (board.count[spot] if board.rail[spot] >= 0 else 0):
            continue
        before = work.spent
        done = _grow(board, spot, work) if turn else _insert(board, spot, room, work)
        if not done and not turn and board.spots.rank[label] > room.lowest:
            done = _displace(board, spot, _MOST_VICTIMS, work)
        if done:
            room = _Room(board)
        elif (allowance := allowance - work.spent + before) <= 0:
            return


def _queue(board: Board) -> Array:
    """The labels by rank, and of equal ones those nearest a rail first."""
    spots, queue = board.spots, board.spots.queue
    reach = board.reach().min(axis=0, initial=np.inf)
    return queue[np.lexsort((reach[spots.spot_of[queue]], spots.turn[queue], -spots.rank[queue]))]


class _Room:
    """What one state of a board leaves for new spots, worked out when first asked for."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self.free = np.array([board.free(rail) for rail in range(len(board.rails))])
        self.lowest = min(board.score()[-1:], default=np.inf)
        self._walls: dict[int, Array] = {}

    def reaches(self, spot: int, rail: int) -> bool:
        if rail not in self._walls:
            self._walls[rail] = foreign(self._board, rail)
        low, high = port_ranges(self._board, rail, np.array([spot]), self._walls[rail])
        return bool(low[0] <= high[0])


def _insert(board: Board, spot: int, room: _Room, work: Work) -> bool:
    rails = np.flatnonzero(board.pitch[:, spot] <= room.free)
    for rail in rails[np.argsort(board.distance[rails, spot], kind="stable")].tolist():
        work.spend(0.1)
        if room.reaches(spot, rail) and put(board, spot, rail, work):
            return True
    return False


def _grow(board: Board, spot: int, work: Work) -> bool:
    """Show one more label of a placed spot: where it is, on another rail, or at a lesser one's cost."""
    trial = board.copy()
    trial.show(spot, board.count[spot] + 1)
    home = int(board.rail[spot])
    others = [rail for rail in np.argsort(board.distance[:, spot], kind="stable").tolist() if rail != home]
    done = (
        (trial.free(home) >= 0 and settle(trial, home, work) < 0)
        or any(put(trial, spot, rail, work) for rail in others)
        or _make_way(trial, home, trial.last_rank(spot), _MOST_VICTIMS, work)
    )
    if done:
        board.become(trial)
    return done


def _make_way(board: Board, rail: int, rank: int, victims: int, work: Work) -> bool:
    """Settle a rail, giving up at most ``victims`` labels that rank below ``rank``."""
    while (spot := settle(board, rail, work)) >= 0:
        if board.last_rank(spot) >= rank:
            spot = board.weakest(rail)
        if victims <= 0 or board.last_rank(spot) >= rank:
            return False
        board.show(spot, board.count[spot] - 1)
        victims -= 1
    return True


def _displace(board: Board, spot: int, victims: int, work: Work) -> bool:
    """Give a spot the place of a lesser one, removing lesser leaders that are in its way."""
    rank = board.last_rank(spot)
    for crossed, other in _places(board, spot, victims, work)[:_ATTEMPTS]:
        trial = board.copy()
        rail = int(board.rail[other])
        for victim in crossed:
            trial.show(victim, 0)
        if trial.rail[other] >= 0:
            continue
        trial.rail[spot], trial.port[spot] = rail, board.port[other]
        if _make_way(trial, rail, rank, victims - len(crossed), work):
            board.become(trial)
            return True
    return False


def _places(board: Board, spot: int, victims: int, work: Work) -> list[tuple[list[int], int]]:
    """The lesser spots whose port a spot could take, each with the spots that would have to go."""
    spots = board.spots
    placed = board.placed()
    rank = spots.rank[spots.first[placed]]
    lesser = rank < spots.rank[spots.first[spot]]
    found = []
    for rail in np.unique(board.rail[placed[lesser]]).tolist():
        if not np.isfinite(board.pitch[rail, spot]):
            continue
        side = board.rails[rail].side
        hosts = np.flatnonzero(lesser & (board.rail[placed] == rail))
        work.spend(0.3 + len(hosts) * len(placed) / 20_000)
        along, depth, port = spots.along[side, spot], spots.depth[side, spot], board.port[placed[hosts], None]
        first, shallow, last, deep, _ = barriers(board, side, placed).T
        level = deep > depth - TOUCH_MM
        hit = (shallow < depth + TOUCH_MM) & (deep > 0)
        hit = hit & (first - TOUCH_MM < np.where(level, np.maximum(port, along), port))
        hit &= last + TOUCH_MM > np.where(level, np.minimum(port, along), port)
        count = len(placed)
        crossed = hit[:, :count] | hit[:, count : 2 * count]
        crossed[np.arange(len(hosts)), hosts] = True
        lost = crossed @ board.count[placed]
        usable = ~hit[:, 2 * count :].any(axis=1) & ~(crossed & ~lesser).any(axis=1)
        for row in np.flatnonzero(usable & (crossed.sum(axis=1) <= victims)).tolist():
            host = int(placed[hosts[row]])
            short = board.pitch[rail, spot] > board.pitch[rail, host] + 1e-9
            found.append(((lost[row] + short, rank[crossed[row]].max()), placed[crossed[row]].tolist(), host))
    return [(crossed, host) for _, crossed, host in sorted(found)]
