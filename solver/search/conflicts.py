"""The one conflict test: which candidates cannot stand together, and which would crowd each other.

The test works on *parts*. Each spot's markers are a part, as is each way and each end of the table.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..candidates.table import CORNERS, PLACES, Candidates
from ..geometry import shapes
from ..geometry.frame import Array, axis
from ..geometry.raster import bounds_of
from ..geometry.shapes import Near, Shape, ShapeIndex
from ..model import TOUCH_MM, Place
from ..prepare.spots import Spots
from ..work import Work
from . import prices

_ROUNDING = 1e-7
"""Boxes that were packed at their exact spacing must not conflict through rounding."""
_APART, _SPACINGS = 0.4, 8
"""On the map, names on one baseline keep this share of a line apart, or so many spacings if that is less."""
_MARKER_EFFORT = 6_000_000
"""Further markers are ignored where they are so many that more pairs than this would have to be tested:
a few tenths of a second. No leader could keep clear of so many."""
_CACHED = 2_000_000
"""Entries kept before the cache starts anew: about 20 MB."""


class Hits(NamedTuple):
    """The parts that something blocks, and those that it crowds, with their prices. Some are its own."""

    blocked: Array
    crowded: Array
    price: Array


_NO_PARTS = np.empty(0, dtype=np.intp)


class _Lists:
    """A list of values for each key."""

    def __init__(self, keys: Array, values: Array, count: int) -> None:
        order = np.argsort(keys, kind="stable")
        self._values, self._bounds = values[order], np.searchsorted(keys[order], np.arange(count + 1))

    def __getitem__(self, key: int) -> Array:
        return self._values[self._bounds[key] : self._bounds[key + 1]]


class Conflicts:
    """Finds the hits of a part when it is first asked for, and remembers them."""

    def __init__(self, spots: Spots, table: Candidates, work: Work) -> None:
        self._spots, self._table, self._work = spots, table, work
        self.spent = 0.0
        """The work done on the hits of parts."""
        options = spots.scene.options
        self.first_way, self.first_end = len(spots), len(spots) + len(table.ways.spot)
        self.spot_of = np.concatenate([np.arange(len(spots)), table.ways.spot, table.ends.spot])
        self._leader_gap = options.leader_gap + _ROUNDING
        self._spacing = options.spacing - _ROUNDING
        self._passing = options.passing_gap + _ROUNDING
        self._near_ink, self._near_box = prices.near_ink(options), prices.near_box()
        self._near_name = prices.near_name(spots.line_height)
        self._line = spots.line_height
        self._word_gap = (
            max(min(_APART * self._line, _SPACINGS * options.spacing), options.spacing) - _ROUNDING
        )
        self._index()
        work.spend(0)
        self.barred = self._on_obstacles()
        """By part, whether it can never stand."""
        self.crowding = np.zeros(len(self.spot_of))
        """By part, the price of the markers that it crowds, labeled or not."""
        self._price_text()
        through, marked = self._meet_markers()
        self._markers_on = _Lists(through, marked, len(self.spot_of))
        self._through = _Lists(marked, through, len(spots))
        self._cache: dict[int, Hits] = {}
        self._cached = 0

    def of_candidate(self, spot: int, way: int, end: int) -> Hits:
        """Of a spot's markers, a way and an end together. A part may be listed twice."""
        first, last = self._of_part(way), self._of_part(end)
        return Hits(
            np.concatenate([self._through[spot], first.blocked, last.blocked]),
            np.concatenate([first.crowded, last.crowded]),
            np.concatenate([first.price, last.price]),
        )

    def _of_part(self, part: int) -> Hits:
        hits = self._cache.get(part)
        if hits is None:
            before = self._looked_at()
            found = list(self._judge(part))
            self.spent += 0.8 + (self._looked_at() - before) / 5000
            hits = Hits(
                np.concatenate([self._markers_on[part], *(each.blocked for each in found)]),
                np.concatenate([_NO_PARTS, *(each.crowded for each in found)]),
                # In whole numbers, so that adding a price and taking it away again leaves no rounding.
                np.concatenate([_NO_PARTS, *(each.price for each in found)]).round().astype(np.float32),
            )
            size = len(hits.blocked) + len(hits.crowded)
            self._cached += size
            if self._cached > _CACHED:
                self._cache, self._cached = {}, size
            self._cache[part] = hits
        return hits

    def _looked_at(self) -> int:
        return sum(index.looked_at for index in self._indexes)

    def _judge(self, part: int) -> Iterator[Hits]:
        """Boxes need no test against markers here. Rails end short of those, and the ground bars the rest."""
        ends, end = self._table.ends, part - self.first_end
        points = (ends.stem[end] if end >= 0 else self._table.ways.points[part - self.first_way]).tolist()
        legs = [shapes.of_segment(start, stop) for start, stop in zip(points, points[1:]) if start != stop]
        boxes = self._level_boxes + self._turned_boxes
        if near := _near(legs, self._legs, max(self._leader_gap, self._near_ink[0][-1])):
            yield _judged(near.name >> 1, near.gap, self._leader_gap, self._near_ink)
        beside = max(self._passing, self._near_box[0][-1])
        if near := _near(legs, boxes, beside):
            yield _judged(near.name, near.gap, self._passing, self._near_box)
        if end < 0:
            return
        x0, y0, x1, y1 = ends.rect[end].tolist()
        box, level = [(x0, y0, x1, y1, 0)], ends.level[end]
        if near := _near(box, self._legs, beside):
            yield _judged(near.name >> 1, near.gap, self._passing, self._near_box)
        if near := _near(box, self._turned_boxes if level else boxes, self._spacing):
            yield Hits(near.name[near.gap < self._spacing], _NO_PARTS, _NO_PARTS)
        if level and (near := _near(box, self._level_boxes, max(self._spacing, self._near_name[0][-1]))):
            abreast = (near.gap_y < 0) | (near.gap < self._spacing)
            on_map = PLACES[ends.place[end]] is not Place.MARGIN
            need = (
                np.where(near.gap_y[abreast] < -self._line / 3, self._word_gap, self._spacing)
                if on_map
                else self._spacing
            )
            yield _judged(near.name[abreast], near.gap[abreast], need, self._near_name)
            if PLACES[ends.place[end]] is Place.CALLOUT and axis(ends.side[end]):
                yield self._in_column(end, near.name[~abreast & (near.gap < 1.2 * self._line)])

    def _in_column(self, end: int, parts: Array) -> Hits:
        ends, others = self._table.ends, parts - self.first_end
        flush = (ends.stem[others, 1, 0] == ends.stem[end, 1, 0]) & (ends.side[others] == ends.side[end])
        price = prices.IN_COLUMN_OFFSHORE if self._spots.shaped[ends.spot[end]] else prices.IN_COLUMN
        return Hits(_NO_PARTS, parts[flush], np.full(np.count_nonzero(flush), price))

    def _price_text(self) -> None:
        for text in (each for each in self._spots.scene.page.avoid if each.text and each.lines):
            self._work.spend(0)
            if near := _near([(*bounds_of(text.lines), 0)], self._legs, self._passing):
                self.crowding[near.name[near.gap < self._passing] >> 1] += prices.on_text()

    def _on_obstacles(self) -> Array:
        barred = np.zeros(len(self.spot_of), dtype=bool)
        for x0, y0, x1, y1 in self._spots.scene.walls.tolist():
            self._work.spend(0)
            for indexes, shift in ((self._legs, 1), (self._level_boxes + self._turned_boxes, 0)):
                if near := _near([(x0, y0, x1, y1, 0)], indexes, TOUCH_MM):
                    barred[near.name[near.gap < TOUCH_MM / 2] >> shift] = True
        for x0, y0, x1, y1 in self._spots.scene.fixed_legs.tolist():
            leg = [shapes.of_segment((x0, y0), (x1, y1))]
            if near := _near(leg, self._legs, self._leader_gap):
                barred[near.name[near.gap < self._leader_gap] >> 1] = True
            if near := _near(leg, self._level_boxes + self._turned_boxes, self._passing):
                barred[near.name[near.gap < self._passing]] = True
        return barred

    def _meet_markers(self) -> tuple[Array, Array]:
        """Price the legs near markers. Returns each part that runs through a spot's, and that spot."""
        spots, markers = self._spots, self._spots.scene.markers
        owner = np.full(len(markers), -1)
        owner[: len(spots.spot_of)] = np.where(
            np.isin(spots.spot_of, self._table.ways.spot), spots.spot_of, -1
        )
        owner[list(spots.scene.fixed)] = len(spots)
        reach = markers[:, 2] + max(self._passing, self._near_ink[0][-1])
        if sum(legs.effort(markers[owner < 0, :2], reach[owner < 0]) for legs in self._legs) > _MARKER_EFFORT:
            markers, reach, owner = markers[owner >= 0], reach[owner >= 0], owner[owner >= 0]
        found = [np.array([_NO_PARTS, _NO_PARTS])]
        for marker, leg, gap in (
            block for legs in self._legs for block in legs.near_points(markers[:, :2], reach)
        ):
            self._work.spend(0)
            part, gap, marked = leg >> 1, gap - markers[marker, 2], owner[marker]
            foreign = self.spot_of[part] != marked
            self.crowding += np.bincount(part, np.interp(gap, *self._near_ink) * foreign, len(self.crowding))
            hit = np.flatnonzero(foreign & (gap < self._passing) & (marked >= 0))
            # Where two markers overlap, a leader may cross the other on its way out of its own.
            own, other = spots.markers[self.spot_of[part[hit]]].T, markers[marker[hit]].T
            overlap = np.hypot(*(own[:2] - other[:2])) < own[2] + other[2] - _ROUNDING
            hit = hit[~(overlap & (leg[hit] & 1 == 1))]
            is_fixed = marked[hit] == len(spots)
            self.barred[part[hit[is_fixed]]] = True
            found.append(np.array([part[hit], marked[hit]])[:, ~is_fixed])
        through, marked = np.hstack(found)
        return through, marked

    def _index(self) -> None:
        """Boxes are named by their part, and legs by twice that, plus 1 if they start at a site."""
        ways, ends = self._table.ways, self._table.ends
        way_parts = np.arange(self.first_way, self.first_end)
        end_parts = np.arange(self.first_end, len(self.spot_of))
        legs = [
            shapes.of_segments(ways.points[:, leg], ways.points[:, leg + 1]) for leg in range(CORNERS - 1)
        ]
        names = [2 * way_parts + (leg == 0) for leg in range(CORNERS - 1)]
        stems, boxes = shapes.of_segments(ends.stem[:, 0], ends.stem[:, 1]), shapes.of_rects(ends.rect)
        self._legs = self._alike(np.hstack([*legs, stems]), np.concatenate([*names, 2 * end_parts]))
        self._level_boxes = self._alike(boxes[:, ends.level], end_parts[ends.level])
        self._turned_boxes = self._alike(boxes[:, ~ends.level], end_parts[~ends.level])
        self._indexes = self._legs + self._level_boxes + self._turned_boxes

    def _alike(self, some: Array, names: Array) -> list[ShapeIndex]:
        """An index for each margin, and in the frame one for each direction and slope, without empty legs."""
        width, height = self._spots.frame
        wide, tall = some[2] - some[0], some[3] - some[1]
        beyond = [some[1] >= height, some[0] >= width, some[3] <= 0, some[2] <= 0]
        family = np.select([wide + tall == 0, *beyond, wide > tall], range(-1, 5), 5)
        family += 2 * ((family >= 4) & (some[4] != 0))
        families = (np.flatnonzero(family == each) for each in range(8))
        return [ShapeIndex(some.take(chosen, axis=1), names[chosen]) for chosen in families if len(chosen)]


def _near(some: list[Shape], indexes: list[ShapeIndex], reach: float) -> Near | None:
    found = [near for shape in some for index in indexes if (near := index.near(shape, reach))]
    return Near(*map(np.concatenate, zip(*found))) if len(found) > 1 else found[0] if found else None


def _judged(parts: Array, gap: Array, need: Array, scale: prices.Scale) -> Hits:
    blocked = gap < need
    crowded = ((gap < scale[0][-1]) > blocked).nonzero()[0]
    return Hits(parts[blocked], parts.take(crowded), np.interp(gap.take(crowded), *scale))
