"""Keeps the dot at which an area's or a line's leader starts from under the map's other text."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle

from ...solver import Page
from ..frame.paper import Pair
from .anchors import anchor

_GAP_MM = 0.5
"""From the text to the dot's middle, so that the dot prints whole."""


class OtherText:
    """The rectangles around the labels that QGIS prints in a frame."""

    def __init__(self, page: Page) -> None:
        texts = [(np.concatenate(each.lines), each.width / 2 + _GAP_MM) for each in page.avoid if each.text]
        rects = [(*corners.min(axis=0) - reach, *corners.max(axis=0) + reach) for corners, reach in texts]
        self._rects = np.array(rects).reshape(-1, 4)

    def anchor(self, geometry: QgsGeometry, window: QgsGeometry) -> Pair | None:
        """A shape's usual anchor within a window; or if text hides that, the one of what the text leaves."""
        point = anchor(geometry, window)
        if point is None or not len(self._rects) or not self._touching(point, point):
            return point
        bounds = geometry.boundingBox()
        near = self._touching((bounds.xMinimum(), bounds.yMinimum()), (bounds.xMaximum(), bounds.yMaximum()))
        text = QgsGeometry.unaryUnion([QgsGeometry.fromRect(QgsRectangle(*rect)) for rect in near])
        return anchor(geometry, window.difference(text)) or point

    def _touching(self, low: Pair, high: Pair) -> list[list[float]]:
        return self._rects[((self._rects[:, :2] <= high) & (self._rects[:, 2:] >= low)).all(axis=1)].tolist()
