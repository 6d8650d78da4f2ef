"""The order of the labels on one rail, such that their one-bend leaders do not cross.

Two leaders of a rail cross unless the deeper one's port is on the far side of the shallower one's
site. Given the order, that only bounds each port from below and above. Positions are written as
*shifts*: how much unused rail lies before a box. Boxes do not overlap while shifts never fall.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..candidates.leaders import SHORTEST_JOG_MM
from ..geometry.frame import Array
from ..model import TOUCH_MM
from .jogs import without_jogs

_TOLERANCE = 1e-9
_SAME_MM = 1e-3
_SORTED_FROM = 2500
"""In a mask of so many entries, looking for the first of sorted values beats comparing them all."""
_ROUNDS = 3
"""Of adjusting the shifts and ordering again. Later rounds hardly ever find an order."""


class Row(NamedTuple):
    """The spots of one rail. Positions are measured from the rail's start."""

    along: Array
    depth: Array
    pitch: Array
    anchor: Array
    play: Array
    """A port this near to its site gets a straight leader. One a little farther off would need a jog."""
    low: Array
    """The bounds that everything off this rail puts on each port."""
    high: Array

    def take(self, order: Array) -> Row:
        """The same spots in another order."""
        return Row(*[column.take(order) for column in self])

    def packed_anchors(self) -> Array:
        """Where the anchors are when every shift is 0."""
        return self.pitch.cumsum() - self.pitch + self.anchor


class Ordered(NamedTuple):
    """An order, and in that order each box's port."""

    order: Array
    port: Array


def arrange(row: Row, length: float, gaps: tuple[float, float], hint: Array, quick: bool) -> Ordered | int:
    """Order and place a row, or give the index of a spot that is in the way.

    Ports keep the first of ``gaps`` from shallower sites, and the second where they can.
    ``hint`` holds ports that may work.
    A ``quick`` try keeps to the first few orders, which settle nine in ten of the rows that any does.
    """
    need, gap = gaps
    slack = length - row.pitch.sum()
    if slack < -_TOLERANCE:
        return int(row.pitch.argmax())
    slack = max(slack, 0.0)
    culprit = _overfull(row)
    if culprit >= 0:
        return culprit
    least = np.inf
    for order in islice(
        _orders(row, slack, (need, max(need, min(gap, row.pitch.min() / 4))), hint), 3 if quick else None
    ):
        ordered = row.take(order)
        low, high = port_bounds(ordered, need)
        packed = ordered.packed_anchors()
        earliest, latest = _shift_bounds(ordered, low, high, slack)
        excess = np.maximum(earliest - latest, low - high)
        if excess.max() <= _TOLERANCE:
            wish = spread(np.minimum(np.maximum(ordered.along, low), high) - packed)
            shift = without_jogs(wish, earliest, latest, ordered.along - packed, ordered.play)
            if shift is not None:
                return Ordered(order, packed + shift)
            excess = np.abs(packed + wish.clip(earliest, latest) - ordered.along) < 2 * SHORTEST_JOG_MM
        if excess.max() < least:
            least, culprit = excess.max(), int(order[np.argmax(np.where(excess > 0, ordered.depth, -1))])
    return max(culprit, 0)


def port_bounds(row: Row, need: float) -> tuple[Array, Array]:
    """The range of each port in a row that is in its final order."""
    shallower = row.depth < row.depth[:, None] + 0.9 * TOUCH_MM
    before = np.less.outer(*[-np.arange(len(row.depth), dtype=np.int16)] * 2)
    low, high = greatest(row.along, shallower & before), -greatest(-row.along, shallower & before.T)
    return np.maximum(low + need, row.low), np.minimum(high - need, row.high)


def greatest(values: Array, chosen: Array) -> Array:
    """For each row of a mask, the greatest of the values that it chooses; minus infinity if none."""
    if chosen.size < _SORTED_FROM:
        return np.where(chosen, values, -np.inf).max(axis=1, initial=-np.inf)
    order = np.argsort(-values)
    best = order[chosen.take(order, axis=1).argmax(axis=1)]
    return np.where(chosen[np.arange(len(best)), best], values[best], -np.inf)


def spread(wishes: Array) -> Array:
    """The rising sequence nearest to ``wishes``: neighbours that disagree are pooled."""
    sums: list[float] = []
    counts: list[int] = []
    for total in wishes.tolist():
        count = 1
        while sums and sums[-1] * count > total * counts[-1]:
            total, count = total + sums.pop(), count + counts.pop()
        sums.append(total)
        counts.append(count)
    return np.repeat(np.divide(sums, counts), counts)


def _shift_bounds(row: Row, low: Array, high: Array, slack: float) -> tuple[Array, Array]:
    packed = row.packed_anchors()
    earliest = np.maximum.accumulate(np.maximum(low - packed, 0.0))
    latest = np.minimum.accumulate(np.minimum(high - packed, slack)[::-1])[::-1]
    return earliest, latest


def _overfull(row: Row) -> int:
    """A spot whose range of ports must hold more boxes than fit there, or -1."""
    first = row.low - row.anchor
    last = row.high - row.anchor + row.pitch
    if (row.low > row.high).any():
        return int(np.argmax(row.low > row.high))
    within = (first + row.pitch >= first[:, None]) & (last - row.pitch <= last[:, None])
    span = greatest(last, within) + greatest(-first, within)
    excess = (within * row.pitch).sum(axis=1) - span
    return int(excess.argmax()) if excess.max() > _TOLERANCE else -1


def _orders(row: Row, slack: float, gaps: tuple[float, float], hint: Array) -> Iterator[Array]:
    """Orders to try, from the one with the shortest leaders to the one that needs the least room."""
    natural = np.argsort(row.along, kind="stable")
    by_site = row.take(natural)
    wishes = np.minimum(np.maximum(by_site.along, by_site.low), by_site.high)
    shifts = np.minimum(np.maximum(spread(wishes - by_site.packed_anchors()), 0.0), slack)
    for attempt in range(_ROUNDS):
        order = natural[_uncross(by_site, shifts, gaps[not attempt], False)]
        yield order
        if not attempt:
            yield np.argsort(hint, kind="stable")
        ordered = row.take(order)
        earliest, latest = _shift_bounds(ordered, ordered.low, ordered.high, slack)
        pushed = np.minimum(np.maximum(shifts, earliest), np.maximum(latest, 0.0))
        if attempt and np.abs(pushed - shifts).max() < _SAME_MM:
            break
        shifts = pushed

    shift = float(shifts[np.argmax(row.depth[order])])
    for _ in range(_ROUNDS):
        order = natural[_uncross(by_site, np.full(len(natural), shift), gaps[0], True)]
        yield order
        ordered = row.take(order)
        earliest, latest = _shift_bounds(ordered, ordered.low, ordered.high, slack)
        if earliest[-1] > shift > latest[0]:
            return
        shift = min(max(float(earliest[-1] if earliest[-1] > shift else latest[0]), 0.0), slack)


def _uncross(row: Row, shifts: Array, gap: float, huddle: bool) -> list[int]:
    """Reorder a row that is sorted by site, keeping the shift of each place.

    The deepest spot moves past its neighbours until its port separates their sites; then it stays,
    and the spots on either side are two smaller rows. With ``huddle``, each outermost spot stands as
    near the deepest as it can, which leaves the ends of the rail to shallow sites.
    """
    along, pitch, anchor = row.along.tolist(), row.pitch.tolist(), row.anchor.tolist()
    low, high = row.low.tolist(), row.high.tolist()
    shift = shifts.tolist()
    packed = (row.pitch.cumsum() - row.pitch).tolist()
    order = list(range(len(along)))
    place = order.copy()
    free = [True] * len(along) + [False]
    leftmost, rightmost = len(along), -1

    for spot in np.argsort(-row.depth, kind="stable").tolist():
        at = place[spot]
        floor, ceiling = low[spot], high[spot]
        outer = 0 if not huddle or rightmost < 0 else 1 if at < leftmost else -1 if at > rightmost else 0
        for step in (-1, 1) if outer < 0 or (not outer and packed[at] + shift[at] > ceiling) else (1, -1):
            while free[at + step]:
                other, port = order[at + step], packed[at] + shift[at] + anchor[spot]
                strays = port < floor if step > 0 else port > ceiling
                if step == outer or (strays and step != -outer):
                    pass
                elif (along[other] - port) * step >= gap:
                    break
                order[at], place[other] = other, at
                later = max(at, at + step)
                at += step
                order[at] = spot
                packed[later] = packed[later - 1] + pitch[order[later - 1]]
            if at != place[spot] and not outer:
                break
        free[at] = False
        leftmost, rightmost = min(leftmost, at), max(rightmost, at)
    return order
