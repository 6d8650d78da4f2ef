"""The blocks of text that a spot may show on the map, and turning places for them into candidates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..model import Place
from ..prepare.spots import Spots
from ..search import prices
from .table import CORNERS, PLACES, Candidates, Choices, Ends, Ways

STAND_IN = -1
"""The size of a block of numbers."""
_MOST_SETTINGS = 3
"""A name in more than about three lines no longer reads as a name, unless it fills an area."""
_STACKS = (1, 2, 3, 4, 6, 9)
"""A spot of several labels shows so many in a column, or all of them if they are no more than the last."""


class Blocks(NamedTuple):
    """One label in one of its settings, or the first few of a spot in a column."""

    spot: Array
    count: Array
    size: Array
    """Which of the label's sizes."""
    width: Array
    height: Array
    head: Array
    """The height of the first label's name."""
    price: Array

    @property
    def has_more(self) -> Array:
        """Whether it is one label, with more under its name."""
        return (self.count == 1) & (self.head < self.height)


def blocks_of(spots: Spots, some: Array, stand_in: bool = False) -> Blocks:
    """The names of some spots, or the numbers that may stand in for them."""
    labels, spacing, found = spots.scene.labels, spots.scene.options.spacing, []
    for spot in some.tolist():
        members = [labels[label] for label in spots.members[spot][: _STACKS[-1]]]
        heads = spots.scene.heads[spots.first[spot]].tolist()
        if len(members) == 1 and not stand_in:
            settings = members[0].sizes if members[0].outline else members[0].sizes[:_MOST_SETTINGS]
            found += [
                (spot, 1, size, w, h, heads[size], prices.WRAPPED_ON_MAP * size)
                for size, (w, h) in enumerate(settings)
            ]
            continue
        sizes = [label.stand_in if stand_in else label.sizes[0] for label in members]
        known = [size for size in sizes[: [*sizes, None].index(None)] if size]
        share = spots.rank[spots.first[spot]] / max(spots.rank.max(), 1)
        for count in sorted({min(count, len(known)) for count in _STACKS} - {0}):
            widths, heights = zip(*known[:count])
            height, price = (
                sum(heights) + spacing * (count - 1),
                prices.STAND_IN * (1 + share) * count * stand_in,
            )
            size, head = (STAND_IN, heights[0]) if stand_in else (0, heads[0])
            found.append((spot, count, size, max(widths), height, head, price))
    columns = np.array(found, dtype=float).reshape(-1, 7).T
    return Blocks(*columns[:3].astype(int), *columns[3:])


def placed(
    blocks: Blocks, corner: Array, place: Place, side: Array, price: Array, points: Array
) -> Candidates:
    """One candidate for each block, with its bottom left ``corner``.

    ``points`` are those of its leader, or only its site if it has none.
    """
    count, index = len(blocks.spot), np.arange(len(blocks.spot))
    way = np.concatenate([points, np.repeat(points[:, -1:], CORNERS - points.shape[1], axis=1)], axis=1)
    ends = Ends(
        spot=blocks.spot,
        count=blocks.count,
        rect=np.hstack([corner, corner + np.column_stack([blocks.width, blocks.height])]),
        stem=way[:, [-1, -1]],
        angle=np.zeros(count),
        place=np.full(count, PLACES.index(place)),
        side=side,
        home=blocks.size,
        port=np.zeros(count),
        hang=np.zeros(count, dtype=int),
    )
    # Candidates with no leader share their spot's one empty way.
    shared = np.searchsorted(blocks.spot, blocks.spot) if points.shape[1] == 1 else index
    return Candidates(Ways(blocks.spot, way), ends, Choices(shared, index, price + blocks.price))


def each_with_each(blocks: Blocks, count: int) -> tuple[Blocks, Array]:
    """Every block so many times over, and which time each row is."""
    return Blocks(*(np.repeat(column, count) for column in blocks)), np.tile(
        np.arange(count), len(blocks.spot)
    )
