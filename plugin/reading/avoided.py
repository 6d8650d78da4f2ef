"""The layers that the user wants labels to keep off."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
)

from ..messages.translation import tr
from .saved_style import load_saved_style


def avoided_layers(value: Any, context: QgsProcessingContext) -> list[QgsVectorLayer]:
    """Those that a value of AVOID names, each once. Processing's own reader skips any that it cannot find."""
    layers = {}
    for each in _flattened(value, context):
        layer = QgsProcessingUtils.mapLayerFromString(each, context) if isinstance(each, str) else each
        name = layer.name() if isinstance(layer, QgsMapLayer) else each
        if not isinstance(layer, QgsMapLayer) or not layer.isValid():
            message = tr("The layer “{layer}” [AVOID] cannot be read. Its file may be missing or damaged.")
        elif not isinstance(layer, QgsVectorLayer) or not layer.isSpatial():
            message = tr("The layer “{layer}” [AVOID] has no points, lines or polygons. Leave it out.")
        else:
            load_saved_style(layer, context)
            layers[layer.id()] = layer
            continue
        raise QgsProcessingException(message.format(layer=name))
    return list(layers.values())


def _flattened(value: Any, context: QgsProcessingContext) -> list[Any]:
    """A model hands on its inputs and its steps' results in lists of lists."""
    if isinstance(value, (list, tuple)):
        return [each for member in value for each in _flattened(member, context)]
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        return _flattened(value.source, context)
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        return _flattened(value.sink, context)
    if isinstance(value, QgsProperty):
        return _flattened(value.value(context.expressionContext())[0], context)
    return [value] if isinstance(value, QgsMapLayer) or value else []
