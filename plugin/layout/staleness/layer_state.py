"""Digests of what labels depend on in a layer.

Each must be the same after saving, reopening and moving the project. So none is taken from a style's XML,
which holds random ids and paths, and none from features' ids.
"""

from __future__ import annotations

import itertools
import zlib
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsFeatureRenderer,
    QgsFeatureRequest,
    QgsGraduatedSymbolRenderer,
    QgsPalLayerSettings,
    QgsRectangle,
    QgsRenderContext,
    QgsSymbol,
    QgsVectorLayer,
)

from ...revising.record import digest
from ...support.versions import is_null

MOST_FEATURES = 50_000
"""As many as are read in about half a second, for which the window stands still."""
_SHAPE_PROPERTIES = ("size", "width", "height", "offset", "angle", "anchor_point", "_unit")
"""The endings of the names of a symbol layer's properties that decide how much room it takes."""


def features_digest(layer: QgsVectorLayer, window: Sequence[float] | None, columns: Sequence[str]) -> str:
    """Of the shapes in a window, with some of their fields, in any order. Unsaved edits count."""
    indices = [layer.fields().lookupField(name) for name in columns]
    present = [index for index in indices if index >= 0]
    request = QgsFeatureRequest().setSubsetOfAttributes(present)
    if window is not None:
        request.setFilterRect(QgsRectangle(*window))
    total = count = 0
    for feature in itertools.islice(layer.getFeatures(request), MOST_FEATURES):
        values = feature.attributes()
        text = "\0".join("" if is_null(values[index]) else str(values[index]) for index in present)
        # A file may give back no shape as an empty one.
        shape = 0 if feature.geometry().isEmpty() else zlib.crc32(feature.geometry().asWkb().data())
        # Squared, since a plain sum of such checksums may miss two features that trade a value.
        total += zlib.crc32(text.encode(errors="replace"), shape) ** 2
        count += 1
    return digest(total, len(present), layer.featureCount() if count == MOST_FEATURES else count)


def style_columns(layer: QgsVectorLayer) -> set[str]:
    """The fields that a layer's symbols and its own labels read."""
    context = QgsRenderContext()
    context.expressionContext().setFields(layer.fields())
    columns = set(layer.renderer().usedAttributes(context)) if layer.renderer() is not None else set()
    for settings in _label_rules(layer):
        columns |= settings.referencedFields(context)
    if layer.temporalProperties().isActive():
        columns |= {layer.temporalProperties().startField(), layer.temporalProperties().endField()} - {""}
    return columns


def style_digest(layer: QgsVectorLayer, with_colors: bool) -> str:
    """Of which features a layer draws, and how large."""
    symbols = _renderer_traits(layer.renderer(), with_colors) if layer.renderer() is not None else None
    return digest(layer.crs().authid(), symbols, text_digest(layer), layer.diagramsEnabled())


def text_digest(layer: QgsVectorLayer) -> str:
    """Of what a layer's own labels say, and how large they are."""
    traits = []
    for settings in _label_rules(layer):
        text = settings.format()
        font, buffer = text.font(), text.buffer()
        sizes = text.size(), text.lineHeight(), font.letterSpacing(), buffer.enabled() * buffer.size()
        traits.append([settings.fieldName, font.family(), font.bold(), font.italic(), _short(*sizes)])
        traits.append([_number(each) for each in (settings.placement, text.capitalization())])
        traits.append([text.background().enabled()])
    return digest(traits)


def _label_rules(layer: QgsVectorLayer) -> list[QgsPalLayerSettings]:
    labeling = layer.labeling()
    return [labeling.settings(rule) for rule in labeling.subProviders()] if layer.labelsEnabled() else []


def _renderer_traits(renderer: QgsFeatureRenderer, with_colors: bool) -> list[Any]:
    traits: list[Any] = [renderer.type(), sorted(renderer.usedAttributes(QgsRenderContext()))]
    if isinstance(renderer, QgsGraduatedSymbolRenderer):
        traits += [_short(each.lowerValue(), each.upperValue()) for each in renderer.ranges()]
    if hasattr(renderer, "rootRule"):
        traits += [rule.filterExpression() for rule in renderer.rootRule().descendants()]
    for entry in renderer.legendSymbolItems():
        traits.append([entry.scaleMinDenom(), entry.scaleMaxDenom(), _symbol_traits(entry.symbol())])
        traits.append(not entry.isCheckable() or renderer.legendSymbolItemChecked(entry.ruleKey()))
        if with_colors and entry.symbol() is not None:
            traits.append(entry.symbol().color().name())
    return traits


def _symbol_traits(symbol: QgsSymbol | None) -> list[Any]:
    traits: list[Any] = []
    for part in symbol.symbolLayers() if symbol is not None else ():
        values, rules = part.properties(), part.dataDefinedProperties()
        traits += [part.layerType(), part.enabled(), _symbol_traits(part.subSymbol())]
        traits += [str(values[name]) for name in sorted(values) if name.endswith(_SHAPE_PROPERTIES)]
        active = filter(rules.isActive, rules.propertyKeys())
        traits += sorted(rules.property(key).asExpression() for key in active)
    return traits


def _short(*values: float) -> list[str]:
    """With fewer digits than a project file keeps."""
    return [f"{value:.4g}" for value in values]


def _number(member: Any) -> int:
    return int(getattr(member, "value", member))
