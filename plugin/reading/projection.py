"""Takes a source's geometries to paper, and finds the part of the source that a frame can show."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeatureRequest,
    QgsGeometry,
    QgsGeometryCollection,
    QgsLineString,
    QgsPointXY,
    QgsRectangle,
)

from ...solver import Array
from ..frame.map_frame import MapFrame
from .damage import is_finite
from .source import Source

_WKB_HEADER = 9
_SAMPLES = 25
_ROUND_TRIP_MM = 1.0
_EDGE_MM = 0.01


class Projection:
    """Of one source on one frame."""

    def __init__(self, source: Source, frame: MapFrame, transforms: QgsCoordinateTransformContext) -> None:
        self._paper = frame.transform
        self._to_map = QgsCoordinateTransform(source.crs, frame.crs, transforms)
        to_source = QgsCoordinateTransform(frame.crs, source.crs, transforms)
        self._window, extent = source_window(frame, self._to_map, to_source), source.extent
        if self._window is not None and source.crs.isGeographic():
            self._window = _with_other_turns(self._window, extent)
        self.holds_all = self._window is None or (not extent.isNull() and self._window.contains(extent))
        """Whether the frame calls for every feature."""

    def request(self) -> QgsFeatureRequest:
        """For the features that may lie in the frame."""
        # GDAL takes far longer over a filter that lets everything pass than over none.
        return QgsFeatureRequest() if self.holds_all else QgsFeatureRequest().setFilterRect(self._window)

    def points(self, points: list[QgsPointXY]) -> Array:
        """On paper, n x 2. Those that cannot be projected are not finite."""
        with np.errstate(invalid="ignore", over="ignore"):
            return np.column_stack(self._paper.to_paper(*project(self._to_map, coordinates(points)).T))

    def shape(self, geometry: QgsGeometry) -> QgsGeometry:
        """On paper, the parts that can be projected."""
        whole = QgsGeometry(geometry)
        if is_finite(whole) and self._projects(whole):
            return self._paper.geometry_to_paper(whole)
        on_map = QgsGeometryCollection()
        for part in filter(is_finite, geometry.asGeometryCollection()):
            projected = next(filter(self._projects, self._ever_less(part)), None)
            if projected is not None:
                on_map.addGeometry(projected.constGet().clone())
        return self._paper.geometry_to_paper(QgsGeometry(on_map))

    def _ever_less(self, part: QgsGeometry) -> Iterator[QgsGeometry]:
        """A shape, and what may stand for it if some of it lies beyond the reach of the map's CRS."""
        yield QgsGeometry(part)
        if self._window is not None:
            yield part.makeValid().intersection(QgsGeometry.fromRect(self._window))
        yield part.pointOnSurface()

    def _projects(self, part: QgsGeometry) -> bool:
        """Move a geometry to the map's CRS, and say whether that worked."""
        try:
            part.transform(self._to_map)
        except QgsCsException:
            return False
        return not part.isEmpty() and math.isfinite(part.length()) and part.boundingBox().isFinite()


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


def _with_other_turns(window: QgsRectangle, extent: QgsRectangle) -> QgsRectangle:
    """Widen a window in degrees to the longitudes that the source writes 360° higher or lower."""
    wide = QgsRectangle(window)
    for turn in (-360, 360):
        west, east = window.xMinimum() + turn, window.xMaximum() + turn
        if not extent.isNull() and west <= extent.xMaximum() and east >= extent.xMinimum():
            wide.setXMinimum(min(wide.xMinimum(), west))
            wide.setXMaximum(max(wide.xMaximum(), east))
    return wide
