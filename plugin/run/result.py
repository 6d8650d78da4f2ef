"""What a run makes: a drawing for each frame, and the results."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..frame.map_frame import MapFrame
from ..parameters.settings import Look

if TYPE_CHECKING:
    from ...solver import Placement
    from ..reading.candidates import Candidate
    from ..reading.sites import Sites
    from ..text.typesetter import Block

NO_TEXT = "no text"
"""The reason of a feature whose text is NULL, empty or blank."""
NOT_DRAWN = "not drawn"
"""The reason of a feature that its layer's style hides."""
HIDDEN = "hidden"
"""The reason of a feature whose label the user has hidden."""
UNWANTED = (NO_TEXT, NOT_DRAWN, HIDDEN)
"""The reasons that are no loss. The solver names the others."""


@dataclass(frozen=True)
class LabeledFrame:
    """One frame, labeled. The placement's labels are indices of ``candidates``."""

    frame: MapFrame
    sites: Sites
    candidates: Sequence[Candidate]
    placement: Placement
    blocks: Sequence[Block]
    """The text in each of the placement's boxes."""
    reasons: Sequence[str | None]
    """For each site, why it has no box; None if it has one."""

    @property
    def unlabeled_count(self) -> int:
        return len(self.reasons) - len(self.placement.boxes)


def numbers(placement: Placement) -> list[int]:
    """Of each box, in reading order. Those that stand in for names come first, so their key has no gaps."""
    first = itertools.count(1)
    rest = itertools.count(1 + sum(box.stand_in for box in placement.boxes))
    return [next(first if box.stand_in else rest) for box in placement.boxes]


@dataclass(frozen=True)
class Outcome:
    """A complete run."""

    results: dict[str, Any]
    drawings: Sequence[LabeledFrame]
    look: Look
