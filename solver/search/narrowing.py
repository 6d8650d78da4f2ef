"""Giving up, before a search, the candidates that it would hardly take from its start.

This only saves time, so it judges roughly. Whatever is kept still has to pass the conflict test.
"""

from __future__ import annotations

import math

import numpy as np

from ..candidates.table import CORNERS, PLACES, Candidates, rows
from ..geometry import shapes
from ..geometry.frame import Array
from ..model import Place
from ..prepare.spots import Spots
from ..work import Work
from .parts import Parts

_IN_THE_WAY = 1, 2
"""A candidate is kept if so many spots block it: of a spot that has a box, and of one that waits."""
_MANY_WAITING, _FOREMOST = 40, 1 / 3
"""Where more wait in a hurry on the map, only stacks and this share of the spots, by rank, may wait behind
two. Pushing out two there seldom adds a label, but it can bring in a more important one."""
_MOST_KEPT = 60, 120
"""Of such spots' candidates, in a hurry. Well under half as many place 1% fewer labels."""
_PUSH, _SHOWN, _VARIETY = 80.0, 100.0, 60.0
"""In choosing those: the price of each spot in the way; the worth of each label of a stack, without which
only its first would be kept; and how far prices are shuffled, so that not all lie in one direction."""
_LEADERLESS = PLACES.index(Place.BESIDE), PLACES.index(Place.INSIDE)
"""These places are few, and a reader would notice one that stayed empty."""
_ALL = np.uint64(2**64 - 1)
_GOLDEN = (math.sqrt(5) - 1) / 2
"""Its multiples spread evenly between whole numbers."""


def promising(spots: Spots, table: Candidates, suggested: Array, work: Work, is_hurried: bool) -> Array:
    """The choices that are worth a search which starts from a mask of ``suggested`` ones."""
    (ways, ends, choices), start = table, _Start(spots, table, suggested, work)
    is_modest = start.stands
    if is_hurried and table.is_on_map and np.count_nonzero(~start.stands) > _MANY_WAITING:
        rank = spots.rank[spots.first]
        is_modest = is_modest | ((rank <= np.quantile(rank, 1 - _FOREMOST)) & (spots.size == 1))
    most = np.where(is_modest, *_IN_THE_WAY)
    # Most candidates fall at their first legs, and then the rest of them need no test.
    by_way, some = _Blockers(start, ways.spot, most), np.arange(len(ways.spot))
    for leg in range(CORNERS - 1):
        some = by_way.add_legs(some, ways.points[:, leg : leg + 2])
    is_open = by_way.is_open().take(choices.way)
    by_end = _Blockers(start, ends.spot, most)
    some = np.flatnonzero(np.bincount(choices.end.compress(is_open)))
    by_end.add_legs(by_end.add(some, shapes.of_rects(ends.rect.take(some, axis=0))), ends.stem)
    some = np.flatnonzero(is_open & by_end.is_open().take(choices.end))
    if is_hurried:
        way, end, price = rows(choices, some)
        in_the_way = np.maximum(by_way.count.take(way), by_end.count.take(end))
        score = price + _PUSH * in_the_way - _SHOWN * ends.count.take(end) + _VARIETY * (some * _GOLDEN % 1)
        some = some.take(_best(ways.spot.take(way), score, np.where(start.stands, *_MOST_KEPT)))
    is_kept = suggested | np.isin(ends.place, _LEADERLESS).take(choices.end)
    is_kept[some] = True
    return np.flatnonzero(is_kept)


def _best(spot: Array, score: Array, most: Array) -> Array:
    """Which of some candidates have the lowest scores, up to the ``most`` of each spot."""
    order = np.argsort(spot * (np.ptp(np.append(score, 0.0)) + 1) + score)
    counts = np.bincount(spot, minlength=len(most))
    return order.compress(np.arange(len(spot)) < np.repeat(counts.cumsum() - counts + most, counts))


def _count(bits: Array) -> Array:
    """Of the bits that are set, up to one more than is ever kept."""
    count = np.zeros(len(bits), dtype=np.int8)
    for _ in range(max(_IN_THE_WAY) + 1):
        count += bits != 0
        bits = bits & (bits + _ALL)
    return count


class _Start:
    """The markers, legs and boxes of each spot's cheapest suggested choice, as far as those fit together."""

    def __init__(self, spots: Spots, table: Candidates, suggested: Array, work: Work) -> None:
        some = np.flatnonzero(suggested)
        some = some[np.lexsort((table.choices.price[some], table.spots[some]))]
        drawn = table.take(some[np.diff(table.spots[some], prepend=-1) > 0])
        parts, options = Parts(spots, drawn), spots.scene.options
        self._reach = min(options.passing_gap, options.spacing / 2) + 1e-9
        every = shapes.together(parts.legs, parts.boxes)
        spot = np.append(parts.spot[parts.of_leg], drawn.ends.spot)
        self.stands = _fitting(spots, every, spot, self._reach)
        """By spot."""
        marked, kept = np.flatnonzero(self.stands), np.flatnonzero(self.stands[spot])
        # A marker counts as a square of about its area.
        x, y, radius = spots.markers[marked].T
        self._shapes = shapes.together(every[:, kept], np.array([x, y, 0.8 * radius, 0.8 * radius]))
        self._spot, self._rank = np.append(spot[kept], marked), spots.rank[spots.first]
        self._bars_rank = np.append(np.full(len(kept), -1), self._rank[marked])
        """By shape. No label gives up its box so that a leader of no higher rank may cross its marker."""
        self._bit = np.uint64(1) << (self._spot % 64).astype(np.uint64)
        self._work = work

    def blockers(self, some: Array, spot: Array) -> Array:
        """By shape, a bit for each other spot in its way. Spots share bits, so there may be more."""
        found = np.zeros(len(spot), dtype=np.uint64)
        for one, other, _ in shapes.near(some, self._shapes, self._reach):
            self._work.spend(0)
            if len(one):
                asking, firsts = spot.take(one), np.flatnonzero(np.diff(one, prepend=-1))
                is_barred = self._bars_rank.take(other) >= self._rank.take(asking)
                bits = np.where(is_barred, _ALL, self._bit.take(other)) * (self._spot.take(other) != asking)
                found[one.take(firsts)] = np.bitwise_or.reduceat(bits, firsts)
        return found


class _Blockers:
    """The spots of a start that are known to be in the way of each of a table's ways, or of its ends."""

    def __init__(self, start: _Start, spot: Array, most: Array) -> None:
        """``most`` is by spot: how many may be in the way of a candidate that is kept."""
        self._start, self._spot, self._bits = start, spot, np.zeros(len(spot), dtype=np.uint64)
        self._most = most.take(spot)
        self.count = np.zeros(len(spot), dtype=np.int8)

    def is_open(self) -> Array:
        """By way or end, whether so few are in its way that it may be kept."""
        return self.count <= self._most

    def add(self, some: Array, own: Array) -> Array:
        """Test a shape of each of some. Gives those that stay open."""
        self._bits[some] = bits = self._bits.take(some) | self._start.blockers(own, self._spot.take(some))
        self.count[some] = count = _count(bits)
        return some.compress(count <= self._most.take(some))

    def add_legs(self, some: Array, legs: Array) -> Array:
        """The same with their rows of all ``legs``, where those have a length."""
        (x0, y0), (x1, y1) = legs.transpose(1, 2, 0)
        drawn = some.compress((x0[some] != x1[some]) | (y0[some] != y1[some]))
        if len(drawn):
            self.add(drawn, shapes.of_segments(*legs[drawn].swapaxes(0, 1)))
        return some.compress(self.is_open().take(some))


def _fitting(spots: Spots, every: Array, spot: Array, reach: float) -> Array:
    """By spot, whether it has some of the shapes, and those meet none of a more important spot that stays."""
    rivals: dict[int, set[int]] = {each: set() for each in spot.tolist()}
    for one, other, _ in shapes.near(every, every, reach):
        for own, rival in zip(spot[one].tolist(), spot[other].tolist()):
            rivals[own].add(rival)
    standing: set[int] = set()
    for each in spots.by_rank(np.unique(spot)):
        if standing.isdisjoint(rivals[each]):
            standing.add(each)
    return np.isin(np.arange(len(spots)), list(standing))
