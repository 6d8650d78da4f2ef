"""The search for the most labels: over first guesses, subsets of the sides, and text angles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from ..frame import Array, axis
from ..work import Work
from . import proposals
from .board import Board
from .filling import fill
from .matching import match
from .model import LeaderStyle, Options, TextAngle
from .rails import Rail, capacity
from .settling import adopt, settle
from .spots import Spots

_FILL_ALLOWANCE = 60.0
_PROMISING = 0.87
_LITTLE_LENGTH = 1.12
"""Horizontal text is kept while its leaders are at most this much longer, and 1 mm each."""


class Search:
    """Finds the board that shows the most important labels, and the most."""

    def __init__(self, spots: Spots, obstacles: Array, options: Options, work: Work) -> None:
        self.spots, self.obstacles, self.options, self.work = spots, obstacles, options, work
        self._boards: dict[tuple[object, ...], Board] = {}

    def over_angles(self, rails: Mapping[TextAngle, Sequence[Rail]]) -> tuple[TextAngle, Board]:
        """The best of the given angles, which come with the one that takes the least room first."""
        best: tuple[TextAngle, Board] | None = None
        for done, (angle, each) in enumerate(rails.items()):
            self.work.reach(done / len(rails))
            target = best[1].score() if best else []
            if best and angle == TextAngle.SLANTED and self._bound(each) <= target:
                continue
            board = self.over_sides(each, target)
            if (
                best is None
                or board.score() > target
                or (
                    angle == TextAngle.HORIZONTAL
                    and board.score() == target
                    and _nearly_as_short(board, best[1])
                )
            ):
                best = angle, board
        return best or (TextAngle.HORIZONTAL, self.over_sides([], []))

    def over_sides(self, rails: Sequence[Rail], target: list[int]) -> Board:
        """The best board on any subset of the sides, unless none can reach ``target``.

        A subset's result does not depend on what else is allowed, and a subset is passed over only
        when it cannot hold more. So another side never labels fewer.
        """
        best = Board(self.spots, rails, self.obstacles, self.options)
        sides = sorted({rail.side for rail in rails})
        for size in range(len(sides), 0, -1):
            for subset in combinations(sides, size):
                if self.spots.ranked and size < len(sides) and len(set(map(axis, subset))) > 1:
                    continue
                kept = [index for index, rail in enumerate(rails) if rail.side in subset]
                bound = self._bound([rails[index] for index in kept])
                if bound > best.score() and bound >= target:
                    board = self._on([rails[index] for index in kept])
                    if board.score() > best.score():
                        best = self._widened(board, rails, kept)
        return best

    def _bound(self, rails: Sequence[Rail]) -> list[int]:
        queue = self.spots.queue
        return list(self.spots.rank[queue[: capacity(rails, queue)]].tolist())

    def _widened(self, board: Board, rails: Sequence[Rail], kept: list[int]) -> Board:
        wide = Board(self.spots, rails, self.obstacles, self.options)
        wide.rail = np.array([*kept, -1])[board.rail]
        wide.start, wide.port = board.start.copy(), board.port.copy()
        for spot in np.flatnonzero(board.count > 1).tolist():
            wide.show(spot, int(board.count[spot]))
        return wide

    def _on(self, rails: Sequence[Rail]) -> Board:
        key = tuple((rail.side, rail.start, rail.angle) for rail in rails)
        if key not in self._boards:
            empty = Board(self.spots, rails, self.obstacles, self.options)
            if self.options.leader_style in (LeaderStyle.STRAIGHT, LeaderStyle.TWO_BENDS):
                self._boards[key] = match(empty, self.work)
            else:
                self._boards[key] = self._one_bend(empty)
        return self._boards[key]

    def _one_bend(self, empty: Board) -> Board:
        """The best of the guesses. Filling is slow, so only those that kept most labels get it."""
        bound = self._bound(empty.rails)
        filled, postponed = [empty], []
        for board in self._guesses(empty):
            adopt(board, self.work)
            if len(board.score()) < _PROMISING * len(bound):
                postponed.append(board)
                continue
            fill(board, self.work, _FILL_ALLOWANCE)
            if board.score() >= bound:
                return board
            filled.append(board)
        most = max(len(board.score()) for board in filled + postponed)
        for board in postponed:
            if len(board.score()) >= _PROMISING * most or (self.spots.pin >= 0).any():
                fill(board, self.work, _FILL_ALLOWANCE)
                filled.append(board)
        return max(filled, key=Board.score)

    def _guesses(self, empty: Board) -> Iterator[Board]:
        if len({axis(rail.side) for rail in empty.rails}) == 1:
            yield self._loosened(proposals.facing(empty))
            if len(empty.rails) == 1:
                return
        yield self._loosened(proposals.nearest(empty, proposals.fitting(empty), self.work))
        if len({axis(rail.side) for rail in empty.rails}) > 1:
            yield proposals.cornered(empty, self.work)
        if (self.spots.pin >= 0).any():
            yield empty.copy()

    def _loosened(self, board: Board) -> Board:
        """Order each rail as if it were alone, so that only crossings between rails remain."""
        for rail in range(len(board.rails)):
            settle(board, rail, self.work, np.empty((0, 5)))
        return board


def _nearly_as_short(board: Board, other: Board) -> bool:
    return board.length() <= _LITTLE_LENGTH * other.length() + len(board.placed())
