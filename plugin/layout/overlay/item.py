"""The second map item that prints the labels, and remembers the run that made them.

A map item clips its layers at its frame. So a larger, transparent one lies on top of the user's map,
lined up with it, and draws nothing but the result. It is a plain map item: printing needs no plugin.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsGeometry,
    QgsLayout,
    QgsLayoutItem,
    QgsLayoutItemMap,
    QgsLayoutObject,
    QgsProperty,
    QgsVectorLayer,
)

from ...messages.translation import tr
from ...parameters.outputs import BOXES, LEADERS
from .page_filter import PAGE_FILTER, PAGE_VARIABLE

_MEMORY = "boundary_labeling"
PRINTED_OUTPUTS = (BOXES, LEADERS)


def is_overlay(item: QgsLayoutItem) -> bool:
    """Whether the plugin made this item."""
    return isinstance(item, QgsLayoutItemMap) and bool(item.customProperty(_MEMORY))


@dataclass(frozen=True)
class Overlay:
    """One overlay item."""

    item: QgsLayoutItemMap

    @classmethod
    def all_in(cls, layout: QgsLayout) -> list[Overlay]:
        """The overlays of a layout."""
        return [cls(item) for item in layout.items() if is_overlay(item)]

    @classmethod
    def of(cls, main: QgsLayoutItemMap) -> Overlay | None:
        """The overlay of a map, if it has been labeled."""
        overlays = cls.all_in(main.layout())
        own = (each for each in overlays if not each.is_copy and each.recall("map") == main.uuid())
        # A copy, as in a duplicated layout, has new UUIDs. It knows its map by place and size.
        centre = main.mapToScene(main.rect().center())
        copies = (
            each
            for each in overlays
            if each.is_copy
            and each.recall("map_size") == _size(main)
            and each.item.sceneBoundingRect().contains(centre)
        )
        return next(own, None) or next(copies, None)

    @classmethod
    def over(cls, main: QgsLayoutItemMap) -> Overlay:
        """The map's overlay, made if it has none, and marked as that map's own."""
        overlay = cls.of(main) or cls(_new_item(main))
        overlay.item.setCrs(main.crs())
        overlay.remember(item=overlay.item.uuid(), map=main.uuid(), map_size=_size(main))
        # QGIS numbers unnamed maps anew when it opens a project, and counts the overlay.
        overlay.remember(map_name=overlay.recall("map_name") or main.displayName())
        return overlay

    @property
    def is_copy(self) -> bool:
        """Whether this was copied from another overlay, whose layers it still shows."""
        return self.recall("item") != self.item.uuid()

    def answers_to(self, name: str) -> bool:
        """Whether a user who gives this name means the overlay's map. The dialog lists overlays too."""
        return name in (self.item.uuid(), self.item.displayName(), self.recall("map_name"))

    def recall(self, key: str) -> Any:
        """A value that was remembered, or None."""
        return json.loads(self.item.customProperty(_MEMORY) or "{}").get(key)

    def remember(self, **values: Any) -> None:
        """Keep values with the item, and so in the project."""
        known = json.loads(self.item.customProperty(_MEMORY) or "{}")
        self.item.setCustomProperty(_MEMORY, json.dumps({**known, **values}, sort_keys=True))

    def layers(self) -> dict[str, QgsVectorLayer]:
        """The layers of the last run that are still in the project, by output name."""
        project = self.item.layout().project()
        found = {name: project.mapLayer(key) for name, key in (self.recall("layers") or {}).items()}
        return {name: layer for name, layer in found.items() if layer is not None}

    def show(self, layers: dict[str, QgsVectorLayer], page_expression: str) -> None:
        """Draw these layers' features whose page key is the expression's value."""
        self.remember(layers={name: layer.id() for name, layer in layers.items()})
        printed = [layers[name] for name in PRINTED_OUTPUTS if name in layers]
        self.item.setLayers(printed)
        self.item.setKeepLayerSet(True)
        QgsExpressionContextUtils.setLayoutItemVariable(self.item, PAGE_VARIABLE, page_expression)

        # Once its layers are removed, a map item draws all of the project's, unless it is told to draw none.
        gone = [
            f"NOT array_contains(@layer_ids, {QgsExpression.quotedString(each.id())})" for each in printed
        ]
        self.item.dataDefinedProperties().setProperty(
            QgsLayoutObject.DataDefinedProperty.MapLayers,
            QgsProperty.fromExpression(f"CASE WHEN {' AND '.join(gone) or 'TRUE'} THEN '|' END"),
        )

    def printed_geometries(self) -> Iterator[QgsGeometry]:
        """The boxes and leaders on the current page, in the map's CRS."""
        for layer in self.item.layers():
            if isinstance(layer, QgsVectorLayer):
                context = self.item.createExpressionContext()
                context.appendScope(layer.createExpressionContextScope())
                request = QgsFeatureRequest(QgsExpression(PAGE_FILTER), context)
                yield from (feature.geometry() for feature in layer.getFeatures(request))


def _size(item: QgsLayoutItemMap) -> list[float]:
    return [round(item.rect().width(), 2), round(item.rect().height(), 2)]


def _new_item(main: QgsLayoutItemMap) -> QgsLayoutItemMap:
    layout = main.layout()
    # A layout that names no reference map takes its largest, which the overlay would be.
    layout.setReferenceMap(layout.referenceMap())

    item = QgsLayoutItemMap(layout)
    item.setId(tr("Margin labels of {name}").format(name=main.displayName()))
    item.setFrameEnabled(False)
    item.setBackgroundEnabled(False)
    item.setDrawAnnotations(False)
    # Without this flag QGIS pushes text that is near the item's edge out of its box.
    item.setMapFlags(QgsLayoutItemMap.MapItemFlag.ShowPartialLabels)
    # Locked, it lets clicks through to the user's map.
    item.setLocked(True)
    # The layers are outside the undo history, so an undone run could not be redone.
    layout.undoStack().blockCommands(True)
    layout.addLayoutItem(item)
    layout.undoStack().blockCommands(False)
    return item
