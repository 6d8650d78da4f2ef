"""Covers any shape with upright rectangles, which are the only obstacles that the solver knows."""

from __future__ import annotations

from qgis.core import QgsGeometry, QgsRectangle

from ....solver import Rect

TOLERANCE_MM = 2.0
"""About how far a rectangle may stand out from a slanted edge."""


def cover(shape: QgsGeometry) -> list[Rect]:
    """Rectangles whose union holds the shape: one for an upright rectangle, a staircase for a slanted one."""
    rects: list[Rect] = []
    for part in shape.asGeometryCollection():
        area, box = part.area(), part.boundingBox()
        if area < 1e-4:
            continue
        if box.area() - area <= TOLERANCE_MM**2:
            rects.append(corners(box))
        else:
            for half in _halves(part, box):
                rects += cover(part.intersection(QgsGeometry.fromRect(half)))
    return rects


def corners(box: QgsRectangle) -> Rect:
    """A rectangle as plain numbers."""
    return box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()


def _halves(part: QgsGeometry, box: QgsRectangle) -> tuple[QgsRectangle, QgsRectangle]:
    """The box, cut across its length: at a corner of the shape if one is near the middle."""
    low, high = list(corners(box)[:2]), list(corners(box)[2:])
    axis = 0 if box.width() >= box.height() else 1
    middle, size = (low[axis] + high[axis]) / 2, high[axis] - low[axis]
    nearest = min(
        ((point.x(), point.y())[axis] for point in part.vertices()), key=lambda at: abs(at - middle)
    )
    cut = nearest if abs(nearest - middle) < 0.45 * size else middle
    first_high, second_low = high.copy(), low.copy()
    first_high[axis] = second_low[axis] = cut
    return QgsRectangle(*low, *first_high), QgsRectangle(*second_low, *high)
