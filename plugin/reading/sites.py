"""Finds the features in a frame, and puts them on paper."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import compress, islice

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsGeometryCollection,
    QgsPointXY,
    QgsRectangle,
    QgsWkbTypes,
)

from ...solver import Array
from ..frame.map_frame import MapFrame
from ..frame.paper import Pair
from ..support.progress import Progress
from .anchors import anchor
from .damage import is_finite
from .expressions import Expressions
from .projection import coordinates, project, source_window
from .shown import Shown
from .source import SMALL_LAYER, Source

_BATCH = 1024
_NOWHERE = (math.nan, math.nan)
_ELSEWHERE = (-1.0, -1.0)


@dataclass(frozen=True)
class Sites:
    """The features in a frame, in the order of their ids."""

    ids: Array
    points: Array
    """n x 2, in paper millimetres."""
    priorities: Array
    pins: Array
    """A side's index, or -1."""
    unprojectable: list[int]
    """The ids of features that were read but have no place in the map's CRS."""
    beyond_antimeridian: list[int]
    """The ids of points that a frame in degrees would hold if their longitude were 360° more or less."""
    unread: int
    """How many features the file promised and did not give, if the frame called for all of them."""


class SiteReader:
    """Reads one source for one frame. A small source is read once; a large one first for positions alone."""

    def __init__(self, source: Source, frame: MapFrame, transforms: QgsCoordinateTransformContext) -> None:
        self._source, self._frame = source, frame
        self._kept: dict[int, QgsFeature] | None = {} if source.is_small else None
        self._to_map = QgsCoordinateTransform(source.crs, frame.crs, transforms)
        to_source = QgsCoordinateTransform(frame.crs, source.crs, transforms)
        clipped = Shown(frame.page, frame.view.clip)
        self._shown = clipped if frame.view.drawn_only else Shown(frame.page, None)
        self._anchor_windows = [clipped.uncovered(), clipped.shape, self._shown.shape]
        self._window, extent = source_window(frame, self._to_map, to_source), source.extent
        if self._window is not None and source.crs.isGeographic():
            self._window = _with_other_turns(self._window, extent)
        self._holds_all = self._window is None or (not extent.isNull() and self._window.contains(extent))

    def sites(self, expressions: Expressions, progress: Progress) -> Sites:
        """Position, priority and pin of every feature in the frame. Text is left for later."""
        request = self._request()
        if self._frame.accepts is None and self._kept is None:
            request.setSubsetOfAttributes(list(expressions.columns(with_text=False)), self._source.fields)
        ids, points, priorities, pins = array("q"), array("d"), array("d"), array("b")
        unprojectable: list[int] = []
        beyond: list[int] = []
        expected, read = max(self._source.count, 1), 0
        for whole_batch in self._batches(request):
            read += len(whole_batch)
            progress.reach(read / expected)
            accepts = self._frame.accepts
            batch = whole_batch if accepts is None else list(filter(accepts, progress.watch(whole_batch)))
            on_paper = self._on_paper(batch, progress)
            inside = self._shown.holds(on_paper)
            found = list(compress(batch, inside.tolist()))
            ids.extend([feature.id() for feature in found])
            points.frombytes(on_paper[inside].tobytes())
            priorities.extend(expressions.priorities(found, progress))
            pins.extend(expressions.pins(found, progress))
            if self._kept is not None:
                self._kept.update({feature.id(): feature for feature in found})
            lost = np.flatnonzero(~np.isfinite(on_paper).all(axis=1))
            unprojectable += [batch[row].id() for row in lost if _has_place(batch[row].geometry())]
            beyond += [batch[row].id() for row in np.flatnonzero(self._a_turn_away(on_paper) & ~inside)]
        order = np.argsort(np.array(ids, np.int64), kind="stable")
        size = self._frame.page.width, self._frame.page.height
        return Sites(
            ids=np.array(ids, np.int64)[order],
            # Rounded to a nanometre, so that points which line up on the map line up on paper.
            points=np.clip(np.array(points).reshape(-1, 2)[order].round(6), 0, size),
            priorities=np.array(priorities)[order],
            pins=np.array(pins, int)[order],
            unprojectable=unprojectable,
            beyond_antimeridian=beyond,
            unread=self._source.unread(read) if self._holds_all else 0,
        )

    def features(
        self, ids: Array, progress: Progress, columns: Iterable[str] | None = None
    ) -> Iterator[tuple[int, QgsFeature]]:
        """The features that have these ids, each with its place in ``ids``, in any order."""
        rows = dict(zip(ids.tolist(), range(len(ids))))
        if not rows:
            return
        for feature in progress.watch(self._fetch(list(rows), columns)):
            row = rows.pop(feature.id(), None)
            if row is not None:
                if not len(rows) % _BATCH:
                    progress.reach(1 - len(rows) / len(ids))
                yield row, feature

    def _fetch(self, ids: list[int], columns: Iterable[str] | None) -> Iterable[QgsFeature]:
        """These features, and perhaps others."""
        if self._kept is not None:
            return [self._kept[feature_id] for feature_id in ids]
        few = self._source.by_id and len(ids) <= SMALL_LAYER
        request = QgsFeatureRequest().setFilterFids(ids) if few else self._request()
        if columns is not None:
            request.setSubsetOfAttributes(list(columns), self._source.fields)
        return self._source.features(request)

    def _request(self) -> QgsFeatureRequest:
        # GDAL takes far longer over a filter that lets everything pass than over none.
        return QgsFeatureRequest() if self._holds_all else QgsFeatureRequest().setFilterRect(self._window)

    def _batches(self, request: QgsFeatureRequest) -> Iterator[list[QgsFeature]]:
        features = iter(self._source.features(request))
        while batch := list(islice(features, _BATCH if self._source.of_points else 64)):
            yield batch

    def _on_paper(self, batch: list[QgsFeature], progress: Progress) -> Array:
        """Points are projected all at once, and other shapes one by one. A layer may hold both."""
        points = [_lone_point(feature.geometry()) for feature in batch]
        is_point = np.array([point is not None for point in points], bool)
        on_map = project(self._to_map, coordinates([point for point in points if point is not None]))
        on_paper = np.empty((len(batch), 2))
        with np.errstate(invalid="ignore", over="ignore"):
            on_paper[is_point] = np.column_stack(self._frame.transform.to_paper(*on_map.T))
        for row in progress.watch(np.flatnonzero(~is_point).tolist()):
            on_paper[row] = self._anchor(batch[row].geometry())
        return on_paper

    def _anchor(self, geometry: QgsGeometry) -> Pair:
        on_map = QgsGeometryCollection()
        for part in filter(is_finite, geometry.asGeometryCollection()):
            projected = next(filter(self._projects, self._ever_less(part)), None)
            if projected is not None:
                on_map.addGeometry(projected.constGet().clone())
        if on_map.isEmpty():
            return _NOWHERE
        on_paper = self._frame.transform.geometry_to_paper(QgsGeometry(on_map))
        return next(filter(None, (anchor(on_paper, window) for window in self._anchor_windows)), _ELSEWHERE)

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

    def _a_turn_away(self, points: Array) -> Array:
        if not (self._source.of_points and self._frame.crs.isGeographic()):
            return np.zeros(len(points), bool)
        x, y = self._frame.transform.origin
        turn = np.array(self._frame.transform.to_paper(x + 360, y))
        return self._shown.holds(points + turn) | self._shown.holds(points - turn)


def _has_place(geometry: QgsGeometry) -> bool:
    return not geometry.isEmpty() and is_finite(geometry)


def _lone_point(geometry: QgsGeometry) -> QgsPointXY | None:
    """The position of a point, or of a multipoint with one part. None for any other geometry."""
    try:
        return geometry.asPoint()
    except (TypeError, ValueError):
        is_lone = geometry.type() == QgsWkbTypes.GeometryType.PointGeometry and not geometry.isEmpty()
        return (
            QgsPointXY(geometry.vertexAt(0)) if is_lone and geometry.constGet().nCoordinates() == 1 else None
        )


def _with_other_turns(window: QgsRectangle, extent: QgsRectangle) -> QgsRectangle:
    """Widen a window in degrees to the longitudes that the source writes 360° higher or lower."""
    wide = QgsRectangle(window)
    for turn in (-360, 360):
        west, east = window.xMinimum() + turn, window.xMaximum() + turn
        if not extent.isNull() and west <= extent.xMaximum() and east >= extent.xMinimum():
            wide.setXMinimum(min(wide.xMinimum(), west))
            wide.setXMaximum(max(wide.xMaximum(), east))
    return wide
