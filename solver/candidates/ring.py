"""Candidates around an area: level boxes in the band just outside it, on leaders of the chosen style."""

from __future__ import annotations

import numpy as np

from ..geometry.areas import Area, Curves
from ..geometry.frame import LEFT, RIGHT, SIDES, TOP, Array, axis, within
from ..margins.spacing import targets
from ..model import TOUCH_MM, LeaderStyle, Place
from ..prepare.spots import Spots
from ..search import prices
from ..work import Work
from . import leaders
from .band import Band, at_tips, outwards, toward
from .blocks import Blocks, each_with_each, placed
from .earlier import STILL_MM
from .table import Candidates, join, rows

_STEPS = 3
"""Lanes divide a line of text in so many steps, as ports do in the margins."""
_OFFERED = 20_000
"""About the most candidates in one table. A job of many spots offers each of them fewer lanes."""
_ROWS = 4
"""At the top and bottom, names stand in up to so many staggered rows."""
_FARTHER = 14.0
"""In lines of text: a side is not offered if its way out is so much longer than the shortest."""
_FLATTEST = (1.0, 2.2)
"""A straight leader goes at most so far across its lane for each step along it: up or down, and sideways."""
_STEEPEST = 8.0
"""The same for one that climbs past a detail to its name. Any steeper, it would run into the box's edge."""
_REDRAWN = 0.1
"""In lines of text, how far into the air around a subject an earlier box may reach. Each run draws that on
its own grid, so a box that was just clear need not be so again."""
_PATCHES = 4
"""A stack is judged in so many patches each way. That overstates its depth by tenths of a millimetre."""
_TRACKS = np.array([1.0, 1.9, 2.8, 3.7, 4.6, 5.5])
"""How far before its box a two-bend leader may turn."""


class Ring:
    """The source of candidates around one area, which may have several parts."""

    def __init__(self, spots: Spots, area: Area, place: Place, work: Work) -> None:
        self._spots, self._place, self._work = spots, place, work
        self._band, scene = Band(spots, area, work), spots.scene
        self._style, self._pitch = (
            scene.options.leader_style,
            1.001 * (spots.line_height + scene.options.spacing),
        )
        self._sides = [SIDES.index(side) for side in scene.page.sides]
        is_capped = place is Place.MARGIN and scene.page.max_depth is not None
        self._frame_edge = Curves(scene.shape) if is_capped else None
        curves, usable = self._band.curves, self._usable()
        self.is_whole = bool(self._usable(range(4))[np.isin(curves.ring, curves.around(spots.xy))].all())
        """Whether a usual name has room all the way round."""
        self._home = curves.around(spots.xy)
        self._target = targets(spots, curves, self._home, usable, self._style != LeaderStyle.STRAIGHT)
        self._way_out = np.array([self._band.way_out(side, spots.xy) for side in range(4)])

    def around(self, blocks: Blocks) -> Candidates:
        """In lanes near each block's site, and near its place in an even ring."""
        spots, tables = self._spots, []
        to_target = self._band.curves.points[self._target] - spots.xy
        nearest = self._way_out[self._sides].min(axis=0)
        wanted = _OFFERED / max(len(blocks.spot), 1) / leaders.WAYS.get(self._style, 1) / (2 + _ROWS)
        for side in self._sides:
            self._work.spend(0)
            is_near = self._way_out[side] < nearest + _FARTHER * spots.line_height
            is_planned = (self._target >= 0) & (outwards(side, self._band.curves.outward[self._target]) > 0.2)
            offered = np.where(spots.pin < 0, is_near | is_planned, spots.pin == side)
            own = rows(blocks, np.flatnonzero(offered[blocks.spot]))
            along = spots.along[side, own.spot]
            planned = along + (to_target[:, axis(side)] * is_planned)[own.spot]
            lanes = self._lanes(side, along, planned, wanted)
            each, _ = each_with_each(own, lanes.shape[1])
            lanes = np.sort(lanes, axis=1)
            new = np.flatnonzero(np.diff(lanes, axis=1, prepend=-np.inf) > 1e-9)
            tables.append(self._in_lanes(side, rows(each, new), lanes.ravel()[new]))
        return join(tables)

    def as_before(self, blocks: Blocks, rects: Array) -> Candidates:
        """Each block in the lanes of an earlier rectangle of its size, and in that very place."""
        same = np.abs(rects[:, 2:] - rects[:, :2] - np.column_stack([blocks.width, blocks.height])).max(
            axis=1
        )
        blocks, rects, tables = rows(blocks, np.flatnonzero(same < 1e-3)), rects[same < 1e-3], []
        # Only a straight leader can miss its site's lane by a little.
        snap = TOUCH_MM if self._style == LeaderStyle.STRAIGHT else STILL_MM
        for side in self._sides:
            tips = rects[:, :2] - at_tips(side, blocks, np.zeros((len(rects), 2)))[:, :2]
            along, lanes = self._spots.along[side, blocks.spot], tips[:, axis(side)]
            tips[:, axis(side)] = lanes = np.where(np.abs(lanes - along) < snap, along, lanes)
            reach = _ROWS * self._pitch * np.array([-1, -1, 1, 1])
            near = np.flatnonzero(~self._band.is_clear(rects + reach))
            tables.append(self._in_lanes(side, blocks, lanes))
            price = np.full(len(near), prices.ADRIFT)
            tables.append(self._at(side, rows(blocks, near), tips[near], price, is_earlier=True))
        return join(tables)

    def glide(self, side: int, some: Array, rects: Array, lag: Array) -> Array:
        """How the boxes of some spots shift if each goes so far along a side, and keeps its distance."""
        width, height = (rects[:, 2:] - rects[:, :2]).T
        blocks = Blocks(*np.broadcast_arrays(some, 1, 0, width, height, height, 0))
        lanes = (rects[:, :2] + rects[:, 2:])[:, axis(side)] / 2
        shift = self._rest(side, blocks, lanes + lag) - self._rest(side, blocks, lanes)
        return np.where(np.isfinite(shift).all(axis=1, keepdims=True), shift, 0.0)

    def planned(self, table: Candidates) -> Array:
        """By choice, whether it is near its spot's place in an even ring."""
        spot, tips = table.spots, table.ways.points[table.choices.way, -1]
        off = np.hypot(*(tips - self._band.curves.points[self._target[spot]]).T)
        has_detail = self._spots.scene.has_detail[self._spots.first[spot]]
        off += prices.UNDER_DETAIL * (has_detail & (table.ends.side[table.choices.end] == TOP))
        least = np.full(len(self._spots), np.inf)
        np.minimum.at(least, spot, off)
        return (self._target[spot] >= 0) & (off <= least[spot] + self._pitch / _STEPS)

    def _lanes(self, side: int, along: Array, planned: Array, wanted: float) -> Array:
        """Its own; and on one grid, fine ones near that and the planned one, and coarse ones farther."""
        step = self._pitch / _STEPS * (1 if axis(side) else 2)
        fine = np.arange(-(count := int(np.clip(wanted / 10, 1, 5))), count + 1)
        coarse = np.arange(-(count := int(np.clip(wanted / 5, 1, 10))), count + 1)
        near = [np.rint(each / step)[:, None] + fine for each in (along, planned)]
        far = [(np.rint(each / step / _STEPS)[:, None] + coarse) * _STEPS for each in (along, planned)]
        return np.hstack([along[:, None], *(each * step for each in near + far)])

    def _rest(self, side: int, blocks: Blocks, lanes: Array) -> Array:
        """The tip of each leader when its block has slid out along its lane; NaN if it finds no rest."""
        spots, step = self._spots, toward(side)
        tips = spots.xy[blocks.spot] + step * (spots.reach[blocks.spot] + prices.SHOWING_MM)[:, None]
        tips[:, axis(side)] = lanes
        tips += step * self._band.way_out(side, tips)[:, None]
        return tips + step * self._band.slide(side, blocks, tips)[:, None]

    def _in_lanes(self, side: int, blocks: Blocks, lanes: Array) -> Candidates:
        tips, count = self._rest(side, blocks, lanes), 1 if axis(side) else _ROWS
        rests = np.flatnonzero(np.isfinite(tips[:, 0]))
        blocks, row = each_with_each(rows(blocks, rests), count)
        pitch = self._pitch + (blocks.height - self._spots.line_height).clip(min=0)
        tips = np.repeat(tips[rests], count, axis=0) + toward(side) * (row * pitch)[:, None]
        price = prices.OUTER_ROW * row
        table = self._at(side, blocks, tips, price)
        return join([table, *self._from_beside(blocks, tips, price)]) if side == TOP else table

    def _from_beside(self, blocks: Blocks, feet: Array, price: Array) -> list[Candidates]:
        """Blocks above the area whose leaders pass their detail, and come to the name from either side."""
        some = np.flatnonzero(blocks.has_more & (self._spots.pin[blocks.spot] < 0))
        if not len(some):
            return []
        blocks = rows(blocks, some)
        corners, origin = at_tips(TOP, blocks, feet[some])[:, :2], np.zeros((len(some), 2))
        return [
            self._at(side, blocks, corners - at_tips(side, blocks, origin)[:, :2], price[some])
            for side in (RIGHT, LEFT)
            if side in self._sides
        ]

    def _at(
        self, side: int, blocks: Blocks, tips: Array, price: Array, is_earlier: bool = False
    ) -> Candidates:
        """Blocks whose leaders end at some tips, if they may stand there.

        An earlier place need not face its own ring: that may have been one with its neighbours.
        """
        spots, curves = self._spots, self._band.curves
        rects, depth = at_tips(side, blocks, tips), outwards(side, tips - spots.xy[blocks.spot])
        kept = np.flatnonzero((depth > spots.reach[blocks.spot]) & self._has_room(rects))
        slack = _REDRAWN * spots.line_height * (is_earlier and self._place is Place.RING)
        kept = kept[self._band.is_clear(rects[kept] + slack * np.array([1, 1, -1, -1]))]
        kept = kept[self._is_within_depth(rects[kept], blocks.count[kept])]
        at = curves.nearest(tips[kept])[1]
        is_home = curves.ring[at] == self._home[blocks.spot[kept]]
        is_home = (is_home & (outwards(side, curves.outward[at]) > -0.1)) | is_earlier
        kept, outward = kept[is_home], curves.outward[at[is_home]]
        blocks, tips, rects, depth = rows(blocks, kept), tips[kept], rects[kept], depth[kept]
        price = price[kept] + prices.of_facing(outwards(side, outward), bool(axis(side)))
        price += prices.WRAPPED * (blocks.size > 0) + prices.UNDER_DETAIL * (blocks.has_more & (side == TOP))
        run, points, of_leader = self._leaders(side, blocks, tips, depth, outward)
        sides = np.full(len(run), side)
        return placed(rows(blocks, run), rects[run, :2], self._place, sides, price[run] + of_leader, points)

    def _leaders(
        self, side: int, blocks: Blocks, tips: Array, depth: Array, outward: Array
    ) -> leaders.Shaped:
        """The ways from some blocks' spots to their tips, on paper."""
        spots, spot, lanes = self._spots, blocks.spot, tips[:, axis(side)]
        site, along = spots.xy[spot], spots.along[side, spot]
        if self._style == LeaderStyle.STRAIGHT:
            length = np.hypot(*(tips - site).T)
            astray = np.hypot(*(tips - self._band.curves.points[self._target[spot]]).T) * (
                self._target[spot] >= 0
            )
            price = length + prices.of_fan(((tips - site) * outward).sum(axis=1) / length, astray)
            climbs = blocks.has_more & (lanes > along) & bool(axis(side))
            run = np.flatnonzero(
                np.abs(lanes - along) <= np.where(climbs, _STEEPEST, _FLATTEST[axis(side)]) * depth
            )
            return leaders.Shaped(run, np.stack([site, tips], axis=1)[run], price[run])
        found = []
        for track in (1, 4) if self._style == LeaderStyle.TWO_BENDS else (0,):
            runs = leaders.Runs(along, depth, spots.reach[spot], lanes, 0 * depth, np.full(len(spot), track))
            found.append(leaders.shape(self._style, runs, -_TRACKS))
        run, seen, price = map(np.concatenate, zip(*found))
        points = tips[run, None] - toward(side) * seen[..., 1:]
        points[..., axis(side)] = seen[..., 0]
        across = 1 - axis(side)
        points[..., across] = np.where(
            seen[..., 1] == seen[:, :1, 1], site[run, across, None], points[..., across]
        )
        distance, at = self._band.curves.nearest(points[:, 1], 1.5 * spots.line_height)
        is_on_edge = np.isfinite(distance) & (lanes != along)[run]
        price += prices.of_grazing(outwards(side, self._band.curves.outward[at])) * is_on_edge
        # A turn must come before the box, and after the site.
        bends = (seen[:, 1, 1] <= seen[:, 0, 1]) & (seen[:, 1, 1] >= prices.SHOWING_MM)
        return rows(leaders.Shaped(run, points, price), np.flatnonzero(bends | (lanes == along)[run]))

    def _has_room(self, rects: Array) -> Array:
        """Whether boxes are on the paper, and in the frame or within the margin's depth."""
        scene = self._spots.scene
        x0, y0, x1, y1 = scene.page.paper or (-np.inf, -np.inf, np.inf, np.inf)
        if self._place is Place.RING:
            x0, y0, x1, y1 = max(x0, 0), max(y0, 0), min(x1, scene.frame.width), min(y1, scene.frame.height)
        fits = within(rects, (x0, y0, x1, y1))
        if self._frame_edge:
            depths = self._frame_edge.nearest(rects[:, [[0, 1], [2, 1], [2, 3], [0, 3]]])[0]
            fits &= depths.max(axis=1) <= scene.page.max_depth
        return fits

    def _is_within_depth(self, rects: Array, count: Array) -> Array:
        """A stack's boxes have corners all over its rectangle. One before a bay is deeper than the four."""
        found, stacks = np.ones(len(rects), dtype=bool), np.flatnonzero(count > 1)
        if not (self._frame_edge and len(stacks)):
            return found
        low, size = rects[stacks, None, :2], (rects[stacks, 2:] - rects[stacks, :2])[:, None]
        middles = low + size * (np.indices((_PATCHES, _PATCHES)).reshape(2, -1).T + 0.5) / _PATCHES
        away = np.abs(middles - self._frame_edge.points[self._frame_edge.nearest(middles)[1]])
        farthest = np.hypot(*(away + size / _PATCHES / 2).T).max(axis=0)
        found[stacks] = farthest <= self._spots.scene.page.max_depth
        return found

    def _usable(self, sides: Array = None) -> Array:
        """By point of the curves, whether a usual name has room there on one of the allowed sides."""
        curves, scene = self._band.curves, self._spots.scene
        width, height = np.median(scene.sizes[self._spots.first, 0], axis=0)
        usual = Blocks(*np.broadcast_arrays(0, 1, 0, np.full(len(curves.points), width), height, height, 0))
        usable = np.zeros(len(curves.points), dtype=bool)
        for side in self._sides if sides is None else sides:
            rects = at_tips(side, usual, curves.points)
            fits = (outwards(side, curves.outward) > 0.3) & self._has_room(rects)
            for x0, y0, x1, y1 in scene.obstacles.tolist():
                fits &= ~((rects[:, :2] < (x1, y1)).all(axis=1) & (rects[:, 2:] > (x0, y0)).all(axis=1))
            usable |= fits
        return usable
