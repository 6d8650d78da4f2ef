"""First guesses at which spot goes to which rail. A proposal's leaders may still cross."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..geometry.frame import Array, is_far
from ..model import LeaderStyle
from ..ports.problem import Problem
from ..ports.quadrants import Quadrants
from ..prepare.spots import Spots
from ..work import Work
from .board import Board
from .rails import Rail

_SHORTER_QUEUES = 3
"""Times that the queue is cut when the corners leave out an important label. Each solves them anew."""
_FITTING = 0.9
"""The corners' program takes any label to fit any port. That must hold of this share of them."""
_LARGEST_ASSIGNMENT = 400_000
"""Above this many pairs, one assignment would keep a cancel waiting."""


def fitting(board: Board) -> Array:
    """The labels at the head of the queue that would fill the rails, and all tied with them."""
    spots = board.spots
    pitch = _pitches(board, spots.queue)
    fits = np.isfinite(pitch).any(axis=0)
    # The labels of one spot stand on one rail.
    fits &= spots.turn[spots.queue] * pitch.min(initial=1e9) < max(rail.length for rail in board.rails)
    queue, pitch = spots.queue[fits], pitch[:, fits]
    if not len(queue):
        return queue
    places = sum(len(ports) for ports in slots(board, queue[: _rough_room(board, pitch)]))
    last = queue[min(max(places, 1), len(queue)) - 1]
    return queue[spots.rank[queue] >= spots.rank[last]]


def slots(board: Board, labels: Array) -> list[Array]:
    """Evenly spaced ports on each rail, as many as typical ones of these labels would fit."""
    ports = []
    for rail, pitch in zip(board.rails, _pitches(board, labels)):
        pitch = pitch[np.isfinite(pitch)]
        count = int(rail.length / pitch.mean() + 1e-9) if len(pitch) else 0
        step = rail.length / max(count, 1)
        ports.append(rail.start + (np.arange(count) + 0.5) * step - rail.spacing / 2)
    return ports


def propose(board: Board, labels: Array, rails: Array, ports: Array) -> Board:
    """A board on which each spot has the rail and port of its foremost label among ``labels``."""
    board = board.copy()
    spot = board.spots.spot_of[labels]
    order = np.argsort(-board.spots.turn[labels], kind="stable")
    board.rail[spot[order]], board.port[spot[order]] = rails[order], ports[order]
    counts = np.bincount(spot, minlength=len(board.spots))
    for shared in np.flatnonzero(counts > 1).tolist():
        board.show(shared, int(counts[shared]))
    for rail in range(len(board.rails)):
        for barred in np.flatnonzero((board.rail == rail) & np.isinf(board.pitch[rail])).tolist():
            board.show(barred, 0)
        while board.free(rail) < 0:
            weakest = board.weakest(rail)
            board.show(weakest, board.count[weakest] - 1)
    return board


def nearest(board: Board, labels: Array, work: Work) -> Board:
    """The proposal with the shortest leaders to evenly spaced ports."""
    spots = board.spots
    rail, port = _all_slots(board, labels)
    allowed = np.isfinite(_pitches(board, labels))
    taken = np.zeros(len(port), dtype=bool)
    chosen_labels, chosen_ports = [labels[:0]], [labels[:0]]
    # A large job is dealt into interleaved samples of labels and of ports, which are matched in turn.
    deals = int(np.sqrt(len(labels) * len(port) / _LARGEST_ASSIGNMENT)) + 1
    around = np.lexsort((spots.xy[spots.spot_of[labels], 0], -spots.rank[labels]))
    left_over = around[:0]
    for deal in range(deals + (deals > 1)):
        rows = around[deal::deals] if deal < deals else left_over[:500]
        columns = np.arange(deal, len(port), deals) if deal < deals else np.flatnonzero(~taken)
        cost = _costs(board, spots.spot_of[labels[rows]], rail[columns], port[columns])
        huge = 4 * sum(spots.frame) * (len(rows) + 1)
        if len(rows) > len(columns):
            cost -= spots.rank[labels[rows], None] * 4 * sum(spots.frame)
            huge *= spots.rank.max() + 1
        usable = allowed[rail[columns]][:, rows].T
        row, column = linear_sum_assignment(np.where(usable, cost, huge))
        row, column = row[usable[row, column]], column[usable[row, column]]
        work.spend(1 + cost.size / 5000)
        taken[columns[column]] = True
        left_over = np.concatenate([left_over, np.delete(rows, row)])
        chosen_labels.append(labels[rows[row]])
        chosen_ports.append(columns[column])
    chosen = np.concatenate(chosen_ports)
    return propose(board, np.concatenate(chosen_labels), rail[chosen], port[chosen])


def reckoned(board: Board, work: Work) -> int | None:
    """About the most labels that the corners can serve with one-bend leaders, in a few milliseconds.

    It ignores priorities and markers, so a drawing seldom has as many, unless the reckoning :func:`is_rough`.
    None for other leaders, without a corner, or with pins.
    """
    bends_once = board.options.leader_style in (LeaderStyle.ONE_BEND, LeaderStyle.DIAGONAL)
    if not bends_once or not board.has_corners or (board.spots.pin >= 0).any():
        return None
    typical = fitting(board)
    return _quadrants(board, board.spots.queue, typical, work)[0].estimate if len(typical) else None


def is_rough(spots: Spots, rails: Sequence[Rail]) -> bool:
    """Whether many labels must be wrapped or do not fit on some rail, which a reckoning does not see."""
    return any(
        (np.isfinite(rail.pitch) & (rail.choice == 0))[spots.queue].mean() < _FITTING for rail in rails
    )


def _quadrants(board: Board, labels: Array, typical: Array, work: Work) -> tuple[Quadrants, Array]:
    """For some labels, at ports that are spaced for ``typical`` ones; and the rail of each port."""
    spots, (rail, port) = board.spots, _all_slots(board, typical)
    return Quadrants(
        Problem(spots.frame, spots.xy[spots.spot_of[labels]], board.sides[rail], port, port), work
    ), rail


def cornered(board: Board, work: Work, is_crowd: bool = False) -> Board:
    """The proposal of the paper's two-sided program at each corner, for evenly spaced ports.

    That program knows no priorities. If it would leave important labels out, it is given only the
    longest head of the queue that it can serve. A crowd's head is as long as it is reckoned to serve.
    """
    spots, labels = board.spots, fitting(board)
    reach = board.distance.min(axis=0)[spots.spot_of[labels]]
    labels = labels[np.lexsort((reach, spots.turn[labels], -spots.rank[labels]))]

    @cache
    def plan(count: int) -> tuple[Quadrants, Array]:
        return _quadrants(board, labels[:count], labels[:count], work)

    count, best = len(labels), board.copy()
    if not count:
        return best
    if spots.rank[labels[0]] > spots.rank[labels[-1]]:
        served_of_all = max(plan(count)[0].estimate, 1)
        count = served_of_all if is_crowd else _longest_served(count, lambda count: plan(count)[0].estimate)
    for _ in range(1 if is_crowd else _SHORTER_QUEUES):
        quadrants, rail = plan(count)
        drawing = quadrants.draw(work)
        served, waiting = labels[drawing.site], np.delete(labels[:count], drawing.site)
        best = max(best, propose(board, served, rail[drawing.port], drawing.position), key=Board.score)
        if not len(served) or spots.rank[waiting].max(initial=0) <= spots.rank[served].min():
            break
        count = max(count - 2 * len(waiting), 1)
    return best


def _longest_served(most: int, served: Callable[[int], int]) -> int:
    """The greatest count up to ``most`` that is served whole. No count above what a greater one serves is."""
    low, high = 1, min(most, served(most))
    step = 0
    while low < high:
        count = max(high - step, (low + high + 1) // 2)
        if served(count) >= count:
            low = count
        else:
            high, step = min(count - 1, served(count)), 2 * step + 2
    return low


def facing(board: Board) -> Board:
    """For one side or two opposite ones: as many labels as fit, parted by a line between the sides."""
    spots = board.spots
    longest = {rail.side: index for index, rail in sorted(enumerate(board.rails), key=lambda r: r[1].length)}
    rails = sorted(longest.values(), key=lambda index: is_far(board.rails[index].side))
    near, far = rails[0], rails[-1]
    pitch = _pitches(board, spots.queue)[[near, far]]
    least = pitch.min(axis=0)
    depth = board.distance[rails][:, spots.spot_of[spots.queue]].min(axis=0)
    order = np.lexsort((depth, least.round(6), spots.turn[spots.queue], -spots.rank[spots.queue]))
    order = order[np.isfinite(least[order])]
    room = [board.rails[near].length + 1e-9, board.rails[far].length + 1e-9 if far != near else 0.0]
    side = board.rails[near].side
    count = int((np.cumsum(least[order]) <= sum(room)).sum())
    while True:
        chosen = order[:count]
        chosen = chosen[np.argsort(spots.depth[side, spots.spot_of[spots.queue[chosen]]], kind="stable")]
        load = np.where(np.isfinite(pitch[:, chosen]), pitch[:, chosen], 0.0)
        before = np.concatenate([[0.0], np.cumsum(load[0])])
        after = np.concatenate([np.cumsum(load[1, ::-1])[::-1], [0.0]])
        cuts = np.flatnonzero((before <= room[0]) & (after <= room[1]))
        if len(cuts):
            break
        count -= 1
    spot = spots.spot_of[spots.queue[chosen]]
    natural = (board.distance[near, spot] <= board.distance[far, spot]).sum()
    rail = np.where(np.arange(count) < cuts[np.abs(cuts - natural).argmin()], near, far)
    return propose(board, spots.queue[chosen], rail, board.foot[rail, spot])


def _all_slots(board: Board, labels: Array) -> tuple[Array, Array]:
    ports = slots(board, labels)
    return np.repeat(np.arange(len(ports)), [len(row) for row in ports]), np.concatenate(ports)


def _pitches(board: Board, labels: Array) -> Array:
    """By rail and label, the room that it takes; infinite where it may not go."""
    pin = board.spots.pin[board.spots.spot_of[labels]]
    pitch = np.array([rail.pitch[labels] for rail in board.rails])
    return np.where((pin < 0) | (pin == board.sides[:, None]), pitch, np.inf)


def _rough_room(board: Board, pitch: Array) -> int:
    total = sum(rail.length for rail in board.rails)
    return int((np.cumsum(pitch.min(axis=0)) <= total).sum()) + 1


def _costs(board: Board, spots: Array, rail: Array, port: Array) -> Array:
    side = board.sides[rail]
    across = np.abs(board.spots.along[:, spots][side].T - port)
    depth = board.spots.depth[:, spots][side].T
    if board.options.leader_style == LeaderStyle.STRAIGHT:
        return np.hypot(across, depth + np.array([each.offset for each in board.rails])[rail])
    if board.options.leader_style == LeaderStyle.TWO_BENDS:
        astray = depth + 1e-9 < board.distance[:, spots][rail].T
        return depth + across / 2 + astray * sum(board.spots.frame)
    return depth + across
