"""Rough estimates of how many labels a change would add. They rank the remedies, and are never printed."""

from __future__ import annotations

import math
import statistics
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from ...solver import Array, Place, Reason
from ..parameters.settings import Settings
from ..run.result import LabeledFrame
from ..text.cards import Composer

_MAP_FILL = 0.5
"""About this share of a full map lies under names, where no marker is in their way."""
_NEXT_PAPER = 2**0.5
"""A larger print is taken to be one paper size up."""
_SAMPLE = 15
"""Enough labels to know their usual size, and how crowded their points are."""
_PROBES = (np.mgrid[0:8, 0:8].reshape(2, -1).T + 0.5) / 8
"""Places all over the frame, in shares of its size."""


class Gains:
    """A margin holds labels in proportion to its length, and the map in proportion to its free area."""

    def __init__(self, drawing: LabeledFrame, settings: Settings, waiting: Mapping[int, Reason]) -> None:
        self._page, self._points, self._waiting = drawing.frame.page, drawing.sites.points, len(waiting)
        self._blocked = [row for row, reason in waiting.items() if reason is Reason.BLOCKED]
        boxes = drawing.placement.boxes
        self._by_side = Counter(box.side for box in boxes if box.place is Place.MARGIN)
        self._on_map = len(boxes) - sum(self._by_side.values())
        composer, sample = Composer(settings), drawing.candidates[:_SAMPLE]
        blocks = [composer.cards(each.text, each.size, each.contents, None)[0] for each in sample]
        self._height = statistics.median([block.height for block in blocks] or [1.0]) + settings.spacing
        self._width = statistics.median([block.width for block in blocks] or [1.0]) + settings.spacing

    def of_map(self) -> float:
        """Of letting names stand on the map. A point that no leader can leave needs room at its side."""
        hemmed_in = len(self._blocked) * (1 - self._free_share(self._points[self._blocked[:_SAMPLE]], own=1))
        return min(self._waiting - hemmed_in, self._map_room())

    def of_freeing(self) -> float:
        """Of lifting a limit on the map, which frees the room that the names there have not taken."""
        return min(self._waiting, max(self._map_room() - self._on_map, 0.0))

    def of_sides(self, sides: Sequence[str]) -> float:
        """Of filling these margins."""
        length = sum(self._page.width if side in ("top", "bottom") else self._page.height for side in sides)
        return min(
            self._waiting, max(length / self._height - sum(self._by_side[side] for side in sides), 0.0)
        )

    def of_scaling(self, factor: float = _NEXT_PAPER) -> float:
        """Of making the frame so many times as large, compared with the text."""
        return min(self._waiting, sum(self._by_side.values()) * (factor - 1) + self._on_map * (factor**2 - 1))

    def of_numbers(self) -> float:
        """Of printing numbers where names do not fit. This errs low, as a number is less than a name."""
        return min(self._waiting, self._on_map)

    def _map_room(self) -> float:
        """Boxes shift into the gaps between markers, so the room shrinks more slowly than the free share."""
        size = self._page.width, self._page.height
        free = math.sqrt(self._free_share(_PROBES * size))
        return free * _MAP_FILL * math.prod(size) / (self._width * self._height)

    def _free_share(self, centres: Array, own: int = 0) -> float:
        """Of usual boxes at these places, those that hold no point but their own."""
        xs, ys = self._points.T
        held = [((abs(xs - x) < self._width / 2) & (abs(ys - y) < self._height)).sum() for x, y in centres]
        return sum(count <= own for count in held) / max(len(held), 1)
