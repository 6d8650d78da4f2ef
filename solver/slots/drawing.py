"""From connected ports to the boxes and leaders that are printed."""

from __future__ import annotations

import numpy as np

from ..candidates.table import Candidates
from ..finish.drawing import alignment, clockwise, corners, leader
from ..geometry.frame import SIDES, Array, Point, axis
from ..model import Box, Route
from ..prepare.spots import Spots
from .facing import Slots


def draw(
    spots: Spots, slots: Slots, given: Array, chosen: Candidates, inset: float
) -> tuple[list[Box], list[Route]]:
    """In reading order, narrowed by ``inset``. ``given`` is each slot's place among the caller's boxes."""
    choice_at = {int(slot): choice for choice, slot in enumerate(chosen.ends.home[chosen.choices.end])}
    taken = _filled(spots, slots, {slot: int(chosen.spots[choice]) for slot, choice in choice_at.items()})
    shown = np.bincount(spots.spot_of[list(taken.values())], minlength=len(spots))
    boxes, routes = [], []
    for slot in (slot for slot in clockwise(slots.side, slots.middle) if slot in taken):
        label, side = taken[slot], int(slots.side[slot])
        shape, angle, size = _setting(spots, slots, slot, label, inset)
        spot = spots.spot_of[label]
        look = angle, alignment(side, angle), size, bool(shown[spot] > 1)
        boxes.append(Box(label, SIDES[side], shape, *look, int(given[slot]), int(spots.first[spot])))
        if slot in choice_at:
            routes.append(Route(label, SIDES[side], leader(chosen, choice_at[slot])))
    return boxes, routes


def _filled(spots: Spots, slots: Slots, spot_at: dict[int, int]) -> dict[int, int]:
    """The label of each box that has one. A spot's later labels take free boxes next to its first."""
    taken = {slot: int(spots.first[spot]) for slot, spot in spot_at.items()}
    reading = np.where(slots.side % 2, -slots.middle, slots.middle)
    row = np.lexsort((reading, slots.side)).tolist()
    runs = {spot: [row.index(slot)] * 2 for slot, spot in spot_at.items()}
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


def _setting(
    spots: Spots, slots: Slots, slot: int, label: int, inset: float
) -> tuple[tuple[Point, ...], float, int]:
    """Corners, angle and size. Text is level if it fits so; at the top and bottom it may stand upright."""
    frame, side = spots.frame, int(slots.side[slot])
    inset = min(inset, (slots.last[slot] - slots.first[slot]) / 4)
    x0, y0 = frame.from_side(side, slots.first[slot] + inset, -slots.near[slot])
    x1, y1 = frame.from_side(side, slots.last[slot] - inset, -slots.far[slot])
    width, height = abs(x1 - x0), abs(y1 - y0)
    ways = [(0.0, width, height)] + ([] if axis(side) else [(90.0, height, width)])
    _, angle, size, along, across = min(
        (max(w / along, h / across, 1.0), angle, size, along, across)
        for angle, along, across in ways
        for size, (w, h) in enumerate(spots.scene.labels[label].sizes)
    )
    return corners((max(x0, x1) if angle else min(x0, x1), min(y0, y1)), along, across, angle), angle, size
