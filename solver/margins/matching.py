"""Straight and two-bend leaders.

Within the frame, each of these is one segment. Where two cross, changing their places makes them
shorter, so exchanges end in a drawing with no crossing, and every place can be filled.
"""

from __future__ import annotations

import numpy as np

from ..geometry import segments
from ..geometry.frame import Array
from ..model import TOUCH_MM, LeaderStyle
from ..work import Work
from . import guesses
from .board import Board
from .jogs import without_jogs
from .ordering import spread

_ROUNDS = 40
"""Of exchanges, beside one for each leader. Moving boxes can undo an exchange, so there must be an end."""
_REPAIR_ALLOWANCE = 150.0
"""Work for fitting in the labels that lost an exchange, beside one step for each leader."""


def match(empty: Board, work: Work) -> Board:
    """As many labels as the rails take, the most important first, with leaders that do not meet."""
    board = guesses.nearest(empty, guesses.fitting(empty), work)
    _top_up(board)
    untangle(board, work)
    boards = [board]
    if len(board.score()) < len(board.spots.queue) and len(set(board.sides % 2)) == 1:
        boards.append(guesses.facing(empty))
        untangle(boards[-1], work)
    for guess in boards:
        _repair(guess, work.part(_REPAIR_ALLOWANCE + len(guess.placed())))
    return max(boards, key=Board.score)


def inner_segments(board: Board, spots: Array) -> Array:
    """The part of each leader that can meet the leaders of other rails."""
    site = board.spots.xy[spots]
    end = board.ends(spots, np.array([rail.offset for rail in board.rails])[board.rail[spots]])
    if board.options.leader_style == LeaderStyle.TWO_BENDS:
        end = np.where((board.sides[board.rail[spots]] % 2 == 0)[:, None] == [True, False], site, end)
    return np.hstack([site, end])


def conflicts(board: Board) -> tuple[Array, Array]:
    """The pairs of spots whose leaders meet, and the spots whose leaders meet an obstacle."""
    placed = board.placed()
    lines = inner_segments(board, placed)
    one, other = segments.near_pairs(lines, lines, TOUCH_MM)
    pairs = np.column_stack([placed[one], placed[other]])[one < other]
    stuck = placed[segments.near_pairs(lines, segments.outlines(board.obstacles), TOUCH_MM)[0]]
    if board.options.leader_style == LeaderStyle.TWO_BENDS:
        # The strip is cut where a rail ends, so a leader must come out in front of its own.
        rail = board.rail[placed]
        astray = np.abs(board.foot[rail, placed] - board.spots.along[board.sides[rail], placed]) > 1e-9
        stuck = np.concatenate([stuck, placed[astray]])
    return pairs, np.unique(stuck)


def line_up(board: Board, rail: int, relax: bool = True) -> None:
    """Place a rail's boxes in the order of their ports, near their sites or near those ports."""
    spots = board.on(rail)
    if not len(spots):
        return
    along = board.spots.along[board.rails[rail].side, spots]
    if board.options.leader_style == LeaderStyle.TWO_BENDS:
        spots, along, relax = spots[np.argsort(along, kind="stable")], np.sort(along), True
    pitch, anchor = board.pitch[rail, spots], board.anchor[rail, spots]
    packed = board.rails[rail].start + np.cumsum(pitch) - pitch
    wish = np.sort(along) if relax else board.port[spots]
    slack = np.full(len(spots), max(board.rails[rail].length - pitch.sum(), 0.0))
    shift = np.clip(spread(wish - anchor - packed), 0.0, slack)
    if board.options.leader_style == LeaderStyle.TWO_BENDS:
        play = board.rails[rail].play[board.spots.first[spots]]
        neat = without_jogs(shift, 0 * slack, slack, along - anchor - packed, play)
        shift = shift if neat is None else neat
    board.port[spots] = packed + shift + anchor


def _top_up(board: Board) -> None:
    """Put waiting labels wherever there is room, whatever they cross."""
    spots = board.spots
    free = np.array([board.free(rail) for rail in range(len(board.rails))])
    for label in spots.queue[~board.shown(spots.queue)].tolist():
        spot, turn = spots.spot_of[label], spots.turn[label]
        home = board.rail[spot]
        if not turn and (board.pitch[:, spot] <= free).any():
            home = np.where(board.pitch[:, spot] <= free, board.distance[:, spot], np.inf).argmin()
            board.rail[spot], board.port[spot] = home, board.foot[home, spot]
        elif home >= 0 and turn == board.count[spot] and board.rails[home].pitch[label] <= free[home]:
            board.show(spot, turn + 1)
        else:
            continue
        free[home] = board.free(home)


def _exchange(board: Board, one: int, other: int) -> bool:
    pair, rails = [one, other], board.rail[[one, other]]
    board.rail[pair] = rails[::-1]
    if min(board.free(rail) for rail in rails) < 0:
        board.rail[pair] = rails
        return False
    board.port[pair] = board.port[pair[::-1]]
    return True


def untangle(board: Board, work: Work) -> None:
    """Exchange leaders that meet, and give up the lesser, or the longer, of those that still do."""
    rails = range(len(board.rails))
    for rail in rails:
        line_up(board, rail)
    seen: set[bytes] = set()
    for _ in range(_ROUNDS + len(board.placed())):
        pairs, _stuck = conflicts(board)
        work.spend(2 + (len(board.placed()) / 100) ** 2)
        state = pairs.tobytes() + board.rail.tobytes()
        if not len(pairs) or state in seen:
            break
        seen.add(state)
        busy: set[int] = set()
        for one, other in pairs.tolist():
            if one not in busy and other not in busy and _exchange(board, one, other):
                busy.update((one, other))
        for rail in rails:
            line_up(board, rail, relax=False)
    pairs, stuck = conflicts(board)
    for spot in stuck.tolist():
        board.show(spot, 0)
    rank = board.spots.rank[board.spots.first]
    for pair in pairs.tolist():
        if (board.rail[pair] >= 0).all():
            board.show(min(zip(rank[pair], -board.lengths(pair), pair))[2], 0)


def _repair(board: Board, work: Work) -> None:
    """Try each waiting label on each rail, at the cost of lesser ones where the rail is full."""
    spots = board.spots
    for label in spots.queue.tolist():
        spot, turn = int(spots.spot_of[label]), int(spots.turn[label])
        if turn != (board.count[spot] if board.rail[spot] >= 0 else 0):
            continue
        score = board.score()
        for rail in np.argsort(board.distance[:, spot], kind="stable").tolist():
            if not work.left:
                return
            needs = board.rails[rail].pitch[label]
            if np.isinf(board.pitch[rail, spot] + needs) or _shadowed(board, spot, rail):
                continue
            if needs > board.free(rail) and spots.rank[label] <= min(score[-1:], default=np.inf):
                continue
            if _improved(board, spot, turn + 1, rail, work):
                break


def _shadowed(board: Board, spot: int, rail: int) -> bool:
    """Whether a two-bend leader would run through a labeled site that is no less important."""
    spots, placed, side = board.spots, board.placed(), board.rails[rail].side
    ahead = (np.abs(spots.along[side, placed] - spots.along[side, spot]) < TOUCH_MM) & (
        spots.depth[side, placed] < spots.depth[side, spot]
    )
    as_important = spots.rank[spots.first[placed]] >= spots.rank[spots.first[spot]]
    return board.options.leader_style == LeaderStyle.TWO_BENDS and bool((ahead & as_important).any())


def _improved(board: Board, spot: int, count: int, rail: int, work: Work) -> bool:
    for nudge in (0.0, 0.6, -0.6):
        trial = board.copy()
        trial.show(spot, count)
        trial.rail[spot], trial.port[spot] = rail, trial.foot[rail, spot] + nudge * trial.pitch[rail, spot]
        while trial.free(rail) < 0:
            weakest = trial.weakest(rail)
            trial.show(weakest, trial.count[weakest] - 1)
        if trial.score() <= board.score():
            return False
        untangle(trial, work)
        if trial.score() > board.score():
            board.become(trial)
            return True
        if board.options.leader_style == LeaderStyle.TWO_BENDS:
            return False
    return False
