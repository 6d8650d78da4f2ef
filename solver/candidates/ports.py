"""The ports that each spot is offered: straight across, near its present one, and some farther off."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..margins.rails import Rail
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
_ROOMY_REACH = 3.5
"""Nine in ten ports of a roomy start are within 1.5 lines of their sites, and the reach is two more."""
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
    """Whether every label stands, and most of them nearly straight across from their sites."""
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
    home, held = np.full(len(spots), -1), np.zeros(len(spots))
    home[present.spot], held[present.spot] = present.rail, present.port
    allowed = np.array([_allowed(spots, rail) for rail in rails])
    if only is not None:
        allowed &= np.isin(np.arange(len(spots)), only)
    distance = np.where(allowed, [rail.distance(spots) for rail in rails], np.inf)
    keen = (_keen(spots, home, distance.min(axis=0)) | (only is not None)) & np.logical_not(settled)
    slack = min(_OTHER_SIDE * np.sqrt(np.prod(spots.frame)), _FARTHER_LINES * spots.line_height)
    near = distance < distance.min(axis=0) + slack
    near |= home == np.arange(len(rails))[:, None]
    each = np.array([3 * rail.rows if rail.rows > 1 else 1 for rail in rails])
    each *= WAYS.get(spots.scene.options.leader_style, 1)
    plenty = offered / (1 if only is None else 2) / max(float(each @ (near & keen).sum(axis=1)), 1.0)
    fine = int(np.clip(plenty / 6, 2, _FINE))
    coarse = int(np.clip(min(plenty / 2 - _FINE, _reach(spots, rails, present)), 1, _FARTHEST))

    found = []
    for index, rail in enumerate(rails):
        pool, is_coarse = _pool(spots, rail, present.port[present.rail == index])
        along, wide = spots.along[rail.side], np.flatnonzero(is_coarse)
        mine, eager = np.flatnonzero(home == index), np.flatnonzero(near[index] & keen)
        offered = np.unique(
            np.concatenate(
                [
                    _window(pool, np.arange(len(pool)), eager, along[eager], fine),
                    _window(pool, wide, eager, along[eager], coarse * (1 if rail.rows > 1 else 2)),
                    _window(pool, np.arange(len(pool)), mine, held[mine], fine),
                ]
            )
        )
        spot, port = [offered // len(pool)], [pool[offered % len(pool)]]
        anyone = np.flatnonzero((distance[index] < distance.min(axis=0) + 4 * slack) | (home == index))
        play = rail.play(spots.first[anyone])
        for way in (0,) if rail.rows > 1 else (0, -1, 1):
            spot.append(anyone)
            port.append(along[anyone] + way * play)
        spot.append(anyone)
        port.append(rail.nearest_port(spots, anyone))
        found.append((np.concatenate(spot), np.concatenate(port), np.full(sum(map(len, spot)), index)))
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
    allowed = np.array([_allowed(spots, rail) for rail in rails])
    spot, host = np.nonzero(
        (rank[may_wait, None] > rank[present.spot]) & allowed[present.rail][:, may_wait].T
    )
    return rows(present, host)._replace(spot=may_wait[spot], count=np.ones(len(spot), dtype=int))


def _allowed(spots: Spots, rail: Rail) -> Array:
    return np.isfinite(rail.pitch[spots.first]) & ((spots.pin < 0) | (spots.pin == rail.side))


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
    return (
        2
        + float(np.quantile(np.abs(present.port - spots.along[side, present.spot]), 0.9)) / spots.line_height
    )


def _pool(spots: Spots, rail: Rail, taken: Array) -> tuple[Array, Array]:
    """A rail's ports, and which are a line apart. They include those taken, so a full rail can refill."""
    half = spots.line_height / 2
    step = (rail.spacing + spots.line_height * (np.sqrt(2.0) if rail.lean else 1.0)) / _STEPS
    step = max(step, rail.length / 20_000)
    posts = np.unique(np.concatenate([[rail.start + half], taken, [rail.end - rail.spacing - half]]))
    parts = np.maximum((np.diff(posts) / step + 1e-6).astype(int), 1)
    gap = np.repeat(np.arange(len(parts)), parts)
    within = np.arange(len(gap)) - (np.cumsum(parts) - parts)[gap]
    pool = posts[gap] + within * (np.diff(posts) / parts)[gap]
    return np.append(pool, posts[-1]), np.append(within % _STEPS == 0, True)


def _window(pool: Array, among: Array, spot: Array, at: Array, reach: int) -> Array:
    """For each spot, some of a pool's ports either way from a position, as spot times pool size plus port."""
    index = pool[among].searchsorted(at)[:, None] + np.arange(-reach, reach + 1)
    return (spot[:, None] * len(pool) + among[index.clip(0, len(among) - 1)]).ravel()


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
