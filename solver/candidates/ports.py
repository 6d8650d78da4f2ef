"""The ports that each spot is offered: straight across, near its present one, and some farther off."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..margins.rails import Rail, stacked
from ..model import Place
from ..prepare.spots import Spots
from .leaders import WAYS
from .table import PLACES, Candidates, rows

_STEPS = 3
"""Ports divide the room of a line of text in so many steps: fine enough to pass between two markers."""
_FINE = 5
"""So many steps either way from a spot's site and from its port are all offered; then every third."""
_OFFERED = 40_000
"""About the most candidates in one table. A job of many spots offers each of them fewer. Beside those on the
map, half as many are offered."""
_FARTHEST = 16
_ROOMY_REACH = 8.0
"""Nine in ten ports of a roomy start are within six lines of their sites, and the reach is two more."""
_OTHER_SIDE = 0.4
"""Another rail is offered if it is farther than the nearest by less than this share of the frame's size,
or by so many lines. Four times as far, it is offered only straight across."""
_FARTHER_LINES = 25


class Stands(NamedTuple):
    """Spots at ports."""

    spot: Array
    count: Array
    """How many of the spot's labels stand there."""
    rail: Array
    port: Array
    track: Array
    """Where a two-bend leader turns."""


def is_roomy(spots: Spots, rails: Sequence[Rail], present: Stands) -> bool:
    """Whether every label stands, and most of them not far along the side from their sites."""
    return 0 < len(spots.queue) == present.count.sum() and _reach(spots, rails, present) < _ROOMY_REACH


def around(
    spots: Spots,
    rails: Sequence[Rail],
    present: Stands,
    only: Array = None,
    settled: Array = False,
    offered: int = _OFFERED,
) -> Stands:
    """The stands worth offering, given those of a drawing, to all spots or ``only`` some.

    Spots that a mask marks as ``settled`` may only shuffle along their rail, or go straight to another.
    """
    if not (len(spots) and rails):
        return present
    home = np.full(len(spots), -1)
    home[present.spot] = present.rail
    allowed = _allowed(spots, rails)
    if only is not None:
        allowed &= np.isin(np.arange(len(spots)), only)
    side, start, end, spacing, rows_of = stacked(rails, "side", "start", "end", "spacing", "rows")
    along, end = spots.along[side], end - spacing
    beyond = np.maximum(np.maximum(start[:, None] - along, along - end[:, None]), 0.0)
    distance = np.where(allowed, spots.depth[side] + beyond, np.inf)
    nearest, is_home = distance.min(axis=0), home == np.arange(len(rails))[:, None]
    keen = (_keen(spots, home, nearest) | (only is not None)) & np.logical_not(settled)
    slack = min(_OTHER_SIDE * math.sqrt(math.prod(spots.frame)), _FARTHER_LINES * spots.line_height)
    eager = ((distance < nearest + slack) | is_home) & keen
    each = np.where(rows_of > 1, 3 * rows_of, 1) * WAYS.get(spots.scene.options.leader_style, 1)
    plenty = offered / (1 if only is None else 2) / max(float(each @ eager.sum(axis=1)), 1.0)
    fine = int(min(max(plenty / 6, 2), _FINE))
    coarse = int(max(min(plenty / 2 - _FINE, _reach(spots, rails, present), _FARTHEST), 1))

    pool, (rail, spot) = _Pool(spots, rails, present), eager.nonzero()
    windows = [
        pool.window(rail, spot, along[rail, spot], fine),
        pool.window(rail, spot, along[rail, spot], coarse * (1 + (rows_of[rail, None] == 1)), is_coarse=True),
        pool.window(present.rail, present.spot, present.port, fine),
    ]
    spot, index = np.divmod(np.unique(np.concatenate(windows)), len(pool.port))
    found = [(spot, pool.port[index], pool.rail[index])]

    rail, spot = ((distance < nearest + 4 * slack) | is_home).nonzero()
    play, extent, middle = (
        each[rail, spots.first[spot]] for each in stacked(rails, "play", "extent", "middle")
    )
    across, is_before = along[rail, spot], beyond[rail, spot] <= play
    on_rail = np.minimum(np.maximum(across, start[rail] + middle * extent), end[rail] - (1 - middle) * extent)
    is_in_line = is_before & (rows_of[rail] == 1)
    for port, wanted in (
        (across, is_before),
        (across - play, is_in_line),
        (across + play, is_in_line),
        (on_rail, on_rail != across),
    ):
        found.append((spot[wanted], port[wanted], rail[wanted]))
    return _with_counts(spots, present, *map(np.concatenate, zip(*found)))


def of_drawing(spots: Spots, chosen: Candidates, planned: Stands) -> Stands:
    """The stands of the candidates that are in the margins, on the tracks that were planned."""
    ends = rows(chosen.ends, np.flatnonzero(chosen.ends.place == PLACES.index(Place.MARGIN)))
    track = np.zeros(len(spots), dtype=int)
    track[planned.spot] = planned.track
    return Stands(ends.spot, ends.count, ends.home, ends.port, track[ends.spot])


def of_lesser(spots: Spots, rails: Sequence[Rail], present: Stands) -> Stands:
    """For each spot that has no box or could lose it, the ports of all lesser ones."""
    if not len(present.spot):
        return present
    rank = spots.rank[spots.first]
    waiting = np.setdiff1d(np.arange(len(spots)), present.spot)
    may_wait = np.union1d(waiting, np.flatnonzero(rank < rank[waiting].max(initial=-1))).astype(int)
    allowed = _allowed(spots, rails)
    spot, host = np.nonzero(
        (rank[may_wait, None] > rank[present.spot]) & allowed[present.rail][:, may_wait].T
    )
    return rows(present, host)._replace(spot=may_wait[spot], count=np.ones(len(spot), dtype=int))


def _allowed(spots: Spots, rails: Sequence[Rail]) -> Array:
    """By rail and spot."""
    pitch, side = stacked(rails, "pitch", "side")
    return np.isfinite(pitch[:, spots.first]) & ((spots.pin < 0) | (spots.pin == side[:, None]))


def _keen(spots: Spots, home: Array, distance: Array) -> Array:
    """The spots that have a box, and the foremost others: half as many again, which is more than fit."""
    waiting = np.flatnonzero(home < 0)
    waiting = waiting[np.lexsort((distance[waiting], -spots.rank[spots.first[waiting]]))]
    keen = home >= 0
    keen[waiting[: 30 + np.count_nonzero(keen) // 2]] = True
    return keen


def _reach(spots: Spots, rails: Sequence[Rail], present: Stands) -> float:
    """How many lines along a side leaders may have to go: a little past most of those that stand."""
    if len(present.spot) < len(spots):
        return _FARTHEST
    side = np.array([rail.side for rail in rails])[present.rail]
    astray = np.sort(np.abs(present.port - spots.along[side, present.spot]))
    return 2 + float(astray[round(0.9 * (len(astray) - 1))]) / spots.line_height


class _Pool:
    """The ports of all rails, in order. They include those taken, so a full rail can refill."""

    def __init__(self, spots: Spots, rails: Sequence[Rail], taken: Stands) -> None:
        start, end, spacing, lean = stacked(rails, "start", "end", "spacing", "lean")
        half, every = spots.line_height / 2, np.arange(len(rails))
        step = (spacing + spots.line_height * np.where(lean, math.sqrt(2.0), 1.0)) / _STEPS
        step = np.maximum(step, (end - start) / 20_000)
        # As complex numbers, posts sort by their rail and then by their place.
        rail = np.concatenate([every, taken.rail, every])
        posts = np.unique(rail + 1j * np.concatenate([start + half, taken.port, end - spacing - half]))
        rail, post = posts.real.astype(int), posts.imag
        gaps = np.append((post[1:] - post[:-1]) * (rail[1:] == rail[:-1]), 0.0)
        parts = np.maximum((gaps / step[rail] + 1e-6).astype(int), 1)
        gap = np.arange(len(parts)).repeat(parts)
        within = np.arange(len(gap)) - (parts.cumsum() - parts)[gap]
        self.rail, self.port = rail[gap], post[gap] + within * (gaps / parts)[gap]
        self._coarse = np.flatnonzero(within % _STEPS == 0)
        """Those that are about a line apart."""

    def window(self, rail: Array, spot: Array, at: Array, reach: Array, is_coarse: bool = False) -> Array:
        """For some spots, so many ports either way from a position: the spot times all ports, plus one."""
        among, most = self._coarse if is_coarse else np.arange(len(self.port)), np.max(reach, initial=0)
        rails = self.rail[among]
        index = (rails + 1j * self.port[among]).searchsorted(rail + 1j * at)[:, None]
        index = index + np.minimum(np.maximum(np.arange(-most, most + 1), -reach), reach)
        first, last = rails.searchsorted(rail), rails.searchsorted(rail, side="right") - 1
        index = np.minimum(np.maximum(index, first[:, None]), last[:, None])
        return (spot[:, None] * len(self.port) + among[index]).ravel()


def _with_counts(spots: Spots, present: Stands, spot: Array, port: Array, rail: Array) -> Stands:
    """A spot of several labels may show one, all, or about as many as it does."""
    shown, track = np.zeros(len(spots), dtype=int), np.zeros(len(spots), dtype=int)
    shown[present.spot], track[present.spot] = present.count, present.track
    counts = np.sort(
        np.clip([shown * 0, shown - 1, shown, shown + 1, shown + 2, spots.size], 1, spots.size), axis=0
    )
    kind, stand = np.nonzero((np.diff(counts, axis=0, prepend=0) > 0)[:, spot])
    spot = spot[stand]
    return Stands(spot, counts[kind, spot], rail[stand], port[stand], track[spot])
