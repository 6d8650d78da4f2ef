"""Digests of what labels depend on in one page of a layout.

They are read from a copy of the layout, whose lengths are rounded as saving the project rounds them.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from qgis.core import QgsFeature, QgsGeometry, QgsLayoutItemMap, QgsMapClippingRegion, QgsVectorLayer
from qgis.PyQt.QtGui import QPolygonF

from ...reading.expressions import as_text
from ...reading.view import is_point_layer
from ...revising.record import digest
from ..read.drawn import Styles, data_layers, is_in_range, map_settings, period_filter
from ..read.item_space import ItemSpace
from ..read.neighbours import hides_map, neighbours, outline_of
from ..read.room import page_of
from .layer_state import style_columns, style_digest

_NOT_OF_THE_PAGE = ("project_", "qgis_", "user_")
"""QGIS's own variables of these kinds change with the computer, or whenever the project is saved."""


def room_digest(item: QgsLayoutItemMap, space: ItemSpace) -> str:
    """Of the paper, of the items on it, and of the shapes that clip the map.

    Other labels are left out. They were placed to keep off these, and two maps would else take turns at
    making each other stale.
    """
    page = page_of(item)
    others = [(_corners(outline_of(each, space)), hides_map(each, item)) for each in neighbours(item, page)]
    grids = [
        (f"{grid.intervalX():.4g} {grid.intervalY():.4g}", grid.annotationEnabled())
        for grid in item.grids().asList()
        if grid.enabled()
    ]
    paper = _corners(space.on_paper(QPolygonF(page)))
    return digest(paper, _corners(outline_of(item, space)), sorted(others), grids, _clips(item, space))


def _clips(item: QgsLayoutItemMap, space: ItemSpace) -> list[Any]:
    """By a few measures, since a coast has too many corners."""
    traits: list[Any] = []
    if item.itemClippingSettings().isActive() or item.atlasClippingSettings().enabled():
        for region in map_settings(item).clippingRegions():
            shape = space.transform.geometry_to_paper(region.geometry())
            cuts = region.featureClip() != QgsMapClippingRegion.FeatureClippingType.NoClipping
            traits += [f"{shape.area():.4g} {shape.length():.4g}", _corners(shape.centroid()), cuts]
            traits += [region.restrictToLayers() and sorted(each.id() for each in region.restrictedLayers())]
    return traits


def _corners(shape: QgsGeometry) -> list[tuple[int, int]]:
    """In tenths of a millimetre, cut off between the round numbers that users type."""
    return [(round(point.x() * 10 + 0.137), round(point.y() * 10 + 0.137)) for point in shape.vertices()]


class Drawn:
    """How a map draws the layers that a run reads, page after page."""

    def __init__(self, given: Sequence[QgsVectorLayer], variables: Collection[str], is_colored: bool) -> None:
        """``given`` are the layers in the run's parameters, and ``variables`` those in its expressions.

        ``is_colored`` says that the leaders take their colours from the symbols.
        """
        self._is_colored = is_colored
        self._given, self._variables, self._styles = given, sorted(variables), Styles()
        self._digests: dict[QgsVectorLayer, str] = {}
        self.columns: dict[QgsVectorLayer, set[str]] = {}
        """The layers that mattered on any page so far, with the fields that their styles read."""

    def digest(self, item: QgsLayoutItemMap) -> str:
        """Of the page that the item is turned to."""
        settings, shown, traits = map_settings(item), data_layers(item), []
        for layer in dict.fromkeys([*self._given, *shown]):
            styled = self._styles.of(layer, settings)
            is_given = layer in self._given
            if (is_given or _is_in_the_way(styled)) and is_in_range(item, layer, styled):
                if styled not in self._digests:
                    self._digests[styled] = style_digest(styled, self._is_colored and is_given)
                    self.columns.setdefault(layer, set()).update(style_columns(styled))
                is_shown = layer in shown and styled.opacity() > 0
                if is_shown or is_given:
                    traits.append((is_shown, self._digests[styled], period_filter(item, layer)))
        return digest(sorted(traits), self._values(item))

    def _values(self, item: QgsLayoutItemMap) -> list[str]:
        if not self._variables:
            return []
        context = item.createExpressionContext()
        for layer in self._given[:1]:
            context.appendScope(layer.createExpressionContextScope())
        return [
            _as_text(context.variable(name))
            for name in self._variables
            if not (name.startswith(_NOT_OF_THE_PAGE) and context.isReadOnly(name))
        ]


def _is_in_the_way(layer: QgsVectorLayer) -> bool:
    """Whether a layer prints markers or text, which labels keep off unasked."""
    return is_point_layer(layer) or layer.labelsEnabled() or layer.diagramsEnabled()


def _as_text(value: Any) -> str:
    if isinstance(value, QgsFeature):
        return as_text(value.attributes())
    if isinstance(value, QgsGeometry):
        return f"{value.length():.4g}"
    return f"{value:.6g}" if isinstance(value, float) else as_text(value)
