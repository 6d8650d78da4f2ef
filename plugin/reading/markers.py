"""The markers in a frame: those of the input's features, and those that leaders only keep off."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable
from itertools import islice

import numpy as np
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsPointXY,
    QgsWkbTypes,
)
from scipy.spatial import cKDTree

from ...solver import Array
from ..frame.map_frame import MapFrame
from ..frame.paper import Pair
from ..parameters.settings import Settings
from ..support.progress import Progress
from .marker_ink import NO_MARKER, Marker
from .projection import Projection
from .shown import Shown
from .source import Source
from .view import DrawnLayer

MAX_MARKERS = 20_000
"""A layer with more points than this in a frame is a texture: leaders do not try to keep off them."""
_SAME_POINT_MM = 0.05
"""Points of two layers that are this near are one place, in two formats or CRSs."""

Disc = tuple[float, float, float]
"""A centre and a radius."""


@dataclasses.dataclass(frozen=True)
class LeaderStart:
    """Where a feature's leader starts, and what is printed there."""

    site: Pair
    radius: float
    """Other leaders keep this far away."""
    marker: Marker | None
    """None where the map has none, so that the leader ends in a dot."""


class Markers:
    """Of one frame."""

    def __init__(
        self,
        source: Source,
        frame: MapFrame,
        settings: Settings,
        transforms: QgsCoordinateTransformContext,
        progress: Progress,
    ) -> None:
        self._frame, self._view, self._settings = frame, frame.view, settings
        self._of_points, self.symbols = source.of_points, frame.view.symbols
        self._shown = Shown(frame.page, self._view.clip)
        self.are_alike = self._view.symbols.is_uniform
        """Whether the marker of a feature is known without reading the feature."""
        self._others: list[tuple[Pair, Marker]] = []
        self.unread = [layer for layer in self._view.avoided if not layer.source.of_points]
        """The avoided layers that are not among the markers: lines, areas, and points that are too many."""
        avoided = {layer.source.layer_id: layer for layer in self._view.avoided if layer.source.of_points}
        for key, layer in {
            **{each.source.layer_id: each for each in self._view.point_layers},
            **avoided,
        }.items():
            if key in avoided or not (key == source.layer_id and source.has_every_point):
                placed = _read_layer(layer, key in avoided, frame, transforms, progress)
                self._others += placed or []
                if placed is None and key in avoided:
                    self.unread.append(layer)
        self._index = cKDTree([point for point, _ in self._others]) if self._others else None
        self._taken: set[int] = set()

    def start(self, feature: QgsFeature, point: Pair, exact: bool = True) -> LeaderStart | None:
        """For a feature that lies at a point on paper. None if it gets no label, because it does not show."""
        marker = self._marker(feature, point, exact)
        if marker is None and self._view.drawn_only:
            return None
        given = self._settings.marker_radius
        if marker is None or not marker.radius:
            is_point = self._of_points or feature.geometry().type() == QgsWkbTypes.GeometryType.PointGeometry
            if not (given and is_point):
                return LeaderStart(point, given or self._settings.dot_radius, None)
            marker = NO_MARKER.moved(*point)
        if given:
            marker = Marker.disc(marker.centre, given)
        (x, y), page = marker.centre, self._frame.page
        site = min(max(round(x, 6), 0.0), page.width), min(max(round(y, 6), 0.0), page.height)
        return LeaderStart(site, marker.radius, marker)

    def hides(self, feature: QgsFeature) -> bool:
        """Whether the style alone keeps a feature from its label. This is quicker than :meth:`start`."""
        view = self._view
        return view.drawn_only and not (view.is_stand_in and self._others) and not view.symbols.draws(feature)

    def of_rest(self, points: Array, features: Iterable[tuple[int, QgsFeature]]) -> tuple[list[Disc], Array]:
        """The markers of features that have no chance of a label, and a mask of those that do not show.

        Each feature comes with its row in ``points``. None is read if all have one marker.
        """
        hidden = np.zeros(len(points), bool)
        if self.are_alike and not self._others and len(points):
            first = self.start(QgsFeature(), tuple(points[0].tolist()))
            if first is not None and first.site == tuple(points[0].tolist()):
                return [(x, y, first.radius) for x, y in points.tolist()] if first.marker else [], hidden
        discs, places = {}, points.tolist()
        for row, feature in features:
            start = self.start(feature, tuple(places[row]), exact=False)
            hidden[row] = start is None
            if start is not None and start.marker is not None:
                discs[row] = (*start.site, start.radius)
        return [discs[row] for row in sorted(discs)], hidden

    def of_other_layers(self) -> list[Disc]:
        """Without those that turned out to be the markers of the input's features."""
        others = (marker for index, (_, marker) in enumerate(self._others) if index not in self._taken)
        return [(*marker.centre, marker.radius) for marker in others]

    def _marker(self, feature: QgsFeature, point: Pair, exact: bool) -> Marker | None:
        own = self._view.symbols.marker(feature, exact)
        here = self._index.query_ball_point(point, _SAME_POINT_MM) if self._index is not None else []
        if here and (self._view.is_stand_in or own is NO_MARKER):
            marker = max((self._others[index][1] for index in sorted(here)), key=lambda each: each.radius)
        elif own is None:
            return None
        else:
            marker = own.moved(*point)
            if self._settings.on_map:
                # A name stands beside the ring or the badge that another layer draws around its point.
                around = [
                    each for _, each in map(self._others.__getitem__, sorted(here)) if _rings(each, marker)
                ]
                marker = max([marker, *around], key=lambda each: each.radius)
        self._taken.update(index for index in here if _covers(marker, self._others[index][1]))
        if marker.centre == point:
            return marker
        return marker if self._shown.distance(marker.centre) <= marker.radius / 2 else None


def _rings(other: Marker, marker: Marker) -> bool:
    return math.dist(marker.centre, other.centre) <= _SAME_POINT_MM and not _covers(marker, other)


def _covers(marker: Marker, other: Marker) -> bool:
    """With a tenth to spare, since the other's size is not exact."""
    return math.dist(marker.centre, other.centre) + other.radius <= 1.1 * marker.radius


def _read_layer(
    layer: DrawnLayer,
    is_avoided: bool,
    frame: MapFrame,
    transforms: QgsCoordinateTransformContext,
    progress: Progress,
) -> list[tuple[Pair, Marker]] | None:
    """Each point that a layer draws in the frame, with its marker. None if they are too many."""
    projection = Projection(layer.source, frame, transforms)
    request = projection.request()
    if layer.symbols.is_uniform:
        request.setNoAttributes()
    features = list(islice(progress.watch(layer.source.features(request)), MAX_MARKERS + 1))
    if len(features) > MAX_MARKERS:
        return None
    points, markers = [], []
    for feature in progress.watch(features):
        marker = layer.symbols.marker(feature, exact=False)
        if is_avoided and marker is None and layer.symbols.is_uniform:
            marker = NO_MARKER
        if marker is not None and (marker.radius or is_avoided):
            for vertex in feature.geometry().vertices():
                points.append(QgsPointXY(vertex))
                markers.append(marker)
    if not points:
        return []
    on_paper = projection.points(points)
    shown = Shown(frame.page, layer.clip)
    inside = shown.holds(on_paper)
    for row in np.flatnonzero(~inside & np.isfinite(on_paper).all(axis=1)).tolist():
        inside[row] = shown.distance(markers[row].moved(*on_paper[row]).centre) < markers[row].radius
    return [
        ((x, y), markers[row].moved(x, y))
        for row, (x, y) in zip(np.flatnonzero(inside).tolist(), on_paper[inside].tolist())
    ]
