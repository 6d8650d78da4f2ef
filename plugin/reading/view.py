"""What a frame shows of the input, and of the layers that labels keep off."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsGeometry,
    QgsMapLayer,
    QgsMapSettings,
    QgsProcessingContext,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QSize

from ..frame.paper import PaperTransform
from .saved_style import load_saved_style
from .source import Source
from .symbols import Symbols

_PIXELS_PER_MM = 300 / 25.4
"""A layout's resolution, unless the user changes it. It matters to markers that are sized in pixels."""


@dataclass(frozen=True)
class DrawnLayer:
    """A layer as one frame draws it."""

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
    point_layers: Sequence[DrawnLayer]
    """The input's own layer may be among them."""
    is_stand_in: bool
    """Whether the input is not itself on the map, so that the point layers have its markers, if any do."""
    clip: QgsGeometry | None = None
    """On paper, the shape that the input is cut to."""
    avoided: Sequence[DrawnLayer] = ()
    """The layers that the user wants labels to keep off."""


def is_point_layer(layer: QgsMapLayer) -> bool:
    """Whether a layer has points that can be read."""
    return (
        isinstance(layer, QgsVectorLayer)
        and layer.isValid()
        and layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
    )


def view_of_extent(
    layer: QgsVectorLayer,
    extent: QgsRectangle,
    crs: QgsCoordinateReferenceSystem,
    width_mm: float,
    drawn_only: bool,
    avoided: Sequence[QgsVectorLayer],
    context: QgsProcessingContext,
) -> View:
    """The view of a map that has no layout yet."""
    settings, paper = (
        extent_settings(extent, crs, width_mm, context),
        PaperTransform.from_extent(extent, width_mm),
    )
    is_styled = load_saved_style(layer, context)
    shown = [layer] if is_styled else _origins(layer, context)

    def drawn(each: QgsVectorLayer) -> DrawnLayer:
        return DrawnLayer(Source(each), Symbols(each, settings, paper))

    return View(
        Symbols(layer, settings, paper),
        drawn_only,
        [drawn(each) for each in filter(is_point_layer, shown)],
        not is_styled,
        avoided=[drawn(each) for each in avoided if each.isInScaleRange(settings.scale())],
    )


def _origins(layer: QgsVectorLayer, context: QgsProcessingContext) -> list[QgsMapLayer]:
    """The visible layers that a model's earlier step may have made this one from, by their fields."""
    if context.project() is None:
        return []
    names = set(layer.fields().names())
    visible = filter(is_point_layer, context.project().layerTreeRoot().checkedLayers())
    return [each for each in visible if names and names >= set(each.fields().names())]


def extent_settings(
    extent: QgsRectangle, crs: QgsCoordinateReferenceSystem, width_mm: float, context: QgsProcessingContext
) -> QgsMapSettings:
    """Those of a map that prints an extent at this width."""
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
