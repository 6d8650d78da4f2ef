"""The *parts* of a table, on which conflicts are worked out: each spot's markers, each way, and each end."""

from __future__ import annotations

import numpy as np

from ..candidates.table import CORNERS, Candidates
from ..geometry import shapes
from ..prepare.spots import Spots


class Parts:
    """Their numbers, in that order, and their shapes."""

    def __init__(self, spots: Spots, table: Candidates) -> None:
        (ways, ends, choices), self.spots, self.table = table, spots, table
        self.first_way, self.first_end = len(spots), len(spots) + len(ways.spot)
        self.spot = np.concatenate([np.arange(len(spots)), ways.spot, ends.spot])
        """By part."""
        self.way, self.end = choices.way + self.first_way, choices.end + self.first_end
        """By choice."""
        self.boxes = shapes.of_rects(ends.rect)
        """By end."""
        lines = [(self.first_way, ways.points[:, leg : leg + 2]) for leg in range(CORNERS - 1)]
        parts, drawn = [], []
        for first, points in [*lines, (self.first_end, ends.stem)]:
            has_length = (points[:, 0, 0] != points[:, 1, 0]) | (points[:, 0, 1] != points[:, 1, 1])
            parts.append(first + has_length.nonzero()[0])
            drawn.append(points.take(parts[-1] - first, axis=0))
        self.legs = shapes.of_segments(*np.concatenate(drawn).swapaxes(0, 1))
        """The first legs of the ways, their second and third, and the stems, where they have a length."""
        self.of_leg = np.concatenate(parts)
        self.turn = np.repeat([*range(CORNERS - 1), 0], [len(each) for each in parts])
        """By leg, which of its part's it is."""

    def __len__(self) -> int:
        return len(self.spot)
