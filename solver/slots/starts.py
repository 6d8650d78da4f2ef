"""A start for the search, for boxes and leaders that the exact solver does not know.

Where two leaders cross, exchanging their boxes seldom makes them longer. So the cheapest assignment of
spots to boxes has few crossings, and with straight leaders to fixed points it has none.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..candidates.given import Links, at_boxes, clear_of_boxes, nearby, reach
from ..candidates.table import Candidates, nothing
from ..geometry.frame import Array
from ..model import LeaderStyle
from ..prepare.spots import Spots
from ..work import Work
from .facing import Slots
from .tracks import plan_tracks

_LARGEST = 3_000_000
"""Pairs of a spot and an edge. A larger assignment takes seconds, in which it cannot be cancelled."""
_NUDGE = 1e-3
"""The weight of what only settles ties."""


def assigned(spots: Spots, slots: Slots, rects: Array, work: Work) -> Links:
    """Links to the middles of edges, for the most important spots. Their leaders may cross."""
    slots, style = slots._replace(low=slots.middle, high=slots.middle), spots.scene.options.leader_style
    if len(spots) * len(slots.side) > _LARGEST:
        return links_of(nothing())
    cost = _lengths(spots, slots)
    rough = _cheapest(spots, slots, cost)
    # Again, among the links that no box stands in the way of.
    tracks = plan_tracks(spots, slots, rough.spot, rough.slot)
    table = at_boxes(spots, slots, nearby(spots, slots, rough), style, tracks)
    spot, slot, _ = links_of(clear_of_boxes(spots, slots, table, rects, work))
    drawable = np.full(cost.shape, np.inf)
    drawable[spot, slot] = cost[spot, slot]
    return _cheapest(spots, slots, drawable)


def links_of(table: Candidates) -> Links:
    """Of each choice."""
    return Links(table.spots, table.ends.home[table.choices.end], table.ends.port[table.choices.end])


def _lengths(spots: Spots, slots: Slots) -> Array:
    """By spot and edge, a length that exchanging two crossing leaders lowers."""
    ahead, detour = reach(spots, slots), np.abs(spots.along[slots.side].T - slots.middle)
    style, size = spots.scene.options.leader_style, sum(spots.frame)
    if style == LeaderStyle.STRAIGHT:
        return np.hypot(ahead, detour)
    if style == LeaderStyle.TWO_BENDS:
        # In a margin the sideways leg crosses nothing, so long as the boxes are in the order of the sites.
        return ahead + detour * slots.within + _NUDGE * detour**2 / size
    # The farther site takes the longer detour, so that it passes behind the nearer one.
    return ahead + detour * (1 - _NUDGE * spots.depth[slots.side].T / size)


def _cheapest(spots: Spots, slots: Slots, cost: Array) -> Links:
    """Each box has its cheapest edge. A reward by rank outweighs all lengths."""
    order = np.argsort(slots.box, kind="stable")
    boxes, firsts = np.unique(slots.box[order], return_index=True)
    by_box = np.minimum.reduceat(cost[:, order], firsts, axis=1)
    possible = np.isfinite(by_box)
    reward = (1 + by_box[possible].max(initial=0.0)) * min(by_box.shape) * (1 + spots.rank[spots.first])
    spot, box = linear_sum_assignment(np.where(possible, by_box - reward[:, None], 0.0))
    spot, box = spot[possible[spot, box]], box[possible[spot, box]]
    slot = np.where(slots.box == boxes[box, None], cost[spot], np.inf).argmin(axis=1)
    return Links(spot, slot, slots.middle[slot])
