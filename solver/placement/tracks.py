"""The strip between the frame and the boxes in which two-bend leaders make their bends."""

from __future__ import annotations

import numpy as np

from ..frame import Array

STUB = 1.5
"""From the frame to the first track, and from the last to the boxes, where there is room."""
_LEAST_GAP = 0.8


def track_levels(along: Array, port: Array, clearance: float) -> Array:
    """The track of each leader of a rail, in order: 1 is nearest the frame, and 0 needs none.

    Of two leaders that turn the same way and overlap, the one ahead turns first.
    """
    level = np.zeros(len(along), dtype=int)
    for step in (1, -1):
        turning = np.flatnonzero((port - along) * step > 0)[::-step]
        for done, index in enumerate(turning.tolist()):
            ahead = turning[:done]
            level[index] = 1 + level[ahead[(along[ahead] - port[index]) * step < _gap(clearance)]].max(
                initial=0
            )
    return level


def strip_width(tracks: int, clearance: float) -> float:
    """The width that some tracks would like."""
    return 2 * STUB + (tracks - 1) * _gap(clearance)


def track_distances(level: Array, tracks: int, width: float, clearance: float) -> Array:
    """How far out each track lies in a strip of some width. The stubs give way before the gaps do."""
    stub = max(width / (tracks + 1), min(STUB, (width - (tracks - 1) * _gap(clearance)) / 2))
    return stub + (level - 1) * (width - 2 * stub) / max(tracks - 1, 1)


def _gap(clearance: float) -> float:
    return max(clearance * 1.001, _LEAST_GAP)
