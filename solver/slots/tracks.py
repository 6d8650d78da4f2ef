"""Where two-bend leaders to given boxes run sideways: in the margin if it has room, else in the frame."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array, axis
from ..margins.tracks import STUB, lay_tracks, track_levels
from ..prepare.spots import Spots
from .facing import Slots

_PITCH_MM = 1.0
"""Of the tracks within the frame, unless the leaders must keep farther apart."""


class Tracks(NamedTuple):
    """Lines along each side, which the leaders to all its edges share."""

    beyond: list[Array]
    """By side, how far out of the frame each track lies, in rising order."""
    last: Array
    """By edge, the track that is nearest before it."""
    planned: Array
    """By edge, the track on which its leader keeps clear of its neighbours."""


def plan_tracks(spots: Spots, slots: Slots, spot: Array, slot: Array) -> Tracks:
    """Tracks for the leaders from some spots to the middles of some edges."""
    options, level, last = spots.scene.options, np.ones_like(slots.side), np.zeros_like(slots.side)
    pitch = max(_PITCH_MM, 1.001 * max(options.clearance, options.leader_gap))
    beyond = []
    for side in range(4):
        own = slots.side == side
        for group in (own & slots.within, own & ~slots.within):
            led = np.flatnonzero(group[slot])
            led = led[np.argsort(slots.middle[slot[led]], kind="stable")]
            # Seen from the boxes, so that the first level is the one nearest to them.
            levels = track_levels(slots.middle[slot[led]], spots.along[side, spot[led]], options)
            level[slot[led]] = np.maximum(levels, 1)
        tracks = -np.arange(STUB, spots.frame[1 - axis(side)] + STUB + pitch, pitch)[::-1]
        in_margin = own & ~slots.within
        strip = float(np.median(slots.near[in_margin])) if in_margin.any() else 0.0
        if strip > 3 * options.leader_gap:
            tracks = np.append(tracks, lay_tracks(int(level[in_margin].max()) - 1, strip, 0.0, options)[1])
        stub = np.where(slots.within[own], STUB, options.leader_gap)
        last[own] = np.searchsorted(tracks, slots.near[own] - stub, side="right") - 1
        beyond.append(tracks)
    return Tracks(beyond, last, last - level + 1)
