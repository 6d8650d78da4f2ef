"""Which side each given box faces, and where a leader can meet it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..errors import BoxError
from ..geometry.frame import Array, Frame
from ..model import TOUCH_MM

SNAP_MM = 0.05
"""Boxes drawn against the frame, or against each other, may overlap by this much."""


class Slots(NamedTuple):
    """Boxes as seen from their sides."""

    side: Array
    first: Array
    last: Array
    near: Array
    """From the frame to the box."""
    far: Array
    low: Array
    """The part of the box's edge that a leader can reach runs from here to ``high``."""
    high: Array

    @property
    def middle(self) -> Array:
        """Of each box's edge."""
        return (self.first + self.last) / 2


def face(rects: Array, frame: Frame) -> Slots:
    """Raise a :class:`BoxError` for the first box that cannot take a leader."""
    seen = np.array([frame.rects_to_side(side, rects) for side in range(4)])
    side = seen[:, :, 3].argmin(axis=0)
    for each in range(4):
        middle = (seen[each, :, 0] + seen[each, :, 2]) / 2
        side[(seen[each, :, 3] <= SNAP_MM) & (middle >= 0) & (middle <= frame.length(each))] = each
    first, outer, last, inner = seen[side, np.arange(len(rects))].T
    length, middle = np.array(frame)[side % 2], (first + last) / 2
    for index in np.flatnonzero((inner > SNAP_MM) | (outer >= 0)).tolist():
        raise BoxError(f"Box {index} reaches into the frame; move it into the margin.", "inside", (index,))
    for index in np.flatnonzero((middle < 0) | (middle > length)).tolist():
        raise BoxError(f"Box {index} is at a corner; move it along a side of the frame.", "corner", (index,))

    low, high = np.maximum(first, 0.0), np.minimum(last, length)
    for index, rect in enumerate(rects):
        shared = np.minimum(rects[:, 2:], rect[2:]) - np.maximum(rects[:, :2], rect[:2])
        for other in np.flatnonzero((shared > SNAP_MM).all(axis=1)).tolist():
            if other != index:
                raise BoxError(
                    f"Box {index} lies on box {other}; move them apart.", "overlap", (index, other)
                )
        row = (side == side[index]) & (np.arange(len(rects)) != index)
        front = row & (
            (inner > inner[index]) | (shared.min(axis=1) > -SNAP_MM) & (shared[:, side[index] % 2] <= SNAP_MM)
        )
        for other in np.flatnonzero(front & (first <= middle[index]) & (last >= middle[index])).tolist():
            message = f"Box {index} is hidden from the frame by box {other}; move one of them."
            raise BoxError(message, "hidden", (index, other))
        low[index] = last[front & (last < middle[index])].max(initial=low[index])
        high[index] = first[front & (first > middle[index])].min(initial=high[index])
    inset = np.minimum(SNAP_MM, (high - low) / 4) + TOUCH_MM
    low, high = np.minimum(low + inset, middle), np.maximum(high - inset, middle)
    return Slots(side, first, last, np.maximum(-inner, 0.0), -outer, low, high)
