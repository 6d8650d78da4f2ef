"""The order in which a page's boxes are read, and so numbered."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.frame import LEFT, SIDES, TOP, axis
from ..model import Box, Place, Route, Where
from ..prepare.scene import Scene

_BAND = 5
"""Boxes are read from left to right in bands of so many lines, so that a number in a key is easy to find."""


def in_reading_order(
    boxes: Sequence[Box], routes: Sequence[Route], scene: Scene, line_height: float
) -> tuple[list[Box], list[Route]]:
    """A rectangle's margins clockwise from the top left; then the map in bands, or a ring from the top.

    The boxes of one spot keep their order.
    """
    heads = [box for box in boxes if box.head == box.label]
    if not heads:
        return [], []
    sites, tips = scene.sites.tolist(), {route.label: route.points[-1] for route in routes}
    middle_x, middle_y = np.mean([sites[box.label] for box in heads], axis=0).tolist()

    def turn(box: Box) -> tuple[float, ...]:
        (x, y), side = sites[box.label], SIDES.index(box.side)
        tip = tips.get(box.label, (x, y))
        if box.place is Place.MARGIN and not scene.page.outline:
            return 0, side, tip[axis(side)] * (1 if side in (TOP, LEFT) else -1)
        if scene.options.where in (Where.MARGINS, Where.AROUND):
            return 1, math.atan2(tip[0] - middle_x, tip[1] - middle_y) % math.tau
        return 1, -(y // (_BAND * line_height)), x

    turns = {box.head: (*turn(box), box.label) for box in heads}
    return sorted(boxes, key=lambda box: turns[box.head]), sorted(routes, key=lambda each: turns[each.label])
