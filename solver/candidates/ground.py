"""What the map already shows. Boxes on the map keep off some of it, and pay for lying on the rest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..geometry import shapes
from ..geometry.areas import rings_of
from ..geometry.frame import Array, Point, within
from ..geometry.raster import Raster
from ..model import Avoid, Place
from ..prepare.spots import Spots
from ..search import prices
from ..work import Work
from .table import PLACES, Candidates, Ends, nothing

_CELLS = 3_000_000
"""Of a grid over the frame: cells of 0.14 mm on A4, and some 30 MB."""
_DOT_CELLS = 100_000
"""Cells of 0.7 mm on A4. A box then holds whole cells over most of its height."""
_PLAINLY_FARTHER_MM = 0.3
"""Every other marker is this much farther from a name than its own, or the offset if that is less."""
_OFFSHORE_MM = 1.2
"""A name in open ground stands this far from the labeled areas, so that it does not seem to touch a coast."""
_ROUNDING = 1e-9
_WIDTH_STEP_MM = 0.25
"""Line widths are rounded up to this, so that a layer of many widths is drawn in a few passes."""


class Ground:
    """The markers, the things to avoid, and the labeled areas and lines."""

    def __init__(self, spots: Spots, work: Work) -> None:
        self._spots, self._work = spots, work

    @cached_property
    def _avoided(self) -> Raster | None:
        """With what lies outside a shaped frame."""
        scene = self._spots.scene
        if not (scene.page.avoid or scene.page.outline):
            return None
        raster = Raster((0.0, 0.0, *scene.frame), _CELLS)
        if scene.page.outline:
            rings = [ring.tolist() for ring in rings_of(scene.shape)]
            raster.fill(rings)
            raster.invert()
            raster.stroke(rings)
        draw_avoided(raster, scene.page.avoid, self._work)
        return raster

    @cached_property
    def _labeled(self) -> Raster | None:
        scene = self._spots.scene
        shaped = [label for label in scene.labels if label.outline or label.path]
        if not shaped:
            return None
        raster = Raster((0.0, 0.0, *scene.frame), _CELLS // 4)
        for label in shaped:
            raster.fill(label.outline)
        raster.stroke([label.path for label in shaped], self._spots.line_height / 3)
        return raster

    @cached_property
    def _dots(self) -> Raster:
        raster = Raster((0.0, 0.0, *self._spots.frame), _DOT_CELLS)
        raster.dot(self._spots.scene.markers[:, :2])
        return raster

    def may_be_open(self, rects: Array) -> Array:
        """Which of some callouts' boxes neither leave the frame nor plainly cover a marker.

        In a crowd that is under half. Making candidates of the rest, only to sift them out, takes far longer.
        """
        inside = np.flatnonzero(within(rects, (0.0, 0.0, *self._spots.frame)))
        return inside.compress(~self._dots.is_enclosed(rects.T.take(inside, axis=1).T))

    def sift(self, table: Candidates) -> Candidates:
        """The candidates that may stand, with the price of where they do."""
        spots, ends = self._spots, table.ends
        allowed = within(ends.rect, (0.0, 0.0, *spots.frame))
        in_margin = ends.place == PLACES.index(Place.MARGIN)
        if not in_margin.all() and self._avoided:
            allowed &= self._avoided.share(ends.rect) == 0
        allowed |= in_margin
        allowed &= (spots.pin[ends.spot] < 0) | (spots.pin[ends.spot] == ends.side)
        if paper := spots.scene.page.paper:
            allowed &= within(ends.rect, paper)
        if not allowed.any():
            return nothing()
        barred, price = self._among_markers(ends)
        barred |= ~allowed
        is_near = np.isin(ends.place, [PLACES.index(Place.BESIDE), PLACES.index(Place.CALLOUT)])
        if is_near.any() and self._labeled:
            offshore = ends.rect + _OFFSHORE_MM * np.array([-1, -1, 1, 1])
            price += prices.on_feature(self._labeled.share(offshore)) * is_near
        choices = table.choices._replace(price=table.choices.price + price[table.choices.end])
        return table._replace(choices=choices).take(np.flatnonzero(~barred[choices.end]))

    def _among_markers(self, ends: Ends) -> tuple[Array, Array]:
        """By end, whether it covers a marker or seems another's name, and the price of near ones."""
        spots, markers = self._spots, self._spots.scene.markers
        is_named = (ends.place == PLACES.index(Place.BESIDE)) & ~spots.shaped[ends.spot]
        named, from_own = np.flatnonzero(is_named), np.full(len(is_named), -np.inf)
        rect, site = ends.rect[named], spots.xy[ends.spot[named]]
        away = np.maximum(np.maximum(rect[:, :2] - site, site - rect[:, 2:]), 0.0)
        # The last name of a column is farther from its marker than the block is.
        below = (rect[:, 3] - rect[:, 1]) * (1 - 1 / ends.count[named])
        from_own[named] = np.hypot(*away.T) + below + min(_PLAINLY_FARTHER_MM, spots.scene.options.offset)
        scale, owner = prices.near_marker(), np.full(len(markers), -1)
        owner[: len(spots.spot_of)] = spots.spot_of
        is_dot = np.zeros(len(markers), dtype=bool)
        is_dot[: len(spots.spot_of)] = [bool(label.outline or label.path) for label in spots.scene.labels]
        reach, more = markers[:, 2] + scale[0][-1], np.maximum(from_own - scale[0][-1], 0.0)
        has_leader = ~np.isin(ends.place, [PLACES.index(Place.BESIDE), PLACES.index(Place.INSIDE)])
        barred, price = np.zeros(len(ends.spot), dtype=bool), np.zeros(len(ends.spot))
        for end, marker, gap in shapes.near_points(shapes.of_rects(ends.rect), markers[:, :2], reach, more):
            self._work.spend(0)
            spot, radius, is_shaped = ends.spot.take(end), markers[:, 2].take(marker), is_dot.take(marker)
            foreign = owner.take(marker) != spot
            # An area's or a line's own dot is drawn only under a leader.
            is_bad = (foreign | ~is_shaped | has_leader.take(end)) & (gap + _ROUNDING < radius)
            if len(named):
                least, larger = from_own.take(end), np.maximum(radius - spots.markers[:, 2].take(spot), 0.0)
                is_bad |= foreign & (gap + _ROUNDING < least + larger) & (least > 0)
            barred[end[is_bad]] = True
            shapes.add_at(price, end, np.interp(gap - radius, *scale) * (foreign & ~is_shaped))
        return barred, price


def draw_avoided(raster: Raster, avoid: Sequence[Avoid], work: Work) -> None:
    """Mark some things to avoid."""
    strokes: dict[float, list[Sequence[Point]]] = defaultdict(list)
    for each in avoid:
        work.spend(0)
        width = float(np.ceil(each.width / _WIDTH_STEP_MM) * _WIDTH_STEP_MM)
        strokes[width] += [[*ring, ring[0]] for ring in each.lines] if each.filled else each.lines
        if each.filled:
            raster.fill(each.lines)
    for width, lines in strokes.items():
        work.spend(0)
        raster.stroke(lines, width)
