"""Points what reads an overlay at the user's map instead.

QGIS links a new legend, scale bar or north arrow to the topmost map item under it, and takes the largest
for the layout's reference map. Both are the overlay.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import Any

from qgis.core import (
    QgsLayout,
    QgsLayoutItem,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsVectorLayer,
)

from ..read.items import items_of
from .pairing import pairs, user_maps
from .record import is_overlay

_Link = tuple[Any, QgsLayoutItemMap, Callable[[QgsLayoutItemMap], None]]
"""What reads a map, that map, and how to give it another."""


def pin_reference_map(layout: QgsLayout) -> None:
    """Name one of the user's maps as the reference, so that QGIS never has to choose."""
    reference = layout.referenceMap()
    layout.setReferenceMap(pairs(layout).get(reference, reference))


def mend_links(layout: QgsLayout, meant: dict[QgsLayoutItemMap, QgsLayoutItemMap]) -> list[str]:
    """Move each link to one of these overlays to its map. Gives the names of what was linked."""
    mended = []
    for reader, linked, link in _links(layout):
        if linked in meant:
            link(meant[linked])
            mended.append(reader.displayName())
    for legend in (each for each in items_of(layout) if hasattr(each, "filterByMapItems")):
        filters = legend.filterByMapItems()
        if any(each in meant for each in filters):
            legend.setFilterByMapItems(list(dict.fromkeys(meant.get(each, each) for each in filters)))
            mended.append(legend.displayName())
    return mended


def link_new_items(layout: QgsLayout, uuids: Collection[str]) -> list[QgsLayoutItem]:
    """Give items that were just added the map that they lie on, or else the overlay's. Gives those items."""
    meant, mended = pairs(layout), []
    for reader, linked, link in _links(layout):
        if is_overlay(linked) and isinstance(reader, QgsLayoutItem) and reader.uuid() in uuids:
            below = (
                each for each in user_maps(layout) if each is not reader and each.collidesWithItem(reader)
            )
            main = next(below, meant.get(linked))
            if main is not None:
                link(main)
                mended.append(reader)
                if isinstance(reader, QgsLayoutItemScaleBar):
                    # QGIS chose its segments for the overlay's width and scale.
                    reader.applyDefaultSize(reader.units())
    return mended


def relink_tables(layout: QgsLayout, successors: dict[QgsVectorLayer, QgsVectorLayer]) -> None:
    """Let a table of one of these layers, such as a numbered key, list its successor in the same columns."""
    for table in _tables(layout):
        if table.vectorLayer() in successors:
            columns, order = table.columns(), table.sortColumns()
            table.setVectorLayer(successors[table.vectorLayer()])
            table.setColumns(columns)
            table.setSortColumns(order)
            table.refresh()


def _links(layout: QgsLayout) -> Iterator[_Link]:
    for item in items_of(layout):
        # Legends, scale bars, pictures and markers have no base class for this.
        if hasattr(item, "linkedMap"):
            yield item, item.linkedMap(), item.setLinkedMap
    for main in user_maps(layout):
        for overview in main.overviews().asList():
            yield main, overview.linkedMap(), overview.setLinkedMap
    for table in _tables(layout):
        yield table, table.map(), table.setMap


def _tables(layout: QgsLayout) -> list[QgsLayoutItemAttributeTable]:
    return [each for each in layout.multiFrames() if isinstance(each, QgsLayoutItemAttributeTable)]
