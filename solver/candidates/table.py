"""The table of candidates that every source fills, and that the search chooses from.

A candidate is a *way*, which is the first part of a leader, and an *end*, which is a box with the rest
of the leader. Many candidates share each, so their conflicts are worked out once for all of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..model import Place

PLACES = list(Place)
CORNERS = 4
"""The most points on a way."""


class Ways(NamedTuple):
    """Polylines from the sites."""

    spot: Array
    points: Array
    """``CORNERS`` points each. A shorter way repeats its last."""


class Ends(NamedTuple):
    """Room for the boxes of a spot."""

    spot: Array
    count: Array
    """How many of the spot's labels stand there."""
    rect: Array
    """What no other box or leader may touch."""
    stem: Array
    """Two points: from the way's last to where the leader meets the box. They may be the same."""
    angle: Array
    """Of the text, in degrees; NaN for a box that the user drew."""
    place: Array
    """An index of ``PLACES``."""
    side: Array
    home: Array
    """The rail or the given box that it belongs to. On the map, which of the label's sizes it has."""
    port: Array
    """Where along its side the leader ends."""
    hang: Array
    """0 if the leader meets the box head on; 1 or -1 if the boxes run forward or back from it."""


class Choices(NamedTuple):
    """The candidates themselves."""

    way: Array
    end: Array
    price: Array
    """Of the candidate alone, whatever stands near it."""


class Candidates(NamedTuple):
    """Choices, with the ways and ends that they index."""

    ways: Ways
    ends: Ends
    choices: Choices

    def take(self, chosen: Array) -> Candidates:
        """Some of the choices, in the order given, with only the ways and ends that they use."""
        way, end, price = rows(self.choices, chosen)
        (ways, way), (ends, end) = _used(self.ways, way), _used(self.ends, end)
        return Candidates(ways, ends, Choices(way, end, price))

    @property
    def spots(self) -> Array:
        """Of each choice."""
        return self.ways.spot[self.choices.way]

    @property
    def is_on_map(self) -> bool:
        """Whether some of its boxes are within the frame."""
        return bool((self.ends.place != PLACES.index(Place.MARGIN)).any())


def nothing() -> Candidates:
    """An empty table."""
    whole, real = np.empty(0, dtype=int), np.empty(0)
    return Candidates(
        Ways(whole, np.empty((0, CORNERS, 2))),
        Ends(whole, whole, np.empty((0, 4)), np.empty((0, 2, 2)), real, whole, whole, whole, real, whole),
        Choices(whole, whole, real),
    )


def join(tables: Sequence[Candidates]) -> Candidates:
    """One table that has the choices of several, in their order."""
    tables = [table for table in tables if len(table.choices.end)] or [nothing()]
    if len(tables) == 1:
        return tables[0]
    ways, ends, choices = 0, 0, []
    for table in tables:
        choices.append(Choices(table.choices.way + ways, table.choices.end + ends, table.choices.price))
        ways, ends = ways + len(table.ways.spot), ends + len(table.ends.spot)
    return Candidates(
        Ways(*map(np.concatenate, zip(*(table.ways for table in tables)))),
        Ends(*map(np.concatenate, zip(*(table.ends for table in tables)))),
        Choices(*map(np.concatenate, zip(*choices))),
    )


def rows(columns: Any, index: Array) -> Any:
    """Some rows of a named tuple of arrays."""
    return type(columns)(*(column.take(index, axis=0) for column in columns))


def _used(columns: Any, index: Array) -> tuple[Any, Array]:
    """The rows that an index names, and that index into them."""
    used = np.zeros(len(columns.spot), dtype=bool)
    used[index] = True
    return rows(columns, np.flatnonzero(used)), (np.cumsum(used) - 1)[index]
