"""How deep a frame's margins are and what would fit them, so that the log names true causes and cures."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...solver import SIDES, Frame, Page, TextAngle
from ..parameters.settings import Settings
from ..text.typesetter import Block

_ENDS = ("top", "bottom")
_LEAST_STRETCH_MM = 2.0
"""A gap between two items that is shorter holds no line of text."""


class Margins:
    """The four margins of a page, allowed or not. Depths are what is left for a box."""

    def __init__(self, page: Page, settings: Settings) -> None:
        offsets = {side: page.reserved.get(side, 0.0) + settings.distance for side in SIDES}
        self._free = {side: _free_depth(page, side) - offsets[side] for side in SIDES}
        self._allowed = {side: (page.max_depth or math.inf) - offsets[side] for side in SIDES}

    def depth(self, side: str) -> float:
        """At the side's deepest stretch."""
        return max(min(self._free[side], self._allowed[side]), 0.0)

    def is_capped(self, side: str) -> bool:
        """Whether it is MAX_DEPTH that ends the margin, and not the paper or an item."""
        return self._allowed[side] < self._free[side]

    def holding(self, blocks: Sequence[Block], angle: int, sides: Sequence[str]) -> list[str]:
        """Those of the sides that are deep enough for one of a label's settings."""
        level, upright = blocks[0].height, blocks[-1].width
        at_ends = {
            TextAngle.AUTOMATIC: min(level, upright),
            TextAngle.HORIZONTAL: level,
            TextAngle.SLANTED: min(block.width + block.height for block in blocks) / math.sqrt(2),
            TextAngle.UPRIGHT: upright,
        }[TextAngle(angle)]
        return [side for side in sides if self.depth(side) >= (at_ends if side in _ENDS else upright)]


def _free_depth(page: Page, side: str) -> float:
    """From the frame to the paper's edge or the first obstacle, where that is farthest."""
    frame, index = Frame(page.width, page.height), SIDES.index(side)
    rects = frame.rects_to_side(index, np.array(page.obstacles, float).reshape(-1, 4))
    low, high, depth = 0.0, frame.length(index), math.inf
    if page.paper is not None:
        first, outer, last, _ = frame.rects_to_side(index, np.array([page.paper], float))[0]
        low, high, depth = max(low, first), min(high, last), -outer
    starts, _, ends, inners = rects[rects[:, 1] < 0].T
    stretches = [at for at in (low, *ends) if low <= at <= high - _LEAST_STRETCH_MM]
    beside = ((starts < at + _LEAST_STRETCH_MM) & (ends > at) for at in stretches)
    return max((float(np.min(-inners[each], initial=depth)) for each in beside), default=0.0)
