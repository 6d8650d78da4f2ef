"""From the chosen candidates to the boxes and leaders that are printed."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..candidates.table import PLACES, Candidates
from ..geometry.frame import BOTTOM, LEFT, RIGHT, SIDES, TOP, Array, Frame, Point, axis
from ..margins.rails import Rail
from ..model import Box, Place, Route
from ..prepare.spots import Spots


def draw(spots: Spots, rails: Sequence[Rail], chosen: Candidates) -> tuple[list[Box], list[Route]]:
    """Boxes and leaders on rails. The boxes of one spot come clockwise."""
    boxes: list[Box] = []
    routes: list[Route] = []
    for each, end in enumerate(chosen.choices.end.tolist()):
        if PLACES[chosen.ends.place[end]] is not Place.MARGIN or not rails:
            continue
        rail, spot = rails[chosen.ends.home[end]], chosen.ends.spot[end]
        labels = spots.members[spot][: chosen.ends.count[end]]
        row = _boxes(spots, rail, labels, chosen.ends.rect[end], int(chosen.ends.hang[end]))
        boxes += row if rail.side in (TOP, LEFT) else row[::-1]
        routes.append(Route(labels[0], SIDES[rail.side], leader(chosen, each)))
    return boxes, routes


def clockwise(side: Array, along: Array) -> list[int]:
    """The order in which places on the sides are read."""
    return list(np.lexsort((np.where(np.isin(side, (TOP, LEFT)), along, -along), side)).tolist())


def leader(table: Candidates, choice: int) -> tuple[Point, ...]:
    """A choice's way, with its last leg drawn on to the box."""
    points = [(x, y) for x, y in table.ways.points[table.choices.way[choice]].tolist()]
    x, y = table.ends.stem[table.choices.end[choice], 1].tolist()
    return (*points[: max(points.index(points[-1]), 1)], (x, y))


def alignment(side: int, angle: float, hang: int = 0) -> str:
    """The end of a text that is nearest its leader."""
    if not axis(side) and angle == 0:
        return ("center", "left", "right")[hang]
    return "left" if side in (TOP, RIGHT) else "right"


def corners(origin: Point, width: float, height: float, angle: float) -> tuple[Point, ...]:
    """Of a text's box, anticlockwise from the text's bottom left at ``origin``."""
    cos, sin = {0.0: (1.0, 0.0), 45.0: (math.sqrt(0.5),) * 2, 90.0: (0.0, 1.0)}[angle]
    steps = (0.0, 0.0), (width, 0.0), (width, height), (0.0, height)
    return tuple(
        (float(origin[0] + u * cos - v * sin), float(origin[1] + u * sin + v * cos)) for u, v in steps
    )


def _boxes(spots: Spots, rail: Rail, labels: list[int], rect: Array, hang: int) -> list[Box]:
    """Of one spot, in their order along the rail."""
    x0, y0, x1, y1 = rect.tolist()
    (start, one), (_, other) = spots.frame.to_side(rail.side, x0, y0), spots.frame.to_side(rail.side, x1, y1)
    offset, boxes = rail.offset if rail.lean else -max(one, other), []
    for label in labels[::-1] if axis(rail.side) or hang else labels:
        choice, end = rail.choice.item(label), start + rail.extent.item(label)
        width, height = spots.scene.sizes[label, choice].tolist()
        shape = corners(
            _origin(spots.frame, rail, start, end, offset, width, height), width, height, rail.angle
        )
        align, shared = alignment(rail.side, rail.angle, hang * (len(labels) == 1)), len(labels) > 1
        boxes.append(Box(label, SIDES[rail.side], shape, rail.angle, align, choice, shared, head=labels[0]))
        start = end + rail.between
    return boxes


def _origin(
    frame: Frame, rail: Rail, start: float, end: float, offset: float, width: float, height: float
) -> Point:
    """The bottom left corner of the text of a box that takes the rail from ``start`` to ``end``."""
    along = end if rail.angle else start
    if rail.angle == 45 and rail.side == BOTTOM:
        across = corners((0.0, 0.0), width, height, rail.angle)[2]
        return start - across[0], -offset - across[1]
    if rail.side in (BOTTOM, LEFT):
        offset += width if rail.angle or rail.side == LEFT else height
    x, y = frame.from_side(rail.side, along, -offset)
    return x, y
