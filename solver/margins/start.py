"""The start of the search in the margins: the fullest drawing that the construction finds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..candidates.ports import Stands
from ..errors import CancelledError
from ..geometry.frame import SIDES, Array
from ..model import LeaderStyle
from ..prepare.spots import Spots
from ..search.improve import CROWD, FEW
from ..work import Work
from . import guesses
from .board import Board
from .filling import fill
from .lineup import keeps, line_up
from .matching import match
from .rails import Rail
from .settling import adopt, settle
from .tracks import lay_tracks, track_levels

_FILL_ALLOWANCE = 30.0
"""Work that may go into failed insertions. The search does the harder ones, and sooner."""
_LONG_QUEUE = 300
"""A longer queue gets four times that, since the search never reaches most of it."""
_SMALL = 60
"""Up to this many labels, every guess is followed to its end."""
_MENDED = 0.06
"""Above that, a guess will do that loses this share of the further ones: the search finds them room."""
_SPARSE, _ASTRAY_LINES = 0.6, 3.0
"""The search untangles a proposal sooner than settling does, if it takes less than this share of the rails
and most ports are within so many lines of their sites."""
_HUDDLED = 0.27
"""Evenly spread sites are a fifth of the frame from the nearest side. From this share on, they huddle."""
_PROMISING = 0.87
"""On such a page the nearest sides are given up once they keep less than this share: the corners then win."""


@dataclass(frozen=True)
class Start:
    """Stands whose leaders do not cross, unless the page is sparse. They may be too near each other."""

    rails: Sequence[Rail]
    """With their tracks, if the leaders have two bends."""
    stands: Stands
    fell_back: bool

    @property
    def count(self) -> int:
        """Of the labels that stand."""
        return int(self.stands.count.sum())


def construct(spots: Spots, rails: Sequence[Rail], work: Work, if_easy: bool = False) -> Start:
    """If the construction fails, the search starts from empty margins, which costs labels but no rule.

    A start that is wanted only ``if_easy`` is empty too, unless most labels can go to their nearest sides.
    """
    if not (len(spots) and rails):
        return bare(spots, rails)
    board, fell_back = Board(spots, rails), False
    try:
        board = _fullest(board, work, if_easy)
    except CancelledError:
        raise
    except Exception:
        fell_back = True
    return _start(board, fell_back)


def bare(spots: Spots, rails: Sequence[Rail]) -> Start:
    """Empty margins."""
    if not (len(spots) and rails):
        return Start(rails, Stands(*np.empty((5, 0), dtype=int)), False)
    return _start(Board(spots, rails), False)


def _start(board: Board, fell_back: bool) -> Start:
    spots, rails = board.spots, board.rails
    placed, level = board.placed(), np.zeros(len(spots), dtype=int)
    if spots.scene.options.leader_style == LeaderStyle.TWO_BENDS:
        rails = _with_tracks(board, level)
    stands = Stands(placed, board.count[placed], board.rail[placed], board.port[placed], level[placed])
    return Start(rails, stands, fell_back)


def _fullest(empty: Board, work: Work, if_easy: bool) -> Board:
    if empty.options.leader_style in (LeaderStyle.STRAIGHT, LeaderStyle.TWO_BENDS):
        return match(empty.copy(), work)
    best = empty.copy()
    for board in _drawings(empty.copy(), work, if_easy):
        best = max(best, board, key=Board.score)
        if len(empty.spots.queue) - len(best.score()) <= _MENDED * max(len(empty.spots.queue) - _SMALL, 0):
            break
    return best


def _drawings(empty: Board, work: Work, if_easy: bool) -> Iterator[Board]:
    """From the kind with the shortest leaders to the fullest.

    Settling gives labels up one at a time, and of a crowd too many. So that is lined up, unless most of it
    can go to the nearest sides.
    """
    corners, pinned = empty.has_corners, (empty.spots.pin >= 0).any()
    is_crowd = len(empty.spots) > CROWD and not pinned
    if not corners:
        board = _loosened(guesses.facing(empty), work)
        yield line_up(board, work) if is_crowd else _filled(adopt(board, work), work)
    if len(empty.rails) > 1:
        board = guesses.nearest(empty, guesses.fitting(empty), work)
        if _is_sparse(board):
            yield _filled(board, work)
            return
        count = len(_loosened(board, work).score())
        least = int(_PROMISING * count) if corners and count > _SMALL and not pinned else 0
        is_hopeless = is_crowd and corners and not keeps(board, least, work)
        if not is_hopeless and len(adopt(board, work, least).score()) >= least:
            yield _filled(board, work)
        elif if_easy:
            return
    if corners:
        board = guesses.cornered(empty, work, is_crowd)
        yield line_up(board, work) if is_crowd else _filled(adopt(board, work), work)
    if pinned:
        yield _filled(empty, work)


def _filled(board: Board, work: Work) -> Board:
    fill(board, work, _FILL_ALLOWANCE * (4 if len(board.spots.queue) > _LONG_QUEUE else 1))
    return board


def _is_sparse(board: Board) -> bool:
    """Whether a proposal gives every label a port near its site, on mostly empty rails, with no huddle."""
    spots, placed = board.spots, board.placed()
    if not FEW < len(placed) == len(spots.queue) <= _SMALL:
        return False
    astray = np.abs(board.port - spots.along[board.sides[board.rail], placed])
    taken = board.pitch[board.rail, placed].sum() / sum(rail.length for rail in board.rails)
    is_spread = np.median(board.distance.min(axis=0)) < _HUDDLED * min(spots.frame)
    return bool(is_spread and taken < _SPARSE and (astray > _ASTRAY_LINES * spots.line_height).mean() < 1 / 4)


def _loosened(board: Board, work: Work) -> Board:
    """Order each rail as if it were alone, so that only crossings between rails remain."""
    for rail in range(len(board.rails)):
        settle(board, rail, work, np.empty((0, 5)))
    return board


def _with_tracks(board: Board, level: Array) -> list[Rail]:
    """The rails, moved out as far as each side's tracks need and its room allows. Fills in ``level``."""
    spots, options, rails = board.spots, board.options, list(board.rails)
    for side in set(board.sides.tolist()):
        homes, spare = np.flatnonzero(board.sides == side).tolist(), np.inf
        for home in homes:
            here, rail = board.on(home), rails[home]
            level[here] = np.maximum(track_levels(spots.along[side, here], board.port[here], options) - 1, 0)
            deepest = rail.measure(spots, here, board.count[here])[2].max(initial=0.0)
            spare = min(spare, rail.room - deepest if len(here) else np.inf)
        on_side = np.isin(board.rail, homes)
        reserved, offset = spots.scene.page.reserved.get(SIDES[side], 0.0), rails[homes[0]].offset
        width, tracks = lay_tracks(int(level[on_side].max(initial=0)) + 1, offset - reserved, spare, options)
        level[on_side] = np.minimum(level[on_side], len(tracks) - 1)
        for home in homes:
            room = rails[home].room - (reserved + width - offset)
            rails[home] = replace(rails[home], offset=reserved + width, room=room, tracks=reserved + tracks)
    return rails
