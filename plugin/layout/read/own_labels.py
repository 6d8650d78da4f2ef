"""Tells whether a map already prints the names that a run is to put in its margins."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import (
    QgsExpression,
    QgsLayoutItemMap,
    QgsPalLayerSettings,
    QgsRuleBasedLabeling,
    QgsVectorLayer,
)

from .drawn import as_styled_in


def prints_same_text(item: QgsLayoutItemMap, layer: QgsVectorLayer, label: str) -> bool:
    """Whether the layer's own labels, at the map's scale, use a field that the label expression uses."""
    styled, scale = as_styled_in(item, layer), item.scale()
    if not styled.labelsEnabled():
        return False
    labeling = styled.labeling()
    is_ruled = isinstance(labeling, QgsRuleBasedLabeling)
    return any(
        settings.drawLabels
        and (not settings.scaleVisibility or _in_range(scale, settings.maximumScale, settings.minimumScale))
        and _sources(settings.fieldName, layer) & _sources(label, layer)
        for settings in (_active(labeling.rootRule(), scale) if is_ruled else [labeling.settings()])
    )


def _active(rule: QgsRuleBasedLabeling.Rule, scale: float) -> Iterator[QgsPalLayerSettings]:
    if rule.active() and _in_range(scale, rule.maximumScale(), rule.minimumScale()):
        if rule.settings() is not None:
            yield rule.settings()
        for child in rule.children():
            yield from _active(child, scale)


def _in_range(scale: float, least: float, most: float) -> bool:
    """The limits are denominators, and 0 is none."""
    return scale >= least and (not most or scale <= most)


def _sources(text: str, layer: QgsVectorLayer) -> set[str]:
    """The fields that an expression reads, or the expression itself if it reads none."""
    fields = {text} if text in layer.fields().names() else QgsExpression(text).referencedColumns()
    return {name.lower() for name in fields or {text}}
