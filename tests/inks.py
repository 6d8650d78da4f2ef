"""Symbols to draw with, and the ink that layers leave on the default frame's paper."""

import numpy as np
from printing import Sheet
from qgis.core import (
    QgsMarkerSymbol,
    QgsProperty,
    QgsSingleSymbolRenderer,
    QgsSymbolLayer,
    QgsTextBufferSettings,
)
from qgis.PyQt.QtGui import QImage


def marker(**properties):
    """A simple marker without an outline. A property in capitals is an expression."""
    plain = {name: str(value) for name, value in properties.items() if name.islower()}
    symbol = QgsMarkerSymbol.createSimple({"color": "red", "outline_style": "no", **plain})
    for name in properties.keys() - plain.keys():
        key = getattr(QgsSymbolLayer.Property, f"Property{name}")
        symbol.symbolLayer(0).setDataDefinedProperty(key, QgsProperty.fromExpression(properties[name]))
    return symbol


def drawn_with(layer, symbol):
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    return layer


def buffer_of(layer):
    """A copy, since the format's own dies with the format."""
    text = layer.labeling().settings().format()
    return QgsTextBufferSettings(text.buffer())


def ink(run, layer, dpi=600):
    """The middles of the pixels that a layer paints, in the frame's millimetres. White paint counts."""
    sheet = Sheet(run.layer("FRAME"), [layer])
    sheet.map.setBackgroundEnabled(False)
    sheet.layout.pageCollection().page(0).setVisibility(False)
    sheet.layout.renderContext().setPagesVisible(False)
    image = sheet.image(dpi).convertToFormat(QImage.Format.Format_RGBA8888)
    data = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    rows, columns = np.nonzero(data.reshape(image.height(), image.width(), 4)[..., 3] > 100)
    left, top = sheet.extent.xMinimum() / sheet.units_per_mm, sheet.extent.yMaximum() / sheet.units_per_mm
    width, height = sheet.map.rect().width(), sheet.map.rect().height()
    return np.column_stack(
        [left + (columns + 0.5) * width / image.width(), top - (rows + 0.5) * height / image.height()]
    )
