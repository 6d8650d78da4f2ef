"""The one conversion between paper and map."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle
from qgis.PyQt.QtGui import QTransform

Pair = tuple[float, float]


@dataclass(frozen=True)
class PaperTransform:
    """An affine map from paper millimetres, measured from the frame's bottom left, to map units."""

    origin: Pair
    """The frame's bottom left corner on the map."""
    x_step: Pair
    """The move on the map for one millimetre to the right."""
    y_step: Pair
    """The move on the map for one millimetre up."""

    @classmethod
    def from_corners(
        cls, bottom_left: Pair, bottom_right: Pair, top_left: Pair, width_mm: float, height_mm: float
    ) -> PaperTransform:
        """From three corners of the frame on the map, and its printed size."""
        x, y = bottom_left
        return cls(
            bottom_left,
            ((bottom_right[0] - x) / width_mm, (bottom_right[1] - y) / width_mm),
            ((top_left[0] - x) / height_mm, (top_left[1] - y) / height_mm),
        )

    @classmethod
    def from_extent(cls, extent: QgsRectangle, width_mm: float) -> PaperTransform:
        """From an upright frame and its printed width."""
        step = extent.width() / width_mm
        return cls((extent.xMinimum(), extent.yMinimum()), (step, 0.0), (0.0, step))

    @property
    def units_per_mm(self) -> float:
        """The length on the map of one millimetre."""
        return math.hypot(*self.x_step)

    @property
    def angle(self) -> float:
        """The direction of the paper's x axis on the map, in degrees anticlockwise."""
        return math.degrees(math.atan2(self.x_step[1], self.x_step[0]))

    def offset_to_map(self, x_mm: Any, y_mm: Any) -> tuple[Any, Any]:
        """A move on paper as a move on the map."""
        return x_mm * self.x_step[0] + y_mm * self.y_step[0], x_mm * self.x_step[1] + y_mm * self.y_step[1]

    def to_map(self, x_mm: Any, y_mm: Any) -> tuple[Any, Any]:
        """Positions on the map, of numbers or arrays."""
        dx, dy = self.offset_to_map(x_mm, y_mm)
        return self.origin[0] + dx, self.origin[1] + dy

    def to_paper(self, map_x: Any, map_y: Any) -> tuple[Any, Any]:
        """The inverse of :meth:`to_map`."""
        (a, b), (c, d) = self.x_step, self.y_step
        dx, dy, determinant = map_x - self.origin[0], map_y - self.origin[1], a * d - b * c
        return (dx * d - dy * c) / determinant, (dy * a - dx * b) / determinant

    def geometry_to_paper(self, geometry: QgsGeometry) -> QgsGeometry:
        """A copy on paper of a geometry on the map."""
        (a, b), (c, d) = self.x_step, self.y_step
        determinant = a * d - b * c
        copy = QgsGeometry(geometry)
        copy.translate(-self.origin[0], -self.origin[1])
        copy.transform(QTransform(d / determinant, -b / determinant, -c / determinant, a / determinant, 0, 0))
        return copy

    def point(self, point_mm: Pair) -> QgsGeometry:
        """A point on the map."""
        return QgsGeometry.fromPointXY(QgsPointXY(*self.to_map(*point_mm)))

    def line(self, points_mm: Iterable[Pair]) -> QgsGeometry:
        """A line on the map."""
        return QgsGeometry.fromPolylineXY([QgsPointXY(*self.to_map(*point)) for point in points_mm])

    def polygon(self, corners_mm: Iterable[Pair]) -> QgsGeometry:
        """A polygon on the map."""
        ring = [QgsPointXY(*self.to_map(*corner)) for corner in corners_mm]
        return QgsGeometry.fromPolygonXY([[*ring, ring[0]]])
