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
from .layer_state import features_digest
from .page_state import Drawn, room_digest

_LAYER_TYPES = ("source", "vector")


class Basis:
    """Read it as the run begins: what changes during the run is a change."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        project: QgsProject,
    ) -> None:
        self._project, definitions = project, algorithm.parameterDefinitions()
        self._texts = [
            algorithm.parameterAsString(parameters, each.name(), context)
            for each in definitions
            if each.type() == "expression"
        ]
        self._parsed = [QgsExpression(text) for text in self._texts if text]
        # The input comes first.
        layers = [
            source_layer(each, parameters, context) for each in definitions if each.type() in _LAYER_TYPES
        ]
        layers += avoided_layers(parameters.get(AVOID), context)
        self._given = [each for each in dict.fromkeys(layers) if isinstance(each, QgsVectorLayer)]
        self._listed = [each for each in self._given if project.mapLayer(each.id()) is each]
        self._variables = sorted(
            {name for each in self._parsed for name in each.referencedVariables()} - {""}
        )
        self._is_colored = algorithm.parameterAsBoolean(parameters, "LINE_COLOR_FROM_SYMBOL", context)
        self._drawn = Drawn(self._listed, self._variables, self._is_colored)
        self._pages: dict[str, list[str]] = {}

    def read_page(self, key: str | None, item: QgsLayoutItemMap) -> None:
        """Note the page that a map item is turned to."""
        self._pages[key or ""] = [room_digest(item, ItemSpace(item)), self._drawn.digest(item)]

    def values(self, frames: Sequence[MapFrame]) -> dict[str, Any]:
        """Once all pages are read, as values that JSON can hold."""
        project, columns = self._project, {**{layer: set() for layer in self._given}, **self._drawn.columns}
        columns[self._given[0]] |= {name for each in self._parsed for name in each.referencedColumns()}
        watched = [(layer, _window(layer, frames, project), names) for layer, names in columns.items()]
        others = {layer for text in self._texts for layer in looked_up(text, project)}
        watched += [
            (layer, None, {QgsFeatureRequest.ALL_ATTRIBUTES})
            for layer in others
            if isinstance(layer, QgsVectorLayer)
        ]
        return {
            "pages": self._pages,
            "given": [each.id() for each in self._listed],
            "variables": self._variables,
            "colored": self._is_colored,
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
