"""From connected ports to the boxes and leaders that are printed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..frame import LEFT, SIDES, TOP, Array, Frame, Point, axis
from ..placement.drawing import alignment, corners
from ..placement.model import (
    Box,
    Label,
    Route,
)
from ..placement.spots import Spots
from ..ports.problem import Drawing, Problem
from .facing import Slots


def fill_boxes(spots: Spots, slots: Slots, usable: Array, drawing: Drawing) -> dict[int, int]:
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


def reading_order(slots: Slots, taken: Iterable[int]) -> list[int]:
    """Clockwise from the top left corner."""
    onward = np.where(np.isin(slots.side, (TOP, LEFT)), slots.middle, -slots.middle)
    return sorted(taken, key=lambda slot: (slots.side[slot], onward[slot]))


def text_box(
    labels: Sequence[Label],
    label: int,
    head: int,
    shared: bool,
    slots: Slots,
    slot: int,
    frame: Frame,
    inset: float,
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
    return Box(label, SIDES[side], shape, angle, alignment(side, angle), size, bool(shared), slot, head)


def route(problem: Problem, spots: Spots, slots: Slots, slot: int, spot: int, position: float) -> Route:
    side = int(slots.side[slot])
    site: Point = tuple(problem.xy[spot].tolist())
    points = problem.frame.po_leader(side, site, position, float(slots.near[slot]))
    if points[0] == points[-1]:
        # A site on the very edge of its box still needs a line with two ends.
        points = problem.frame.po_leader(side, site, position, 1e-7)
    return Route(int(spots.first[spot]), SIDES[side], points)
