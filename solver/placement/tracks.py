"""The strip between the frame and the boxes in which two-bend leaders make their bends."""

from __future__ import annotations

import numpy as np

from ..frame import Array


def track_levels(along: Array, port: Array, gap: float) -> Array:
    """The track of each leader of a rail, in order: 1 is nearest the frame, and 0 needs none.

    Of two leaders that turn the same way and overlap, the one ahead turns first.
    """
    level = np.zeros(len(along), dtype=int)
    for step in (1, -1):
        turning = np.flatnonzero((port - along) * step > 0)[::-step]
        for done, index in enumerate(turning.tolist()):
            ahead = turning[:done]
            level[index] = 1 + level[ahead[(along[ahead] - port[index]) * step < gap]].max(initial=0)
    return level
