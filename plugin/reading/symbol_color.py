"""The colour by which a reader knows a symbol."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgis.core import QgsExpressionContext, QgsLineSymbolLayer, QgsSymbol, QgsSymbolLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

_NEARLY_WHITE = 235
"""Of 255, in each of red, green and blue. A fine line of such a colour does not show on paper."""
_Key = QgsSymbolLayer.Property


def symbol_color(symbols: Sequence[QgsSymbol], context: QgsExpressionContext) -> QColor | None:
    """For the context's feature: the topmost fill, or the outline of a symbol that is hollow or white."""
    parts = [part for symbol in symbols for part in _parts(symbol, context)][::-1]
    colors = [*(_body(part, context) for part in parts), *(_outline(part, context) for part in parts)]
    return next((QColor(color.rgb()) for color in colors if _shows(color)), None)


def _parts(symbol: QgsSymbol, context: QgsExpressionContext) -> Iterator[QgsSymbolLayer]:
    """From the bottom up. The locked ones, which keep their colour in every class, count as lowest."""
    for part in sorted(symbol.symbolLayers(), key=lambda each: not each.isLocked()):
        if (
            part.enabled()
            and part.dataDefinedProperties().valueAsBool(_Key.PropertyLayerEnabled, context, True)[0]
        ):
            yield from [part] if part.subSymbol() is None else _parts(part.subSymbol(), context)


def _body(part: QgsSymbolLayer, context: QgsExpressionContext) -> QColor:
    is_hollow = hasattr(part, "brushStyle") and part.brushStyle() == Qt.BrushStyle.NoBrush
    if is_hollow or part.layerType() == "RasterMarker":
        return QColor()
    key = _Key.PropertyStrokeColor if isinstance(part, QgsLineSymbolLayer) else _Key.PropertyFillColor
    return part.dataDefinedProperties().valueAsColor(key, context, part.color())[0]


def _outline(part: QgsSymbolLayer, context: QgsExpressionContext) -> QColor:
    return part.dataDefinedProperties().valueAsColor(_Key.PropertyStrokeColor, context, part.strokeColor())[0]


def _shows(color: QColor) -> bool:
    return color.isValid() and color.alpha() > 0 and min(color.getRgb()[:3]) < _NEARLY_WHITE
