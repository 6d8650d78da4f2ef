"""Candidates at boxes that the user drew: a one-bend leader to some point of a box's edge."""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from ..model import TOUCH_MM, Place
from ..prepare.spots import Spots
from ..search import prices
from ..slots.facing import Slots
from .table import PLACES, Candidates, Choices, Ends, Ways

_OFFERED = 60_000
"""About the most candidates in one table. With many boxes, each spot is offered only the nearest."""
_PLACES = 9
"""Along a box's edge, where ports slide."""
_LEAST_LEG_MM = 1e-7
"""A site on the very edge of its box still needs a line with two ends."""


def at_boxes(spots: Spots, slots: Slots, spot: Array, slot: Array, port: Array) -> Candidates:
    """The first choices are the leaders that the arguments describe. The others are alternatives."""
    home = np.full(len(spots), -1)
    home[spot] = slot
    along = spots.along[slots.side].T
    distance = spots.depth[slots.side].T + np.abs(along - along.clip(slots.low, slots.high))
    distance[spot, slot] = -1.0
    distance[(spots.pin[:, None] >= 0) & (spots.pin[:, None] != slots.side)] = np.inf
    shares = np.linspace(0, 1, _PLACES) if (slots.high > slots.low).any() else np.empty(0)
    nearest = np.argsort(distance, axis=1, kind="stable")[
        :, : max(4, _OFFERED // len(spots) // (len(shares) + 1))
    ]
    offered, rank = np.nonzero(np.isfinite(np.take_along_axis(distance, nearest, axis=1)))
    box = nearest[offered, rank]
    low, high = slots.low[box], slots.high[box]
    ports = [along[offered, box].clip(low, high), *(low + share * (high - low) for share in shares)]
    spot, slot = np.append(spot, np.tile(offered, len(ports))), np.append(slot, np.tile(box, len(ports)))
    port = np.concatenate([port, *ports])

    along, depth = spots.along[slots.side[slot], spot], spots.depth[slots.side[slot], spot]
    port = np.where(np.abs(port - along) < TOUCH_MM, along, port)
    detour = np.abs(port - along)
    beyond = np.where(depth + slots.near[slot] > 0, slots.near[slot], _LEAST_LEG_MM)
    site, end = spots.xy[spot], _on_paper(spots, slots.side[slot], port, beyond)
    upright = (slots.side[slot] % 2 == 0)[:, None]
    bend = np.where(detour[:, None] > 0, np.where(upright == [True, False], end, site), end)
    middle = _on_paper(spots, slots.side[slot], slots.middle[slot], (slots.near + slots.far)[slot] / 2)
    price = depth + detour + prices.of_detour(detour, spots.markers[spot, 2])
    price += prices.of_corner(np.minimum(port - slots.first[slot], slots.last[slot] - port)) * (detour > 0)
    ones, index = np.ones(len(spot), dtype=int), np.arange(len(spot))
    return Candidates(
        Ways(spot, np.stack([site, bend, end, end], axis=1)),
        # Given boxes are known to be clear of each other, so a dot in each is enough to hold it for one spot.
        Ends(
            spot,
            ones,
            np.hstack([middle, middle + TOUCH_MM]),
            np.stack([end, end], axis=1),
            ones < 0,
            PLACES.index(Place.MARGIN) * ones,
            slots.side[slot],
            slot,
            port,
            0 * ones,
        ),
        Choices(index, index, price + prices.MOVED * (home[spot] != slot)),
    )


def _on_paper(spots: Spots, side: Array, along: Array, beyond: Array) -> Array:
    seen = np.array([spots.frame.from_side(each, along, -beyond) for each in range(4)])
    return seen[side, :, np.arange(len(side))]
