"""What about a symbol decides where its ink lies, and what about a style hides that."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from qgis.core import (
    QgsEffectStack,
    QgsExpressionContext,
    QgsLineSymbolLayer,
    QgsMarkerSymbolLayer,
    QgsPaintEffect,
    QgsProperty,
    QgsRenderContext,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..messages.translation import tr

_Key = QgsSymbolLayer.Property
COLORS = (_Key.PropertyFillColor, _Key.PropertyStrokeColor)
_SHIFTS = (_Key.PropertyOffset, _Key.PropertyHorizontalAnchor, _Key.PropertyVerticalAnchor)
GENERATOR = "GeometryGenerator"
_NOT_MARKERS = (GENERATOR, "VectorField")
"""Layers of a marker symbol that draw shapes of any size, anywhere."""


class Traits:
    """Of a symbol that is the run's own copy. What is no part of a marker is switched off in it."""

    def __init__(self, symbol: QgsSymbol) -> None:
        self._switches: list[QgsProperty] = []
        self._colors: list[QgsProperty] = []
        self._turns: list[QgsProperty] = []
        """Angles that leave the circle around the marker as it is."""
        self._others: list[QgsProperty] = []
        self.on_point = False
        """Whether some part of the marker is neither offset nor anchored at its edge."""
        for part in filter(QgsSymbolLayer.enabled, symbol.symbolLayers()):
            properties = part.dataDefinedProperties()
            if not isinstance(part, QgsMarkerSymbolLayer) or part.layerType() in _NOT_MARKERS:
                self._switches.append(QgsProperty(properties.property(_Key.PropertyLayerEnabled)))
                part.setEnabled(False)
                continue
            if part.paintEffect() is not None:
                # A shadow or a glow.
                part.paintEffect().setEnabled(False)
            self.on_point = self.on_point or not _is_shifted(part)
            for key in filter(properties.isActive, sorted(properties.propertyKeys())):
                is_turn = key == _Key.PropertyAngle and not _is_shifted(part)
                group = self._colors if key in COLORS else self._turns if is_turn else self._others
                group.append(QgsProperty(properties.property(key)))
        own = symbol.dataDefinedProperties()
        self._others += [QgsProperty(own.property(key)) for key in own.propertyKeys() if own.isActive(key)]
        self._others += [switch for switch in self._switches if switch.isActive()]
        self.varies = bool(self._colors or self._turns or self._others)
        """Whether the ink depends on the feature."""

    def values(self, context: QgsExpressionContext, exact: bool) -> Hashable:
        """Features for which these are equal have their ink in the same places, or nearly the same circle."""
        if not self.varies:
            return None
        colors = [each.valueAsColor(context) for each in self._colors]
        return (
            *(color.alpha() > 0 if is_set else None for color, is_set in colors),
            *(repr(each.value(context)[0]) for each in self._turns if exact),
            *(plain(each.value(context)[0], exact) for each in self._others),
        )

    def draws_shapes(self, context: QgsExpressionContext) -> bool:
        """Whether a part other than a marker is switched on for the context's feature."""
        return any(switch.valueAsBool(context, True)[0] for switch in self._switches)


def plain(value: Any, exact: bool) -> str:
    """A property's value as a key. Unless ``exact``, a number is rounded to two digits."""
    return f"{value:.2g}" if not exact and isinstance(value, (int, float)) else repr(value)


def _is_shifted(part: QgsMarkerSymbolLayer) -> bool:
    return (
        not part.offset().isNull()
        or part.horizontalAnchorPoint() != QgsMarkerSymbolLayer.HorizontalAnchorPoint.HCenter
        or part.verticalAnchorPoint() != QgsMarkerSymbolLayer.VerticalAnchorPoint.VCenter
        or any(map(part.dataDefinedProperties().isActive, _SHIFTS))
    )


def displacements(layer: QgsVectorLayer, context: QgsRenderContext) -> list[str]:
    """The names of the parts of a layer's style that draw its features elsewhere, or in unknown sizes."""
    renderer = layer.renderer()
    of_points = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
    symbols = [
        list(filter(QgsSymbolLayer.enabled, each.symbolLayers())) for each in renderer.symbols(context)
    ]
    parts = [part for symbol in symbols for part in symbol]
    # A line or an area is where it belongs as long as one part of its symbol draws it there.
    astray = [part for symbol in symbols if all(map(_strays, symbol)) for part in symbol]
    kinds = {part.layerType() for part in (parts if of_points else astray)}
    found = {
        tr("the point cluster renderer"): renderer.type() == "pointCluster",
        tr("the point displacement renderer"): renderer.type() == "pointDisplacement",
        tr("a geometry generator"): GENERATOR in kinds,
        tr("a centroid fill"): "CentroidFill" in kinds,
        tr("a line offset"): not of_points and any(isinstance(part, QgsLineSymbolLayer) for part in astray),
        tr("a transform effect"): any(_transforms(each.paintEffect()) for each in (renderer, *parts)),
        tr("diagrams"): of_points and layer.diagramsEnabled(),
    }
    return [name for name, applies in found.items() if applies]


def _strays(part: QgsSymbolLayer) -> bool:
    if isinstance(part, QgsLineSymbolLayer):
        is_moved = abs(part.offset()) > part.width() / 2
        return is_moved or part.dataDefinedProperties().isActive(_Key.PropertyOffset)
    return part.layerType() in (GENERATOR, "CentroidFill")


def _transforms(effect: QgsPaintEffect | None) -> bool:
    if effect is None or not effect.enabled():
        return False
    if isinstance(effect, QgsEffectStack):
        return any(_transforms(effect.effect(index)) for index in range(effect.count()))
    return effect.type() == "transform"
