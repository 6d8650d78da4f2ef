"""The entry point of label placement."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..errors import LimitError
from ..frame import SIDES, Array, Frame, axis
from ..work import Progress, Work
from . import measures
from .board import Board
from .clearance import close_calls
from .diagonal import slant
from .drawing import draw
from .matching_polish import polish_matching
from .model import (
    DEFAULTS,
    MATCHED,
    MAX_LABELS,
    TOUCH_MM,
    Label,
    LeaderStyle,
    Options,
    Page,
    Placement,
    Reason,
    TextAngle,
)
from .polish import polish
from .rails import Rail, capacity, lay_rails, size_table
from .search import Search
from .shortlist import shortlist_labels
from .spots import Spots
from .validate import validate
from .verify import verify

_MOST_MARKERS = 20_000
"""Among more points than this no leader can keep clear, so only the candidates are avoided."""


def place_labels(
    labels: Sequence[Label],
    page: Page,
    options: Options = DEFAULTS,
    *,
    markers: Sequence[Sequence[float]] = (),
    progress: Progress = None,
) -> Placement:
    """Choose a place in the margins for as many labels as possible, with leaders that never meet.

    ``markers`` are further points on the map for leaders to keep clear of, each as x, y and
    perhaps a radius. ``progress`` is called with
    the share done, and cancels by returning true. The same input gives the same placement.
    """
    validate(labels, page, options)
    work = Work(progress)
    frame = Frame(float(page.width), float(page.height))
    sites = np.clip(np.array([label.site for label in labels], dtype=float).reshape(-1, 2), 0.0, frame)
    obstacles = np.array(page.obstacles, dtype=float).reshape(-1, 4)
    sizes = size_table(labels)
    rails = {angle: lay_rails(sizes, page, options, angle) for angle in _angles(page, options)}

    dropped = _hopeless(labels, sites, page, obstacles, rails)
    usable = np.array([index for index in range(len(labels)) if index not in dropped], dtype=int)
    count_bound = max(capacity(each, usable) for each in rails.values())
    if count_bound > MAX_LABELS:
        raise LimitError(
            f"The margins could take {count_bound:,} labels, and the limit is {MAX_LABELS:,} to a frame. "
            "Filter the points, or split the map."
        )
    pitch = float(np.median(sizes[usable, 0].min(axis=1))) if len(usable) else 1.0
    spots = Spots(labels, sites, shortlist_labels(labels, usable, sites, page, pitch), frame)
    dropped.update(spots.refused)

    angle, board = Search(spots, obstacles, options, work.part(until=0.6)).over_angles(rails)
    work.reach(0.6)
    points = np.vstack([sites, np.array([marker[:2] for marker in markers], dtype=float).reshape(-1, 2)])
    avoided = _avoided(spots, points)
    (polish_matching if options.leader_style in MATCHED else polish)(board, avoided, work.part(until=0.95))
    boxes, routes = draw(board, sizes, page)
    if options.leader_style == LeaderStyle.DIAGONAL:
        routes = slant(routes, frame, obstacles, avoided, options, work)
    verify(boxes, routes, frame, page.obstacles)

    waiting = np.setdiff1d(np.arange(len(labels)), [*dropped, *(box.label for box in boxes)])
    dropped.update(_reasons(board, labels, waiting))
    placement = Placement(
        boxes=tuple(boxes),
        leaders=tuple(routes),
        dropped=dict(sorted(dropped.items())),
        margins=measures.margins(boxes, frame),
        room=_room(page, board.rails),
        text_angle=angle,
        close_calls=close_calls([route.points for route in routes], points, options, work),
        length=measures.length_to_frame(routes, frame),
        length_bound=measures.least_length(routes, frame, page.sides),
        count_bound=count_bound,
    )
    work.reach(1.0)
    return placement


def _angles(page: Page, options: Options) -> list[TextAngle]:
    if options.text_angle != TextAngle.AUTOMATIC:
        return [TextAngle(options.text_angle)]
    if all(axis(SIDES.index(side)) for side in page.sides):
        return [TextAngle.HORIZONTAL]
    return [TextAngle.UPRIGHT, TextAngle.SLANTED, TextAngle.HORIZONTAL]


def _hopeless(
    labels: Sequence[Label],
    sites: Array,
    page: Page,
    obstacles: Array,
    rails: Mapping[TextAngle, Sequence[Rail]],
) -> dict[int, Reason]:
    """The labels that could not be placed even if they were alone."""
    fits = np.zeros((4, len(labels)), dtype=bool)
    for rail in (rail for each in rails.values() for rail in each):
        fits[rail.side] |= np.isfinite(rail.pitch)
    inside = (sites[:, None] > obstacles[:, :2] - TOUCH_MM) & (sites[:, None] < obstacles[:, 2:] + TOUCH_MM)
    nowhere = Reason.TOO_LARGE if fits.any() or not (page.paper or page.obstacles) else Reason.NO_ROOM
    dropped = dict.fromkeys(np.flatnonzero(~fits.any(axis=0)).tolist(), nowhere)
    for index, label in enumerate(labels):
        if label.pin and not fits[SIDES.index(label.pin), index]:
            dropped[index] = Reason.PINNED
    dropped.update(dict.fromkeys(np.flatnonzero(inside.all(axis=2).any(axis=1)).tolist(), Reason.COVERED))
    return dropped


def _avoided(spots: Spots, points: Array) -> Array:
    """The spots' sites, then the other points."""
    if len(points) > _MOST_MARKERS:
        return spots.xy
    apart = np.ones(len(points), dtype=bool)
    apart[: len(spots.spot_of)] = spots.spot_of < 0
    return np.vstack([spots.xy, points[apart]])


def _reasons(board: Board, labels: Sequence[Label], waiting: Array) -> dict[int, Reason]:
    """The foremost waiting labels, as many as the unused room would hold, were blocked."""
    spots, lengths = board.spots, np.array([rail.length for rail in board.rails])
    free = np.array([board.free(rail) for rail in range(len(board.rails))])
    reasons = {label: Reason.PINNED if labels[label].pin else Reason.NO_ROOM for label in waiting.tolist()}
    pitches = np.array([rail.pitch for rail in board.rails])
    together = np.zeros((len(spots), len(board.rails)))
    for label in spots.queue.tolist():
        together[spots.spot_of[label]] += pitches[:, label]
        fits = (pitches[:, label] <= free) & (together[spots.spot_of[label]] <= lengths)
        if reasons.get(label) is Reason.NO_ROOM and fits.any():
            rail = np.argmax(np.where(fits, free, -np.inf))
            free[rail] -= pitches[rail, label]
            reasons[label] = Reason.BLOCKED
    return reasons


def _room(page: Page, rails: Sequence[Rail]) -> dict[str, float]:
    room = {side: 0.0 for side in SIDES if side in page.sides}
    for rail in rails:
        room[SIDES[rail.side]] += rail.length - rail.spacing
    return room
