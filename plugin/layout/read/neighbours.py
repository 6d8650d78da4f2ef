"""The other items that print on a map's page, and what they take up."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import (
    Qgis,
    QgsGeometry,
    QgsLayoutItem,
    QgsLayoutItemGroup,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemPolygon,
    QgsLayoutItemPolyline,
    QgsLayoutItemShape,
    QgsLayoutObject,
    QgsLineSymbolLayer,
    QgsSimpleFillSymbolLayer,
    QgsSymbolLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt

from ..overlay.record import is_overlay
from .item_space import ItemSpace
from .items import items_of

ITEM_GAP_MM = 0.5
"""Kept free around other items."""


def neighbours(item: QgsLayoutItemMap, page: QRectF) -> Iterator[QgsLayoutItem]:
    """The user's other items that print on the page."""
    for other in items_of(item.layout()):
        if (
            not isinstance(other, (QgsLayoutItemPage, QgsLayoutItemGroup))
            and other.uuid() != item.uuid()
            and not is_overlay(other)
            and other.sceneBoundingRect().intersects(page)
            and prints(other)
        ):
            yield other


def prints(item: QgsLayoutItem) -> bool:
    """Whether an export shows the item."""
    excluded, _ = item.dataDefinedProperties().valueAsBool(
        QgsLayoutObject.DataDefinedProperty.ExcludeFromExports,
        item.createExpressionContext(),
        item.excludeFromExports(),
    )
    return item.isVisible() and not excluded


def hides_map(other: QgsLayoutItem, item: QgsLayoutItemMap) -> bool:
    """False of an item under the map, of the shape that clips it, and of a shape that only rings an area."""
    if other.zValue() < item.zValue() or other is item.itemClippingSettings().sourceItem():
        return False
    if isinstance(other, (QgsLayoutItemShape, QgsLayoutItemPolygon)):
        return not all(map(_is_hollow, other.symbol().symbolLayers()))
    return True


def _is_hollow(part: QgsSymbolLayer) -> bool:
    if isinstance(part, QgsSimpleFillSymbolLayer):
        return part.brushStyle() == Qt.BrushStyle.NoBrush or part.color().alpha() == 0
    return isinstance(part, QgsLineSymbolLayer)


def outline_of(item: QgsLayoutItem, space: ItemSpace) -> QgsGeometry:
    """What an item takes up, on paper."""
    if isinstance(item, QgsLayoutItemPolyline) and item.nodesSize() > 1:
        return grown(space.on_paper(item.mapToScene(item.nodes())), ITEM_GAP_MM)
    if isinstance(item, QgsLayoutItemMap):
        item.updateBoundingRect()
        return space.on_paper(item.mapToScene(item.boundingRect()))
    return space.on_paper(item.mapToScene(item.rectWithFrame()))


def grown(shape: QgsGeometry, distance: float) -> QgsGeometry:
    """A buffer that keeps corners square."""
    return shape.buffer(distance, 1, Qgis.EndCapStyle.Square, Qgis.JoinStyle.Miter, 2.0)
