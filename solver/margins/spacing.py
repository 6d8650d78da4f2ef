"""The start for a ring: places that go evenly round it, matched with the sites so that no lines cross."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from ..geometry.areas import Curves
from ..geometry.frame import Array
from ..prepare.spots import Spots
from .ordering import spread

_EVEN = 0.8
"""Neighbours stand at least this share of the even distance apart. At 1, a ring would ignore its sites."""
_WIDEST = 3.5
"""In places. Names that stand farther apart than this are not seen as a row, and need not be even."""
_ROWS = 2.0
"""At the top and bottom of a ring, about so many staggered rows are of use."""


def targets(spots: Spots, curves: Curves, home: Array, usable: Array, line_apart: bool) -> Array:
    """By spot, the index of its point on the curves, or -1 if they have no room for it.

    ``home`` is each spot's ring. Only the ``usable`` points have room for a name.
    With ``line_apart``, names make no more room than they need.
    """
    found, scene = np.full(len(spots), -1), spots.scene
    pitch = spots.line_height + scene.options.spacing
    width = float(np.median(scene.sizes[spots.first, 0, 0])) + spots.line_height
    for ring in np.unique(home).tolist():
        on_ring = np.flatnonzero(curves.ring == ring)
        dx, dy = np.abs(np.diff(curves.points[on_ring], axis=0, append=curves.points[on_ring[:1]])).T
        places = np.maximum(dy / pitch, _ROWS * dx / width) * usable[on_ring]
        at, own = np.cumsum(places), np.array(spots.by_rank(np.flatnonzero(home == ring)))
        need = (scene.sizes[spots.first[own], 0, 1] + scene.options.spacing) * spots.size[own] / pitch
        fits = np.cumsum(need) <= at[-1]
        if not fits.any():
            continue
        own, need, free = own[fits], need[fits], np.flatnonzero(places)
        wish = at[free[cdist(spots.xy[own], curves.points[on_ring[free]]).argmin(axis=1)]]
        order = np.argsort(wish, kind="stable")
        room = need[order] * (1.0 if line_apart else np.clip(_EVEN * at[-1] / need.sum(), 1.0, _WIDEST))
        chosen = on_ring[np.searchsorted(at, _spread_round(wish[order], room, at[-1]))]
        rows, columns = linear_sum_assignment(cdist(spots.xy[own], curves.points[chosen]))
        found[own[rows]] = chosen[columns]
    return found


def _spread_round(wish: Array, room: Array, length: float) -> Array:
    """Positions on a loop near some sorted wishes. Of three turns in a row, the middle one has no ends."""
    wishes, rooms = np.concatenate([wish - length, wish, wish + length]), np.tile(room, 3)
    packed = np.cumsum(rooms) - rooms / 2
    return (packed + spread(wishes - packed))[len(wish) : 2 * len(wish)] % length
