"""Making a drawing of one-bend leaders better to look at, with the same labels."""

from __future__ import annotations

import numpy as np

from ..frame import Array
from ..work import Work
from .board import Board
from .filling import promote
from .settling import put, settle
from .tuning import BEND, tune

_PASSES = 3


def polish(board: Board, markers: Array, work: Work) -> None:
    """Shorten, then clear and straighten, within an allowance that grows with the job."""
    count = len(board.placed())
    _shorten(board, work.part(200 + 1.5 * count, until=0.4))
    _tidy(board, markers, work.part(500 + count, until=0.9))
    for _ in range(_PASSES if board.spots.ranked else 0):
        if not promote(board, work):
            break
        for rail in range(len(board.rails)):
            tune(board, rail, markers, work)


def _shorten(board: Board, work: Work) -> None:
    """Move spots to other rails, singly or in exchange, wherever that saves length."""
    for _ in range(_PASSES + 2):
        before = board.length()
        for rail in range(len(board.rails)):
            trial = board.copy()
            if settle(trial, rail, work) < 0 and trial.length() < board.length():
                board.become(trial)
        moved: set[int] = set()
        for spot, rail, other in _shortcuts(board):
            if not work.left:
                return
            if spot in moved or other in moved:
                continue
            trial = _moved(board, spot, rail, other, work)
            if trial is not None and trial.length() < board.length() - 0.01:
                board.become(trial)
                moved.update({spot, other} - {-1})
        if board.length() > before - 1:
            return


def _shortcuts(board: Board) -> list[tuple[int, int, int]]:
    """Spot, new rail, and the spot that it changes places with or -1, the most promising first."""
    placed = board.placed()
    rails, length = board.rail[placed], board.lengths(placed)
    found = []
    for rail in range(len(board.rails)):
        gain = np.where(rails != rail, length - board.distance[rail, placed], 0.0)
        pitch, hosts = board.pitch[rail, placed], np.flatnonzero(rails == rail)
        free, side = board.free(rail), board.rails[rail].side
        for index in np.flatnonzero((gain > 1) & np.isfinite(pitch)).tolist():
            spot, home = int(placed[index]), rails[index]
            if pitch[index] <= free:
                found.append((-0.7 * gain[index], spot, rail, -1))
            if len(hosts):
                others, home_side = placed[hosts], board.rails[home].side
                there = board.spots.depth[side, spot] + np.abs(
                    board.spots.along[side, spot] - board.port[others]
                )
                back = board.spots.depth[home_side, others]
                back = back + np.abs(board.spots.along[home_side, others] - board.port[spot])
                saved = np.where(
                    np.isfinite(board.pitch[home, others]), length[index] + length[hosts] - there - back, 0
                )
                if saved.max() > 1:
                    found.append((-saved.max(), spot, rail, int(others[saved.argmax()])))
    return [move[1:] for move in sorted(found)]


def _moved(board: Board, spot: int, rail: int, other: int, work: Work) -> Board | None:
    trial, home = board.copy(), int(board.rail[spot])
    if other < 0:
        if not put(trial, spot, rail, work):
            return None
        settle(trial, home, work)
        return trial
    trial.rail[other] = -1
    done = put(trial, spot, rail, work, board.port[other]) and put(trial, other, home, work, board.port[spot])
    return trial if done else None


def _tidy(board: Board, markers: Array, work: Work) -> None:
    """Tune every rail, then try the spots that are still bent or crowded on other rails."""
    cost = np.zeros(len(board.spots))
    rails = range(len(board.rails))
    for rail in rails:
        cost[board.on(rail)] = tune(board, rail, markers, work)
    for _ in range(_PASSES):
        placed = board.placed()
        trouble = cost[placed] - board.lengths(placed)
        improved = False
        for spot in placed[np.argsort(-trouble, kind="stable")][: (trouble >= BEND).sum()].tolist():
            for rail in np.argsort(board.distance[:, spot], kind="stable").tolist():
                home = int(board.rail[spot])
                if not work.left or board.distance[rail, spot] > cost[spot] - 1:
                    break
                trial = None if rail == home else _moved(board, spot, rail, -1, work)
                if (
                    trial is None
                    or trial.length() - board.length() > cost[spot] - board.distance[home, spot] + BEND
                ):
                    continue
                new = cost.copy()
                for changed in (rail, home):
                    new[trial.on(changed)] = tune(trial, changed, markers, work)
                if new.sum() < cost.sum() - 0.5:
                    board.become(trial)
                    cost, improved = new, True
                    break
        if not improved:
            return
        for rail in rails:
            cost[board.on(rail)] = tune(board, rail, markers, work)
