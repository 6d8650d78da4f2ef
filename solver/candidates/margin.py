"""Candidates in the margins: a box on a rail, in one of its rows, and a leader of the chosen style."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.frame import TOP, Array
from ..margins.rails import Rail
from ..model import LeaderStyle, Place
from ..prepare.spots import Spots
from ..search import prices
from ..work import Work
from . import leaders
from .ports import Stands
from .table import PLACES, Candidates, Choices, Ends, Ways, join, rows

_OFF_EDGE_MM = 2e-7
"""A flag stands this far off its leader, so that rounding never puts the leader inside it."""
_STEEP = 0.9
"""A straight leader reaches the end of a slanted box if it is steeper than the text, and else its tip."""


def in_margins(spots: Spots, rails: Sequence[Rail], stands: Stands, work: Work) -> Candidates:
    """Every way for some spots to stand at some ports."""
    tables = []
    for home in np.unique(stands.rail).tolist():
        work.spend(0)
        tables.append(_on_rail(spots, rails[home], rows(stands, np.flatnonzero(stands.rail == home))))
    return join(tables)


def _on_rail(spots: Spots, rail: Rail, stands: Stands) -> Candidates:
    frame, style = spots.frame, spots.scene.options.leader_style
    extent, anchor, deep = rail.measure(spots, stands.spot, stands.count)
    fitting = np.flatnonzero(extent < rail.length)
    stands, extent, anchor, deep = rows(stands, fitting), extent[fitting], anchor[fitting], deep[fitting]
    along, depth = spots.along[rail.side, stands.spot], spots.depth[rail.side, stands.spot]
    first = spots.first[stands.spot]
    astray = np.abs(stands.port - along)
    straight = astray <= rail.play(first) + 1e-9
    leader_at = np.where(straight, along, stands.port)

    # Each stand in each row, centred and as a flag either way; then only those that have room.
    hangs = np.array([0, 1, -1] if rail.may_hang else [0])
    stand, row, hang = np.indices((len(along), rail.rows, len(hangs))).reshape(3, -1)
    hang = hangs[hang]
    # The names of one spot make no flag, but may run backward from their leader.
    flag, backward = (hang != 0) & (stands.count[stand] == 1), (hang < 0) * extent[stand]
    behind = np.where(flag, backward - hang * _OFF_EDGE_MM, np.abs(backward - anchor[stand]))
    start = stands.port[stand] - behind
    near = rail.offset + row * rail.row_pitch
    fits = (start >= rail.start - 1e-9) & (start + extent[stand] <= rail.end - rail.spacing + 1e-9)
    fits &= near + deep[stand] <= rail.limit + 1e-9
    if rail.lean:
        # The search does not see where a slanted box leans to, so only the rail keeps it off obstacles.
        fits &= deep[stand] <= rail.room + 1e-9
    # A leader runs along its flag's edge, so it must be exactly there, and must come straight out.
    may_hang = ((leader_at == stands.port) & (straight | (style != LeaderStyle.STRAIGHT)))[stand]
    # A straight one may also slant in from the side, if that is the way to the name.
    may_hang |= rail.hides_name[first[stand]] & ~straight[stand] & (hang * (stands.port - along)[stand] > 0)
    fits &= np.where(flag, may_hang, hang <= 0)
    stand, row, hang, start, near = stand[fits], row[fits], hang[fits], start[fits], near[fits]
    far, port = near + deep[stand], leader_at[stand]
    to_name = spots.scene.heads[first, rail.choice[first]][stand] / 2
    tip = np.where(flag[fits], far - to_name if rail.side == TOP else near + to_name, near)
    if rail.lean:
        corner = start + rail.extent[first[stand]] * (rail.lean > 0)
        if style == LeaderStyle.STRAIGHT:
            port = np.where(astray[stand] < _STEEP * (depth[stand] + near), port, corner)
        # Slanted boxes are parallel, so they keep apart if they do at one depth, beyond the leaders.
        tip, near = near + np.abs(corner - port), near + rail.depth.min() / 2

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
    price += prices.DEEP_ROW * (near - rail.offset) * (rail.head[first[stand]] < 1)
    price += prices.UNDER_DETAIL * (rail.hides_name[first[stand]] & ~flag[fits])
    price += (prices.OFF_MIDDLE * astray * straight + prices.WRAPPED * (rail.choice[first] > 0))[stand]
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
