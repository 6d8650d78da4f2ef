"""The part of a frame in which a layer shows."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsPoint, QgsRectangle

from ...solver import Array, Page
from ..frame.paper import Pair

_EDGE_MM = 1e-6
"""A point this near the frame is on it: rounding must not decide."""
_HALF_DOT_MM = 0.5
"""A leader's dot stays this far from a layout item, so that it prints whole."""


class Shown:
    """On paper: the frame, or as much of it as a clipping shape leaves."""

    def __init__(self, page: Page, clip: QgsGeometry | None) -> None:
        self._page = page
        self.shape = QgsGeometry.fromRect(QgsRectangle(0, 0, page.width, page.height).buffered(_EDGE_MM))
        self._clipped = None
        if clip is not None:
            self.shape = self.shape.intersection(clip)
            self._clipped = QgsGeometry.createGeometryEngine(self.shape.constGet())
            self._clipped.prepareGeometry()

    def holds(self, points: Array) -> Array:
        """Which of n x 2 points lie in it."""
        far = np.add((self._page.width, self._page.height), 2 * _EDGE_MM)
        inside = ((points >= -2 * _EDGE_MM) & (points <= far)).all(axis=1)
        if self._clipped is not None:
            inside[inside] = [self._clipped.intersects(QgsPoint(x, y)) for x, y in points[inside].tolist()]
        return inside

    def distance(self, point: Pair) -> float:
        """How far a point lies outside it."""
        return self.shape.distance(QgsGeometry(QgsPoint(*point)))

    def uncovered(self) -> QgsGeometry:
        """The part that is on the paper, and under no other item of the layout."""
        shape = self.shape
        if self._page.paper is not None:
            shape = shape.intersection(QgsGeometry.fromRect(QgsRectangle(*self._page.paper)))
        for obstacle in self._page.obstacles:
            shape = shape.difference(QgsGeometry.fromRect(QgsRectangle(*obstacle).buffered(_HALF_DOT_MM)))
        return shape
