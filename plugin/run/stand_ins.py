"""Offers a number for each name that fits nowhere."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from ...solver import Label, Placement
from ..text.typesetter import Typesetter

_USUAL_DIGITS = 2
"""Few maps leave a hundred names over, and a third digit would cost the others their room."""


def usual_number(count: int) -> str:
    """The text that a number's box is first measured for, among this many labels."""
    return "0" * min(_USUAL_DIGITS, len(str(count)))


def with_stand_ins(
    labels: Sequence[Label], text_sizes: Sequence[float], typesetter: Typesetter, digits: int
) -> list[Label]:
    """The labels, each with the size of a number of so many digits."""
    blocks = {size: typesetter.block(["0" * digits], size) for size in set(text_sizes)}
    return [
        dataclasses.replace(label, stand_in=(blocks[size].width, blocks[size].height))
        for label, size in zip(labels, text_sizes)
    ]


def digits_needed(placement: Placement) -> int:
    """For the highest number that stands in for a name."""
    return len(str(sum(box.stand_in for box in placement.boxes)))
