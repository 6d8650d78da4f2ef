"""The fields of a box that its style reads: how the text is set, and the rule of a shared leader."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ...solver import Box, Point
from ..frame.paper import PaperTransform
from ..parameters.settings import MM_PER_POINT
from ..run.result import LabeledFrame
from ..text.typesetter import Block
from .rules import rules

LETTERING_FIELDS = {
    "text_shown": "text",
    "text_size": "real",
    "text_angle": "real",
    "text_align": "text",
    "text_dx": "real",
    "text_dy": "real",
    "text_color": "text",
    "box_rule": "text",
}
"""Lengths are map units, and positions are measured from the box's centre. The angle runs clockwise."""


def lettering(drawing: LabeledFrame) -> Iterator[list[Any]]:
    """The values of :data:`LETTERING_FIELDS` for each box."""
    transform, shares = drawing.frame.transform, rules(drawing)
    for box, block in zip(drawing.placement.boxes, drawing.blocks):
        candidate = drawing.candidates[box.label]
        yield [
            "\n".join(block.lines),
            candidate.size * MM_PER_POINT * transform.units_per_mm,
            -(box.angle + transform.angle) % 360,
            box.align,
            *transform.offset_to_map(*_anchor(box, block)),
            candidate.color,
            _relative_wkt(shares[box.label], box, transform) if box.label in shares else None,
        ]


def _anchor(box: Box, block: Block) -> Point:
    """From the box's centre to the foot of the text, at the end that it is aligned to."""
    reach = max(math.dist(box.corners[0], box.corners[1]) / 2 - block.inset, 0.0)
    along = {"left": -reach, "center": 0.0, "right": reach}[box.align]
    up = block.foot - block.height / 2
    cos, sin = math.cos(math.radians(box.angle)), math.sin(math.radians(box.angle))
    return along * cos - up * sin, along * sin + up * cos


def _relative_wkt(path: list[Point], box: Box, transform: PaperTransform) -> str:
    centre_x, centre_y = (sum(values) / len(box.corners) for values in zip(*box.corners))
    moves = [transform.offset_to_map(x - centre_x, y - centre_y) for x, y in path]
    return "LineString({})".format(", ".join(f"{x:.9g} {y:.9g}" for x, y in moves))
