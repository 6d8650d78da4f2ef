"""Tells what a map item really draws."""

from __future__ import annotations

from qgis.core import (
    QgsGeometry,
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsMapSettings,
    QgsVectorLayer,
    QgsVectorLayerTemporalContext,
)

from ...frame.paper import PaperTransform
from .item_space import mm_per_unit

_RESULT_FIELDS = ({"source_id", "label_text"}, {"scale", "width_mm", "height_mm"})


class Styles:
    """Layers as a map's theme or locked styles make them look. A copy is made once for all atlas pages."""

    def __init__(self) -> None:
        self._copies: dict[tuple[str, str], QgsVectorLayer] = {}

    def of(self, layer: QgsVectorLayer, settings: QgsMapSettings) -> QgsVectorLayer:
        """The layer, or a copy of it with the map's style."""
        style = settings.layerStyleOverrides().get(layer.id())
        if style and (layer.id(), style) not in self._copies:
            self._copies[layer.id(), style] = layer.clone()
            QgsMapLayerStyle(style).writeToLayer(self._copies[layer.id(), style])
        return self._copies[layer.id(), style] if style else layer


def as_styled_in(item: QgsLayoutItemMap, layer: QgsVectorLayer) -> QgsVectorLayer:
    """The layer, or a copy of it with the style that the map's theme or locked styles give it."""
    return Styles().of(layer, map_settings(item))


def layers_of(item: QgsLayoutItemMap) -> list[QgsMapLayer]:
    """The layers of a map, with the members of a group that is rendered as one layer in its place."""

    def members(layer: QgsMapLayer) -> list[QgsMapLayer]:
        if not hasattr(layer, "childLayers"):
            return [layer]
        return [each for child in layer.childLayers() for each in members(child)]

    return [each for layer in item.layersToRender() for each in members(layer)]


def data_layers(item: QgsLayoutItemMap) -> list[QgsVectorLayer]:
    """Those whose markers and labels a run looks for."""
    return [each for each in layers_of(item) if isinstance(each, QgsVectorLayer) and not is_result(each)]


def is_result(layer: QgsMapLayer) -> bool:
    """Whether a layer is the output of an earlier run, by its fields."""
    names = set(layer.fields().names()) if isinstance(layer, QgsVectorLayer) else set()
    return any(own <= names for own in _RESULT_FIELDS)


def shows_layer(item: QgsLayoutItemMap, layer: QgsVectorLayer, styled: QgsVectorLayer | None = None) -> bool:
    """Whether the layer is among those of the map, and in range at its scale and time.

    ``styled`` is the layer with the map's style, for a caller who has that at hand.
    """
    styled = as_styled_in(item, layer) if styled is None else styled
    return layer in layers_of(item) and styled.opacity() > 0 and is_in_range(item, layer, styled)


def is_in_range(item: QgsLayoutItemMap, layer: QgsVectorLayer, styled: QgsVectorLayer) -> bool:
    """Whether a layer is meant for the map's scale and time."""
    return styled.isInScaleRange(item.scale()) and (
        not item.isTemporal() or layer.temporalProperties().isVisibleInTemporalRange(item.temporalRange())
    )


def map_settings(item: QgsLayoutItemMap) -> QgsMapSettings:
    """Those with which the map is exported."""
    dpi = item.layout().renderContext().dpi()
    pixels = item.rect().size() * (mm_per_unit(item.layout()) * dpi / 25.4)
    return item.mapSettings(item.extent(), pixels, dpi, True)


def clip_on_paper(
    settings: QgsMapSettings, layer: QgsVectorLayer, paper: PaperTransform
) -> QgsGeometry | None:
    """The shape that the map cuts a layer to, if it does."""
    clip = None
    for region in settings.clippingRegions():
        if region.appliesToLayer(layer):
            shape = paper.geometry_to_paper(region.geometry()).makeValid()
            clip = shape if clip is None else clip.intersection(shape)
    return clip


def period_filter(item: QgsLayoutItemMap, layer: QgsVectorLayer) -> str:
    """The filter of a map that shows one period of time."""
    if not item.isTemporal():
        return ""
    context = QgsVectorLayerTemporalContext()
    context.setLayer(layer)
    return layer.temporalProperties().createFilterString(context, item.temporalRange())
