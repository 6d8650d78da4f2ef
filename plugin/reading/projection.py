"""Reprojection of many points at once, and the part of a source that a frame can show."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsLineString,
    QgsPointXY,
    QgsRectangle,
)

from ...solver import Array
from ..frame.map_frame import MapFrame

_WKB_HEADER = 9
_SAMPLES = 25
_ROUND_TRIP_MM = 1.0
_EDGE_MM = 0.01


def project(transform: QgsCoordinateTransform, points: Array) -> Array:
    """An n x 2 array in another CRS. Points that cannot be projected are not finite."""
    if not transform.isValid() or transform.isShortCircuited() or not len(points):
        return points
    line = QgsLineString(points[:, 0].tolist(), points[:, 1].tolist())
    try:
        line.transform(transform)
    except QgsCsException:
        if len(points) == 1:
            return np.full((1, 2), np.nan)
        parts = np.array_split(points, min(len(points), 32))
        return np.concatenate([project(transform, part) for part in parts])
    return _vertices(line)


def coordinates(points: list[QgsPointXY]) -> Array:
    """Points as an n x 2 array. By way of a line, that takes one call into QGIS and not two for each."""
    return _vertices(QgsGeometry.fromPolylineXY(points))


def _vertices(line: QgsGeometry | QgsLineString) -> Array:
    return np.frombuffer(line.asWkb().data(), float, offset=_WKB_HEADER).reshape(-1, 2)


def source_window(
    frame: MapFrame, to_map: QgsCoordinateTransform, to_source: QgsCoordinateTransform
) -> QgsRectangle | None:
    """A rectangle in the source's CRS that holds all of the frame, or None if none is sure to.

    A grid over the frame is projected, and its bounds are grown by the longest step between neighbours.
    Where the frame holds a pole or the antimeridian, that step spans the world, and so does the rectangle.
    """
    if not to_map.isValid() or to_map.isShortCircuited():
        return frame.outline().boundingBox().buffered(_EDGE_MM * frame.transform.units_per_mm)
    grid = np.meshgrid(
        np.linspace(0, frame.page.width, _SAMPLES), np.linspace(0, frame.page.height, _SAMPLES)
    )
    on_map = np.column_stack(frame.transform.to_map(grid[0].ravel(), grid[1].ravel()))
    in_source = project(to_source, on_map)
    if not np.isfinite(in_source).all():
        return None
    drift = np.abs(project(to_map, in_source) - on_map)
    if not (drift <= _ROUND_TRIP_MM * frame.transform.units_per_mm).all():
        return None
    mesh = in_source.reshape(_SAMPLES, _SAMPLES, 2)
    step = np.maximum(*(np.abs(np.diff(mesh, axis=axis)).max(axis=(0, 1)) for axis in (0, 1)))
    return QgsRectangle(*(in_source.min(axis=0) - step).tolist(), *(in_source.max(axis=0) + step).tolist())
