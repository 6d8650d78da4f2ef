"""The polygons that names stand around."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterDefinition,
    QgsWkbTypes,
)

from ..frame.map_frame import MapFrame
from ..messages.translation import tr
from ..support.progress import Progress
from .source import Source, read_source, source_layer

if TYPE_CHECKING:
    from ...solver import Point

_DETAIL_MM = 0.02
"""A coast is simplified by this, which is far less than the gap that names keep from it."""
_POLYGONS = QgsWkbTypes.GeometryType.PolygonGeometry


def read_subject(
    definition: QgsProcessingParameterDefinition, parameters: dict[str, Any], context: QgsProcessingContext
) -> Source | None:
    """None if the parameter is not set."""
    value = parameters.get(definition.name())
    if value is None or (isinstance(value, str) and not value):
        return None
    layer = source_layer(definition, parameters, context)
    if layer is not None and layer.isValid() and layer.geometryType() != _POLYGONS:
        raise QgsProcessingException(
            tr(
                "The layer “{layer}” [SUBJECT] has no polygons. Choose one that has, or none to ring the "
                "labeled features themselves."
            ).format(layer=layer.name())
        )
    return read_source(definition, parameters, context)


def subject_rings(
    subject: Source, frame: MapFrame, transforms: QgsCoordinateTransformContext, progress: Progress
) -> list[list[Point]]:
    """On paper, what the frame shows of it. Of an atlas's coverage, that is the page's own feature."""
    from .anchors import pieces_in
    from .projection import Projection
    from .shown import Shown

    projection, window = Projection(subject, frame, transforms), Shown(frame.page, None).shape
    features = progress.watch(subject.features(projection.request().setNoAttributes()))
    if frame.atlas_feature and frame.atlas_feature[0] == subject.layer_id:
        features = (each for each in features if each.id() == frame.atlas_feature[1])
    shapes = (projection.shape(each.geometry()) for each in features if each.hasGeometry())
    rings = [ring for shape in shapes for piece in pieces_in(shape, window) for ring in outer_rings(piece)]
    if not rings:
        warning = tr(
            "No polygon of “{layer}” [SUBJECT] lies in the frame, so the names ring their own features."
        )
        progress.feedback.pushWarning(frame.log_prefix + warning.format(layer=subject.name))
    return rings


def outer_rings(shape: QgsGeometry) -> list[list[Point]]:
    """Of each polygon of a shape on paper."""
    polygons = (
        part.simplify(_DETAIL_MM) for part in shape.asGeometryCollection() if part.type() == _POLYGONS
    )
    parts = (part for polygon in polygons for part in polygon.asGeometryCollection() if part.area() > 0)
    return [[(point.x(), point.y()) for point in part.asPolygon()[0]] for part in parts]
