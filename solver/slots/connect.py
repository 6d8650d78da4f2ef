"""The entry point for boxes that are given."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .. import segments
from ..errors import LimitError
from ..frame import LEFT, SIDES, TOP, Array, Frame, Point, Rect, axis
from ..placement import measures
from ..placement.clearance import close_calls
from ..placement.drawing import alignment, corners
from ..placement.model import (
    DEFAULTS,
    MAX_LABELS,
    TOUCH_MM,
    Box,
    Label,
    Options,
    Page,
    Placement,
    Reason,
    Route,
    TextAngle,
)
from ..placement.shortlist import shortlist_labels
from ..placement.spots import Spots
from ..placement.tuning import BEND, CLOSE_CALL, JOG, SHORTEST_JOG
from ..placement.validate import validate
from ..placement.verify import verify
from ..ports.problem import Drawing, Problem
from ..work import Progress, Work
from .choosing import Chooser
from .facing import SNAP_MM, Slots, face


def connect_boxes(
    labels: Sequence[Label],
    page: Page,
    boxes: Sequence[Rect],
    options: Options = DEFAULTS,
    *,
    sliding: bool = False,
    markers: Sequence[Point] = (),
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
    problem = _snapped(Problem(frame, spots.xy.copy(), slots.side[usable], low[usable], high[usable]))
    drawing, count_bound, length_bound = Drawing.join(), 0, 0.0
    if problem.most:
        chooser = Chooser(problem, spots.rank[spots.first], spots.pin, work.part(until=0.9))
        drawing, count_bound, length_bound = chooser.choose()
    points = np.vstack([sites, np.asarray(markers, dtype=float).reshape(-1, 2)])
    if sliding:
        drawing = _cleared(problem, drawing, options, work)

    taken = _fill(spots, slots, usable, drawing)
    order = sorted(
        taken,
        key=lambda slot: (
            slots.side[slot],
            slots.middle[slot] * (1 if slots.side[slot] in (TOP, LEFT) else -1),
        ),
    )
    shown = np.bincount(spots.spot_of[list(taken.values())], minlength=len(spots))
    placed = [
        _box(labels, taken[slot], shown[spots.spot_of[taken[slot]]] > 1, slots, slot, frame) for slot in order
    ]
    leader_of = {
        int(usable[port]): (site, position)
        for site, port, position in zip(*(each.tolist() for each in drawing))
    }
    routes = [_route(problem, spots, slots, slot, *leader_of[slot]) for slot in order if slot in leader_of]
    narrowed = [
        _box(labels, box.label, box.shared, slots, slot, frame, SNAP_MM) for box, slot in zip(placed, order)
    ]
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
        close_calls=close_calls([route.points for route in routes], points, options, work),
        length=length,
        length_bound=min(length_bound, length),
        count_bound=count_bound if len(spots) == len(labels) else min(len(labels), len(usable)),
    )
    work.reach(1.0)
    return placement


def _snapped(problem: Problem) -> Problem:
    """Coordinates that differ only by rounding are made equal, so that the solver sees them line up."""
    for coordinate in (0, 1):
        ends = axis(problem.side) == coordinate
        values = np.concatenate([problem.xy[:, coordinate], problem.low[ends], problem.high[ends]])
        distinct = np.unique(values)
        leading = distinct[np.diff(distinct, prepend=-np.inf) > TOUCH_MM / 10]
        values = leading[np.searchsorted(leading, values, side="right") - 1]
        problem.xy[:, coordinate], problem.low[ends], problem.high[ends] = np.split(
            values, [len(problem.xy), len(problem.xy) + np.count_nonzero(ends)]
        )
    return Problem(problem.frame, problem.xy, problem.side, problem.low, problem.high)


def _cleared(problem: Problem, drawing: Drawing, options: Options, work: Work) -> Drawing:
    """Slide each port to where its leader is clearest and straightest, and off its box's corners."""
    dots = segments.from_points(problem.xy)
    for index in list(range(drawing.size)) * 2:
        work.spend()
        site, port = drawing.site[index], drawing.port[index]
        low, high, along = problem.low[port], problem.high[port], problem.along[problem.side[port], site]
        position = np.array([drawing.position[index], np.clip(along, low, high), *np.linspace(low, high, 21)])
        choices = Drawing(np.full(len(position), site), np.full(len(position), port), position)
        detour, edge = np.abs(position - along), np.minimum(position - low, high - position)
        cost = detour + (detour > 0) * (BEND + JOG * (detour < SHORTEST_JOG) + 2 * (1 - edge).clip(min=0))
        lines = np.vstack(problem.extents(choices)).T
        others = np.vstack(problem.extents(drawing.take(np.arange(drawing.size) != index))).T
        for things, reach, price in (
            (others, problem.hair / 2, np.inf),
            (others, max(options.clearance / 4, TOUCH_MM), CLOSE_CALL),
            (others, options.clearance, CLOSE_CALL),
            (np.delete(dots, site, axis=0), options.clearance + options.marker_radius, CLOSE_CALL),
        ):
            cost[np.unique(segments.near_pairs(lines, things, reach)[0] % len(position))] += price
        drawing.position[index] = position[cost.argmin()]
    return drawing


def _fill(spots: Spots, slots: Slots, usable: Array, drawing: Drawing) -> dict[int, int]:
    """The label of each box that has one. A spot's later labels take free boxes next to its first."""
    taken = {int(usable[port]): int(spots.first[spot]) for spot, port in zip(drawing.site, drawing.port)}
    reading = np.where(slots.side % 2, -slots.middle, slots.middle)
    row = usable[np.lexsort((reading[usable], slots.side[usable]))].tolist()
    runs = {int(spot): [row.index(usable[port])] * 2 for spot, port in zip(drawing.site, drawing.port)}
    for label in spots.queue[spots.turn[spots.queue] > 0].tolist():
        run = runs.get(int(spots.spot_of[label]), [])
        for end, step in ((1, 1), (0, -1)) if run else ():
            at = run[end] + step
            if (
                0 <= at < len(row)
                and row[at] not in taken
                and slots.side[row[at]] == slots.side[row[run[end]]]
            ):
                taken[row[at]], run[end] = label, at
                break
    return taken


def _box(
    labels: Sequence[Label],
    label: int,
    shared: bool,
    slots: Slots,
    slot: int,
    frame: Frame,
    inset: float = 0.0,
) -> Box:
    """The text is horizontal if it fits so; on the top and the bottom it may stand upright."""
    side = int(slots.side[slot])
    inset = min(inset, (slots.last[slot] - slots.first[slot]) / 4)
    x0, y0 = frame.from_side(side, slots.first[slot] + inset, -slots.near[slot])
    x1, y1 = frame.from_side(side, slots.last[slot] - inset, -slots.far[slot])
    width, height = abs(x1 - x0), abs(y1 - y0)
    ways = [(0.0, width, height)] + ([] if axis(side) else [(90.0, height, width)])
    _, angle, size, along, across = min(
        (max(w / along, h / across, 1.0), angle, size, along, across)
        for angle, along, across in ways
        for size, (w, h) in enumerate(labels[label].sizes)
    )
    shape = corners((max(x0, x1) if angle else min(x0, x1), min(y0, y1)), along, across, angle)
    return Box(label, SIDES[side], shape, angle, alignment(side, angle), size, bool(shared), slot)


def _route(problem: Problem, spots: Spots, slots: Slots, slot: int, spot: int, position: float) -> Route:
    side = int(slots.side[slot])
    site: Point = tuple(problem.xy[spot].tolist())
    points = problem.frame.po_leader(side, site, position, float(slots.near[slot]))
    if points[0] == points[-1]:
        # A site on the very edge of its box still needs a line with two ends.
        points = problem.frame.po_leader(side, site, position, 1e-7)
    return Route(int(spots.first[spot]), SIDES[side], points)
