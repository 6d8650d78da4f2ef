"""The search for the most labels: over first guesses, subsets of the sides, and text angles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..frame import Array, axis
from ..work import Work
from . import proposals
from .board import Board
from .filling import fill, take_openings
from .matching import match
from .model import MATCHED, Options, TextAngle
from .rails import Rail, capacity, may_hold_more
from .settling import adopt, settle
from .shortening import shorten
from .spots import Spots

_FILL_ALLOWANCE = 100.0
_SMALL = 60
"""Up to this many labels, every guess is followed to its end."""
_PROMISING = 0.87
"""Above that, the nearest sides are given up once they keep less than this share of their labels."""
_LITTLE_LENGTH = 1.2
"""Horizontal text is kept while its leaders are at most this much longer, and 1 mm each."""


class Search:
    """Finds the board that shows the most important labels, and the most.

    The result for some sides does not depend on what else is allowed. A subset of them is passed over
    only when it cannot hold more. So, without priorities, another side never labels fewer.
    """

    def __init__(self, spots: Spots, obstacles: Array, options: Options, work: Work) -> None:
        self.spots, self.obstacles, self.options, self.work = spots, obstacles, options, work
        self._boards: dict[tuple[object, ...], Board] = {}

    def over_angles(self, rails: Mapping[TextAngle, Sequence[Rail]]) -> tuple[TextAngle, Board]:
        """The best of the given angles, which come with the one that takes the least room first."""
        (angle, first), *others = rails.items()
        best = self._over_sides(first, not self.spots.ranked)
        for done, (other, each) in enumerate(others, 1):
            self.work.reach(done / len(rails))
            score = best.score()
            bound = self._bound(each)
            roomier = bound > score and len(bound) >= len(score) and may_hold_more(each, first)
            may_tie = other == TextAngle.HORIZONTAL and self._may_tie(each, best)
            if roomier or may_tie:
                board = self._over_sides(each, roomier and not self.spots.ranked)
                if (roomier and board.score() > score) or (may_tie and self._as_good(board, best)):
                    angle, best = other, board
        return angle, best

    def _may_tie(self, rails: Sequence[Rail], best: Board) -> bool:
        """Whether other rails could show about the same with little longer leaders, crossings aside."""
        shown = self.spots.queue[best.shown(self.spots.queue)]
        if not rails or capacity(rails, shown) < len(shown):
            return False
        if len(shown) <= _SMALL:
            return True
        rough = proposals.nearest(Board(self.spots, rails, self.obstacles, self.options), shown, self.work)
        return len(rough.score()) >= 0.95 * len(shown) and self._loosened(rough).length() <= self._limit(best)

    def _as_good(self, board: Board, best: Board) -> bool:
        """Whether a board shows the same, with leaders that are little longer."""
        return board.score() == best.score() and self._shortest(board) <= self._limit(best)

    def _limit(self, best: Board) -> float:
        return _LITTLE_LENGTH * self._shortest(best) + len(best.placed())

    def _shortest(self, board: Board) -> float:
        if self.options.leader_style not in MATCHED:
            shorten(board, self.work)
        return board.length()

    def _over_sides(self, rails: Sequence[Rail], thorough: bool) -> Board:
        """The best board on some rails. Unless ``thorough``, the only subsets tried are facing sides."""
        key = (thorough, *((rail.side, rail.start, rail.angle) for rail in rails))
        if key not in self._boards:
            own = best = self._direct(rails)
            for sides in _subsets({rail.side for rail in rails}, thorough):
                kept = [index for index, rail in enumerate(rails) if rail.side in sides]
                fewer = [rails[index] for index in kept]
                if self._bound(fewer) > best.score():
                    board = self._over_sides(fewer, thorough)
                    if board.score() > best.score():
                        best = self._widened(board, rails, kept)
            if best is not own and self.options.leader_style not in MATCHED:
                self._fill(best)
            self._boards[key] = best
        return self._boards[key].copy()

    def _bound(self, rails: Sequence[Rail]) -> list[int]:
        """No board has a greater score: the first label that would overfill the rails cannot be shown."""
        if not rails:
            return []
        queue = self.spots.queue
        pitch = np.min([rail.pitch[queue] for rail in rails], axis=0)
        order = np.lexsort((pitch, -self.spots.rank[queue]))
        order = order[np.isfinite(pitch[order])]
        ranks = self.spots.rank[queue[order]].tolist()
        head = np.count_nonzero(np.cumsum(pitch[order]) <= sum(rail.length + 1e-9 for rail in rails))
        return [*ranks[:head], *ranks[head + 1 :]][: capacity(rails, queue)]

    def _widened(self, board: Board, rails: Sequence[Rail], kept: list[int]) -> Board:
        wide = Board(self.spots, rails, self.obstacles, self.options)
        wide.rail = np.array([*kept, -1])[board.rail]
        wide.start, wide.port = board.start.copy(), board.port.copy()
        wide.count = board.count.copy()
        wide.measure()
        return wide

    def _direct(self, rails: Sequence[Rail]) -> Board:
        best, bound = Board(self.spots, rails, self.obstacles, self.options), self._bound(rails)
        if not bound:
            return best
        if self.options.leader_style in MATCHED:
            return match(best, self.work)
        for board in self._guesses(best.copy()):
            self._fill(board)
            best = max(best, board, key=Board.score)
            if best.score() >= bound:
                break
        return best

    def _fill(self, board: Board) -> None:
        """With priorities, the head of the queue decides between boards, and the rest can wait."""
        fill(board, self.work, _FILL_ALLOWANCE)
        if not self.spots.ranked:
            take_openings(board, self.work)

    def _guesses(self, empty: Board) -> Iterator[Board]:
        """Drawings with no crossing, from the kind with the shortest leaders to the fullest."""
        corners = len({axis(rail.side) for rail in empty.rails}) > 1
        pinned = (self.spots.pin >= 0).any()
        if not corners:
            yield adopt(self._loosened(proposals.facing(empty)), self.work)
        if len(empty.rails) > 1:
            board = self._loosened(proposals.nearest(empty, proposals.fitting(empty), self.work))
            count = len(board.score())
            least = int(_PROMISING * count) if corners and count > _SMALL and not pinned else 0
            if len(adopt(board, self.work, least).score()) >= least:
                yield board
        if corners:
            yield adopt(proposals.cornered(empty, self.work), self.work)
        if pinned:
            yield empty

    def _loosened(self, board: Board) -> Board:
        """Order each rail as if it were alone, so that only crossings between rails remain."""
        for rail in range(len(board.rails)):
            settle(board, rail, self.work, np.empty((0, 5)))
        return board


def _subsets(sides: set[int], thorough: bool) -> list[set[int]]:
    smaller = [sides - {side} for side in sorted(sides)]
    if not thorough and len(sides) > 2:
        return [sides & {0, 2}, sides & {1, 3}]
    return smaller
