"""The state of the construction: which spots stand on which rail, where, and with how many labels."""

from __future__ import annotations

import copy
from collections.abc import Sequence

import numpy as np

from ..geometry.frame import Array, axis
from ..model import TOUCH_MM
from ..prepare.spots import Spots
from .rails import Rail

_MUTABLE = ("rail", "count", "port", "pitch", "anchor")


class Board:
    """Spots on rails. ``pitch`` and ``anchor`` are by rail and spot, for ``count`` labels."""

    def __init__(self, spots: Spots, rails: Sequence[Rail]) -> None:
        self.spots, self.rails = spots, rails
        self.obstacles, self.options = spots.scene.walls, spots.scene.options
        self.gap = (
            max(self.options.leader_gap, float(np.median(spots.markers[:, 2])) + self.options.passing_gap)
            + TOUCH_MM
        )
        """What a leader must keep from a usual site."""
        self.sides = np.array([rail.side for rail in rails], dtype=int)
        self.has_corners = len({axis(rail.side) for rail in rails}) > 1
        self.rail = np.full(len(spots), -1)
        """The rail of each spot, or -1."""
        self.count = np.ones(len(spots), dtype=int)
        """How many labels the spot shows, or would show."""
        self.port = np.zeros(len(spots))
        self._barred = (spots.pin >= 0) & (spots.pin != self.sides[:, None])
        self._measure_all()
        along = spots.along[self.sides]
        ends = np.array([[rail.start, rail.end - rail.spacing] for rail in rails]).reshape(-1, 2)
        self.foot = np.clip(along, ends[:, :1], ends[:, 1:])
        """By rail and spot, the nearest place on the rail."""
        self.distance = spots.depth[self.sides] + np.abs(along - self.foot)

    def _measure_all(self) -> None:
        """Give each spot the room that its labels take."""
        shape = len(self.rails), len(self.spots)
        self.pitch = np.array([rail.pitch[self.spots.first] for rail in self.rails]).reshape(shape)
        self.anchor = np.array([self._anchor(rail, self.spots.first) for rail in self.rails]).reshape(shape)
        self.pitch[self._barred] = np.inf
        for spot in np.flatnonzero(self.count > 1).tolist():
            self._measure(spot)

    def copy(self) -> Board:
        """A board that can change without changing this one."""
        other = copy.copy(self)
        for name in _MUTABLE:
            setattr(other, name, getattr(self, name).copy())
        return other

    def become(self, other: Board) -> None:
        """Take over the state of a copy."""
        for name in _MUTABLE:
            setattr(self, name, getattr(other, name))

    def show(self, spot: int, count: int) -> None:
        """Set how many of a spot's labels it shows; 0 takes it off its rail."""
        if not count:
            self.rail[spot], count = -1, 1
        if count != self.count[spot]:
            self.count[spot] = count
            self._measure(spot)

    def _measure(self, spot: int) -> None:
        first, *others = self.spots.members[spot][: self.count[spot]]
        for index, rail in enumerate(self.rails):
            rest = rail.pitch[others].sum()
            self.pitch[index, spot] = np.inf if self._barred[index, spot] else rail.pitch[first] + rest
            # The first label is read first: it is the highest of a column, the leftmost of a row.
            self.anchor[index, spot] = self._anchor(rail, first) + (
                rest if axis(rail.side) and rest < np.inf else 0
            )

    @staticmethod
    def _anchor(rail: Rail, labels: Array) -> Array:
        """Where the leader arrives, from the start of a label's pitch."""
        pitch = rail.pitch[labels]
        return np.where(pitch < np.inf, pitch - rail.spacing, 0.0) * rail.middle[labels]

    def on(self, rail: int) -> Array:
        """The spots of a rail, in order."""
        spots = np.flatnonzero(self.rail == rail)
        return spots[np.argsort(self.port[spots], kind="stable")]

    def reach(self) -> Array:
        """By rail and spot, the shortest leader; infinite if the spot cannot stand there."""
        return np.where(np.isfinite(self.pitch), self.distance, np.inf)

    def free(self, rail: int) -> float:
        """How much of a rail is unused."""
        return float(self.rails[rail].length + 1e-9 - self.pitch[rail, self.rail == rail].sum())

    def placed(self) -> Array:
        """The spots that stand on a rail."""
        return np.flatnonzero(self.rail >= 0)

    def shown(self, labels: Array) -> Array:
        """Whether each of some labels has a box."""
        spot = self.spots.spot_of[labels]
        return (self.rail[spot] >= 0) & (self.spots.turn[labels] < self.count[spot])

    def last_rank(self, spot: int) -> int:
        """The rank of the last label that a spot shows."""
        return int(self.spots.rank[self.spots.members[spot][self.count[spot] - 1]])

    def weakest(self, rail: int) -> int:
        """The spot of a rail that gives up a label first."""
        spots = self.on(rail)
        keys = zip(
            map(self.last_rank, spots), -self.pitch[rail, spots] / self.count[spots], -self.lengths(spots)
        )
        return int(min(zip(keys, spots))[1])

    def score(self) -> list[int]:
        """The ranks of the labels shown, highest first. A greater list is a better drawing."""
        queue = self.spots.queue
        return list(self.spots.rank[queue[self.shown(queue)]].tolist())

    def lengths(self, spots: Array) -> Array:
        """Of the one-bend leaders of some placed spots, to the frame."""
        side = self.sides[self.rail[spots]]
        return self.spots.depth[side, spots] + np.abs(self.spots.along[side, spots] - self.port[spots])

    def ends(self, spots: Array, beyond: Array) -> Array:
        """The points that lie ``beyond`` the frame at the ports of some placed spots."""
        side = self.sides[self.rail[spots]]
        width, height = self.spots.frame
        across = np.array([height, width, 0.0, 0.0])[side] + np.where(side < 2, beyond, -beyond)
        port = self.port[spots]
        return np.where(
            (side % 2 == 1)[:, None], np.column_stack([across, port]), np.column_stack([port, across])
        )
