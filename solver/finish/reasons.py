"""Why each label that has no box was left out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.frame import SIDES
from ..margins.plans import Plans
from ..model import Box, Reason, TextAngle, Where
from ..prepare.spots import Spots


def reasons_on_map(plans: Plans, spots: Spots, boxes: Sequence[Box]) -> dict[int, Reason]:
    """A label that is too large for the frame is so for good only if no margin could take it either."""
    scene = spots.scene
    found = {
        index: Reason.PINNED if label.pin else Reason.NO_ROOM for index, label in enumerate(scene.labels)
    }
    for index in np.flatnonzero(~(scene.sizes <= scene.frame).all(axis=2).any(axis=1)).tolist():
        if scene.options.where == Where.MAP or index in plans.hopeless:
            found[index] = Reason.TOO_LARGE
    found.update(dict.fromkeys(scene.covered(), Reason.COVERED))
    for box in boxes:
        del found[box.label]
    return found


def reasons(plans: Plans, angle: TextAngle, boxes: Sequence[Box]) -> dict[int, Reason]:
    """The foremost waiting labels, as many as the unused room would hold, were blocked."""
    labels, spots = plans.scene.labels, plans.spots
    found = {index: Reason.PINNED if label.pin else Reason.NO_ROOM for index, label in enumerate(labels)}
    found.update(plans.hopeless)
    pitch, free, longest = np.full((4, len(labels)), np.inf), np.full(4, 1e-9), np.zeros(4)
    for rail in plans.rails[angle]:
        pitch[rail.side] = np.minimum(pitch[rail.side], rail.pitch)
        free[rail.side] += rail.length
        longest[rail.side] = max(longest[rail.side], rail.length)
    for box in boxes:
        del found[box.label]
        if box.label not in plans.scene.fixed:
            free[SIDES.index(box.side)] -= pitch[SIDES.index(box.side), box.label]
    together = np.zeros((len(spots), 4))
    for label in spots.queue.tolist():
        together[spots.spot_of[label]] += pitch[:, label]
        fits = (pitch[:, label] <= free) & (together[spots.spot_of[label]] <= longest)
        if found.get(label) is Reason.NO_ROOM and fits.any():
            side = np.argmax(np.where(fits, free, -np.inf))
            free[side] -= pitch[side, label]
            found[label] = Reason.BLOCKED
    return found
