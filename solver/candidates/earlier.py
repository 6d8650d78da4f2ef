"""Candidates where labels stood before, and the price of standing anywhere else."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.frame import SIDES, Array, axis, is_far
from ..geometry.raster import bounds_of
from ..margins.rails import Rail
from ..model import TOUCH_MM, Earlier, LeaderStyle, Place, TextAngle
from ..prepare.spots import Spots
from ..search import prices
from .blocks import Blocks, placed
from .ports import Stands
from .table import CORNERS, PLACES, Candidates, join, rows

STILL_MM = 0.3
"""A box that is no farther than this from where it was has not moved to the eye."""
_ANGLES = {0: TextAngle.HORIZONTAL, 45: TextAngle.SLANTED, 90: TextAngle.UPRIGHT}


class Past:
    """By spot, where its boxes stood. In a margin, they follow along the side if their site has moved."""

    def __init__(self, spots: Spots) -> None:
        self._spots, labels = spots, spots.scene.labels
        self.count = np.zeros(len(spots), dtype=int)
        self.rect, self.side = np.zeros((len(spots), 4)), np.full(len(spots), -1)
        """The bounds of the boxes, and the side of their rail or -1."""
        self.is_new = np.array(
            [any(labels[i].earlier is None for i in each) for each in spots.members], dtype=bool
        )
        self._before = [labels[label].earlier or Earlier() for label in spots.first]
        self._shift = np.zeros((len(spots), 2))
        turns = []
        for spot, before in enumerate(self._before):
            boxes = [
                each.corners for i in spots.members[spot] if (each := labels[i].earlier) and each.corners
            ]
            if not before.corners:
                continue
            self.count[spot], self.rect[spot] = len(boxes), bounds_of(boxes)
            depths = spots.frame.views(np.mean(before.corners, axis=0)[None])[1][:, 0]
            if depths.min() < 0 and not spots.scene.page.outline:
                side = self.side[spot] = int(depths.argmin())
                if before.leader:
                    self._shift[spot, axis(side)] = (spots.xy[spot] - before.leader[0])[axis(side)]
                (x0, y0), (x1, y1), *_ = before.corners
                turns += [] if axis(side) else [round(math.degrees(math.atan2(y1 - y0, x1 - x0)))]
        self.rect += np.tile(self._shift, 2)
        self.angle = _ANGLES.get(max(turns, key=turns.count)) if turns else None
        """Of the text at the top and bottom, if there was any."""

    def unmoved(self) -> int:
        """How many of the spots that had a box are known to lie where they lay."""
        return sum(
            before.site is not None and math.dist(before.site, site) < STILL_MM
            for before, site in zip(self._before, self._spots.xy.tolist())
        )

    def stood_near(self, some: Array, reach: float) -> Array:
        """By spot, whether its box stood within reach of that of a spot in a mask."""
        middles = (self.rect[:, :2] + self.rect[:, 2:]) / 2
        return cKDTree(middles[some & (self.count > 0)]).query(middles)[0] < reach

    def lagging(self, side: int) -> tuple[Array, Array]:
        """The spots whose leaders ran square to a side, and how far their sites have gone along it."""
        found = [
            (spot, (self._spots.xy[spot] - before.leader[0])[axis(side)])
            for spot, before in enumerate(self._before)
            if len(before.leader) > 1
            and abs((run := np.subtract(before.leader[-1], before.leader[-2]))[axis(side)]) < TOUCH_MM
            and (run[1 - axis(side)] > 0) == is_far(side)
        ]
        spots, lag = np.array(found).reshape(-1, 2).T
        return spots[np.abs(lag) > TOUCH_MM].astype(int), lag[np.abs(lag) > TOUCH_MM]

    def follow(self, some: Array, shift: Array) -> None:
        """Count the boxes of some spots as staying if they move by so much."""
        self._shift[some] += shift
        self.rect[some] += np.tile(shift, 2)

    def rails(self, rails: Sequence[Rail]) -> list[Rail]:
        """Two-bend leaders get the strip and the tracks that they had."""
        found = list(rails)
        for index, rail in enumerate(
            rails if self._spots.scene.options.leader_style == LeaderStyle.TWO_BENDS else ()
        ):
            here = np.flatnonzero(self.side == rail.side)
            tracks = [depth for spot in here if (depth := self._track(spot)) is not None]
            if len(here):
                offset = float(-self._spots.frame.rects_to_side(rail.side, self.rect[here])[:, 3].max())
                scene, gap = self._spots.scene, self._spots.scene.options.leader_gap
                least = scene.page.reserved.get(SIDES[rail.side], 0.0) + scene.options.distance
                offset = max(offset, least, *(track + gap for track in tracks))
                laid = np.unique(np.round(tracks, 9)) if tracks else np.array([offset / 2])
                found[index] = replace(
                    rail, offset=offset, room=rail.room + rail.offset - offset, tracks=laid
                )
        return found

    def stands(self, rails: Sequence[Rail]) -> Stands:
        """A box was centred on its port, or hung from it at either end."""
        spots, found = self._spots, []
        for home, rail in enumerate(rails):
            here = np.flatnonzero((self.side == rail.side) & np.isfinite(rail.extent[spots.first]))
            here = here[(spots.pin[here] < 0) | (spots.pin[here] == rail.side)]
            extent, anchor, _ = rail.measure(spots, here, self.count[here])
            # The later names of a stack may no longer fit.
            here, extent, anchor = (each[np.isfinite(extent)] for each in (here, extent, anchor))
            start, along = self._start(rail, here, extent), spots.along[rail.side, here]
            track = [
                np.abs(rail.tracks - (self._track(spot) or 0)).argmin() if len(rail.tracks) else 0
                for spot in here
            ]
            on_rail = (start > rail.start - STILL_MM) & (start + extent < rail.end + STILL_MM)
            for behind in (anchor, 0.0, extent, extent - anchor)[: 4 if rail.may_hang else 1]:
                port = np.where(np.abs(start + behind - along) < TOUCH_MM, along, start + behind)
                found.append(np.array([here, self.count[here], 0 * here + home, port, track])[:, on_rail])
        spot, count, home, port, track = np.hstack([np.empty((5, 0)), *found])
        return Stands(spot.astype(int), count.astype(int), home.astype(int), port, track.astype(int))

    def callouts(self, blocks: Blocks) -> Candidates:
        """Each block that has the size of its spot's earlier callout, on the same leader."""
        size, longest, tables = self.rect[:, 2:] - self.rect[:, :2], self._spots.scene.options.max_leader, []
        same = (np.abs(np.column_stack([blocks.width, blocks.height]) - size[blocks.spot]) < TOUCH_MM).all(
            axis=1
        )
        for index in np.flatnonzero(same & (self.side[blocks.spot] < 0)).tolist():
            spot = blocks.spot[index]
            leader, (x0, y0, x1, y1) = self._before[spot].leader, self.rect[spot]
            if not (1 < len(leader) <= CORNERS and math.dist(leader[0], self._spots.xy[spot]) < TOUCH_MM):
                continue
            (x, y), length = leader[-1], sum(map(math.dist, leader, leader[1:]))
            gaps = np.abs([y0 - y, x0 - x, y1 - y, x1 - x])
            side, (from_x, from_y) = int(gaps.argmin()), leader[-2]
            outside = (from_y < y0, from_x < x0, from_y > y1, from_x > x1)[side]
            if (
                gaps[side] < 1e-7
                and outside
                and x0 - 1e-7 <= x <= x1 + 1e-7
                and y0 - 1e-7 <= y <= y1 + 1e-7
                and length <= (math.inf if longest is None else longest)
            ):
                points, price = (
                    np.array([[self._spots.xy[spot], *leader[1:]]]),
                    prices.of_callout(np.array([length])),
                )
                block = rows(blocks, np.array([index]))
                tables.append(
                    placed(block, self.rect[spot, None, :2], Place.CALLOUT, np.array([side]), price, points)
                )
        return join(tables)

    def priced(self, table: Candidates, rails: Sequence[Rail]) -> tuple[Candidates, Array]:
        """A table in which moving costs, and which of its choices stay where they were."""
        ends, spots = table.ends, self._spots
        moved = np.abs(ends.rect - self.rect[ends.spot]).max(axis=1)
        is_margin = (ends.place == PLACES.index(Place.MARGIN)) & bool(rails)
        for home, rail in enumerate(rails):
            if rail.lean:
                here = np.flatnonzero(is_margin & (ends.home == home))
                start, _, end, _ = spots.frame.rects_to_side(rail.side, ends.rect[here]).T
                moved[here] = np.abs(start - self._start(rail, ends.spot[here], end - start))
        other_side = np.where(is_margin, ends.side, -1) != self.side[ends.spot]
        stays = (moved < STILL_MM) & ~other_side & (ends.count == self.count[ends.spot])
        price = np.where(
            stays, prices.OFF_MIDDLE * 10 * moved, prices.SHIFTED + moved + prices.OTHER_SIDE * other_side
        )
        stays, is_rerouted = stays[table.choices.end], self._is_rerouted(table)
        price = (price * (self.count[ends.spot] > 0))[table.choices.end] + prices.REROUTED * is_rerouted
        # Another leader to the same box might be less crowded, but could be in a neighbour's way.
        stays &= ~(is_rerouted & np.isin(table.spots, table.spots[stays & ~is_rerouted]))
        return table._replace(choices=table.choices._replace(price=table.choices.price + price)), stays

    def _is_rerouted(self, table: Candidates) -> Array:
        """By choice, whether it bends or ends elsewhere than the earlier leader did."""
        bend, tip = np.full((2, len(self._spots), 2), np.nan)
        for spot, before in enumerate(self._before):
            if len(before.leader) > 1:
                bend[spot], tip[spot] = (
                    before.leader[1] + self._shift[spot],
                    before.leader[-1] + self._shift[spot],
                )
                bend[spot] = bend[spot] if len(before.leader) > 2 else np.nan
        bends = np.abs(table.ways.points[:, 1] - bend[table.ways.spot]).max(axis=1) > TOUCH_MM
        ends = np.abs(table.ends.stem[:, 1] - tip[table.ends.spot]).max(axis=1) > TOUCH_MM
        return bends[table.choices.way] | ends[table.choices.end]

    def _start(self, rail: Rail, spot: Array, extent: Array) -> Array:
        """Where along a rail boxes began. Slanted ones reach beyond their room where they lean."""
        first, _, last, _ = self._spots.frame.rects_to_side(rail.side, self.rect[spot]).T
        corner = rail.extent[self._spots.first[spot]] / 2
        return first - corner if rail.lean > 0 else last + corner - extent if rail.lean else first

    def _track(self, spot: int) -> float | None:
        leader = self._before[spot].leader
        return float(-self._spots.frame.to_side(self.side[spot], *leader[1])[1]) if len(leader) == 4 else None
