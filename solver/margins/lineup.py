"""The start for many one-bend leaders: each rail takes its spots one by one, and keeps their order.

In a given order, the leaders only bound each other's ports (see :mod:`.ordering`). So the earliest and the
latest port of each spot tell in one pass whether another fits in, and where.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..candidates.leaders import SHORTEST_JOG_MM
from ..geometry.frame import Array
from ..model import TOUCH_MM
from ..work import Work
from .board import Board
from .jogs import past_jog, without_jogs
from .ordering import spread
from .settling import foreign, port_ranges, thin_out

_HEAD = 0.3
"""The share of a proposal that goes first. Without it a crowd has 2% more labels, but loses over half as
many again of its important ones."""
_NEAREST_SIDES = 2
"""A waiting spot tries so many sides. From the others, its leader would have to pass the whole page."""


def keeps(proposal: Board, least: int, work: Work) -> bool:
    """Whether about so many labels of a proposal can stand. This tells sooner than settling it would."""
    board, queue = proposal.copy(), _queue(proposal)
    for rail in range(len(board.rails)):
        _take(board, rail, queue[board.rail[queue] == rail], work, is_last=False)
        if board.count[board.placed()].sum() < least:
            return False
    return True


def line_up(board: Board, work: Work) -> Board:
    """Turn a proposal into a drawing, in which rank decides who stays. The head of the queue goes first."""
    queue, planned = _queue(board), board.rail.copy()
    head, rest = np.split(queue, [int(_HEAD * len(board.placed())) * board.spots.ranked])
    board.rail[rest] = -1
    for rail in np.unique(planned[head][planned[head] >= 0]).tolist():
        _take_head(board, rail, head, work)
    for rail in range(len(board.rails)):
        board.rail[rest[planned[rest] == rail]] = rail
        _take(board, rail, queue[board.rail[queue] == rail], work, is_last=False)
    return _let_in(board, queue, work)


def _let_in(board: Board, queue: Array, work: Work) -> Board:
    """Add to a drawing the waiting spots for which the others can make way."""
    reach = board.reach()
    by_side = np.array([reach[board.sides == side].min(axis=0, initial=np.inf) for side in range(4)])
    is_near = np.isfinite(reach) & (by_side <= np.sort(by_side, axis=0)[_NEAREST_SIDES - 1])[board.sides]
    for rail in range(len(board.rails)):
        own, waiting = board.rail[queue] == rail, (board.rail[queue] < 0) & is_near[rail, queue]
        _take(board, rail, np.append(queue[own], queue[waiting]), work, is_last=True)
    return board


def _queue(board: Board) -> Array:
    """The spots by rank, and of equal ones those nearest a rail first."""
    return np.lexsort((board.reach().min(axis=0), -board.spots.rank[board.spots.first]))


def _take_head(board: Board, home: int, head: Array, work: Work) -> None:
    """If the planned order loses one of them, settling finds another, for the same ports."""
    own, trial = head[board.rail[head] == home], board.copy()
    _take(trial, home, own, work, is_last=False)
    if (trial.rail[own] == home).all():
        board.become(trial)
        return
    ports = board.port.copy()
    thin_out(board, home, work)
    settled = board.on(home)
    board.port[settled] = np.sort(ports[settled])
    _take(board, home, own[board.rail[own] == home], work, is_last=False)


def _take(board: Board, home: int, some: Array, work: Work, is_last: bool) -> None:
    """Give a rail as many of some spots as fit in turn. The last time, leaders get as short as they can."""
    spots, rail, line = board.spots, board.rails[home], _Line(board.gap)
    low, high = _ranges(board, home, some)
    before = board.anchor[home, some]
    after = board.pitch[home, some] - before
    low, high = np.maximum(low, rail.start + before), np.minimum(high, rail.end - after)
    wish = np.where(board.rail[some] == home, board.port[some], board.foot[home, some])
    along, depth = spots.along[rail.side, some], spots.depth[rail.side, some]
    columns = some, along, depth, before, after, rail.play[spots.first[some]], low, high, wish
    for values in zip(*(column[low <= high].tolist() for column in columns)):
        work.spend(0.1 + len(line.entries) / 100)
        line.insert(_Entry(*values))
    taken = [entry.spot for entry in line.entries]
    for spot in set(np.flatnonzero(board.rail == home).tolist()) - set(taken):
        board.show(spot, 0)
    if taken:
        board.rail[taken], board.port[taken] = home, line.ports(is_last)


def _ranges(board: Board, home: int, some: Array) -> tuple[Array, Array]:
    """The first and the last port of some spots, as far as other rails and other markers bound them.

    Where sites stand in a row, no leader runs along it over another: one would bury many.
    """
    side, gap = board.rails[home].side, board.gap
    low, high = port_ranges(board, home, some, foreign(board, home))
    # As complex numbers, sites sort by their row and then along it.
    sites = np.rint(board.spots.depth[side] / TOUCH_MM) + 1j * board.spots.along[side]
    own, ordered = sites[some], np.sort(np.append(sites, [-np.inf, np.inf]))
    before = ordered[ordered.searchsorted(own - 1j * gap) - 1]
    after = ordered[ordered.searchsorted(own + 1j * gap, side="right")]
    return (
        np.where(before.real == own.real, np.maximum(low, before.imag + gap), low),
        np.where(after.real == own.real, np.minimum(high, after.imag - gap), high),
    )


@dataclass
class _Entry:
    """A spot on a rail."""

    spot: int
    along: float
    depth: float
    before: float
    after: float
    """The room that it takes on either side of its port."""
    play: float
    low: float
    high: float
    """The bounds that other leaders and markers put on its port."""
    wish: float
    """The port by which it takes its turn."""
    earliest: float = 0.0
    latest: float = 0.0
    """Its port when all boxes are pushed to one end, and to the other."""


class _Turn(NamedTuple):
    """A place in a line at which a new entry fits, with the bounds and the wish that it has there."""

    astray: float
    """How far that is from its own wish."""
    ahead: int
    """The number of entries before it."""
    low: float
    high: float
    wish: float


class _Line:
    """Entries in their order. Ports keep a ``gap`` from the sites that their leaders pass."""

    def __init__(self, gap: float) -> None:
        self._gap = gap
        self.entries: list[_Entry] = []

    def insert(self, new: _Entry) -> None:
        """Put an entry in as near its wish as the others allow, if they do."""
        entries, turns = self.entries, self._turns(new)
        if not turns:
            return
        _, turn, new.low, new.high, new.wish = min(turns)
        passing = new.depth - self._gap
        for entry in entries[:turn]:
            if entry.depth > passing:
                entry.high = min(entry.high, new.along - self._gap)
        for entry in entries[turn:]:
            if entry.depth > passing:
                entry.low = max(entry.low, new.along + self._gap)
        entries.insert(turn, new)
        self._push()

    def ports(self, is_straightened: bool) -> Array:
        """Near the wishes, or if the leaders are to be straightened, near the sites."""
        wish, along, play, low, high, before, after, earliest, latest = np.array(
            [
                (e.wish, e.along, e.play, e.low, e.high, e.before, e.after, e.earliest, e.latest)
                for e in self.entries
            ]
        ).T
        packed = np.cumsum(before + after) - after
        wish = spread((along if is_straightened else wish).clip(low, high) - packed)
        shifts = without_jogs(wish, earliest - packed, latest - packed, along - packed, play)
        return earliest if shifts is None else packed + shifts

    def _turns(self, new: _Entry) -> list[_Turn]:
        """Where an entry fits.

        Of two leaders, the deeper one passes the other's site on the side that their order gives it. Where
        the sites are level, both do, so those must stand in the order of their sites.
        """
        entries, gap, along, lows = self.entries, self._gap, new.along, [new.low]
        shallow, deep, low, high = new.depth - gap, new.depth + gap, new.low, new.high
        for entry in entries:
            if entry.depth < deep and entry.along + gap > low:
                low = entry.along + gap
            if low > high or (
                entry.depth > shallow
                and (entry.earliest > along - gap or (entry.depth < deep and entry.along > along))
            ):
                break
            lows.append(low)
        found = []
        for turn in range(len(entries), -1, -1):
            if turn < len(lows) and (fit := self._fit(new, turn, lows[turn], high)):
                found.append(fit)
            if not turn:
                break
            entry = entries[turn - 1]
            if entry.depth < deep and entry.along - gap < high:
                high = entry.along - gap
            if high < new.low or (
                entry.depth > shallow
                and (entry.latest < along + gap or (entry.depth < deep and entry.along < along))
            ):
                break
        return found

    def _fit(self, new: _Entry, turn: int, low: float, high: float) -> _Turn | None:
        """Whether its two neighbours can part far enough for a port within some bounds."""
        first, last, wish = low, high, new.wish
        if turn:
            entry = self.entries[turn - 1]
            first, wish = max(low, entry.earliest + entry.after + new.before), max(wish, entry.wish)
        if turn < len(self.entries):
            entry = self.entries[turn]
            last, wish = min(high, entry.latest - entry.before - new.after), min(wish, entry.wish)
        if first > last or past_jog(first, new.along, new.play, 1) > last:
            return None
        astray = abs(wish - new.wish) + max(first - new.wish, new.wish - last, 0.0)
        return _Turn(astray, turn, low, high, wish)

    def _push(self) -> None:
        """Find each entry's earliest and latest port."""
        port = -math.inf
        for entry in self.entries:
            port += entry.before
            if port < entry.low:
                port = entry.low
            if abs(port - entry.along) < SHORTEST_JOG_MM:
                port = past_jog(port, entry.along, entry.play, 1)
            entry.earliest = port
            port += entry.after
        port = math.inf
        for entry in reversed(self.entries):
            port -= entry.after
            if port > entry.high:
                port = entry.high
            if abs(port - entry.along) < SHORTEST_JOG_MM:
                port = past_jog(port, entry.along, entry.play, -1)
            entry.latest = port
            port -= entry.before
