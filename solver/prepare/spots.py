"""Grouping labels into spots, each of which gets one leader."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from ..geometry.frame import SIDES, Array
from ..model import SPOT_MM, Label, Reason
from .scene import Scene

_NEIGHBOURS = list(product((-1, 0, 1), repeat=2))


class Spots:
    """The spots of some labels, and the queue in which those labels are served.

    A spot shows its first few ``members``. A label's ``rank`` is higher the sooner it is kept:
    pinned before free, then by priority, and never below a later member of its spot.
    """

    def __init__(self, scene: Scene, usable: Iterable[int], groups: Sequence[list[int]] = ()) -> None:
        """``groups`` are further spots, whose labels have been grouped already."""
        labels, self.scene, self.frame = scene.labels, scene, scene.frame
        self.refused: dict[int, Reason] = {}
        self.members: list[list[int]] = []
        pins = []
        for group in (*_group(labels, usable, max(SPOT_MM, scene.options.leader_gap)), *groups):
            pin = next((labels[i].pin for i in group if labels[i].pin), None)
            pins.append(SIDES.index(pin) if pin else -1)
            self.members.append([i for i in group if labels[i].pin in (None, pin)])
            self.refused.update({i: Reason.PINNED for i in group if labels[i].pin not in (None, pin)})
        self.pin = np.array(pins, dtype=int)
        self.first = np.array([group[0] for group in self.members], dtype=int)
        self.size = np.array([len(group) for group in self.members], dtype=int)
        self.markers = scene.markers[self.first]
        self.xy = self.markers[:, :2]
        self.along, self.depth = self.frame.views(self.xy)
        self.reach = self.markers[:, 2].copy()
        """How far the markers of each spot reach from its first site."""
        for spot in np.flatnonzero(self.size > 1).tolist():
            x, y, radius = scene.markers[self.members[spot]].T
            self.reach[spot] = (np.hypot(x - x[0], y - y[0]) + radius).max()
        is_shaped = [bool(labels[label].outline or labels[label].path) for label in self.first]
        self.shaped = np.array(is_shaped, dtype=bool)
        """Whether a spot is an area or a line."""
        lines = np.sqrt(scene.sizes[self.first, 0, 1] * scene.heads[self.first, 0])
        self.line_height = float(np.median(lines)) if len(self.first) else 1.0
        """Of a usual label. One with more under its name counts as between the two: it needs long leaders
        to get clear of others, but fine steps to stand close to them."""

        keys = [(label.pin is not None, label.priority) for label in labels]
        level = {key: rank for rank, key in enumerate(sorted(set(keys)))}
        self.rank = np.array([level[key] for key in keys], dtype=int)
        self.spot_of = np.full(len(labels), -1)
        self.turn = np.zeros(len(labels), dtype=int)
        """Each label's place among the members of its spot."""
        for spot, group in enumerate(self.members):
            self.spot_of[group[0]] = spot
            if len(group) > 1:
                self.spot_of[group] = spot
                self.turn[group] = range(len(group))
                self.rank[group[::-1]] = np.maximum.accumulate(self.rank[group[::-1]])
        served = np.flatnonzero(self.spot_of >= 0)
        self.queue = served[np.lexsort((self.turn[served], -self.rank[served]))]
        self.ranked = len(set(self.rank[served])) > 1

    def __len__(self) -> int:
        return len(self.members)

    def by_rank(self, spots: Array) -> list[int]:
        """Some spots, the most important first."""
        return list(spots[np.argsort(-self.rank[self.first[spots]], kind="stable")].tolist())


def _group(labels: Sequence[Label], usable: Iterable[int], reach: float) -> list[list[int]]:
    """In order of priority, each label joins the nearest spot whose first site is in reach."""
    groups: list[list[int]] = []
    cells: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index in sorted(usable, key=lambda i: -labels[i].priority):
        site = labels[index].site
        column, row = int(site[0] // reach), int(site[1] // reach)
        around = (spot for dx, dy in _NEIGHBOURS for spot in cells.get((column + dx, row + dy), ()))
        gaps = [(math.dist(site, labels[groups[spot][0]].site), spot) for spot in around]
        gap, spot = min(gaps, default=(math.inf, -1))
        if gap <= reach + 1e-9:
            groups[spot].append(index)
        else:
            cells[column, row].append(len(groups))
            groups.append([index])
    return groups
