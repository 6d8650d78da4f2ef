"""The outline of a labeled area and the course of a labeled line, for names that stand on the map."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from qgis.core import QgsGeometry, QgsPointXY, QgsWkbTypes

from ...solver import Label, Point
from ..support.progress import Progress
from .candidates import Candidate
from .sites import SiteReader
from .stroke_ink import BARE
from .symbols import Symbols

DETAIL_MM = 0.05
"""A bend that is smaller than this hides in the finest line that prints."""
_Kind = QgsWkbTypes.GeometryType


def with_shapes(
    labels: Sequence[Label],
    candidates: Sequence[Candidate],
    reader: SiteReader,
    symbols: Symbols,
    progress: Progress,
) -> list[Label]:
    """The candidates' labels, each with what shows of its area or its line."""
    return [
        _with_shape(label, each, reader, symbols) for label, each in zip(labels, progress.watch(candidates))
    ]


def polylines(piece: QgsGeometry) -> list[list[Point]]:
    """A single polygon's closed rings, the outer one first; or a single line; or a single point."""
    if piece.type() == _Kind.PointGeometry:
        lines = [[piece.asPoint()]]
    else:
        lines = piece.asPolygon() if piece.type() == _Kind.PolygonGeometry else [piece.asPolyline()]
    return [[(point.x(), point.y()) for point in line] for line in lines]


def _with_shape(label: Label, candidate: Candidate, reader: SiteReader, symbols: Symbols) -> Label:
    if candidate.start.marker is not None or candidate.feature.geometry().type() == _Kind.PointGeometry:
        return label
    pieces, site = reader.pieces(candidate.feature), QgsPointXY(*label.site)
    if areas := [piece for piece in pieces if piece.type() == _Kind.PolygonGeometry]:
        return dataclasses.replace(label, outline=_outline(areas, site))
    if lines := [piece for piece in pieces if piece.type() == _Kind.LineGeometry]:
        radius = max(candidate.start.radius, (symbols.stroke(candidate.feature) or BARE).width / 2)
        return dataclasses.replace(label, path=_course(lines, site), radius=radius)
    return label


def _outline(areas: list[QgsGeometry], site: QgsPointXY) -> list[list[Point]]:
    """The rings of all parts, that with the site first. Empty for a sliver that cannot hold its own site."""
    # Parts that touch or overlap are one area to the reader.
    parts = areas if len(areas) == 1 else QgsGeometry.unaryUnion(areas).asGeometryCollection() or areas
    own = next((part for part in parts if part.contains(site)), None)
    if own is None:
        return []
    plain = own.simplify(DETAIL_MM)
    others = [part.simplify(DETAIL_MM) for part in parts if part is not own and part.area() > DETAIL_MM**2]
    return [ring for part in (plain if plain.contains(site) else own, *others) for ring in polylines(part)]


def _course(lines: list[QgsGeometry], site: QgsPointXY) -> list[Point]:
    """The unbroken stretch through the site, which becomes one of its vertices."""
    stretches = QgsGeometry.collectGeometry(lines).mergeLines().asGeometryCollection() or lines
    line = min(stretches, key=QgsGeometry.fromPointXY(site).distance)
    points, after = line.asPolyline(), line.closestSegmentWithContext(site)[2]
    first, second = (
        polylines(QgsGeometry.fromPolylineXY(half).simplify(DETAIL_MM))[0]
        if half[0] != half[-1] or len(half) > 2
        else [(site.x(), site.y())]
        for half in ([*points[:after], site], [site, *points[after:]])
    )
    return first + second[1:]
