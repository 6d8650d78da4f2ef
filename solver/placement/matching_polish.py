"""Making a drawing of straight or two-bend leaders better to look at, with the same labels."""

from __future__ import annotations

import numpy as np

from .. import segments
from ..frame import Array
from ..work import Work
from .airing import aired
from .board import Board
from .clearance import crowding
from .matching import conflicts, inner_segments, line_up, untangle
from .model import TOUCH_MM, LeaderStyle
from .settling import row_of
from .tuning import CLOSE_CALL, SHORTEST_JOG, candidate_ports, cheapest_chain, grid, shape_cost

_DETOUR = 2.5 * CLOSE_CALL
"""How much longer a leader may get to avoid one close call."""


def polish_matching(board: Board, markers: Array, work: Work) -> None:
    """Move crowded leaders to other rails, then slide boxes and ports."""
    _relieve(board, markers, work.part(300, until=0.6))
    with aired(board, _laid_again):
        for rail in range(len(board.rails)):
            trial = board.copy()
            _slide(trial, rail)
            work.spend()
            if _untangled(trial) and _crowding(trial, markers).sum() <= _crowding(board, markers).sum():
                board.become(trial)
        for rail in range(len(board.rails) if board.options.leader_style == LeaderStyle.STRAIGHT else 0):
            _shift(board, rail, markers, work)
            _nudge(board, rail, board.placed(), markers, work)
            _nudge(board, rail, board.placed()[_crowding(board, markers) > 0], markers, work)


def _untangled(board: Board) -> bool:
    return not any(map(len, conflicts(board)))


def _laid_again(board: Board, rail: int) -> bool:
    line_up(board, rail, relax=False)
    return _untangled(board)


def _crowding(board: Board, markers: Array) -> Array:
    placed = board.placed()
    return crowding(inner_segments(board, placed), placed, markers, board.options)


def _relieve(board: Board, markers: Array, work: Work) -> None:
    crowded = _crowding(board, markers)
    for spot in board.placed()[crowded > 0].tolist():
        for rail, port in _other_places(board, spot) if crowded[board.placed() == spot].any() else ():
            if not work.left:
                return
            trial = board.copy()
            trial.rail[spot], trial.port[spot] = rail, port
            untangle(trial, work)
            if trial.score() == board.score():
                now = _crowding(trial, markers)
                if _DETOUR * (crowded.sum() - now.sum()) > max(trial.length() - board.length(), 0.0):
                    board.become(trial)
                    crowded = now
                    break


def _other_places(board: Board, spot: int) -> list[tuple[int, float]]:
    """Rails and ports to try: for a straight leader first past its neighbours, then the other rails."""
    home, straight = int(board.rail[spot]), board.options.leader_style == LeaderStyle.STRAIGHT
    steps = (1.5, -1.5, 3.5, -3.5) if straight else ()
    places = [(home, board.port[spot] + step * board.pitch[home, spot]) for step in steps]
    for rail in np.argsort(board.distance[:, spot], kind="stable").tolist():
        if rail != home and board.pitch[rail, spot] <= board.free(rail):
            places.append((rail, board.foot[rail, spot]))
    return places


def _slide(board: Board, rail: int) -> None:
    """Straighten a whole rail at once, with no regard for other leaders."""
    spots = board.on(rail)
    if not len(spots):
        return
    origin = board.rails[rail].start
    row = row_of(board, rail, spots, np.empty((0, 5)))
    start = board.start[spots] - origin
    starts, step = grid(row, start)
    ports = candidate_ports(row, starts, board.port[spots] - origin - start)
    cheapest_chain(board, rail, row, starts, step, ports, shape_cost(row, starts, ports, SHORTEST_JOG))


def _shift(board: Board, rail: int, markers: Array, work: Work) -> None:
    """Move all of a rail's boxes a little, if that takes straight leaders off markers."""
    spots, here = board.on(rail), board.rails[rail]
    crowded = _crowding(board, markers)
    if not crowded[board.rail[board.placed()] == rail].any():
        return
    least, start = crowded.sum(), board.copy()
    room = (
        here.start - board.start[spots[0]],
        here.end - board.start[spots[-1]] - board.pitch[rail, spots[-1]],
    )
    for step in np.clip(np.array([0.25, -0.25, 0.5, -0.5, 1, -1]) * board.pitch[rail, spots].min(), *room):
        work.spend(2)
        trial = start.copy()
        trial.start[spots] += step
        trial.port[spots] += step
        if (now := _crowding(trial, markers).sum()) < least and _untangled(trial):
            least = now
            board.become(trial)


def _nudge(board: Board, rail: int, which: Array, markers: Array, work: Work) -> None:
    """Move some straight leaders' ends, within the gap between neighbours, to where they are clearest."""
    spots, placed = board.on(rail), board.placed()
    here, options = board.rails[rail], board.options
    lines = inner_segments(board, placed)
    walls, dots = segments.outlines(board.obstacles), segments.from_points(markers)
    column = 2 + here.side % 2
    for index in np.flatnonzero(np.isin(spots, which)).tolist():
        work.spend(0.5)
        spot = spots[index]
        own = np.searchsorted(placed, spot)
        before, after = spots[index - 1], spots[(index + 1) % len(spots)]
        first = board.start[before] + board.pitch[rail, before] if index else here.start
        last = (board.start[after] if index + 1 < len(spots) else here.end) - board.pitch[rail, spot]
        anchor, slide = board.anchor[rail, spot], board.slide[rail, spot]
        along = board.spots.along[here.side, spot]
        ports = np.concatenate([[board.port[spot], along], board.port[spot] + np.linspace(-3, 3, 20)])
        ports[1:] = np.clip(ports[1:], first + anchor - slide, max(first, last) + anchor + slide)
        starts = np.clip(ports - anchor, first, max(first, last))
        choices = np.tile(lines[own], (len(ports), 1))
        choices[:, column] = ports
        others = np.delete(lines, own, axis=0)

        cost = (
            0.1 * np.abs(ports - along)
            + 0.5 * (ports != along)
            + np.abs(starts + anchor - ports) / (slide + 1)
        )
        cost += segments.penalties(
            choices,
            (np.vstack([others, walls]), TOUCH_MM, np.inf),
            (others, options.clearance, CLOSE_CALL),
            (np.delete(dots, spot, axis=0), options.clearance + options.marker_radius, CLOSE_CALL),
        )
        best = int(cost.argmin())
        board.start[spot], board.port[spot], lines[own] = starts[best], ports[best], choices[best]
