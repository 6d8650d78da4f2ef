"""Candidates in the margins: a box on a rail, in one of its rows, and a leader of the chosen style."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import TOP, Array
from ..margins.rails import Rail, stacked
from ..model import LeaderStyle, Place
from ..prepare.spots import Spots
from ..search import prices
from ..work import Work
from . import leaders
from .ports import Stands
from .table import PLACES, Candidates, Choices, Ends, Ways, join, rows

_OFF_EDGE_MM = 2e-7
"""A flag stands this far off its leader, so that rounding never puts the leader inside it."""
_THINNED = 4
"""Neighbouring ports are so near each other that they can take turns at the rows, and at the flags."""
_STEEP = 0.9
"""A straight leader reaches the end of a slanted box if it is steeper than the text, and else its tip."""


def in_margins(
    spots: Spots, rails: Sequence[Rail], stands: Stands, work: Work, start: Stands | None = None
) -> Candidates:
    """Every way for some spots to stand at some ports.

    Given a ``start``, a bent leader to any port but its own there gets only some of the places in rows.
    """
    tables, planned = [], None
    if start is not None:
        planned = np.full(len(spots), np.nan)
        planned[start.spot] = start.port
    stands = rows(stands, np.argsort(stands.rail, kind="stable"))
    side = np.array([rail.side for rail in rails])[stands.rail] if rails else stands.rail
    for each in sorted(set(side.tolist())):
        work.spend(0)
        tables.append(_on_side(spots, rails, rows(stands, np.flatnonzero(side == each)), planned))
    return join(tables)


class _Sizes(NamedTuple):
    """Of each stand: its boxes, its first label, and its rail."""

    extent: Array
    anchor: Array
    depth: Array
    first_extent: Array
    choice: Array
    play: Array
    head: Array
    hides_name: Array
    start: Array
    end: Array
    room: Array
    rows: Array
    row_pitch: Array
    may_hang: Array
    least_depth: Array


def _measured(spots: Spots, rails: Sequence[Rail], stands: Stands) -> _Sizes:
    """``stands`` are in the order of their rails."""
    homes, firsts, index = np.unique(stands.rail, return_index=True, return_inverse=True)
    own, bounds = [rails[home] for home in homes], [*firsts.tolist(), len(index)]
    boxes = [
        rail.measure(spots, stands.spot[a:b], stands.count[a:b])
        for rail, a, b in zip(own, bounds, bounds[1:])
    ]
    label = index * len(spots.scene.labels) + spots.first[stands.spot]
    columns = [
        *map(np.concatenate, zip(*boxes)),
        *(each.take(label) for each in stacked(own, "extent", "choice", "play", "head", "hides_name")),
        *(each[index] for each in stacked(own, "start", "end", "room", "rows", "row_pitch", "may_hang")),
        np.array([rail.depth.min() for rail in own])[index],
    ]
    return _Sizes(*columns)


def _on_side(spots: Spots, rails: Sequence[Rail], stands: Stands, planned: Array) -> Candidates:
    frame, style = spots.frame, spots.scene.options.leader_style
    # The rails of one side differ only in what is measured by stand.
    rail, sizes = rails[stands.rail[0]], _measured(spots, rails, stands)
    fitting = np.flatnonzero(sizes.extent < sizes.end - sizes.start)
    stands, sizes = rows(stands, fitting), rows(sizes, fitting)
    extent, anchor, deep = sizes[:3]
    along, depth = spots.along[rail.side, stands.spot], spots.depth[rail.side, stands.spot]
    astray = np.abs(stands.port - along)
    straight = astray <= sizes.play + 1e-9
    leader_at = np.where(straight, along, stands.port)

    # Each stand in each row, centred and as a flag either way; then only those that have room.
    row, hang = np.arange(sizes.rows.max(initial=1))[:, None], np.arange(3 if sizes.may_hang.any() else 1)
    offered = (row < sizes.rows[:, None, None]) & ((hang == 0) | sizes.may_hang[:, None, None])
    if planned is not None and len(row) > 1:
        is_whole = straight | (stands.port == planned[stands.spot]) | (sizes.rows == 1)
        turn = np.arange(len(along))[:, None, None] % _THINNED
        offered &= is_whole[:, None, None] | (turn == -(row + hang) % _THINNED)
    stand, row, hang = offered.nonzero()
    hang = np.array([0, 1, -1])[hang]
    # The names of one spot make no flag, but may run backward from their leader.
    flag, backward = (hang != 0) & (stands.count[stand] == 1), (hang < 0) * extent[stand]
    behind = np.where(flag, backward - hang * _OFF_EDGE_MM, np.abs(backward - anchor[stand]))
    start = stands.port[stand] - behind
    near = rail.offset + row * sizes.row_pitch[stand]
    fits = start >= sizes.start[stand] - 1e-9
    fits &= start + extent[stand] <= sizes.end[stand] - rail.spacing + 1e-9
    fits &= near + deep[stand] <= rail.limit + 1e-9
    if rail.lean:
        # The search does not see where a slanted box leans to, so only the rail keeps it off obstacles.
        fits &= (deep <= sizes.room + 1e-9)[stand]
    # A leader runs along its flag's edge, so it must be exactly there, and must come straight out.
    may_hang = ((leader_at == stands.port) & (straight | (style != LeaderStyle.STRAIGHT)))[stand]
    # A straight one may also slant in from the side, if that is the way to the name.
    may_hang |= (sizes.hides_name & ~straight)[stand] & (hang * (stands.port - along)[stand] > 0)
    fits &= np.where(flag, may_hang, hang <= 0)
    stand, row, hang, start, near = stand[fits], row[fits], hang[fits], start[fits], near[fits]
    far, port = near + deep[stand], leader_at[stand]
    to_name = spots.scene.heads[spots.first[stands.spot], sizes.choice][stand] / 2
    tip = np.where(flag[fits], far - to_name if rail.side == TOP else near + to_name, near)
    if rail.lean:
        corner = start + sizes.first_extent[stand] * (rail.lean > 0)
        if style == LeaderStyle.STRAIGHT:
            port = np.where(astray[stand] < _STEEP * (depth[stand] + near), port, corner)
        # Slanted boxes are parallel, so they keep apart if they do at one depth, beyond the leaders.
        tip, near = near + np.abs(corner - port), near + sizes.least_depth[stand] / 2

    radius = spots.markers[stands.spot, 2]
    if style == LeaderStyle.STRAIGHT:
        runs = leaders.Runs(along[stand], depth[stand], radius[stand], port, tip, stands.track[stand])
        base, run_of, spot = tip, np.arange(len(stand)), stands.spot[stand]
    else:
        runs = leaders.Runs(along, depth, radius, leader_at, np.full(len(along), rail.offset), stands.track)
        base, run_of, spot = np.full(len(stand), rail.offset), stand, stands.spot
    shaped = leaders.shape(style, runs, rail.tracks)
    way, end = _pairs(shaped.run, run_of, len(spot))

    price = tip - base + prices.ROW * row + prices.FLAG * (hang != 0)
    price += prices.DEEP_ROW * (near - rail.offset) * (sizes.head[stand] < 1)
    price += prices.UNDER_DETAIL * (sizes.hides_name[stand] & ~flag[fits])
    price += (prices.OFF_MIDDLE * astray * straight + prices.WRAPPED * (sizes.choice > 0))[stand]
    corners = np.array(
        [frame.from_side(rail.side, *each) for each in ((start, -near), (start + extent[stand], -far))]
    )
    ends = Ends(
        stands.spot[stand],
        stands.count[stand],
        np.vstack([corners.min(axis=0), corners.max(axis=0)]).T,
        np.array([frame.from_side(rail.side, port, -each) for each in (base, tip)]).transpose(2, 0, 1),
        np.full(len(stand), rail.angle),
        np.full(len(stand), PLACES.index(Place.MARGIN)),
        np.full(len(stand), rail.side),
        stands.rail[stand],
        stands.port[stand],
        hang,
    )
    points = np.stack(frame.from_side(rail.side, shaped.points[..., 0], shaped.points[..., 1]), axis=-1)
    _pin_to_sites(points, shaped.points, spots.xy[spot[shaped.run]], rail.side)
    return Candidates(Ways(spot[shaped.run], points), ends, Choices(way, end, shaped.price[way] + price[end]))


def _pairs(run_of_way: Array, run_of_end: Array, runs: int) -> tuple[Array, Array]:
    """Every way with every end of the same run. The ends are in the order of their runs."""
    count = np.bincount(run_of_end, minlength=runs)
    each = count[run_of_way]
    way = np.repeat(np.arange(len(run_of_way)), each)
    return way, np.arange(len(way)) + ((np.cumsum(count) - count)[run_of_way] - np.cumsum(each) + each)[way]


def _pin_to_sites(points: Array, seen: Array, sites: Array, side: int) -> None:
    """Points at a site's depth get its very coordinate, which the way to a far side and back may round."""
    across = 1 - side % 2
    points[..., across] = np.where(
        seen[..., 1] == seen[:, :1, 1], sites[:, across, None], points[..., across]
    )
