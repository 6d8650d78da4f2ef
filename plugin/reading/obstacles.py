"""The lines and areas that boxes keep off, as they print in a frame."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

from qgis.core import QgsCoordinateTransformContext, QgsGeometry, QgsRectangle, QgsWkbTypes
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QBrush, QPainter, QPen

from ...solver import Avoid, Page
from ..frame.map_frame import MapFrame
from ..support.progress import Progress
from .anchors import pieces_in
from .projection import Projection
from .shapes import DETAIL_MM, polylines
from .stencil import stencil
from .stroke_ink import Stroke
from .view import DrawnLayer

MAX_SHAPES = 2000
MAX_VERTICES = 20_000
"""A layer with more than either in the frame is quicker to paint than to follow shape by shape."""
_BATCH = 256
_Kind = QgsWkbTypes.GeometryType

Printed = tuple[QgsGeometry, Stroke]
"""A shape on paper, and how it prints."""


def read_obstacles(
    layers: Iterable[DrawnLayer],
    frame: MapFrame,
    transforms: QgsCoordinateTransformContext,
    progress: Progress,
) -> list[Avoid]:
    """All that these layers draw in the frame."""
    page, found = frame.page, []
    for layer in layers:
        rest = _printed(layer, frame, transforms, progress)
        first = list(islice(rest, MAX_SHAPES + 1))
        exact = None
        if len(first) <= MAX_SHAPES:
            exact = [each for shape in progress.watch(first) for each in obstacles_of(*shape, page)]
        if exact is None or sum(len(line) for each in exact for line in each.lines) > MAX_VERTICES:
            found += stencil(page.width, page.height, partial(_paint, chain(first, rest)))
        else:
            found += exact
    return found


def obstacles_of(shape: QgsGeometry, stroke: Stroke, page: Page) -> list[Avoid]:
    """One for each piece of a shape on paper whose ink may reach into the frame."""
    return [
        Avoid(polylines(piece.simplify(DETAIL_MM)), stroke.width, piece.type() == _Kind.PolygonGeometry)
        for piece in pieces_in(_inked(shape, stroke), _around(page, stroke))
    ]


def _around(page: Page, stroke: Stroke) -> QgsGeometry:
    """The frame, and so much more that a stroke along the edge of this stays out of it."""
    return QgsGeometry.fromRect(
        QgsRectangle(0, 0, page.width, page.height).buffered(stroke.width + DETAIL_MM)
    )


def _inked(shape: QgsGeometry, stroke: Stroke) -> QgsGeometry:
    """Of an area without a fill, only the edge."""
    if stroke.filled or shape.constGet().dimension() < 2:
        return shape
    return QgsGeometry.collectGeometry(
        [QgsGeometry(part.constGet().boundary()) for part in shape.asGeometryCollection()]
    )


def _printed(
    layer: DrawnLayer, frame: MapFrame, transforms: QgsCoordinateTransformContext, progress: Progress
) -> Iterator[Printed]:
    shapes = _features(layer, Projection(layer.source, frame, transforms), progress)
    if layer.symbols.is_inverted:
        shapes = _inverted(list(shapes), frame.page)
    for shape, stroke in shapes:
        if layer.clip is None:
            yield shape, stroke
        else:
            yield from ((piece, stroke) for piece in pieces_in(_inked(shape, stroke), layer.clip))


def _features(layer: DrawnLayer, projection: Projection, progress: Progress) -> Iterator[Printed]:
    request = projection.request()
    if layer.symbols.has_one_stroke:
        request.setNoAttributes()
    features = progress.watch(layer.source.features(request))
    drawn = (
        (feature.geometry(), stroke)
        for feature in features
        if feature.hasGeometry() and (stroke := layer.symbols.stroke(feature)) is not None
    )
    for geometry, stroke in chain(islice(drawn, MAX_SHAPES + 1), _bundled(drawn)):
        if not (shape := projection.shape(geometry)).isEmpty():
            yield shape, stroke


def _bundled(shapes: Iterator[Printed]) -> Iterator[Printed]:
    """Shapes that print alike as parts of one, which QGIS projects and paints in one call."""
    while batch := list(islice(shapes, _BATCH)):
        bundles = defaultdict(list)
        for geometry, stroke in batch:
            bundles[stroke, geometry.wkbType()].append(geometry)
        yield from ((QgsGeometry.collectGeometry(parts), stroke) for (stroke, _), parts in bundles.items())


def _inverted(shapes: list[Printed], page: Page) -> Iterator[Printed]:
    """What a style draws that fills all but its features."""
    if shapes:
        stroke = Stroke(max(each.width for _, each in shapes), any(each.filled for _, each in shapes))
        around = _around(page, stroke)
        holes = [piece for shape, _ in shapes for piece in pieces_in(shape, around)]
        rest = around.difference(QgsGeometry.unaryUnion(holes)) if holes else around
        if not rest.isEmpty():
            yield rest, stroke


def _paint(shapes: Iterable[Printed], painter: QPainter) -> None:
    for shape, stroke in shapes:
        _draw(shape, stroke, painter)


def _draw(shape: QgsGeometry, stroke: Stroke, painter: QPainter) -> None:
    ink, width = QBrush(Qt.GlobalColor.black), max(stroke.width, DETAIL_MM)
    if QgsWkbTypes.flatType(shape.wkbType()) == QgsWkbTypes.Type.GeometryCollection:
        for part in shape.asGeometryCollection():
            _draw(part, stroke, painter)
    elif shape.type() == _Kind.PointGeometry:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink)
        for point in shape.asMultiPoint() if shape.isMultipart() else [shape.asPoint()]:
            painter.drawEllipse(point.toQPointF(), width / 2, width / 2)
    else:
        painter.setPen(QPen(ink, width, cap=Qt.PenCapStyle.RoundCap, join=Qt.PenJoinStyle.RoundJoin))
        painter.setBrush(ink if stroke.filled and shape.type() == _Kind.PolygonGeometry else QBrush())
        shape.constGet().draw(painter)
