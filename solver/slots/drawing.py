"""From connected ports to the boxes and leaders that are printed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..candidates.table import Candidates
from ..finish.drawing import alignment, clockwise, corners, leader
from ..geometry.frame import SIDES, Point, axis
from ..model import Box, Place, Route
from ..prepare.spots import Spots
from .facing import Slots


def draw(spots: Spots, slots: Slots, chosen: Candidates, inset: float) -> tuple[list[Box], list[Route]]:
    """In reading order: the margins, where boxes are narrowed by ``inset``, and then the map."""
    choice_at = {int(slot): choice for choice, slot in enumerate(chosen.ends.home[chosen.choices.end])}
    taken = _filled(spots, slots, {slot: int(chosen.spots[choice]) for slot, choice in choice_at.items()})
    shown = np.bincount(spots.spot_of[list(taken.values())], minlength=len(spots))
    boxes, routes = [], []
    for slot in (slot for slot in _reading_order(spots, slots) if slot in taken):
        label, side, within = taken[slot], int(slots.side[slot]), slots.within[slot]
        shape, angle, size = _setting(spots, slots, slot, label, 0.0 if within else inset)
        spot = spots.spot_of[label]
        look = angle, alignment(side, angle), size, bool(shown[spot] > 1)
        origin = int(slots.box[slot]), int(spots.first[spot]), Place.CALLOUT if within else Place.MARGIN
        boxes.append(Box(label, SIDES[side], shape, *look, *origin))
        if slot in choice_at:
            routes.append(Route(label, SIDES[side], leader(chosen, choice_at[slot])))
    return boxes, routes


def _reading_order(spots: Spots, slots: Slots) -> list[int]:
    def top_down(slot: int) -> tuple[float, float]:
        x, y = spots.frame.from_side(
            slots.side[slot], slots.middle[slot], -(slots.near[slot] + slots.far[slot]) / 2
        )
        return -round(y, 3), x

    around, within = clockwise(slots.side, slots.middle), slots.within
    on_map = sorted(np.flatnonzero(within).tolist(), key=top_down)
    return [slot for slot in around if not within[slot]] + on_map


def _filled(spots: Spots, slots: Slots, spot_at: dict[int, int]) -> dict[int, int]:
    """The label at each edge that has one. A spot's later labels take free boxes next to its first."""
    taken = {slot: int(spots.first[spot]) for slot, spot in spot_at.items()}
    used = set(slots.box[list(taken)].tolist())
    runs = {spot: [slot] for slot, spot in spot_at.items()}
    for label in spots.queue[spots.turn[spots.queue] > 0].tolist():
        run = runs.get(int(spots.spot_of[label]))
        for slot in _next_to(slots, run) if run else ():
            if slots.box[slot] not in used:
                taken[slot] = label
                used.add(slots.box[slot])
                runs[int(spots.spot_of[label])].append(slot)
                break
    return taken


def _next_to(slots: Slots, run: list[int]) -> Iterator[int]:
    """The edges after and before a run of them. On the map, boxes must stand close to read as a group."""
    side, within = slots.side[run[0]], slots.within[run[0]]
    reading = slots.middle * (-1 if axis(side) else 1)
    for step in (1, -1):
        end = max(run, key=lambda slot: step * reading[slot])
        ahead = step * (reading - reading[end])
        beyond = (slots.side == side) & (slots.within == within) & (ahead > 0)
        if within:
            gap = np.maximum(slots.first - slots.last[end], slots.first[end] - slots.last)
            line = min(slots.last[end] - slots.first[end], slots.far[end] - slots.near[end])
            beyond &= (gap < line) & (np.abs(slots.near - slots.near[end]) < line)
        if beyond.any():
            yield int(np.where(beyond, ahead, np.inf).argmin())


def _setting(
    spots: Spots, slots: Slots, slot: int, label: int, inset: float
) -> tuple[tuple[Point, ...], float, int]:
    """Corners, angle and size. Text is level if it fits so; above or below the frame it may stand upright."""
    frame, side = spots.frame, int(slots.side[slot])
    inset = min(inset, (slots.last[slot] - slots.first[slot]) / 4)
    x0, y0 = frame.from_side(side, slots.first[slot] + inset, -slots.near[slot])
    x1, y1 = frame.from_side(side, slots.last[slot] - inset, -slots.far[slot])
    width, height = abs(x1 - x0), abs(y1 - y0)
    ways = [(0.0, width, height)] + ([] if axis(side) or slots.within[slot] else [(90.0, height, width)])
    _, angle, size, along, across = min(
        (max(w / along, h / across, 1.0), angle, size, along, across)
        for angle, along, across in ways
        for size, (w, h) in enumerate(spots.scene.labels[label].sizes)
    )
    return corners((max(x0, x1) if angle else min(x0, x1), min(y0, y1)), along, across, angle), angle, size
