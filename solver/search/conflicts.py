"""The one conflict test: which candidates cannot stand together, and which would crowd each other."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..candidates.table import CORNERS, PLACES
from ..geometry import shapes
from ..geometry.frame import Array, axis
from ..geometry.shapes import ShapeIndex
from ..model import Place
from . import prices
from .parts import Parts
from .surroundings import ROUNDING, Surroundings

_APART, _SPACINGS = 0.4, 8
"""On the map, names on one baseline keep this share of a line apart, or so many spacings if that is less."""
_IN_COLUMN = 0.5
"""In lines of text: callouts with a wider gap are not directly above each other."""
_CACHED = 2_000_000
"""Entries kept before the cache starts anew: about 20 MB."""
_BATCH = 600_000
"""Candidates are judged together while their number times that of all shapes is within this."""
_LEGS, _LEG_AND_BOX, _BOXES, _COLUMN, _COLUMN_OFFSHORE, _ABREAST, _ON_BASELINE = range(7)
"""The kinds of pair. The last two are level names side by side."""


class Hits(NamedTuple):
    """The parts of other spots that something blocks, and those that it crowds, with their prices."""

    blocked: Array
    crowded: Array
    price: Array


class _Lists:
    """A list of values for each key."""

    def __init__(self, keys: Array, values: Array, count: int) -> None:
        self._values = values[np.argsort(keys, kind="stable")]
        self._bounds = np.append(0, np.bincount(keys, minlength=count).cumsum())

    def __getitem__(self, key: int) -> list[Array]:
        """A key's values as one array, or as none."""
        first, last = self._bounds[key : key + 2].tolist()
        return [self._values[first:last]] if first < last else []


class Conflicts:
    """Finds the hits of a candidate when it is first asked for, and remembers them.

    A candidate is a way and an end. Only the parts that are ``used`` are found.
    """

    def __init__(self, parts: Parts, around: Surroundings, used: Array) -> None:
        self._parts, self.spent = parts, 0.0
        """The work done on hits."""
        options, self._line = parts.spots.scene.options, parts.spots.line_height
        word_gap = max(min(_APART * self._line, _SPACINGS * options.spacing), options.spacing)
        spacing, names = options.spacing - ROUNDING, prices.near_name(self._line)
        column = np.array([0.0, _IN_COLUMN * self._line])
        needs, scales = zip(
            (options.leader_gap + ROUNDING, prices.near_ink(options)),
            (options.passing_gap + ROUNDING, prices.near_box()),
            (spacing, (np.array([-1.0]), np.zeros(1))),
            (spacing, (column, np.full(2, prices.IN_COLUMN))),
            (spacing, (column, np.full(2, prices.IN_COLUMN_OFFSHORE))),
            (spacing, names),
            (word_gap - ROUNDING, names),
        )
        self._need = np.array(needs)
        self._reach = np.maximum(needs, [gaps[-1] for gaps, _ in scales])
        # The scales are laid end to end, as one.
        self._shift = np.arange(len(scales)) * (self._reach.max() + 2)
        self._scale = (
            np.concatenate([gaps + shift for (gaps, _), shift in zip(scales, self._shift)]),
            np.concatenate([price for _, price in scales]),
        )
        through, marked = (each.compress(used[around.through]) for each in (around.through, around.marked))
        self._markers_on = _Lists(through, marked, len(parts))
        self._through = _Lists(marked, through, parts.first_way)
        self._index_shapes(used)
        self._cache: dict[tuple[int, int], Hits] = {}
        self._cached = 0

    def hits(self, way: int, end: int) -> Hits:
        """Of a candidate and its spot's markers. A part may be listed twice, with its highest price last."""
        if (way, end) not in self._cache:
            self._judge([(way, end)])
        return self._cache[way, end]

    def prepare(self, candidates: list[tuple[int, int]]) -> None:
        """Judge some candidates that will be asked for, which is quicker together."""
        candidates = [each for each in candidates if each not in self._cache]
        step = 1 + _BATCH // (len(self._part) + 1000)
        for first in range(0, len(candidates), step):
            if self._cached < _CACHED / 2:
                self._judge(candidates[first : first + step])

    def _judge(self, candidates: list[tuple[int, int]]) -> None:
        if self._cached > _CACHED:
            self._cache, self._cached = {}, 0
        own = self._shapes_of.take(candidates, axis=0).ravel()
        drawn = (own >= 0).nonzero()[0]
        which, one, other = self._near(own.take(drawn))
        gap, kind = self._gaps(one, other)
        is_blocked = gap < self._need.take(kind)
        blocked, crowded = is_blocked.nonzero()[0], ((gap < self._reach.take(kind)) > is_blocked).nonzero()[0]
        # In whole numbers, so that adding a price and taking it away again leaves no rounding.
        price = np.rint(np.interp(gap.take(crowded) + self._shift.take(kind.take(crowded)), *self._scale))
        self.spent += 1.2 + len(gap) * (4 + len(self._shapes)) / 24_000
        self._cached += len(blocked) + len(crowded)

        ends = [(0, 0), (len(blocked), len(crowded))]
        if len(candidates) > 1:
            cuts = which.searchsorted(drawn.searchsorted(np.arange(0, len(own) + 1, 2 * CORNERS)))
            ends = list(zip(blocked.searchsorted(cuts).tolist(), crowded.searchsorted(cuts).tolist()))
        blocked, crowded = self._part.take(other.take(blocked)), self._part.take(other.take(crowded))
        for (way, end), (a, c), (b, d) in zip(candidates, ends, ends[1:]):
            spot, own_price = self._parts.spot.item(way), price[c:d]
            markers = self._through[spot] + self._markers_on[way] + self._markers_on[end]
            rising = own_price.astype(np.int16).argsort(kind="stable")
            self._cache[way, end] = Hits(
                np.concatenate([*markers, blocked[a:b]]) if markers else blocked[a:b],
                crowded[c:d].take(rising),
                own_price.take(rising),
            )

    def _near(self, some: Array) -> tuple[Array, Array, Array]:
        """The place of one of some shapes among them, that shape, and one of another spot near it."""
        which, other = self._index.look_up(self._rows.take(some, axis=1))
        foreign = (self._spot.take(other) != self._spot.take(some).take(which)).nonzero()[0]
        which = which.take(foreign)
        return which, some.take(which), other.take(foreign)

    def _gaps(self, one: Array, other: Array) -> tuple[Array, Array]:
        """Of some pairs of shapes, with their kinds."""
        kind = self._is_box.take(one) + self._is_box.take(other)
        gap, between = shapes.gaps(self._shapes.take(one, axis=1), self._shapes.take(other, axis=1))
        boxed = (kind > _LEG_AND_BOX).nonzero()[0]
        one, other, up = one.take(boxed), other.take(boxed), between[1].take(boxed)
        if len(self._shapes) > 4:
            gap[boxed] = np.maximum(between[0].take(boxed), up)
        if self._has_columns:
            kind[boxed] += (self._column.take(one) == self._column.take(other)) * self._steps.take(one)
        abreast = (up < self._abreast.take(one) + self._abreast.take(other)).nonzero()[0]
        baseline = np.minimum(*(self._on_baseline.take(each.take(abreast)) for each in (one, other)))
        kind[boxed.take(abreast)] = _ABREAST + (up.take(abreast) < baseline)
        return gap, kind

    def _index_shapes(self, used: Array) -> None:
        """The legs come first, and then the boxes."""
        parts, ends = self._parts, self._parts.table.ends
        legs, boxes = used.take(parts.of_leg).nonzero()[0], used[parts.first_end :].nonzero()[0]
        every = shapes.together(parts.legs.take(legs, axis=1), parts.boxes.take(boxes, axis=1))
        # Slanted boxes keep the spacing square to their text, which takes more than that along the rail.
        angle = ends.angle.take(boxes)
        every[2, len(legs) :] += (angle == 45) * (np.sqrt(2) - 1) / 2 * parts.spots.scene.options.spacing
        self._shapes, self._index = every, ShapeIndex(every)
        self._part = np.append(parts.of_leg.take(legs), boxes + parts.first_end)
        self._spot = parts.spot.take(self._part).astype(np.int32)
        self._shapes_of = np.full((len(parts), CORNERS), -1, dtype=np.int32)
        turn = np.append(parts.turn.take(legs), np.full(len(boxes), CORNERS - 1))
        self._shapes_of[self._part, turn] = np.arange(len(self._part))
        reach = np.full((2, len(self._part)), self._reach[:_BOXES].max())
        reach[0, len(legs) :] = self._reach[_LEG_AND_BOX:].max()
        reach[1, len(legs) :] = self._reach[[_LEG_AND_BOX, _BOXES, _COLUMN]].max()
        self._rows = self._index.rows(every, reach)

        place, side = ends.place.take(boxes), ends.side.take(boxes)
        lines_up = (place == PLACES.index(Place.CALLOUT)) & (axis(side) == 1)
        self._is_box, self._has_columns = np.repeat([0, 1], [len(legs), len(boxes)]), bool(lines_up.any())
        self._abreast, self._on_baseline, self._column, self._steps = (
            np.concatenate([np.zeros(len(legs), dtype=each.dtype), each])
            for each in (
                np.where(angle == 0, 0.0, -np.inf),
                np.where(place == PLACES.index(Place.MARGIN), -np.inf, -self._line / 3),
                np.where(lines_up, ends.stem[:, 1, 0].take(boxes) * (2 - side), np.nan),
                1 + parts.spots.shaped.take(ends.spot.take(boxes)),
            )
        )
        """By shape, for a box: the upright gaps below which another is abreast of it, and on its baseline;
        its column; and the steps from the kind for any boxes to that for its column."""
