"""The entry point for boxes that are given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arguments import checked_progress
from ..candidates.table import rows
from ..errors import LimitError
from ..finish import measures
from ..finish.close_calls import close_calls
from ..finish.verify import verify
from ..geometry.frame import SIDES, Array, Frame, Rect
from ..model import DEFAULTS, MAX_LABELS, Label, Options, Page, Placement, Reason, Route, TextAngle, Where
from ..prepare.shortlist import shortlist_labels
from ..prepare.spots import Spots
from ..prepare.validate import accept, accept_boxes
from ..work import Progress, Work
from .drawing import draw
from .facing import SNAP_MM, Slots, face, on_markers
from .searching import connect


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
    """Connect as many labels as possible to boxes around the frame or within it.

    A leader meets the middle of its box's edge, or with ``sliding`` any point of it. Of the page, only
    the frame and the sides count; of the options, the leader style, the clearance, the marker radius and
    the line width. A box within the frame that would cover a marker stays empty.
    """
    scene, rects = accept(labels, page, options, markers), accept_boxes(boxes)
    if len(rects) > MAX_LABELS:
        raise LimitError(
            f"There are {len(rects):,} boxes, and the limit is {MAX_LABELS:,} to a frame.", "box"
        )
    plain, options = replace(scene.page, avoid=(), outline=()), replace(scene.options, spacing=0.0)
    scene = replace(scene, page=plain, obstacles=np.empty((0, 4)), options=options)
    work, frame, sides = Work(checked_progress(progress)), scene.frame, scene.page.sides
    every, rects = face(rects, frame)
    covering = on_markers(rects, np.unique(every.box[every.within]), scene.markers)
    allowed = np.isin(every.side, [SIDES.index(side) for side in sides])
    usable = np.flatnonzero(np.where(every.within, ~np.isin(every.box, covering), allowed))
    slots = rows(every if sliding else every._replace(low=every.middle, high=every.middle), usable)
    count = len(set(slots.box.tolist()))
    pitch = 2 * sum(frame) / max(count, 1)
    where = Where.MAP_THEN_MARGINS if slots.within.any() else Where.MARGINS
    spots = Spots(scene, shortlist_labels(scene, np.arange(len(scene.labels)), pitch, where))

    chosen, count_bound, length_bound = connect(spots, slots, rects, work)
    placed, routes = draw(spots, slots, chosen, 0.0)
    # Boxes may overlap their neighbours by a hair, so the check sees them a little narrower.
    verify(draw(spots, slots, chosen, SNAP_MM)[0], routes, scene, work, given=True)

    reason = Reason.BLOCKED if len(placed) < count else Reason.NO_ROOM
    waiting = sorted(set(range(len(scene.labels))) - {box.label for box in placed})
    calls = close_calls(placed, routes, scene, work)
    room = np.where(slots.within, 0.0, slots.last - slots.first)
    placement = Placement(
        boxes=tuple(placed),
        leaders=tuple(routes),
        dropped={label: Reason.PINNED if scene.labels[label].pin else reason for label in waiting},
        margins=measures.margins(placed, frame),
        room={side: float(room[slots.side == SIDES.index(side)].sum()) for side in sides},
        text_angle=TextAngle.UPRIGHT if any(box.angle for box in placed) else TextAngle.HORIZONTAL,
        close_calls=len(calls),
        length=measures.length_to_frame(routes, frame),
        length_bound=max(length_bound, _least_length(routes, frame, slots, rects)),
        count_bound=count_bound if len(spots) == len(scene.labels) else min(len(scene.labels), count),
        close_call_places=tuple(calls),
        on_markers=tuple(covering),
    )
    work.reach(1.0)
    return placement


def _least_length(routes: Sequence[Route], frame: Frame, slots: Slots, rects: Array) -> float:
    """The summed distance from the leaders' sites to the nearest box on the map, or side with boxes."""
    sites = np.array([route.points[0] for route in routes]).reshape(-1, 2)
    least = frame.views(sites)[1][np.unique(slots.side[~slots.within])].min(axis=0, initial=np.inf)
    for rect in rects[np.unique(slots.box[slots.within])]:
        least = np.minimum(least, np.hypot(*(sites - sites.clip(rect[:2], rect[2:])).T))
    # Where every leader is as short as can be, the two sums may round differently.
    return (1 - 1e-9) * float(least.sum())
