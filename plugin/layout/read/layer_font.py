"""Reads the font and colour of a layer's own labels."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsLayoutItemMap, QgsLayoutUtils, QgsTextFormat, QgsUnitTypes, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from ...parameters.settings import MM_PER_POINT


def layer_font(layer: QgsVectorLayer, item: QgsLayoutItemMap) -> dict[str, Any]:
    """Values for a look, from the layer's first label rule as the map prints it. Empty if it has none."""
    labeling = layer.labeling()
    if labeling is None or not labeling.subProviders():
        return {}
    text = labeling.settings(labeling.subProviders()[0]).format()
    context = QgsLayoutUtils.createRenderContextForMap(item, None, 300)
    pixels = context.convertToPainterUnits(text.size(), text.sizeUnit(), text.sizeMapUnitScale())
    font = text.scaledFont(context)
    return {
        "font_family": font.family(),
        "font_size": round(pixels / context.scaleFactor() / MM_PER_POINT, 2),
        "bold": font.bold(),
        "italic": font.italic(),
        "line_height": text.lineHeight() if _is_relative(text) else None,
        "text_color": QColor(text.color()),
    }


def _is_relative(text: QgsTextFormat) -> bool:
    """Whether the line height is a multiple of the font's. Newer versions also allow a length."""
    return (
        not hasattr(text, "lineHeightUnit")
        or text.lineHeightUnit() == QgsUnitTypes.RenderUnit.RenderPercentage
    )
