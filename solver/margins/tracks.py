"""The strip between the frame and the boxes in which two-bend leaders make their bends."""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from ..model import Options

STUB = 1.5
"""From the frame to the first track, and from the last to the boxes, where there is room: a clear leg."""
_LEAST_GAP = 0.8
"""Tracks run side by side for long, so they stand farther apart than the clearance asks."""


def track_levels(along: Array, port: Array, options: Options) -> Array:
    """The track of each leader of a rail, in order: 1 is nearest the frame, and 0 needs none.

    Of two leaders that turn the same way and overlap, the one ahead turns first.
    """
    level = np.zeros(len(along), dtype=int)
    for step in (1, -1):
        turning = np.flatnonzero((port - along) * step > 0)[::-step]
        for done, index in enumerate(turning.tolist()):
            ahead = turning[:done]
            level[index] = 1 + level[ahead[(along[ahead] - port[index]) * step < _gap(options)]].max(
                initial=0
            )
    return level


def lay_tracks(wanted: int, least: float, spare: float, options: Options) -> tuple[float, Array]:
    """The width of a strip that may grow by ``spare``, and how far out its tracks lie.

    In a narrow strip the stubs give way first, then the gaps, and then there are fewer tracks. One is
    laid beyond those wanted, for the leaders that the search adds.
    """
    count = wanted + 1
    width = least + float(np.clip(2 * STUB + (count - 1) * _gap(options) - least, 0.0, max(spare, 0.0)))
    count = int(np.clip(width / (1.01 * options.leader_gap) - 1, 1, count))
    stub = max(width / (count + 1), min(STUB, (width - (count - 1) * _gap(options)) / 2))
    return width, np.linspace(stub, width - stub, count)


def _gap(options: Options) -> float:
    return max(1.001 * max(options.clearance, options.leader_gap), _LEAST_GAP)
