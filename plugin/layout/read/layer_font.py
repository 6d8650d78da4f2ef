"""Reads the font and colour of a layer's own labels."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsLayoutItemMap, QgsRenderContext, QgsVectorLayer

from ...text.formats import read_font
from .drawn import map_settings


def layer_font(layer: QgsVectorLayer, item: QgsLayoutItemMap) -> dict[str, Any]:
    """Values for a look, from the layer's first label rule as the map prints it. Empty if it has none."""
    labeling = layer.labeling()
    if labeling is None or not labeling.subProviders():
        return {}
    context = QgsRenderContext.fromMapSettings(map_settings(item))
    if layer.renderer() is not None:
        context.setSymbologyReferenceScale(layer.renderer().referenceScale())
    return read_font(labeling.settings(labeling.subProviders()[0]).format(), context)
