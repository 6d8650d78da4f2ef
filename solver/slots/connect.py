"""The entry point for boxes that are given."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..errors import LimitError
from ..frame import SIDES, Frame, Rect
from ..placement import measures
from ..placement.clearance import close_calls
from ..placement.model import (
    DEFAULTS,
    MAX_LABELS,
    Label,
    Options,
    Page,
    Placement,
    Reason,
    TextAngle,
)
from ..placement.shortlist import shortlist_labels
from ..placement.spots import Spots
from ..placement.validate import validate
from ..placement.verify import verify
from ..ports.problem import Drawing, Problem
from ..work import Progress, Work
from .adjusting import cleared, snapped
from .choosing import Chooser
from .drawing import fill_boxes, reading_order, route, text_box
from .facing import SNAP_MM, face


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
    the frame and the sides count; of the options, the clearance and the marker radius.
    """
    validate(labels, page, options)
    if len(boxes) > MAX_LABELS:
        raise LimitError(
            f"There are {len(boxes):,} boxes, and the limit is {MAX_LABELS:,} to a frame.", "box"
        )
    work, frame = Work(progress), Frame(float(page.width), float(page.height))
    slots = face(boxes, frame)
    usable = np.flatnonzero(np.isin(slots.side, [SIDES.index(side) for side in page.sides]))
    sites = np.clip(np.array([label.site for label in labels], dtype=float).reshape(-1, 2), 0.0, frame)
    pitch = 2 * sum(frame) / max(len(usable), 1)
    spots = Spots(labels, sites, shortlist_labels(labels, np.arange(len(labels)), sites, page, pitch), frame)

    low, high = (slots.low, slots.high) if sliding else (slots.middle, slots.middle)
    problem = snapped(Problem(frame, spots.xy.copy(), slots.side[usable], low[usable], high[usable]))
    drawing, count_bound, length_bound = Drawing.join(), 0, 0.0
    if problem.most:
        chooser = Chooser(problem, spots.rank[spots.first], spots.pin, work.part(until=0.9))
        drawing, count_bound, length_bound = chooser.choose()
    points = np.vstack([sites, np.array([marker[:2] for marker in markers], dtype=float).reshape(-1, 2)])
    if sliding:
        drawing = cleared(problem, drawing, options, work)

    taken = fill_boxes(spots, slots, usable, drawing)
    order = reading_order(slots, taken)
    shown = np.bincount(spots.spot_of[list(taken.values())], minlength=len(spots))
    shared = {slot: shown[spots.spot_of[label]] > 1 for slot, label in taken.items()}
    heads = {slot: int(spots.first[spots.spot_of[label]]) for slot, label in taken.items()}
    # Boxes may overlap their neighbours by a hair, so the check sees them a little narrower.
    placed, narrowed = (
        [
            text_box(labels, taken[slot], heads[slot], shared[slot], slots, slot, frame, inset)
            for slot in order
        ]
        for inset in (0.0, SNAP_MM)
    )
    leader_of = dict(
        zip(usable[drawing.port].tolist(), zip(drawing.site.tolist(), drawing.position.tolist()))
    )
    routes = [route(problem, spots, slots, slot, *leader_of[slot]) for slot in order if slot in leader_of]
    verify(narrowed, routes, frame)

    reason = Reason.BLOCKED if len(taken) < len(usable) else Reason.NO_ROOM
    waiting = sorted(set(range(len(labels))) - set(taken.values()))
    length = measures.length_to_frame(routes, frame)
    placement = Placement(
        boxes=tuple(placed),
        leaders=tuple(routes),
        dropped={label: Reason.PINNED if labels[label].pin else reason for label in waiting},
        margins=measures.margins(placed, frame),
        room={
            side: float((slots.last - slots.first)[slots.side == SIDES.index(side)].sum())
            for side in page.sides
        },
        text_angle=TextAngle.UPRIGHT if any(box.angle for box in placed) else TextAngle.HORIZONTAL,
        close_calls=close_calls([each.points for each in routes], points, options, work),
        length=length,
        length_bound=min(length_bound, length),
        count_bound=count_bound if len(spots) == len(labels) else min(len(labels), len(usable)),
    )
    work.reach(1.0)
    return placement
