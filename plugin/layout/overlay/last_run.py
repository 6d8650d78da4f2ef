"""Keeps a run's parameters with its overlay, so that the labels can be refreshed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import (
    QgsLayoutItemMap,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...parameters.definitions import AVOID, INPUT
from ...reading.avoided import avoided_layers
from ..read.drawn import data_layers
from ..read.items import layout_name
from .attachments import is_attached
from .item import Overlay
from .kept_layers import find_layer, keep_layers
from .label_set import SET_NAME

_NOT_KEPT = ("LAYOUT", "MAP", "SAVE_PROJECT", SET_NAME, INPUT, AVOID)


def input_layer(value: Any, context: QgsProcessingContext) -> QgsVectorLayer | None:
    """The layer behind any kind of value of a source parameter."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    layer = QgsProcessingUtils.mapLayerFromString(value, context) if isinstance(value, str) else value
    return layer if isinstance(layer, QgsVectorLayer) else None


def describe_run(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Any]:
    """The parameters as values that JSON can hold. The outputs' layers know their own files."""
    kept = {}
    for definition in algorithm.parameterDefinitions():
        value = parameters.get(definition.name())
        if isinstance(value, QgsProperty):
            value = value.value(context.expressionContext())[0]
        if isinstance(value, QColor):
            value = value.name() if value.isValid() else None
        is_plain = isinstance(value, (str, int, float, list, tuple))
        if is_plain and not definition.isDestination() and definition.name() not in _NOT_KEPT:
            kept[definition.name()] = value

    given, project = parameters[INPUT], context.project()
    layer = input_layer(given, context)
    source: dict[str, Any] = {}
    if isinstance(given, QgsProcessingFeatureSourceDefinition):
        source = {key: value for key, value in given.toVariant().items() if isinstance(value, (str, int))}
    if layer is not None and project.mapLayer(layer.id()) is layer:
        source["layer"] = layer.id()
        if source.get("selected_only"):
            source["selection"] = sorted(layer.selectedFeatureIds())
    elif layer is not None and layer.providerType() == "ogr":
        source["path"] = project.writePath(layer.source())
    elif layer is not None:
        source["step"] = layer.id()
    if avoided := avoided_layers(parameters.get(AVOID), context):
        kept[AVOID] = keep_layers(avoided, project)
    return {**kept, INPUT: source}


def last_parameters(overlay: Overlay, run: QgsProcessingContext | None = None) -> dict[str, Any]:
    """The parameters that repeat an overlay's last run, apart from the layout and the map.

    The input is None if its layer is gone. ``run`` may still hold the results of a model's steps.
    """
    parameters = {**overlay.recall("parameters"), SET_NAME: overlay.set_name}
    source = dict(parameters[INPUT])
    project = overlay.item.layout().project()
    layer_id, path = source.pop("layer", ""), source.pop("path", "")
    step = source.pop("step", "")
    source.pop("selection", None)
    parameters[INPUT] = layer_id if project.mapLayer(layer_id) else project.readPath(path) if path else None
    if source and parameters[INPUT]:
        definition = QgsProcessingFeatureSourceDefinition()
        definition.loadVariant(source)
        definition.source = QgsProperty.fromValue(parameters[INPUT])
        parameters[INPUT] = definition
    if step:
        parameters[INPUT] = find_layer({"step": step}, project, run)
    found = (find_layer(each, project, run) for each in parameters.pop(AVOID, ()))
    if avoided := [each for each in found if each is not None]:
        parameters[AVOID] = avoided
    # A copy must not write over the files of the map that it was copied from.
    others = (each for each in Overlay.all_of(project) if each != overlay and not each.is_copy)
    taken = [layer for each in others for layer in each.layers().values()]
    for output, layer in overlay.layers().items():
        is_file = layer.providerType() == "ogr" and layer not in taken and not is_attached(layer, project)
        parameters[output] = layer.source() if is_file else QgsProcessing.TEMPORARY_OUTPUT
    return parameters


def lost_layers(overlay: Overlay, run: QgsProcessingContext | None = None) -> list[str]:
    """The names of the layers that the last run avoided, and that are gone."""
    project, kept = overlay.item.layout().project(), overlay.recall("parameters").get(AVOID, ())
    return [each["name"] for each in kept if find_layer(each, project, run) is None]


@contextmanager
def last_selection(overlay: Overlay) -> Iterator[None]:
    """If the last run labeled a selection and nothing is selected now, select those features for a while."""
    source = overlay.recall("parameters")[INPUT]
    layer = overlay.item.layout().project().mapLayer(source.get("layer", ""))
    if layer is None or "selection" not in source or layer.selectedFeatureCount():
        yield
        return
    layer.selectByIds(source["selection"])
    try:
        yield
    finally:
        layer.removeSelection()


def parameters_for(item: QgsLayoutItemMap, set_name: str = "") -> dict[str, Any]:
    """All parameters for a set of a map: its last ones, or a guess if it has no labels yet."""
    overlay = Overlay.of(item, set_name)
    parameters = last_parameters(overlay) if overlay else _first_parameters(item)
    return {**parameters, "LAYOUT": layout_name(item), "MAP": item.uuid(), SET_NAME: set_name}


def _first_parameters(item: QgsLayoutItemMap) -> dict[str, Any]:
    """The map's topmost point layer, or else its topmost vector layer. The dialog fills in the rest."""
    layers = [layer for layer in data_layers(item) if layer.isSpatial()]
    points = [layer for layer in layers if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry]
    return {INPUT: (points or layers)[0].id()} if layers else {}
