"""What the map already shows. Boxes on the map keep off some of it, and pay for lying on the rest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..geometry import shapes
from ..geometry.frame import Array, Point, Rect
from ..geometry.raster import Raster
from ..geometry.shapes import ShapeIndex
from ..model import Avoid, Place
from ..prepare.spots import Spots
from ..search import prices
from ..work import Work
from .table import PLACES, Candidates

_CELLS = 3_000_000
"""Of a grid over the frame: cells of 0.14 mm on A4, and some 30 MB."""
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
        self._spots, self._work, scene = spots, work, spots.scene
        bounds = 0.0, 0.0, *scene.frame
        self._avoided = _drawn(scene.page.avoid, bounds, work) if scene.page.avoid else None
        shaped = [label for label in scene.labels if label.outline or label.path]
        self._labeled = Raster(bounds, _CELLS // 4) if shaped else None
        if self._labeled:
            for label in shaped:
                self._labeled.fill(label.outline)
            self._labeled.stroke([label.path for label in shaped], spots.line_height / 3)

    def sift(self, table: Candidates) -> Candidates:
        """The candidates that may stand, with the price of where they do."""
        spots, ends = self._spots, table.ends
        allowed = (ends.rect[:, :2] >= 0).all(axis=1) & (ends.rect[:, 2:] <= spots.frame).all(axis=1)
        allowed &= (spots.pin[ends.spot] < 0) | (spots.pin[ends.spot] == ends.side)
        if paper := spots.scene.page.paper:
            allowed &= (ends.rect[:, :2] >= paper[:2]).all(axis=1) & (ends.rect[:, 2:] <= paper[2:]).all(
                axis=1
            )
        if self._avoided:
            allowed &= self._avoided.share(ends.rect) == 0
        table = table.take(np.flatnonzero(allowed[table.choices.end]))
        if not len(table.ends.spot):
            return table
        ends = table.ends
        barred, price = self._among_markers(table)
        if self._labeled:
            price += prices.on_feature(
                self._labeled.share(ends.rect + _OFFSHORE_MM * np.array([-1, -1, 1, 1]))
            ) * (ends.place != PLACES.index(Place.INSIDE))
        choices = table.choices._replace(price=table.choices.price + price[table.choices.end])
        return table._replace(choices=choices).take(np.flatnonzero(~barred[choices.end]))

    def _among_markers(self, table: Candidates) -> tuple[Array, Array]:
        """By end, whether it covers a marker or seems another's name, and the price of near ones."""
        spots, ends, markers = self._spots, table.ends, self._spots.scene.markers
        own = spots.markers[ends.spot]
        away = np.maximum(ends.rect[:, :2] - own[:, :2], own[:, :2] - ends.rect[:, 2:]).clip(min=0)
        # The last name of a column is farther from its marker than the block is.
        below = (ends.rect[:, 3] - ends.rect[:, 1]) * (1 - 1 / ends.count)
        is_named = (ends.place == PLACES.index(Place.BESIDE)) & ~spots.shaped[ends.spot]
        from_own = np.hypot(*away.T) + below + min(_PLAINLY_FARTHER_MM, spots.scene.options.offset)
        from_own = np.where(is_named, from_own, -np.inf)
        scale, owner = prices.near_marker(), np.full(len(markers), -1)
        owner[: len(spots.spot_of)] = spots.spot_of
        is_dot = np.zeros(len(markers), dtype=bool)
        is_dot[: len(spots.spot_of)] = [bool(label.outline or label.path) for label in spots.scene.labels]
        reach = markers[:, 2] + max(scale[0][-1], from_own.max())
        index = ShapeIndex(shapes.of_rects(ends.rect), np.arange(len(ends.spot)))
        barred, price = np.zeros(len(ends.spot), dtype=bool), np.zeros(len(ends.spot))
        for marker, end, gap in index.near_points(markers[:, :2], reach):
            self._work.spend(0)
            radius, foreign = markers[marker, 2], owner[marker] != ends.spot[end]
            # An area's or a line's own dot is drawn only under a leader.
            drawn = foreign | ~is_dot[marker] | (ends.place[end] == PLACES.index(Place.CALLOUT))
            nearer = gap + _ROUNDING < from_own[end] + np.maximum(radius - own[end, 2], 0.0)
            barred[end[(drawn & (gap + _ROUNDING < radius)) | (foreign & nearer & (from_own[end] > 0))]] = (
                True
            )
            price += np.bincount(
                end, np.interp(gap - radius, *scale) * (foreign & ~is_dot[marker]), len(price)
            )
        return barred, price


def _drawn(avoid: Sequence[Avoid], bounds: Rect, work: Work) -> Raster:
    raster = Raster(bounds, _CELLS)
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
    return raster
