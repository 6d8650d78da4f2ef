"""Keeps a run's parameters with its overlay, so that the labels can be refreshed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from qgis.core import (
    QgsLayoutItemMap,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsProperty,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...parameters.definitions import AVOID, INPUT, SUBJECT
from ...reading.avoided import avoided_layers
from ..read.drawn import data_layers
from ..read.items import layout_name
from .attachments import is_attached
from .item import Overlay
from .kept_layers import find_layer, keep_layers
from .label_set import SET_NAME

_NOT_KEPT = ("LAYOUT", "MAP", "SAVE_PROJECT", SET_NAME, INPUT, AVOID, SUBJECT)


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

    if avoided := avoided_layers(parameters.get(AVOID), context):
        kept[AVOID] = keep_layers(avoided, context.project())
    if input_layer(parameters.get(SUBJECT), context) is not None:
        kept[SUBJECT] = _describe_source(parameters[SUBJECT], context)
    return {**kept, INPUT: _describe_source(parameters[INPUT], context)}


def _describe_source(given: Any, context: QgsProcessingContext) -> dict[str, Any]:
    layer, project = input_layer(given, context), context.project()
    source: dict[str, Any] = {}
    if isinstance(given, QgsProcessingFeatureSourceDefinition):
        source = {key: value for key, value in given.toVariant().items() if isinstance(value, (str, int))}
    if layer is not None:
        source.update(*keep_layers([layer], project))
        if "layer" in source and source.get("selected_only"):
            source["selection"] = sorted(layer.selectedFeatureIds())
    return source


def _source_value(described: dict[str, Any], project: QgsProject, run: QgsProcessingContext | None) -> Any:
    """None if the layer is gone."""
    value = find_layer(described, project, run)
    source = {
        key: each for key, each in described.items() if key not in ("layer", "path", "name", "selection")
    }
    if not (source and isinstance(value, str)):
        return value
    definition = QgsProcessingFeatureSourceDefinition()
    definition.loadVariant(source)
    definition.source = QgsProperty.fromValue(value)
    return definition


def last_parameters(overlay: Overlay, run: QgsProcessingContext | None = None) -> dict[str, Any]:
    """The parameters that repeat an overlay's last run, apart from the layout and the map.

    The input is None if its layer is gone. ``run`` may still hold the results of a model's steps.
    """
    parameters = {**overlay.recall("parameters"), SET_NAME: overlay.set_name}
    project = overlay.item.layout().project()
    parameters[INPUT] = _source_value(parameters[INPUT], project, run)
    if (subject := _source_value(parameters.pop(SUBJECT, {}), project, run)) is not None:
        parameters[SUBJECT] = subject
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


def labeled_layer(overlay: Overlay) -> QgsVectorLayer | None:
    """The input of the last run, if that is a layer of the project."""
    source = (overlay.recall("parameters") or {}).get(INPUT, {})
    return overlay.item.layout().project().mapLayer(source.get("layer", ""))


def lost_layers(overlay: Overlay, run: QgsProcessingContext | None = None) -> list[str]:
    """The names of the layers that the last run avoided or ringed, and that are gone."""
    project, kept = overlay.item.layout().project(), overlay.recall("parameters")
    layers = [*kept.get(AVOID, ()), *([kept[SUBJECT]] if SUBJECT in kept else ())]
    return [each["name"] for each in layers if find_layer(each, project, run) is None]


@contextmanager
def last_selection(overlay: Overlay) -> Iterator[None]:
    """If the last run read a selection and nothing is selected now, select those features for a while."""
    kept, project = overlay.recall("parameters"), overlay.item.layout().project()
    with ExitStack() as undo:
        for source in (kept[INPUT], kept.get(SUBJECT, {})):
            layer = project.mapLayer(source.get("layer", ""))
            if layer is not None and "selection" in source and not layer.selectedFeatureCount():
                layer.selectByIds(source["selection"])
                undo.callback(layer.removeSelection)
        yield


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
