"""Which edges of the given boxes a leader can meet, and where."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..errors import BoxError
from ..geometry.frame import Array, Frame
from ..model import TOUCH_MM

SNAP_MM = 0.05
"""Boxes drawn against the frame, or against each other, may overlap by this much."""


class Slots(NamedTuple):
    """Edges of boxes, each seen from the side that its leader heads for.

    A box in a margin has the one edge that faces the frame. A box within the frame has all four.
    """

    box: Array
    """Its place among the caller's boxes."""
    side: Array
    first: Array
    last: Array
    near: Array
    """From the frame out to the edge; negative within the frame."""
    far: Array
    low: Array
    """The part of the edge that a leader can reach runs from here to ``high``."""
    high: Array

    @property
    def middle(self) -> Array:
        """Of each edge."""
        return (self.first + self.last) / 2

    @property
    def within(self) -> Array:
        """Whether each belongs to a box within the frame."""
        return self.near < 0


def face(rects: Array, frame: Frame) -> tuple[Slots, Array]:
    """The edges, and the boxes as they are printed. Raises a :class:`BoxError` for one that is misplaced."""
    clipped = rects.clip(0.0, [*frame, *frame])
    within = (np.abs(clipped - rects) <= SNAP_MM).all(axis=1) & (clipped[:, 2:] > clipped[:, :2]).all(axis=1)
    rects = np.where(within[:, None], clipped, rects)
    in_margins = _facing_the_frame(rects, np.flatnonzero(~within), frame)
    _part(rects, within)
    edges = [_past_those_in_front(in_margins, rects)]
    box = np.flatnonzero(within)
    for side in range(4):
        first, outer, last, inner = frame.rects_to_side(side, rects[box]).T
        edges.append(Slots(box, np.full(len(box), side), first, last, -inner, -outer, first, last))
    slots = Slots(*map(np.concatenate, zip(*edges)))
    inset = np.minimum(SNAP_MM, (slots.high - slots.low) / 4) + TOUCH_MM
    low, high = np.minimum(slots.low + inset, slots.middle), np.maximum(slots.high - inset, slots.middle)
    return slots._replace(low=low, high=high), rects


def on_markers(rects: Array, boxes: Array, markers: Array) -> list[int]:
    """Those of some boxes that cover or touch a marker."""
    xy, radius = markers[:, :2], markers[:, 2] + TOUCH_MM
    return [
        box
        for box in boxes.tolist()
        if (np.hypot(*(xy - xy.clip(rects[box, :2], rects[box, 2:])).T) < radius).any()
    ]


def _facing_the_frame(rects: Array, box: Array, frame: Frame) -> Slots:
    seen = np.array([frame.rects_to_side(side, rects[box]) for side in range(4)])
    side = seen[:, :, 3].argmin(axis=0)
    for each in range(4):
        middle = (seen[each, :, 0] + seen[each, :, 2]) / 2
        side[(seen[each, :, 3] <= SNAP_MM) & (middle >= 0) & (middle <= frame.length(each))] = each
    first, outer, last, inner = seen[side, np.arange(len(box))].T
    length, middle = np.array(frame)[side % 2], (first + last) / 2
    for index in box[(inner > SNAP_MM) | (outer >= 0)].tolist():
        message = f"Box {index} lies across the frame's edge; move it into the frame or into the margin."
        raise BoxError(message, "inside", (index,))
    for index in box[(middle < 0) | (middle > length)].tolist():
        raise BoxError(f"Box {index} is at a corner; move it along a side of the frame.", "corner", (index,))
    near = np.maximum(-inner, 0.0)
    return Slots(box, side, first, last, near, -outer, np.maximum(first, 0.0), np.minimum(last, length))


def _shared(rects: Array, rect: Array) -> Array:
    """The width and height that each of some rectangles has in common with one; negative if apart."""
    return np.minimum(rects[:, 2:], rect[2:]) - np.maximum(rects[:, :2], rect[:2])


def _part(rects: Array, within: Array) -> None:
    """Refuse boxes that overlap. Within the frame, a box gives up the hair that it shares with another."""
    for index, rect in enumerate(rects):
        shared = _shared(rects, rect)
        shared[index] = 0.0
        for other in np.flatnonzero((shared > 0).all(axis=1)).tolist():
            across, thin = int(shared[other].argmin()), shared[other].min()
            trimmed = within[index] and within[other]
            if thin > SNAP_MM or (trimmed and thin >= rect[across + 2] - rect[across]):
                message = f"Box {index} lies on box {other}; move them apart."
                raise BoxError(message, "overlap", (index, other))
            if trimmed and rect[across] < rects[other, across]:
                rect[across + 2] = rects[other, across]
            elif trimmed and rect[across + 2] > rects[other, across + 2]:
                rect[across] = rects[other, across + 2]


def _past_those_in_front(slots: Slots, rects: Array) -> Slots:
    """Edges in the margins, each cut down to the part that is in plain sight of the frame."""
    box, side, first, last, _, _, low, high = slots
    rects, middle = rects[box], slots.middle
    for index, rect in enumerate(rects):
        shared = _shared(rects, rect)
        abreast = (shared.min(axis=1) > -SNAP_MM) & (shared[:, side[index] % 2] <= SNAP_MM)
        front = (side == side[index]) & (box != box[index]) & ((slots.near < slots.near[index]) | abreast)
        for other in box[front & (first <= middle[index]) & (last >= middle[index])].tolist():
            message = f"Box {box[index]} is hidden from the frame by box {other}; move one of them."
            raise BoxError(message, "hidden", (int(box[index]), other))
        low[index] = last[front & (last < middle[index])].max(initial=low[index])
        high[index] = first[front & (first > middle[index])].min(initial=high[index])
    return slots
