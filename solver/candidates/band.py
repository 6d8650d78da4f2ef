"""The ground just outside an area: where a level box comes to rest if it slides out of that area."""

from __future__ import annotations

import numpy as np

from ..geometry.areas import Area, Curves, rings_of
from ..geometry.frame import BOTTOM, TOP, Array, axis, is_far
from ..geometry.raster import Raster
from ..prepare.spots import Spots
from ..work import Work
from .blocks import Blocks
from .ground import draw_avoided

_CELLS = 1_200_000
"""Cells of 0.2 mm around a country on A4. The band is ragged by no more than one."""
_SLIDES = np.array([0, 0.2, 0.5, 1, 1.7, 2.6, 3.8, 5.3, 7.2, 10])
"""In lines of text, how far a box is tried beyond the point at which its leader is out of the area."""
_HALVINGS = 3
_TOUCHING = 0.8
"""In lines of text: a box that is farther from the area than this has left the band."""


class Band:
    """An area, with all else that boxes slide past."""

    def __init__(self, spots: Spots, area: Area, work: Work) -> None:
        self.curves, self._line = Curves(area), spots.line_height
        border = float(np.percentile(spots.scene.sizes[:, 0].max(axis=1), 95)) + _SLIDES[-1] * self._line
        x0, y0, x1, y1 = area.bounds
        self._ink = Raster((x0 - border, y0 - border, x1 + border, y1 + border), _CELLS)
        rings = [ring.tolist() for ring in rings_of(area)]
        self._ink.fill(rings)
        self._ink.stroke(rings)
        self._ways_out = [self._ink.ways_out(side) for side in range(4)]
        draw_avoided(self._ink, spots.scene.page.avoid, work)

    def way_out(self, side: int, points: Array) -> Array:
        """How far each of some points must go toward a side to be out of the area."""
        return self._ways_out[side](points)

    def is_clear(self, rects: Array) -> Array:
        """Whether each of some boxes may stand."""
        return self._ink.share(rects) == 0

    def slide(self, side: int, blocks: Blocks, tips: Array) -> Array:
        """How far each block must go from its tip to be clear; NaN if it is not then in the band."""
        rects, step = at_tips(side, blocks, tips), np.tile(toward(side), 2)
        clear, blocked, open_ = np.full(len(rects), np.nan), np.zeros(len(rects)), np.arange(len(rects))
        for slide in (_SLIDES * self._line).tolist():
            is_clear = self.is_clear(rects[open_] + slide * step)
            clear[open_[is_clear]], open_ = slide, open_[~is_clear]
            blocked[open_] = slide
        slid = np.flatnonzero(np.nan_to_num(clear) > 0)
        for _ in range(_HALVINGS):
            half = (clear[slid] + blocked[slid]) / 2
            is_clear = self.is_clear(rects[slid] + half[:, None] * step)
            clear[slid[is_clear]], blocked[slid[~is_clear]] = half[is_clear], half[~is_clear]
        afloat = self.is_clear(rects + _TOUCHING * self._line * np.array([-1, -1, 1, 1]))
        return np.where(afloat, np.nan, clear)


def toward(side: int) -> Array:
    """The unit step toward a side."""
    return np.eye(2)[1 - axis(side)] * (1 if is_far(side) else -1)


def outwards(side: int, steps: Array) -> Array:
    """How far each of some steps goes toward a side. A matrix product would wake numpy's threads."""
    return steps[:, 1 - axis(side)] * (1 if is_far(side) else -1)


def at_tips(side: int, blocks: Blocks, tips: Array) -> Array:
    """The rectangles of blocks whose leaders run toward a side, and end at ``tips``."""
    across = blocks.width * (0.5, 0.0, 0.5, 1.0)[side]
    up = 0 * across if side == TOP else blocks.height - blocks.head / 2 * (side != BOTTOM)
    corner = tips - np.column_stack([across, up])
    return np.hstack([corner, corner + np.column_stack([blocks.width, blocks.height])])
