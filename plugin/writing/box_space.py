"""Positions within a box: from its centre, along its text and upward, in millimetres."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from ...solver import Box, Point
from ..frame.paper import PaperTransform
from ..run.result import LabeledFrame
from ..text.cards import Card
from ..text.typesetter import Block


class BoxSpace:
    """One box, and where its block stands in it. A box that the user drew may be larger than the block."""

    def __init__(self, box: Box, block: Block, transform: PaperTransform, leader_end: Point | None) -> None:
        self._transform = transform
        self._centre = [sum(values) / len(box.corners) for values in zip(*box.corners)]
        self._cos, self._sin = math.cos(math.radians(box.angle)), math.sin(math.radians(box.angle))
        self.width, self.height = (math.dist(box.corners[1], box.corners[other]) for other in (0, 2))
        self.reach = max(self.width / 2 - block.inset, 0.0)
        """From the centre to either end of the text's room."""
        self.align, self.bottom = box.align, -block.height / 2
        if isinstance(block, Card):
            slack = max(self.height - block.height, 0.0) / 2
            if block.is_table:
                self.align, self.bottom = "left", self.bottom + slack
            elif leader_end is not None:
                to_leader = self.from_paper(leader_end)[1] - (block.height - block.head) / 2
                self.bottom += min(max(to_leader, -slack), slack)

    def anchor(self, width: float = 0.0) -> float:
        """Along the box, the middle of something of this width that is aligned as the name is."""
        return {"left": -1, "center": 0, "right": 1}[self.align] * (self.reach - width / 2)

    def from_paper(self, point: Point) -> Point:
        """A point of the page."""
        x, y = point[0] - self._centre[0], point[1] - self._centre[1]
        return x * self._cos + y * self._sin, y * self._cos - x * self._sin

    def to_map(self, along: float, up: float) -> Point:
        """The move on the map from the centre to a position."""
        x, y = along * self._cos - up * self._sin, along * self._sin + up * self._cos
        return self._transform.offset_to_map(x, y)

    def coordinates(self, positions: Iterable[Point]) -> str:
        """Those moves, as WKT lists them."""
        return ", ".join("{:.9g} {:.9g}".format(*self.to_map(*position)) for position in positions)


def box_spaces(drawing: LabeledFrame) -> Iterator[BoxSpace]:
    """Of each box."""
    ends = {route.label: route.points[-1] for route in drawing.placement.leaders}
    for box, block in zip(drawing.placement.boxes, drawing.blocks):
        yield BoxSpace(box, block, drawing.frame.transform, ends.get(box.label))
