"""The entry point for boxes that are given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arguments import checked_progress
from ..candidates.given import at_boxes
from ..candidates.table import Candidates, nothing, rows
from ..errors import LimitError
from ..finish import measures
from ..finish.close_calls import close_calls
from ..finish.verify import verify
from ..geometry.frame import SIDES, Rect
from ..model import DEFAULTS, MAX_LABELS, TOUCH_MM, Label, Options, Page, Placement, Reason, TextAngle
from ..ports.problem import Problem
from ..prepare.shortlist import shortlist_labels
from ..prepare.spots import Spots
from ..prepare.validate import accept, accept_boxes
from ..search.improve import Search
from ..work import Progress, Work
from .choosing import Chooser, snapped
from .drawing import draw
from .facing import SNAP_MM, Slots, face


def connect_boxes(
    labels: Sequence[Label],
    page: Page,
    boxes: Sequence[Rect],
    options: Options = DEFAULTS,
    *,
    sliding: bool = False,
    markers: Sequence[Sequence[float]] = (),
    progress: Progress = None,
) -> Placement:
    """Connect as many labels as possible to boxes around the frame, with one-bend leaders.

    A leader meets the middle of its box's edge, or with ``sliding`` any point of it. Of the page, only
    the frame and the sides count; of the options, the clearance, the marker radius and the line width.
    """
    scene, rects = accept(labels, page, options, markers), accept_boxes(boxes)
    if len(rects) > MAX_LABELS:
        raise LimitError(
            f"There are {len(rects):,} boxes, and the limit is {MAX_LABELS:,} to a frame.", "box"
        )
    scene = replace(scene, obstacles=np.empty((0, 4)), options=replace(scene.options, spacing=0.0))
    work, frame, sides = Work(checked_progress(progress)), scene.frame, scene.page.sides
    every = face(rects, frame)
    usable = np.flatnonzero(np.isin(every.side, [SIDES.index(side) for side in sides]))
    slots = rows(every if sliding else every._replace(low=every.middle, high=every.middle), usable)
    pitch = 2 * sum(frame) / max(len(usable), 1)
    spots = Spots(scene, shortlist_labels(scene, np.arange(len(scene.labels)), pitch))

    chosen, count_bound, length_bound = _choose(spots, slots, work)
    placed, routes = draw(spots, slots, usable, chosen, 0.0)
    # Boxes may overlap their neighbours by a hair, so the check sees them a little narrower.
    verify(draw(spots, slots, usable, chosen, SNAP_MM)[0], routes, scene, work, given=True)

    reason = Reason.BLOCKED if len(placed) < len(usable) else Reason.NO_ROOM
    waiting = sorted(set(range(len(scene.labels))) - {box.label for box in placed})
    calls = close_calls(placed, routes, scene, work)
    placement = Placement(
        boxes=tuple(placed),
        leaders=tuple(routes),
        dropped={label: Reason.PINNED if scene.labels[label].pin else reason for label in waiting},
        margins=measures.margins(placed, frame),
        room={
            side: float((slots.last - slots.first)[slots.side == SIDES.index(side)].sum()) for side in sides
        },
        text_angle=TextAngle.UPRIGHT if any(box.angle for box in placed) else TextAngle.HORIZONTAL,
        close_calls=len(calls),
        length=measures.length_to_frame(routes, frame),
        length_bound=max(length_bound, measures.least_length(routes, frame, sides)),
        count_bound=count_bound if len(spots) == len(scene.labels) else min(len(scene.labels), len(usable)),
        close_call_places=tuple(calls),
    )
    work.reach(1.0)
    return placement


def _choose(spots: Spots, slots: Slots, work: Work) -> tuple[Candidates, int, float]:
    """The exact solver's drawing and bounds. The search mends the drawing where its ink would merge."""
    problem = snapped(Problem(spots.frame, spots.xy.copy(), slots.side, slots.low.copy(), slots.high.copy()))
    if not problem.most:
        return nothing(), 0, 0.0
    start, count_bound, length_bound = Chooser(
        problem, spots.rank[spots.first], spots.pin, work.part(until=0.8)
    ).choose()
    table = at_boxes(spots, slots, start.site, start.port, start.position)
    search = Search(spots, table, np.arange(len(table.choices.end)) < start.size, work)
    mended = np.count_nonzero(search.shown()) < start.size
    if mended:
        search.fill(work.part(until=0.9))
    if mended or (slots.high > slots.low).any():
        search.polish(work.part(until=0.95))
    if not np.array_equal(np.flatnonzero(search.shown()), np.sort(start.site)):
        length_bound = 0.0
    # The bound is for the snapped sites and ports, and straightening moves a port by a hair more.
    snapping = np.abs(problem.xy - spots.xy).sum() + np.abs(problem.low - slots.low).sum()
    snapping += np.abs(problem.high - slots.high).sum() + start.size * TOUCH_MM
    return search.drawing(), count_bound, length_bound - float(snapping)
