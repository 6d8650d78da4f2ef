"""What goes into the placement of several sets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..model import DEFAULTS, Label, Options, Page


@dataclass(frozen=True)
class SetToPlace:
    """The arguments that :func:`place_labels` would take for one set alone."""

    labels: Sequence[Label]
    page: Page
    options: Options = DEFAULTS
    markers: Sequence[Sequence[float]] = ()
