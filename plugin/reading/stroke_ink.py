"""How wide a line or an area's edge prints, and whether the area is filled, measured from the ink."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np
from qgis.core import (
    Qgis,
    QgsFeature,
    QgsFields,
    QgsFillSymbol,
    QgsProperty,
    QgsRenderContext,
    QgsSymbol,
    QgsSymbolLayer,
)
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QImage, QPainter, QPolygonF

from .marker_ink import FAINTEST
from .symbol_traits import COLORS, GENERATOR, plain

_SIDE_MM = 60
"""Of the sample: a square, or its upper edge alone. It is long enough for any dash to repeat."""
_CORNER_MM = 10
"""Left out at either end, where the other edges and a line's arrowheads are."""
_REACH_MM = 40
"""How far from the edge ink is looked for. In the inner half of that, it is a fill."""
_PIXELS_ALONG, _PIXELS_ACROSS = 4, 40
"""To the millimetre."""
_AFFORDABLE = 200
"""After so many different strokes of one symbol, widths that differ by a few percent count as one."""


@dataclass(frozen=True)
class Stroke:
    """How a shape prints."""

    width: float
    """In millimetres, of the band along the line or the edge that holds the ink on both sides."""
    filled: bool
    """Whether there is ink inside, if the shape is an area."""


BARE = Stroke(0.0, True)
"""For a feature whose geometry is all that is known."""


class Strokes:
    """Those that one line or fill symbol draws."""

    def __init__(self, symbol: QgsSymbol, fields: QgsFields) -> None:
        self._symbol, self._fields = symbol.clone(), fields
        parts = list(filter(QgsSymbolLayer.enabled, self._symbol.symbolLayers()))
        # Other parts may leave the sample blank and still draw on the map.
        self._is_plain = all(part.layerType() in ("SimpleLine", "SimpleFill") for part in parts)
        # A pattern fills its area however sparse it is, and may be another one each time that it is drawn.
        self._has_pattern = any(map(_is_pattern, parts))
        for part in parts:
            part.setEnabled(part.layerType() != GENERATOR and not _is_pattern(part))
            if part.paintEffect() is not None:
                part.paintEffect().setEnabled(False)
        self._properties = list(_properties(self._symbol))
        self._known: dict[Hashable, Stroke | None] = {}
        self.varies = bool(self._properties)
        """Whether the ink depends on the feature."""

    def of(self, feature: QgsFeature, context: QgsRenderContext) -> Stroke | None:
        """For the feature that the context holds. None if it leaves no ink."""
        variables, exact = context.expressionContext(), len(self._known) < _AFFORDABLE
        key = tuple(
            each.valueAsColor(variables)[0].alpha() > 0
            if is_color
            else plain(each.value(variables)[0], exact)
            for each, is_color in self._properties
        )
        if key not in self._known:
            self._known[key] = self._measure(feature, context)
        return self._known[key]

    def _measure(self, feature: QgsFeature, context: QgsRenderContext) -> Stroke | None:
        rows = np.flatnonzero(self._ink(feature, context).any(axis=1))
        if not len(rows):
            return None if self._is_plain else BARE
        outside, inside = _REACH_MM - rows[0] / _PIXELS_ACROSS, (rows[-1] + 1) / _PIXELS_ACROSS - _REACH_MM
        filled = self._has_pattern or (
            isinstance(self._symbol, QgsFillSymbol) and bool(inside > _REACH_MM / 2)
        )
        return Stroke(round(2 * float(max(outside, 0.0 if filled else inside)), 3), filled)

    def _ink(self, feature: QgsFeature, context: QgsRenderContext) -> np.ndarray:
        """Which pixels of the sample are painted. Its upper edge runs between the two middle rows."""
        width, height = (_SIDE_MM - 2 * _CORNER_MM) * _PIXELS_ALONG, 2 * _REACH_MM * _PIXELS_ACROSS
        image = QImage(width, height, QImage.Format.Format_Alpha8)
        image.fill(0)
        side = _SIDE_MM * context.scaleFactor()
        corners = [QPointF(x * side, y * side) for x, y in ((0, 0), (0.5, 0), (1, 0), (1, 1), (0, 1), (0, 0))]
        painter = QPainter(image)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(-_CORNER_MM * _PIXELS_ALONG, height / 2)
        painter.scale(_PIXELS_ALONG / context.scaleFactor(), _PIXELS_ACROSS / context.scaleFactor())
        context.setPainter(painter)
        self._symbol.startRender(context, self._fields)
        try:
            if isinstance(self._symbol, QgsFillSymbol):
                self._symbol.renderPolygon(QPolygonF(corners), [], feature, context)
            else:
                self._symbol.renderPolyline(QPolygonF(corners[:3]), feature, context)
        finally:
            self._symbol.stopRender(context)
            context.setPainter(None)
            painter.end()
        alpha = np.frombuffer(image.constBits().asstring(width * height), np.uint8)
        return alpha.reshape(height, width) >= FAINTEST


def _is_pattern(part: QgsSymbolLayer) -> bool:
    return part.type() == Qgis.SymbolType.Fill and part.layerType() != "SimpleFill"


def _properties(symbol: QgsSymbol) -> Iterator[tuple[QgsProperty, bool]]:
    """All that is data-defined in a symbol and in those that it nests, and whether each is a colour."""
    parts = list(filter(QgsSymbolLayer.enabled, symbol.symbolLayers()))
    for owner in (symbol, *parts):
        properties = owner.dataDefinedProperties()
        for key in filter(properties.isActive, sorted(properties.propertyKeys())):
            yield QgsProperty(properties.property(key)), owner is not symbol and key in COLORS
    for part in parts:
        if part.subSymbol() is not None:
            yield from _properties(part.subSymbol())
