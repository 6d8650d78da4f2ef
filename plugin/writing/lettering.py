"""The fields of a box that its style reads: how the text is set, and the rule of a shared leader."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..parameters.settings import MM_PER_POINT
from ..run.result import LabeledFrame
from .box_space import box_spaces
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
    for box, block, space in zip(drawing.placement.boxes, drawing.blocks, box_spaces(drawing)):
        candidate = drawing.candidates[box.label]
        yield [
            "\n".join(block.lines),
            candidate.size * MM_PER_POINT * transform.units_per_mm,
            -(box.angle + transform.angle) % 360,
            space.align,
            *space.to_map(space.anchor(), space.bottom + block.foot),
            candidate.color,
            f"LineString({space.coordinates(map(space.from_paper, shares[box.label]))})"
            if box.label in shares
            else None,
        ]
