"""Reads the text and the font of a layer's own labels, whether they are switched on or off."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsMapSettings,
    QgsPalLayerSettings,
    QgsRenderContext,
    QgsRuleBasedLabeling,
    QgsTextFormat,
    QgsVectorLayer,
)

from ..text.formats import read_font

_Rules = Iterator[tuple[list[str], QgsPalLayerSettings]]
"""Label settings, each with the conditions under which it applies."""


def own_text(layer: QgsVectorLayer) -> str:
    """The expression of the layer's labels, or else of its display name. Of several rules, the first wins."""
    cases: list[str] = []
    for conditions, settings in _rules(layer):
        if not settings.fieldName:
            continue
        text = (
            settings.fieldName if settings.isExpression else QgsExpression.quotedColumnRef(settings.fieldName)
        )
        if not conditions and not cases:
            return text
        # An expression may end in a comment, which only a new line ends.
        condition = " AND ".join(f"({each}\n)" if "--" in each else f"({each})" for each in conditions)
        cases.append(f"WHEN {condition or 'TRUE'} THEN {text}" + ("\n" if "--" in text else " "))
    return f"CASE {''.join(cases)}END" if cases else layer.displayExpression()


def own_format(layer: QgsVectorLayer) -> QgsTextFormat | None:
    """That of the layer's first label rule. None if it has no label settings."""
    return next((settings.format() for _, settings in _rules(layer)), None)


def own_font(layer: QgsVectorLayer, map_settings: QgsMapSettings) -> dict[str, Any]:
    """Values for a look, as a map prints the layer's labels. Empty if it has no label settings."""
    text, context = own_format(layer), QgsRenderContext.fromMapSettings(map_settings)
    if layer.renderer() is not None:
        context.setSymbologyReferenceScale(layer.renderer().referenceScale())
    return {} if text is None else read_font(text, context)


def _rules(layer: QgsVectorLayer) -> _Rules:
    labeling = layer.labeling()
    if isinstance(labeling, QgsRuleBasedLabeling):
        yield from _rules_under(labeling.rootRule(), [])
    elif labeling is not None:
        yield [], labeling.settings()


def _rules_under(parent: QgsRuleBasedLabeling.Rule, conditions: list[str]) -> _Rules:
    """An ELSE rule needs no condition of its own, as it comes after its siblings."""
    for rule in sorted(parent.children(), key=lambda each: each.isElse()):
        if rule.active():
            own = (
                [*conditions, rule.filterExpression()]
                if rule.filterExpression() and not rule.isElse()
                else conditions
            )
            if rule.settings() is not None:
                yield own, rule.settings()
            yield from _rules_under(rule, own)
