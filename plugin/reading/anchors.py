"""The point that stands for a multipoint, a line or a polygon."""

from __future__ import annotations

import math

from qgis.core import QgsGeometry, QgsPointXY, QgsWkbTypes

from ..frame.paper import Pair

_POINT = QgsWkbTypes.GeometryType.PointGeometry
_LINE = QgsWkbTypes.GeometryType.LineGeometry
_POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry


def anchor(geometry_mm: QgsGeometry, window_mm: QgsGeometry) -> Pair | None:
    """A point on the largest part of a geometry inside a window, or None if no part is."""
    parts = pieces_in(geometry_mm, window_mm)
    for kind, choose in ((_POLYGON, _in_polygons), (_LINE, _on_lines), (_POINT, _among_points)):
        alike = [part for part in parts if part.type() == kind]
        if alike:
            point = choose(alike)
            return point.x(), point.y()
    return None


def pieces_in(geometry: QgsGeometry, window: QgsGeometry) -> list[QgsGeometry]:
    """The single, valid and straight-edged pieces of a geometry inside a window."""
    if not geometry.boundingBoxIntersects(window):
        return []
    return [piece for part in _parts(geometry) for piece in _clipped(part, window)]


def _parts(geometry: QgsGeometry) -> list[QgsGeometry]:
    if geometry.isNull() or geometry.isEmpty():
        return []
    if geometry.isMultipart():
        return [part for member in geometry.asGeometryCollection() for part in _parts(member)]
    return [geometry]


def _clipped(part: QgsGeometry, window: QgsGeometry) -> list[QgsGeometry]:
    if not part.boundingBoxIntersects(window):
        return []
    if part.type() == _POINT:
        return [part] if window.intersects(part) else []
    part.convertToStraightSegment()
    pieces = [part] if part.isGeosValid() else _parts(part.makeValid()) or [QgsGeometry(part.vertexAt(0))]
    return [inside for piece in pieces for inside in _parts(piece.intersection(window))]


def _in_polygons(polygons: list[QgsGeometry]) -> QgsPointXY:
    """The point farthest from the largest polygon's outline, where a reader looks for its middle."""
    largest = max(polygons, key=QgsGeometry.area)
    precision = math.sqrt(largest.area()) / 50
    bounds = largest.boundingBox()
    # The search starts from square cells as wide as the polygon's shorter side: too many on a sliver.
    if 0 < max(bounds.width(), bounds.height()) < 1000 * precision:
        outline = largest.simplify(precision / 2)
        pole, _ = (outline if outline.area() > 0 else largest).poleOfInaccessibility(precision)
        if not pole.isNull() and largest.contains(pole):
            return pole.asPoint()
    return largest.pointOnSurface().asPoint()


def _on_lines(lines: list[QgsGeometry]) -> QgsPointXY:
    longest = max(lines, key=QgsGeometry.length)
    return longest.interpolate(longest.length() / 2).asPoint()


def _among_points(parts: list[QgsGeometry]) -> QgsPointXY:
    points = [part.asPoint() for part in parts]
    x, y = sum(p.x() for p in points) / len(points), sum(p.y() for p in points) / len(points)
    # Rounded, so that the first of two points that are equally near wins in every CRS and format.
    return min(points, key=lambda point: round(point.distance(x, y), 6))
