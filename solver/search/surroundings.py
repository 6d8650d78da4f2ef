"""What the parts of a table meet wherever the other labels stand: markers, obstacles and fixed labels.

Boxes need no test against markers here. Rails end short of those, and the ground bars the rest.
"""

from __future__ import annotations

import numpy as np

from ..candidates.table import PLACES
from ..geometry import shapes
from ..geometry.frame import Array
from ..geometry.raster import bounds_of
from ..model import TOUCH_MM, Place
from ..work import Work
from . import prices
from .parts import Parts

ROUNDING = 1e-7
"""Boxes that were packed at their exact spacing must not conflict through rounding."""
_MARKER_EFFORT = 2_000_000
"""Further markers are ignored where they are so many that legs pass them more often than this, which takes a
few tenths of a second to find. No leader could keep clear of so many."""


def barred(parts: Parts, work: Work) -> Array:
    """By part, whether it meets an obstacle, or the box or the leader of a fixed label, or a slanted foot."""
    scene, found = parts.spots.scene, np.zeros(len(parts), dtype=bool)
    walls, fixed = (
        shapes.of_rects(scene.walls),
        shapes.of_segments(scene.fixed_legs[:, :2], scene.fixed_legs[:, 2:]),
    )
    legs, boxes = (parts.legs, parts.of_leg), (parts.boxes, np.arange(parts.first_end, len(parts)))
    for (own, part), others, need in (
        (legs, walls, TOUCH_MM / 2),
        (boxes, walls, TOUCH_MM / 2),
        (legs, fixed, scene.options.leader_gap + ROUNDING),
        (boxes, fixed, scene.options.passing_gap + ROUNDING),
    ):
        for shape, _, _ in shapes.near(own, others, need):
            work.spend(0)
            found[part[shape]] = True
    found[parts.first_end :] |= _at_slanted_feet(parts)
    return found


def _at_slanted_feet(parts: Parts) -> Array:
    """By end, whether it could be within the spacing of a slanted box's foot, from the map or round a corner.

    The conflict test knows a slanted box only by a strip beyond its foot.
    """
    scene, ends = parts.spots.scene, parts.table.ends
    found = np.zeros(len(ends.spot), dtype=bool)
    if (lacking := scene.options.spacing - scene.options.distance) > 0:
        for side in np.unique(ends.side[ends.angle == 45]).tolist():
            is_elsewhere = (ends.side != side) | (ends.place != PLACES.index(Place.MARGIN))
            found |= is_elsewhere & (scene.frame.rects_to_side(side, ends.rect)[:, 1] < lacking)
    return found


class Surroundings:
    """Of each part."""

    def __init__(self, parts: Parts, work: Work) -> None:
        self._parts, self._work = parts, work
        spots, scene = parts.spots, parts.spots.scene
        self._passing, self._near_ink = scene.options.passing_gap + ROUNDING, prices.near_ink(scene.options)
        self.barred = barred(parts, work)
        """Whether it can never stand."""
        owner = np.full(len(scene.markers), -1)
        has_candidates = np.append(np.bincount(parts.table.ways.spot, minlength=len(spots)) > 0, False)
        owner[: len(spots.spot_of)] = np.where(has_candidates[spots.spot_of], spots.spot_of, -1)
        owner[list(scene.fixed)] = len(spots)
        self.crowding = self._on_text() + self._beside(scene.markers[owner < 0])
        """The price of the text and the markers that it crowds, labeled or not."""
        self.through, self.marked = self._meet(scene.markers[owner >= 0], owner[owner >= 0])
        """Each part that runs through the marker of a spot, and that spot."""

    def _on_text(self) -> Array:
        parts, price = self._parts, np.zeros(len(self._parts))
        texts = [bounds_of(each.lines) for each in parts.spots.scene.page.avoid if each.text and each.lines]
        for leg, _, _ in shapes.near(parts.legs, shapes.of_rects(np.reshape(texts, (-1, 4))), self._passing):
            self._work.spend(0)
            price += prices.on_text() * np.bincount(parts.of_leg[leg], minlength=len(price))
        return price

    def _reach(self, markers: Array) -> Array:
        return markers[:, 2] + max(self._passing, self._near_ink[0][-1])

    def _beside(self, markers: Array) -> Array:
        """The price of some markers that have no label."""
        parts, price, passed = self._parts, np.zeros(len(self._parts)), 0
        for leg, marker, gap in shapes.near_points(parts.legs, markers[:, :2], self._reach(markers)):
            self._work.spend(0)
            if (passed := passed + len(leg)) > _MARKER_EFFORT:
                return 0 * price
            shapes.add_at(price, parts.of_leg[leg], np.interp(gap - markers[marker, 2], *self._near_ink))
        return price

    def _meet(self, markers: Array, owner: Array) -> tuple[Array, Array]:
        parts, spots, found = self._parts, self._parts.spots, [np.empty((2, 0), dtype=np.intp)]
        for leg, marker, gap in shapes.near_points(parts.legs, markers[:, :2], self._reach(markers)):
            self._work.spend(0)
            foreign = (parts.spot.take(parts.of_leg.take(leg)) != owner.take(marker)).nonzero()[0]
            leg, marker = leg.take(foreign), marker.take(foreign)
            part, gap = parts.of_leg.take(leg), gap.take(foreign) - markers[:, 2].take(marker)
            shapes.add_at(self.crowding, part, np.interp(gap, *self._near_ink))
            hit = (gap < self._passing).nonzero()[0]
            leg, marker, part = leg.take(hit), marker.take(hit), part.take(hit)
            # Where two markers overlap, a leader may cross the other on its way out of its own.
            own, other = spots.markers.take(parts.spot.take(part), axis=0).T, markers.take(marker, axis=0).T
            x, y = own[:2] - other[:2]
            overlap = np.sqrt(x * x + y * y) < own[2] + other[2] - ROUNDING
            leaves = overlap & (parts.turn.take(leg) == 0) & (part < parts.first_end)
            found.append(np.array([part, owner.take(marker)]).compress(~leaves, axis=1))
        through, marked = np.hstack(found)
        self.barred[through[marked == len(spots)]] = True
        return through[marked < len(spots)], marked[marked < len(spots)]
