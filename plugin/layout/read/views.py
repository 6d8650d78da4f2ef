"""Reads how a map item draws the input, and the layers that labels keep off."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsExpressionContext, QgsExpressionContextScope, QgsLayoutItemMap, QgsVectorLayer

from ...frame.paper import PaperTransform
from ...reading.source import Source
from ...reading.symbols import Symbols
from ...reading.view import DrawnLayer, View, is_point_layer
from .drawn import Styles, clip_on_paper, is_in_range, layers_of, map_settings, period_filter, shows_layer


class Views:
    """The view of each page of an atlas. They share one snapshot of each layer."""

    def __init__(
        self, layer: QgsVectorLayer, drawn_only: bool, avoided: Sequence[QgsVectorLayer], styles: Styles
    ) -> None:
        self._layer, self._drawn_only, self._avoided, self._styles = layer, drawn_only, avoided, styles
        self._sources: dict[str, Source] = {}

    def of(self, item: QgsLayoutItemMap, paper: PaperTransform, functions: QgsExpressionContextScope) -> View:
        """The map as it stands now. The styles' expressions get a copy of ``functions``."""
        settings = map_settings(item)
        context = QgsExpressionContext(settings.expressionContext())
        context.appendScope(QgsExpressionContextScope(functions))
        settings.setExpressionContext(context)

        def symbols(layer: QgsVectorLayer) -> Symbols:
            return Symbols(self._styles.of(layer, settings), settings, paper, period_filter(item, layer))

        def shows(layer: QgsVectorLayer) -> bool:
            return shows_layer(item, layer, self._styles.of(layer, settings))

        def drawn(layer: QgsVectorLayer) -> DrawnLayer:
            return DrawnLayer(self._source(layer), symbols(layer), clip_on_paper(settings, layer, paper))

        point_layers = [drawn(layer) for layer in layers_of(item) if is_point_layer(layer) and shows(layer)]
        # A layer that is not on the map at all may have been made only to keep labels away.
        avoided = [
            drawn(each) for each in self._avoided if is_in_range(item, each, self._styles.of(each, settings))
        ]
        # What a map draws is known of the project's layers, but not of a file or of a model's earlier step.
        is_known = item.layout().project().mapLayer(self._layer.id()) is not None
        is_shown = shows(self._layer)
        return View(
            symbols(self._layer) if is_shown else Symbols(None, settings, paper),
            drawn_only=self._drawn_only and is_known,
            point_layers=point_layers,
            is_stand_in=not is_shown,
            clip=clip_on_paper(settings, self._layer, paper),
            avoided=avoided,
        )

    def _source(self, layer: QgsVectorLayer) -> Source:
        if layer.id() not in self._sources:
            self._sources[layer.id()] = Source(layer)
        return self._sources[layer.id()]
