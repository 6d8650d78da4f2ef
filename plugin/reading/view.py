"""What a frame shows of the input, and of the other layers that draw markers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsGeometry,
    QgsMapLayer,
    QgsMapSettings,
    QgsProcessingContext,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QSize

from ..frame.paper import PaperTransform
from .source import Source
from .symbols import Symbols

_PIXELS_PER_MM = 300 / 25.4
"""A layout's resolution, unless the user changes it. It matters to markers that are sized in pixels."""


@dataclass(frozen=True)
class PointLayer:
    """A layer that draws markers in the frame."""

    source: Source
    symbols: Symbols
    clip: QgsGeometry | None = None


@dataclass(frozen=True)
class View:
    """How one frame is drawn."""

    symbols: Symbols
    """The input's."""
    drawn_only: bool
    """Whether features that do not show go without a label."""
    point_layers: Sequence[PointLayer]
    """The input's own layer may be among them."""
    is_stand_in: bool
    """Whether the input is not itself on the map, so that the point layers have its markers, if any do."""
    clip: QgsGeometry | None = None
    """On paper, the shape that the input is cut to."""


def is_point_layer(layer: QgsMapLayer) -> bool:
    """Whether a layer has points that can be read."""
    return (
        isinstance(layer, QgsVectorLayer)
        and layer.isValid()
        and layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
    )


def load_saved_style(layer: QgsVectorLayer, context: QgsProcessingContext) -> bool:
    """Load a file's own style, which Processing does not. Say whether the layer has a style of the user's."""
    if context.temporaryLayerStore().mapLayer(layer.id()) is None:
        return True
    if layer.providerType() == "memory":
        return False
    plain = layer.renderer().clone() if layer.renderer() else None
    is_loaded = layer.loadNamedStyle(layer.styleURI(), False, QgsMapLayer.StyleCategory.Symbology)[1]
    if is_loaded and not _has_fields_of_style(layer):
        layer.setRenderer(plain)
        return False
    return is_loaded


def _has_fields_of_style(layer: QgsVectorLayer) -> bool:
    """A style may count on joined or virtual fields, which the bare file lacks."""
    used = layer.renderer().usedAttributes(QgsRenderContext()) if layer.renderer() else ()
    return all(
        layer.fields().lookupField(name) >= 0 for name in used if name != QgsFeatureRequest.ALL_ATTRIBUTES
    )


def view_of_extent(
    layer: QgsVectorLayer,
    extent: QgsRectangle,
    crs: QgsCoordinateReferenceSystem,
    width_mm: float,
    drawn_only: bool,
    context: QgsProcessingContext,
) -> View:
    """The view of a map that has no layout yet."""
    settings, paper = (
        _map_settings(extent, crs, width_mm, context),
        PaperTransform.from_extent(extent, width_mm),
    )
    is_styled = load_saved_style(layer, context)
    shown = [layer] if is_styled else _origins(layer, context)
    point_layers = [
        PointLayer(Source(each), Symbols(each, settings, paper)) for each in filter(is_point_layer, shown)
    ]
    return View(Symbols(layer, settings, paper), drawn_only, point_layers, not is_styled)


def _origins(layer: QgsVectorLayer, context: QgsProcessingContext) -> list[QgsMapLayer]:
    """The visible layers that a model's earlier step may have made this one from, by their fields."""
    if context.project() is None:
        return []
    names = set(layer.fields().names())
    visible = filter(is_point_layer, context.project().layerTreeRoot().checkedLayers())
    return [each for each in visible if names and names >= set(each.fields().names())]


def _map_settings(
    extent: QgsRectangle, crs: QgsCoordinateReferenceSystem, width_mm: float, context: QgsProcessingContext
) -> QgsMapSettings:
    width = round(width_mm * _PIXELS_PER_MM)
    settings = QgsMapSettings()
    settings.setDestinationCrs(crs)
    settings.setTransformContext(context.transformContext())
    settings.setEllipsoid(context.project().ellipsoid() if context.project() else context.ellipsoid())
    settings.setOutputDpi(25.4 * width / width_mm)
    settings.setOutputSize(QSize(width, math.ceil(width * extent.height() / extent.width())))
    settings.setExtent(extent)
    variables = QgsExpressionContext()
    variables.appendScope(QgsExpressionContextUtils.globalScope())
    variables.appendScope(QgsExpressionContextUtils.projectScope(context.project()))
    variables.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(variables)
    return settings
