"""Making a drawing of one-bend leaders better to look at, with at least the same labels."""

from __future__ import annotations

import numpy as np

from ..frame import Array
from ..work import Work
from .airing import aired
from .board import Board
from .filling import fill, take_openings
from .settling import reachable, settle
from .shortening import moved, shorten
from .tuning import BEND, tune

_PASSES = 3
_LAST_FILL = 60.0


def polish(board: Board, markers: Array, work: Work) -> None:
    """Shorten, then clear and straighten, within an allowance that grows with the job."""
    shorten(board, work)
    work.reach(0.4)
    if board.spots.ranked:
        fill(board, work, _LAST_FILL)
        take_openings(board, work)
    with aired(board, lambda trial, rail: settle(trial, rail, work) < 0):
        _tidy(board, markers, work.part(_tidying_work(len(board.placed())), until=0.9))
    # Moving leaders may open a lesser label's place to a more important one, so that has the last word.
    passes = 0
    while board.spots.ranked and take_openings(board, work):
        passes += 1
        for rail in range(len(board.rails) if passes <= _PASSES else 0):
            tune(board, rail, markers, work)


def _tidying_work(count: int) -> float:
    """On a small map every leader is looked at, and a move costs little."""
    return max(400 - 2.5 * count, 60 + count / 2)


def _tidy(board: Board, markers: Array, work: Work) -> None:
    """Tune every rail, then try the spots that are still bent or crowded on other rails."""
    cost = np.zeros(len(board.spots))
    rails = range(len(board.rails))
    for rail in rails:
        cost[board.on(rail)] = tune(board, rail, markers, work)
    for _ in range(_PASSES):
        in_reach, improved = reachable(board, work), False
        for spot, worth in _troubled(board, cost):
            if not work.left:
                break
            options = np.flatnonzero(in_reach[:, spot] & (board.distance[:, spot] <= worth - 1))
            for rail in options[np.argsort(board.distance[options, spot], kind="stable")].tolist():
                if _relocated(board, spot, rail, worth, cost, markers, work):
                    in_reach, improved = reachable(board, work), True
                    break
        if not improved:
            return
        for rail in rails:
            cost[board.on(rail)] = tune(board, rail, markers, work)
        if not work.left:
            return


def _troubled(board: Board, cost: Array) -> list[tuple[int, float]]:
    """The spots that are bent or crowded, and then their neighbours, each with what its leaving may save."""
    found = []
    for rail in range(len(board.rails)):
        row = board.on(rail)
        own = cost[row] - board.lengths(row)
        beside = np.pad((own >= BEND) * BEND, 1)
        beside = beside[:-2] + beside[2:]
        rows = zip(own.tolist(), row.tolist(), (cost[row] + beside).tolist())
        found += [each for each, near in zip(rows, beside) if each[0] >= BEND or near]
    return [(spot, worth) for _, spot, worth in sorted(found, reverse=True)]


def _relocated(
    board: Board, spot: int, rail: int, worth: float, cost: Array, markers: Array, work: Work
) -> bool:
    """Move a spot to a rail if that lowers the summed ``cost``, and keep that up to date."""
    home = int(board.rail[spot])
    trial = moved(board, spot, rail, work)
    if trial is None or trial.length() - board.length() > worth - board.distance[home, spot]:
        return False
    new, eased = cost.copy(), (board.lengths(trial.on(home)) - trial.lengths(trial.on(home))).sum()
    new[trial.on(rail)] = tune(trial, rail, markers, work)
    # The rail that it leaves can gain only its shorter leaders and a few bends.
    if new.sum() - cost.sum() > worth - cost[spot] + BEND + eased:
        return False
    new[trial.on(home)] = tune(trial, home, markers, work)
    if new.sum() >= cost.sum() - 0.5:
        return False
    board.become(trial)
    cost[:] = new
    return True
