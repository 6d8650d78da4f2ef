"""Finds where a map's grids print their coordinates.

QGIS does not say where it puts them, so the grids are drawn alone and the ink around the frame is read.
"""

from __future__ import annotations

import math

import numpy as np
from qgis.core import QgsLayoutItemMap, QgsLayoutItemMapGrid
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QImage, QPainter, QTransform

from ....solver import SIDES, Frame, Rect
from .item_space import ItemSpace, mm_per_unit

PIXELS_PER_MM = 4.0
MAX_PIXELS = 25e6
REACH_MM = 40.0
"""How far beyond the frame the ink is looked for."""
WORD_GAP_MM = 1.5
"""Ink that is nearer together than this belongs to one coordinate."""


def read_grids(item: QgsLayoutItemMap, space: ItemSpace) -> tuple[dict[str, float], list[Rect]]:
    """How far the border and the grids reach beyond each side, and the rectangle of each coordinate there."""
    border = item.estimatedFrameBleed() * mm_per_unit(item.layout())
    reserved = dict.fromkeys(SIDES, border)
    grids = [grid for grid in item.grids().asList() if grid.enabled()]
    if not grids:
        return reserved, []

    everything = _ink(item, space)
    frame, pixel = Frame(space.width, space.height), 1 / _resolution(space)
    annotated = [grid for grid in grids if grid.annotationEnabled()]
    if all(grid.frameStyle() == QgsLayoutItemMapGrid.FrameStyle.NoFrame for grid in grids):
        # Lines end at the frame, so all ink that is clear of it is text.
        text = everything[
            frame.views(np.column_stack([everything.real, everything.imag]))[1].min(axis=0) < -pixel
        ]
    else:
        # The item belongs to a copy of the layout.
        for grid in annotated:
            grid.setAnnotationEnabled(False)
        text = np.setdiff1d(everything, _ink(item, space), assume_unique=True)
        for grid in annotated:
            grid.setAnnotationEnabled(True)

    coordinates = []
    for side, name in enumerate(SIDES):
        along, depth = frame.to_side(side, everything.real, everything.imag)
        beside = (along >= 0) & (along <= frame.length(side))
        reserved[name] = max(border, pixel - float(depth[beside].min(initial=pixel)))

        along, depth = frame.to_side(side, text.real, text.imag)
        beside = (depth < 0) & (along >= 0) & (along <= frame.length(side))
        order = np.flatnonzero(beside)[np.argsort(along[beside])]
        for word in np.split(text[order], np.flatnonzero(np.diff(along[order]) > WORD_GAP_MM) + 1):
            if word.size:
                coordinates.append((word.real.min(), word.imag.min(), word.real.max(), word.imag.max()))
    return reserved, [(x0 - pixel, y0 - pixel, x1 + pixel, y1 + pixel) for x0, y0, x1, y1 in coordinates]


def _resolution(space: ItemSpace) -> float:
    return min(PIXELS_PER_MM, math.sqrt(MAX_PIXELS / (space.width * space.height)))


def _ink(item: QgsLayoutItemMap, space: ItemSpace) -> np.ndarray:
    """The centres of the pixels that the grids paint outside the frame, as complex numbers on paper."""
    resolution = _resolution(space)
    size = [math.ceil((length + 2 * REACH_MM) * resolution) for length in (space.width, space.height)]
    image = QImage(*size, QImage.Format.Format_Alpha8)
    image.fill(0)
    image.setDotsPerMeterX(round(resolution * 1000))
    image.setDotsPerMeterY(round(resolution * 1000))
    paper_to_image = QTransform.fromTranslate(REACH_MM, REACH_MM) * QTransform.fromScale(
        resolution, resolution
    )

    painter = QPainter(image)
    painter.setTransform(item.sceneTransform() * space.scene_to_paper * paper_to_image)
    item.grids().drawItems(painter)
    painter.end()

    bits = image.constBits()
    bits.setsize(image.sizeInBytes())
    painted = np.frombuffer(bits, np.uint8).reshape(image.height(), -1)[:, : image.width()] > 0
    low, high = paper_to_image.map(QPointF(0, 0)), paper_to_image.map(QPointF(space.width, space.height))
    painted[int(low.y()) : int(high.y()), int(low.x()) : int(high.x())] = False
    # Ten times as quick as looking in two dimensions.
    rows, columns = np.divmod(np.flatnonzero(painted), image.width())
    return ((columns + 0.5) + 1j * (rows + 0.5)) / resolution - complex(REACH_MM, REACH_MM)
