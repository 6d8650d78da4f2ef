"""The second map item that prints the labels, and remembers the run that made them.

A map item clips its layers at its frame. So a larger, transparent one lies on top of the user's map,
lined up with it, and draws nothing but the result. It is a plain map item: printing needs no plugin.
QGIS therefore takes it for one of the user's maps, and four modules keep that from showing:

    pairing     whose overlay it is, also in a copy of the layout
    item        what it draws, whatever the project's layers and an export's themes say
    alignment   where it lies
    links       that no other item reads it in place of its map
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsLayout,
    QgsLayoutItemMap,
    QgsLayoutObject,
    QgsProject,
    QgsProperty,
    QgsVectorLayer,
)

from ...messages.translation import tr
from ...parameters.outputs import BOXES, LEADERS
from ..read.items import without_undo
from .links import relink_tables
from .page_filter import PAGE_FILTER, PAGE_VARIABLE
from .pairing import pairs, tie
from .record import is_overlay, read_record, set_name_of, update_record

PRINTED_OUTPUTS = (BOXES, LEADERS)
AUTOMATIC = "automatic"
"""Under this key an overlay remembers that its labels keep themselves up to date."""
_Property = QgsLayoutObject.DataDefinedProperty


@dataclass(frozen=True)
class Overlay:
    """One overlay item."""

    item: QgsLayoutItemMap

    @classmethod
    def all_in(cls, layout: QgsLayout) -> list[Overlay]:
        """The overlays of a layout."""
        return [cls(item) for item in layout.items() if is_overlay(item)]

    @classmethod
    def all_of(cls, project: QgsProject) -> list[Overlay]:
        """The overlays of all print layouts."""
        return [each for layout in project.layoutManager().printLayouts() for each in cls.all_in(layout)]

    @classmethod
    def all_over(cls, main: QgsLayoutItemMap) -> list[Overlay]:
        """The overlays of a map, one for each of its sets of labels, by the sets' names."""
        items = (item for item, each in pairs(main.layout()).items() if each is main)
        return [cls(item) for item in sorted(items, key=set_name_of)]

    @classmethod
    def of(cls, main: QgsLayoutItemMap, set_name: str = "") -> Overlay | None:
        """The overlay of one of a map's sets, if that has been labeled."""
        return next((each for each in cls.all_over(main) if each.set_name == set_name), None)

    @classmethod
    def strays_beside(cls, main: QgsLayoutItemMap) -> list[Overlay]:
        """The overlays on a map's page that belong to no map."""
        paired = pairs(main.layout())
        overlays = cls.all_in(main.layout())
        return [each for each in overlays if each.item not in paired and each.item.page() == main.page()]

    @classmethod
    def over(cls, main: QgsLayoutItemMap, set_name: str) -> Overlay:
        """The set's overlay, made if it has none, and marked as that map's own."""
        overlay = cls.of(main, set_name) or cls(_new_item(main, set_name))
        overlay.item.setCrs(main.crs())
        overlay.remember(item=overlay.item.uuid(), map=main.uuid(), map_id=main.id(), set=set_name)
        # QGIS numbers unnamed maps anew when it opens a project, and counts the overlay.
        overlay.remember(map_name=overlay.recall("map_name") or main.displayName())
        overlay.secure(main)
        overlay._print_with(main)
        return overlay

    @property
    def set_name(self) -> str:
        """Empty for the map's unnamed set."""
        return set_name_of(self.item)

    @property
    def is_copy(self) -> bool:
        """Whether this was copied from another overlay, whose layers it still shows."""
        return self.recall("item") != self.item.uuid()

    def answers_to(self, name: str) -> bool:
        """Whether a user who gives this name means the overlay's map. The dialog lists overlays too."""
        return name in (self.item.uuid(), self.item.displayName(), self.recall("map_name"))

    def recall(self, key: str) -> Any:
        """A value that was remembered, or None."""
        return read_record(self.item).get(key)

    def remember(self, **values: Any) -> None:
        """Keep values with the item, and so in the project."""
        update_record(self.item, values)

    def secure(self, main: QgsLayoutItemMap) -> None:
        """Keep the overlay with this map and with its own layers. What it prints stays the same."""
        tie(self.item, main)
        # An export with themes replaces the layers of every map item that follows no theme. This one
        # follows a theme without a name, for which QGIS falls back on the item's own layers.
        self.item.setFollowVisibilityPresetName("")
        self.item.setFollowVisibilityPreset(True)

    def layers(self) -> dict[str, QgsVectorLayer]:
        """The layers of the last run that are still in the project, by output name."""
        project = self.item.layout().project()
        found = {name: project.mapLayer(key) for name, key in (self.recall("layers") or {}).items()}
        return {name: layer for name, layer in found.items() if layer is not None}

    def show(self, layers: dict[str, QgsVectorLayer]) -> None:
        """Draw these layers, and no others."""
        layout, earlier = self.item.layout(), self.layers()
        self.remember(layers={name: layer.id() for name, layer in layers.items()})
        # A copied layout's key would go on listing the original's numbers.
        shown = [layer for each in self.all_in(layout) for layer in each.layers().values()]
        relink_tables(
            layout,
            {old: layers[name] for name, old in earlier.items() if name in layers and old not in shown},
        )
        printed = [layers[name] for name in PRINTED_OUTPUTS if name in layers]
        self.item.setLayers(printed)
        self.item.setKeepLayerSet(True)

        # Once its layers are removed, a map item draws all of the project's, unless it is told to draw none.
        gone = [
            f"NOT array_contains(@layer_ids, {QgsExpression.quotedString(each.id())})" for each in printed
        ]
        self.item.dataDefinedProperties().setProperty(
            _Property.MapLayers,
            QgsProperty.fromExpression(f"CASE WHEN {' AND '.join(gone) or 'TRUE'} THEN '|' END"),
        )

    def show_page(self, page_expression: str) -> None:
        """Draw only the features whose page key is the expression's value."""
        QgsExpressionContextUtils.setLayoutItemVariable(self.item, PAGE_VARIABLE, page_expression)

    def printed_features(self) -> Iterator[QgsFeature]:
        """The boxes and leaders on the current page, in the map's CRS."""
        for layer in self.item.layers():
            if isinstance(layer, QgsVectorLayer):
                context = self.item.createExpressionContext()
                context.appendScope(layer.createExpressionContextScope())
                request = QgsFeatureRequest(QgsExpression(PAGE_FILTER), context)
                yield from (each for each in layer.getFeatures(request) if each.hasGeometry())

    def _print_with(self, main: QgsLayoutItemMap) -> None:
        """Lie above the map, and stay out of the exports and atlas pages that leave the map out."""
        if self.item.zValue() < main.zValue():
            with without_undo(main.layout()):
                main.layout().moveItemToTop(self.item)
        rule = main.dataDefinedProperties().property(_Property.ExcludeFromExports)
        excluded = [main.excludeFromExports(), rule.asExpression() if rule.isActive() else ""]
        # While the map's setting stays the same, so does whatever the user chose for the overlay.
        if excluded != (self.recall("map_excluded") or [False, ""]):
            self.remember(map_excluded=excluded)
            self.item.dataDefinedProperties().setProperty(_Property.ExcludeFromExports, QgsProperty(rule))
            self.item.setExcludeFromExports(main.excludeFromExports())


def with_set_name(title: str, set_name: str) -> str:
    """The title of an item, a group or a layer of a set."""
    return f"{title} ({set_name})" if set_name else title


def _new_item(main: QgsLayoutItemMap, set_name: str) -> QgsLayoutItemMap:
    layout = main.layout()
    item = QgsLayoutItemMap(layout)
    item.setId(with_set_name(tr("Labels of {name}").format(name=main.displayName()), set_name))
    item.setFrameEnabled(False)
    item.setBackgroundEnabled(False)
    item.setDrawAnnotations(False)
    # Without this flag QGIS pushes text that is near the item's edge out of its box.
    item.setMapFlags(QgsLayoutItemMap.MapItemFlag.ShowPartialLabels)
    # Locked, it lets clicks through to the user's map.
    item.setLocked(True)
    with without_undo(layout):
        layout.addLayoutItem(item)
    return item
