"""What a run's labels rest on. Its overlay remembers that, so that a later change shows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsExpression,
    QgsFeatureRequest,
    QgsLayoutItemMap,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)

from ...frame.map_frame import MapFrame
from ...parameters.definitions import AVOID
from ...reading.avoided import avoided_layers
from ...reading.projection import source_window
from ...reading.source import source_layer
from ...writing.inputs import looked_up
from ..overlay.kept_layers import keep_layers
from ..read.item_space import ItemSpace
from ..read.pages import Pages
from .layer_state import features_digest
from .page_state import Drawn, room_digest

_LAYER_TYPES = ("source", "vector")


def read_basis(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    context: QgsProcessingContext,
    item: QgsLayoutItemMap,
    frames: Sequence[MapFrame],
) -> dict[str, Any]:
    """As values that JSON can hold. Call it as the run begins: what changes during the run is a change."""
    project, definitions = item.layout().project(), algorithm.parameterDefinitions()
    texts = [
        algorithm.parameterAsString(parameters, each.name(), context)
        for each in definitions
        if each.type() == "expression"
    ]
    parsed = [QgsExpression(text) for text in texts if text]
    # The input comes first.
    layers = [source_layer(each, parameters, context) for each in definitions if each.type() in _LAYER_TYPES]
    layers += avoided_layers(parameters.get(AVOID), context)
    given = [each for each in dict.fromkeys(layers) if isinstance(each, QgsVectorLayer)]
    listed = [each for each in given if project.mapLayer(each.id()) is each]
    variables = sorted({name for each in parsed for name in each.referencedVariables()} - {""})

    is_colored = algorithm.parameterAsBoolean(parameters, "LINE_COLOR_FROM_SYMBOL", context)
    pages, drawn = Pages(item), Drawn(listed, variables, is_colored)
    states = {
        key or "": [room_digest(pages.item, ItemSpace(pages.item)), drawn.digest(pages.item)]
        for key, _ in pages
    }

    columns = {**{layer: set() for layer in given}, **drawn.columns}
    columns[given[0]] |= {name for each in parsed for name in each.referencedColumns()}
    watched = [(layer, _window(layer, frames, project), names) for layer, names in columns.items()]
    others = {
        layer for text in texts for layer in looked_up(text, project) if isinstance(layer, QgsVectorLayer)
    }
    watched += [(layer, None, {QgsFeatureRequest.ALL_ATTRIBUTES}) for layer in others]
    return {
        "pages": states,
        "given": [each.id() for each in listed],
        "variables": variables,
        "colored": is_colored,
        "data": [entry for each in watched for entry in _entry(*each, project)],
    }


def _entry(
    layer: QgsVectorLayer, window: list[float] | None, columns: set[str], project: QgsProject
) -> Iterator[dict[str, Any]]:
    """None for a layer that cannot be found again."""
    (kept,) = keep_layers([layer], project)
    if layer.isValid() and kept.keys() & {"layer", "path"}:
        names = layer.fields().names() if QgsFeatureRequest.ALL_ATTRIBUTES in columns else sorted(columns)
        yield {**kept, "window": window, "columns": names, "digest": features_digest(layer, window, names)}


def _window(layer: QgsVectorLayer, frames: Sequence[MapFrame], project: QgsProject) -> list[float] | None:
    """The part of a layer that the frames can show. None for all of it."""
    to_map = QgsCoordinateTransform(layer.crs(), frames[0].crs, project)
    to_layer = QgsCoordinateTransform(frames[0].crs, layer.crs(), project)
    whole = None
    for frame in frames:
        window = source_window(frame, to_map, to_layer)
        if window is None:
            return None
        whole = QgsRectangle(window) if whole is None else whole
        whole.combineExtentWith(window)
    if whole is None or (layer.crs().isGeographic() and _passes_180(whole, layer.sourceExtent())):
        return None
    return [whole.xMinimum(), whole.yMinimum(), whole.xMaximum(), whole.yMaximum()]


def _passes_180(*extents: QgsRectangle) -> bool:
    return any(each.xMinimum() < -180 or each.xMaximum() > 180 for each in extents)
