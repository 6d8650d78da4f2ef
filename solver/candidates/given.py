"""Candidates at boxes that the user drew: a leader of the chosen style to some point of a box's edge."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import shapes
from ..geometry.frame import Array
from ..model import TOUCH_MM, LeaderStyle, Place
from ..prepare.spots import Spots
from ..search import prices
from ..slots.facing import Slots
from ..slots.tracks import Tracks
from ..work import Work
from . import leaders
from .table import CORNERS, PLACES, Candidates, Choices, Ends, Ways, join, rows

_OFFERED = 30_000
"""About the most candidates in one table. With many boxes, each spot is offered only the nearest."""
_FEWEST = 6
"""Edges that a spot is offered, however many spots there are."""
_PLACES = 9
"""Along a box's edge, where ports slide."""
_LEAST_LEG_MM = 1e-7
"""A site on the very edge of its box still needs a line with two ends."""
_GRAZING = 0.2
"""A straight leader that nears an edge by less than this for each millimetre along it seems to pass by."""


class Links(NamedTuple):
    """Leaders that are wanted, each from a spot to a position along an edge."""

    spot: Array
    slot: Array
    port: Array


def reach(spots: Spots, slots: Slots) -> Array:
    """By spot and edge, how far the edge is ahead of the site; infinite if no leader may go there."""
    ahead = spots.depth[slots.side].T + slots.near
    ahead[slots.within & (ahead < TOUCH_MM)] = np.inf
    ahead[(spots.pin[:, None] >= 0) & (spots.pin[:, None] != slots.side)] = np.inf
    return ahead


def nearby(spots: Spots, slots: Slots, start: Links) -> Links:
    """The links worth offering: to the edges near each site, and near the one that it starts with."""
    along = spots.along[slots.side].T
    distance = reach(spots, slots) + np.abs(along - along.clip(slots.low, slots.high))
    middles = _on_paper(spots, slots.side, slots.middle, slots.near)
    from_home = np.abs(middles[start.slot, None] - middles).sum(axis=2)
    excess = distance - distance.min(axis=1, keepdims=True, initial=np.finfo(float).max)
    excess[start.spot] = np.minimum(excess[start.spot], from_home)
    excess[np.isinf(distance)] = np.inf

    shares = np.linspace(0, 1, _PLACES) if (slots.high > slots.low).any() else np.empty(0)
    each = (len(shares) + 1) * leaders.WAYS.get(spots.scene.options.leader_style, 1)
    nearest = np.argsort(excess, axis=1, kind="stable")[:, : max(_FEWEST, _OFFERED // len(spots) // each)]
    spot, rank = np.nonzero(np.isfinite(np.take_along_axis(excess, nearest, axis=1)))
    slot = nearest[spot, rank]
    low, high = slots.low[slot], slots.high[slot]
    ports = [along[spot, slot].clip(low, high), *(low + share * (high - low) for share in shares)]
    return Links(np.tile(spot, len(ports)), np.tile(slot, len(ports)), np.concatenate(ports))


def at_boxes(spots: Spots, slots: Slots, links: Links, style: LeaderStyle, tracks: Tracks) -> Candidates:
    """Every way to draw some links in a style."""
    on = slots.side[links.slot]
    return join(
        [
            _toward(spots, slots, rows(links, np.flatnonzero(on == side)), side, style, tracks)
            for side in np.unique(on).tolist()
        ]
    )


def clear_of_boxes(spots: Spots, slots: Slots, table: Candidates, rects: Array, work: Work) -> Candidates:
    """The candidates whose leaders keep off all boxes but their own, whether those get a label or not."""
    points, passing = table.ways.points, spots.scene.options.passing_gap
    legs = shapes.of_segments(points[:, :-1].reshape(-1, 2), points[:, 1:].reshape(-1, 2))
    drawn = np.flatnonzero(legs[2:4].any(axis=0))
    way = drawn // (CORNERS - 1)
    own, gap = np.empty(len(points), dtype=int), np.full(len(points), np.inf)
    own[table.choices.way] = slots.box[table.ends.home[table.choices.end]]
    brushing = prices.near_box()
    reach = max(passing, brushing[0][-1])
    for leg, box, gaps in shapes.near(legs.take(drawn, axis=1), shapes.of_rects(rects), reach):
        work.spend(0)
        foreign = own[way[leg]] != box
        np.minimum.at(gap, way[leg[foreign]], gaps[foreign])
    gap = gap[table.choices.way]
    priced = table.choices._replace(price=table.choices.price + np.interp(gap, *brushing))
    return table._replace(choices=priced).take(np.flatnonzero(gap >= passing))


def _toward(
    spots: Spots, slots: Slots, links: Links, side: int, style: LeaderStyle, tracks: Tracks
) -> Candidates:
    along, depth = spots.along[side, links.spot], spots.depth[side, links.spot]
    port, near = np.where(np.abs(links.port - along) < TOUCH_MM, along, links.port), slots.near[links.slot]
    beyond = np.where(depth + near > 0, near, _LEAST_LEG_MM)
    runs = leaders.Runs(along, depth, spots.markers[links.spot, 2], port, beyond, tracks.planned[links.slot])
    link, seen, price = _shaped(style, runs, tracks.beyond[side], tracks.last[links.slot])
    spot, slot, port = links.spot[link], links.slot[link], port[link]

    points = np.stack(spots.frame.from_side(side, seen[..., 0], seen[..., 1]), axis=-1)
    # Points at a site's depth get its very coordinate, which the way to a far side and back may round.
    across, level = 1 - side % 2, seen[..., 1] == seen[:, :1, 1]
    points[..., across] = np.where(level, spots.xy[spot, across, None], points[..., across])
    to_corner = np.minimum(port - slots.first[slot], slots.last[slot] - port)
    price += prices.of_corner(to_corner) * (port != along[link]) - np.maximum(near[link], 0.0)
    price += slots.within[slot] * _on_map(spots, slots, spot, slot, side)

    middle = _on_paper(spots, slots.side, slots.middle, (slots.near + slots.far) / 2)[slot]
    ones, index = np.ones(len(spot), dtype=int), np.arange(len(spot))
    return Candidates(
        Ways(spot, points),
        # Given boxes are known to be clear of each other, so a dot in each is enough to hold it for one spot.
        Ends(
            spot,
            ones,
            np.hstack([middle, middle + TOUCH_MM]),
            points[:, [-1, -1]],
            np.nan * ones,
            np.where(slots.within[slot], PLACES.index(Place.CALLOUT), PLACES.index(Place.MARGIN)),
            side * ones,
            slot,
            port,
            0 * ones,
        ),
        Choices(index, index, price),
    )


def _shaped(style: LeaderStyle, runs: leaders.Runs, tracks: Array, last_track: Array) -> leaders.Shaped:
    """The ways that run into their edge, not along it. A fixed port may force a jog, however short."""
    if style == LeaderStyle.TWO_BENDS:
        shaped = leaders.shape(style, runs, tracks, least_jog=TOUCH_MM)
        site, turn, end = shaped.points[:, [0, 1, -1], 1].T
        between = (turn < site - TOUCH_MM) & (turn >= -tracks[last_track[shaped.run]]) & (turn > end)
        shaped.price[:] += prices.BEND * ((turn > 0) & (end <= 0))
        return rows(shaped, np.flatnonzero(between | (runs.port == runs.along)[shaped.run]))
    # A slanted leg may go as far as the frame, which here is taken to lie a little before the edge.
    shift = np.minimum(prices.SHOWING_MM - runs.beyond, runs.depth).clip(min=0)
    moved = runs._replace(depth=runs.depth - shift, beyond=runs.beyond + shift)
    run, points, price = leaders.shape(style, moved, tracks, least_jog=TOUCH_MM)
    level = points[..., 1] == points[:, :1, 1]
    points[..., 1] = np.where(level, runs.depth[run, None], points[..., 1] + shift[run, None])
    ahead, detour = (runs.depth + runs.beyond)[run], np.abs(runs.port - runs.along)[run]
    least = _GRAZING * detour if style == LeaderStyle.STRAIGHT else prices.SHOWING_MM * (detour > 0)
    return rows(
        leaders.Shaped(run, points, price), np.flatnonzero((runs.beyond[run] >= 0) | (ahead >= least))
    )


def _on_map(spots: Spots, slots: Slots, spot: Array, slot: Array, side: int) -> Array:
    """What a box within the frame adds to the price."""
    room = np.column_stack([slots.last - slots.first, slots.far - slots.near])[slot]
    room = room[:, ::-1] if side % 2 else room
    fits = (spots.scene.sizes[spots.first[spot]] <= room[:, None] + TOUCH_MM).all(axis=2).any(axis=1)
    return prices.OVERFLOW * ~fits + prices.END_ON * (side % 2 == 0)


def _on_paper(spots: Spots, side: Array, along: Array, beyond: Array) -> Array:
    seen = np.array([spots.frame.from_side(each, along, -beyond) for each in range(4)])
    return seen[side, :, np.arange(len(side))]
