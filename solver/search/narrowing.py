"""Giving up, before a search, the candidates that it would hardly take from its start.

This only saves time, so it judges roughly. Whatever is kept still has to pass the conflict test.
"""

from __future__ import annotations

import math

import numpy as np

from ..candidates.table import PLACES, Candidates
from ..geometry import shapes
from ..geometry.frame import Array
from ..model import Place
from ..prepare.spots import Spots
from ..work import Work
from .parts import Parts

_IN_THE_WAY = 1, 2
"""A candidate is kept if so many spots block it: of a spot that has a box, and of one that waits."""
_MOST_KEPT = 60, 120
"""Of such spots' candidates, in a hurry. Well under half as many place 1% fewer labels."""
_PUSH, _VARIETY = 80.0, 60.0
"""In choosing those, the price of each spot in the way, and how far prices are shuffled, so that the kept
ones do not all lie in one direction."""
_LEADERLESS = PLACES.index(Place.BESIDE), PLACES.index(Place.INSIDE)
"""These places are few, and a reader would notice one that stayed empty."""
_ALL = np.uint64(2**64 - 1)
_GOLDEN = (math.sqrt(5) - 1) / 2
"""Its multiples spread evenly between whole numbers."""


def promising(spots: Spots, table: Candidates, suggested: Array, work: Work, is_hurried: bool) -> Array:
    """The choices that are worth a search which starts from a mask of ``suggested`` ones."""
    start, parts = _Start(spots, table, suggested), Parts(spots, table)
    blockers, spot = start.blockers(parts, work), table.spots
    in_the_way = np.maximum(_count(blockers.take(parts.way)), _count(blockers.take(parts.end)))
    some = np.flatnonzero(in_the_way <= np.where(start.stands, *_IN_THE_WAY).take(spot))
    if is_hurried:
        score = table.choices.price[some] + _PUSH * in_the_way[some] + _VARIETY * (some * _GOLDEN % 1)
        some = some[np.lexsort((score, spot[some]))]
        turn = np.arange(len(some)) - spot[some].searchsorted(spot[some])
        some = some[turn < np.where(start.stands, *_MOST_KEPT).take(spot[some])]
    is_kept = suggested | np.isin(table.ends.place, _LEADERLESS).take(table.choices.end)
    is_kept[some] = True
    return np.flatnonzero(is_kept)


def _count(bits: Array) -> Array:
    """Of the bits that are set, up to one more than is ever kept."""
    count = np.zeros(len(bits), dtype=np.int8)
    for _ in range(max(_IN_THE_WAY) + 1):
        count += bits != 0
        bits = bits & (bits + _ALL)
    return count


class _Start:
    """The markers, legs and boxes of each spot's cheapest suggested choice, as far as those fit together."""

    def __init__(self, spots: Spots, table: Candidates, suggested: Array) -> None:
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

    def blockers(self, parts: Parts, work: Work) -> Array:
        """By part, a bit for each other spot in its way. Spots share bits, so there may be more of them."""
        found, own_bit = (
            np.zeros(len(parts), dtype=np.uint64),
            np.uint64(1) << (self._spot % 64).astype(np.uint64),
        )
        for own, part in ((parts.legs, parts.of_leg), (parts.boxes, np.arange(parts.first_end, len(parts)))):
            spot, by_shape = parts.spot.take(part), np.zeros(len(part), dtype=np.uint64)
            for one, other, _ in shapes.near(own, self._shapes, self._reach):
                work.spend(0)
                asking, firsts = spot.take(one), np.flatnonzero(np.diff(one, prepend=-1))
                bits = np.where(
                    self._bars_rank.take(other) >= self._rank.take(asking), _ALL, own_bit.take(other)
                )
                bits *= self._spot.take(other) != asking
                by_shape[one.take(firsts)] = np.bitwise_or.reduceat(bits, firsts) if len(one) else 0
            # No part comes twice in a rising run.
            for run in np.split(np.arange(len(part)), np.flatnonzero(np.diff(part) <= 0) + 1):
                found[part[run]] |= by_shape[run]
        return found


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
