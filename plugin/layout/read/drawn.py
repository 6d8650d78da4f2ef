"""Tells which features of a layer a map item really draws."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpression,
    QgsExpressionContext,
    QgsFeature,
    QgsGeometry,
    QgsLayoutItemMap,
    QgsMapLayerStyle,
    QgsMapSettings,
    QgsProcessingException,
    QgsRenderContext,
    QgsSymbolLayer,
    QgsVectorLayer,
    QgsVectorLayerTemporalContext,
)

from ...messages.translation import tr

_ENABLED = QgsSymbolLayer.Property.PropertyLayerEnabled


def shows_layer(item: QgsLayoutItemMap, layer: QgsVectorLayer) -> bool:
    """Whether the layer is among those of the map, and in range at its scale and time."""
    return (
        layer in item.layersToRender()
        and as_styled_in(item, layer).isInScaleRange(item.scale())
        and (
            not item.isTemporal() or layer.temporalProperties().isVisibleInTemporalRange(item.temporalRange())
        )
    )


def as_styled_in(item: QgsLayoutItemMap, layer: QgsVectorLayer) -> QgsVectorLayer:
    """The layer, or a copy of it with the style that the map's theme or locked styles give it."""
    style = _map_settings(item).layerStyleOverrides().get(layer.id())
    if not style:
        return layer
    styled = layer.clone()
    QgsMapLayerStyle(style).writeToLayer(styled)
    return styled


class DrawnFeatures:
    """A test of one feature. It holds copies of all that it needs, so it may be called from any thread."""

    def __init__(self, item: QgsLayoutItemMap, layer: QgsVectorLayer) -> None:
        settings = _map_settings(item)
        self._context = QgsRenderContext.fromMapSettings(settings)
        self._context.expressionContext().appendScope(layer.createExpressionContextScope())
        self._clips = _clips(settings, layer)
        self._period = _period_filter(item, layer)

        styled = as_styled_in(item, layer)
        renderer = styled.renderer()
        # A heat map and a layer without symbols are there to be labeled in full.
        draws_symbols = renderer is not None and renderer.type() not in ("heatmapRenderer", "nullSymbol")
        self._renderer = (renderer.embeddedRenderer() or renderer).clone() if draws_symbols else None
        self._switchable = self._renderer is not None and any(
            part.dataDefinedProperties().isActive(_ENABLED)
            for symbol in self._renderer.symbols(self._context)
            for part in symbol.symbolLayers()
        )
        if self._renderer is not None:
            if self._renderer.type() == "singleSymbol" and not self._switchable:
                self._renderer = None
            else:
                self._renderer.startRender(self._context, layer.fields())

    def or_none(self) -> DrawnFeatures | None:
        """This test, or None if every feature would pass it."""
        return self if self._renderer is not None or self._clips or self._period is not None else None

    def __call__(self, feature: QgsFeature) -> bool:
        context = self._context.expressionContext()
        context.setFeature(feature)
        return (
            (self._period is None or bool(self._period.evaluate(context)))
            and all(clip.intersects(feature.geometry()) for clip in self._clips)
            and self._has_symbol(feature, context)
        )

    def _has_symbol(self, feature: QgsFeature, context: QgsExpressionContext) -> bool:
        if self._renderer is None:
            return True
        if not self._switchable:
            return self._renderer.willRenderFeature(feature, self._context)
        return any(
            part.enabled() and part.dataDefinedProperties().valueAsBool(_ENABLED, context, True)[0]
            for symbol in self._renderer.originalSymbolsForFeature(feature, self._context)
            for part in symbol.symbolLayers()
        )


def _map_settings(item: QgsLayoutItemMap) -> QgsMapSettings:
    return item.mapSettings(item.extent(), item.rect().size(), 96, True)


def _clips(settings: QgsMapSettings, layer: QgsVectorLayer) -> list[QgsGeometry]:
    """The shapes that the map cuts the layer to, in the layer's CRS."""
    to_layer = QgsCoordinateTransform(settings.destinationCrs(), layer.crs(), settings.transformContext())
    clips = []
    for region in settings.clippingRegions():
        if region.appliesToLayer(layer):
            clip = region.geometry().densifyByDistance(settings.extent().width() / 200)
            try:
                clip.transform(to_layer)
            except QgsCsException as error:
                raise QgsProcessingException(
                    tr(
                        "The shape that clips the map cannot be projected into the CRS of “{layer}”. "
                        "Reproject the layer, or label all features and not only those that are drawn."
                    ).format(layer=layer.name())
                ) from error
            clips.append(clip)
    return clips


def _period_filter(item: QgsLayoutItemMap, layer: QgsVectorLayer) -> QgsExpression | None:
    """The filter of a map that shows one period of time."""
    if not item.isTemporal():
        return None
    context = QgsVectorLayerTemporalContext()
    context.setLayer(layer)
    text = layer.temporalProperties().createFilterString(context, item.temporalRange())
    return QgsExpression(text) if text else None
