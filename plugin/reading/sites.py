"""Finds the features in a frame, and puts them on paper."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import compress, islice

import numpy as np
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsWkbTypes,
)

from ...solver import Array
from ..frame.map_frame import MapFrame
from ..frame.paper import Pair
from ..support.progress import Progress
from .anchors import pieces_in
from .damage import is_finite
from .expressions import Expressions
from .other_text import OtherText
from .projection import Projection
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
        self.projection = Projection(source, frame, transforms)
        self._text = OtherText(frame.page)
        clipped = Shown(frame.page, frame.view.clip)
        self._shown = clipped if frame.view.drawn_only else Shown(frame.page, None)
        self._anchor_windows = [clipped.uncovered(), clipped.shape, self._shown.shape]

    def sites(self, expressions: Expressions, progress: Progress) -> Sites:
        """Position, priority and pin of every feature in the frame. Text is left for later."""
        request = self.projection.request()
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
            unread=self._source.unread(read) if self.projection.holds_all else 0,
        )

    def pieces(self, feature: QgsFeature) -> list[QgsGeometry]:
        """On paper, what shows of a feature; or all that is in the frame, if clipping leaves none of it."""
        on_paper = self.projection.shape(feature.geometry())
        return next(filter(None, (pieces_in(on_paper, window) for window in self._anchor_windows[1:])), [])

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
        request = QgsFeatureRequest().setFilterFids(ids) if few else self.projection.request()
        if columns is not None:
            request.setSubsetOfAttributes(list(columns), self._source.fields)
        return self._source.features(request)

    def _batches(self, request: QgsFeatureRequest) -> Iterator[list[QgsFeature]]:
        features = iter(self._source.features(request))
        while batch := list(islice(features, _BATCH if self._source.of_points else 64)):
            yield batch

    def _on_paper(self, batch: list[QgsFeature], progress: Progress) -> Array:
        """Points are projected all at once, and other shapes one by one. A layer may hold both."""
        points = [_lone_point(feature.geometry()) for feature in batch]
        is_point = np.array([point is not None for point in points], bool)
        on_paper = np.empty((len(batch), 2))
        on_paper[is_point] = self.projection.points([point for point in points if point is not None])
        for row in progress.watch(np.flatnonzero(~is_point).tolist()):
            on_paper[row] = self._anchor(batch[row].geometry())
        return on_paper

    def _anchor(self, geometry: QgsGeometry) -> Pair:
        on_paper = self.projection.shape(geometry)
        if on_paper.isEmpty():
            return _NOWHERE
        anchors = (self._text.anchor(on_paper, window) for window in self._anchor_windows)
        return next(filter(None, anchors), _ELSEWHERE)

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
