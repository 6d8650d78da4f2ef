"""What a run makes: a drawing for each frame, and the results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFeature

from .map_frame import MapFrame
from .settings import Look

if TYPE_CHECKING:
    from ..solver.placement.model import Placement
    from .reading.sites import Sites
    from .text.typesetter import Block

NO_TEXT = "no text"
"""The reason of a feature whose text is NULL, empty or blank. The solver names the other reasons."""


@dataclass(frozen=True)
class Candidate:
    """A feature that the solver may label."""

    row: int
    """Its place among the frame's sites."""
    feature: QgsFeature
    text: str
    size: float
    """Of the text, in points."""
    color: str | None


@dataclass(frozen=True)
class Drawing:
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


@dataclass(frozen=True)
class Outcome:
    """A complete run."""

    results: dict[str, Any]
    drawings: Sequence[Drawing]
    look: Look
