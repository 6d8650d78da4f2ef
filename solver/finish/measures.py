"""The figures that describe a finished drawing."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.frame import SIDES, Frame
from ..margins.rails import Rail
from ..model import Box, Page, Route


def margins(boxes: Sequence[Box], frame: Frame) -> dict[str, float]:
    """How far boxes reach beyond each side."""
    depths = frame.views(np.array([point for box in boxes for point in box.corners]).reshape(-1, 2))[1]
    return {name: float(0.0 - depth.min(initial=0.0)) for name, depth in zip(SIDES, depths)}


def room(page: Page, rails: Sequence[Rail]) -> dict[str, float]:
    """How much of each allowed side could take labels."""
    found = {side: 0.0 for side in SIDES if side in page.sides}
    for rail in rails:
        found[SIDES[rail.side]] += rail.length - rail.spacing
    return found


def length_to_frame(routes: Sequence[Route], frame: Frame) -> float:
    """The length of all leaders, up to where each leaves the frame."""
    total = 0.0
    for route in routes:
        side = SIDES.index(route.side)
        depths = [frame.to_side(side, *point)[1] for point in route.points]
        for start, end, deep, shallow in zip(route.points, route.points[1:], depths, depths[1:]):
            if deep >= 0:
                total += math.dist(start, end) * (1.0 if shallow >= 0 else deep / (deep - shallow))
    return float(total)


def least_length(routes: Sequence[Route], frame: Frame, sides: Sequence[str]) -> float:
    """The summed distance from the leaders' sites to the nearest of some sides."""
    depths = frame.views(np.array([route.points[0] for route in routes]).reshape(-1, 2))[1]
    # Where every leader is as short as can be, the two sums may round differently.
    return (1 - 1e-12) * float(
        depths[[SIDES.index(side) for side in sides]].min(axis=0, initial=np.inf).sum()
    )
