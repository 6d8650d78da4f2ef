"""Makes a result layer print in its overlay alone, and there only the current atlas page.

The filter switches symbols and text off by expression. That works with any renderer, so it can be put
back after the user has restyled the layer. The map canvas is not affected.
"""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsExpression,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRenderContext,
    QgsSymbolLayer,
    QgsVectorLayer,
)

PAGE_VARIABLE = "boundary_labeling_page"
"""A variable of each overlay. It holds the expression that gives the current page's key."""
PAGE_FILTER = (
    f"CASE WHEN @layout_name IS NULL THEN TRUE WHEN @{PAGE_VARIABLE} IS NULL THEN FALSE "
    # The prefix keeps QGIS from comparing the keys as numbers.
    f"ELSE concat('#', \"page_key\") = concat('#', eval(@{PAGE_VARIABLE})) END"
)
SINGLE_PAGE = "''"
"""The page expression of a layout without an atlas."""


def page_expression(coverage: QgsVectorLayer) -> str:
    """The expression for an atlas page's key. A primary key lasts where a feature's id may not."""
    names = [coverage.fields().at(index).name() for index in coverage.primaryKeyAttributes()]
    parts = [f"attribute(@atlas_feature, {QgsExpression.quotedString(name)})" for name in names]
    key = ", '|', ".join(parts or ["@atlas_featureid"])
    return f"concat({key})"


def restrict(layer: QgsVectorLayer) -> None:
    """Add the filter to every symbol and every label rule that lacks it."""
    if layer.renderer() is not None:
        for symbol in layer.renderer().symbols(QgsRenderContext()):
            for part in symbol.symbolLayers():
                _add_filter(part.dataDefinedProperties(), QgsSymbolLayer.Property.PropertyLayerEnabled)
    labeling = layer.labeling()
    for rule in labeling.subProviders() if labeling is not None else ():
        settings = labeling.settings(rule)
        _add_filter(settings.dataDefinedProperties(), QgsPalLayerSettings.Property.Show)
        labeling.setSettings(QgsPalLayerSettings(settings), rule)


def _add_filter(properties: Any, key: Any) -> None:
    own = properties.property(key).asExpression() if properties.isActive(key) else ""
    if PAGE_VARIABLE not in own:
        both = f"({PAGE_FILTER}) AND coalesce({own}\n, TRUE)" if own else PAGE_FILTER
        properties.setProperty(key, QgsProperty.fromExpression(both))
