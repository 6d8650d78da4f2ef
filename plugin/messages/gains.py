"""Rough estimates of how many labels a change would add. They rank the remedies, and are never printed."""

from __future__ import annotations

import statistics
from collections.abc import Sequence

from ...solver import Place
from ..parameters.settings import Settings
from ..run.result import LabeledFrame
from ..text.typesetter import Typesetter

_MAP_FILL = 0.5
"""About this share of a full map lies under names."""
_NEXT_PAPER = 2**0.5
"""A larger print is taken to be one paper size up."""
_SAMPLE = 15
"""Enough labels to know their usual size."""


class Gains:
    """A margin holds labels in proportion to its length, and the map in proportion to its area."""

    def __init__(self, drawing: LabeledFrame, settings: Settings, waiting: int) -> None:
        self._page, self.all = drawing.frame.page, float(waiting)
        boxes = drawing.placement.boxes
        self._in_margins = sum(box.place is Place.MARGIN for box in boxes)
        self._on_map = len(boxes) - self._in_margins
        typesetter = Typesetter(settings)
        blocks = [typesetter.block([each.text], each.size) for each in drawing.candidates[:_SAMPLE]]
        self._height = statistics.median([block.height for block in blocks] or [1.0]) + settings.spacing
        self._width = statistics.median([block.width for block in blocks] or [1.0]) + settings.spacing

    def of_map(self) -> float:
        """Of letting names stand on the map."""
        return min(self.all, self._room())

    def of_sides(self, sides: Sequence[str]) -> float:
        """Of opening these margins."""
        lengths = (self._page.width if side in ("top", "bottom") else self._page.height for side in sides)
        return min(self.all, sum(lengths) / self._height)

    def of_scaling(self, factor: float = _NEXT_PAPER) -> float:
        """Of making the frame so many times as large, compared with the text."""
        return min(self.all, self._in_margins * (factor - 1) + self._on_map * (factor**2 - 1))

    def of_numbers(self) -> float:
        """Of printing numbers where names do not fit."""
        return min(self.all, self._on_map)

    def of_freeing(self) -> float:
        """Of lifting a limit on the map. It frees the room that the names there have not taken."""
        return min(self.all, max(self._room() - self._on_map, 0.0))

    def _room(self) -> float:
        return _MAP_FILL * self._page.width * self._page.height / (self._width * self._height)
