"""Making one-bend leaders shorter, by moving spots to other rails."""

from __future__ import annotations

import numpy as np

from ..frame import Array
from ..work import Work
from .board import Board
from .settling import put, reachable, settle

_PASSES = 5


def shorten(board: Board, work: Work) -> None:
    """Move spots singly or in exchange wherever that saves length, within an allowance."""
    work = work.part(160 + len(board.placed()) / 2)
    tried: set[tuple[int, int, int]] = set()
    for _ in range(0 if board.shortened else _PASSES):
        before = board.length()
        for rail in range(len(board.rails)):
            trial = board.copy()
            if settle(trial, rail, work) < 0 and trial.length() < board.length():
                board.become(trial)
        touched: set[int] = set()
        in_reach = reachable(board, work)
        for spot, rail, other in _shortcuts(board):
            if not work.left:
                break
            if spot in touched or other in touched or (other < 0 and not in_reach[rail, spot]):
                continue
            if (spot, rail, other) in tried:
                continue
            tried.add((spot, rail, other))
            changed = moved(board, spot, rail, work, other)
            if changed is not None and changed.length() < board.length() - 0.01:
                board.become(changed)
                touched.update({spot, other} - {-1})
                in_reach = reachable(board, work)
        if board.length() > before - 1 or not work.left:
            break
    board.shortened = True


def moved(board: Board, spot: int, rail: int, work: Work, other: int = -1) -> Board | None:
    """A board with a spot on another rail, in exchange for one of that rail if ``other`` is given."""
    trial, home = board.copy(), int(board.rail[spot])
    if other < 0:
        if not put(trial, spot, rail, work, quick=True):
            return None
        settle(trial, home, work, quick=True)
        return trial
    trial.rail[other] = -1
    steps = (spot, rail, board.port[other]), (other, home, board.port[spot])
    return trial if all(put(trial, who, to, work, port, quick=True) for who, to, port in steps) else None


def _shortcuts(board: Board) -> list[tuple[int, int, int]]:
    """Spot, new rail, and the spot that it changes places with or -1, the most promising first."""
    placed = board.placed()
    length = board.lengths(placed)
    gain = np.where(np.isfinite(board.pitch[:, placed]), length - board.distance[:, placed], 0.0)
    gain[board.rail[placed], np.arange(len(placed))] = 0.0
    free = np.array([board.free(rail) for rail in range(len(board.rails))])
    rails, indices = np.nonzero((gain > 1) & (board.pitch[:, placed] <= free[:, None]))
    found = [(-0.7 * gain[rail, index], placed[index], rail, -1) for rail, index in zip(rails, indices)]

    saved = length[:, None] - _lengths_at_ports(board, placed)
    saved = np.where(board.rail[placed] != board.rail[placed, None], saved + saved.T, 0.0)
    for index in np.flatnonzero(saved.max(axis=1, initial=0.0) > 1).tolist():
        other = placed[saved[index].argmax()]
        found.append((-saved[index].max(), placed[index], board.rail[other], other))
    return [(int(spot), int(rail), int(other)) for _, spot, rail, other in sorted(found)]


def _lengths_at_ports(board: Board, placed: Array) -> Array:
    """By the spot that has a port and the spot that would take it, the length of that leader."""
    rail = board.rail[placed]
    seen = board.sides[rail, None], placed
    length = board.spots.depth[seen] + np.abs(board.spots.along[seen] - board.port[placed, None])
    return np.where(np.isfinite(board.pitch[rail[:, None], placed]), length, np.inf)
