"""Reads the room around a map item: the paper, and what already stands on it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from qgis.core import (
    Qgis,
    QgsGeometry,
    QgsLayoutItem,
    QgsLayoutItemGroup,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemPolygon,
    QgsLayoutItemPolyline,
    QgsLayoutItemShape,
    QgsLayoutObject,
    QgsLineSymbolLayer,
    QgsProcessingException,
    QgsRectangle,
    QgsSimpleFillSymbolLayer,
    QgsSymbolLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QPolygonF

from ....solver import SIDES, Rect
from ...messages.translation import tr
from ..overlay.item import Overlay
from ..overlay.pairing import pairs
from ..overlay.record import is_overlay
from .cover import corners, cover
from .grid_text import read_grids
from .item_space import ItemSpace
from .items import items_of

EDGE_GAP_MM = 2.0
"""Kept free along the paper's edge and inside a page border."""
ITEM_GAP_MM = 0.5
"""Kept free around other items."""
NEATLINE_MM = 8.0
"""A border this near the frame is the map's own: labels stand beyond it, not inside."""

_DECORATIONS = (QgsLayoutItemShape, QgsLayoutItemPolygon, QgsLayoutItemPicture)


@dataclass(frozen=True)
class Room:
    """The solver's page, in the item's paper millimetres."""

    paper: Rect
    obstacles: list[Rect]
    reserved: dict[str, float]


def page_of(item: QgsLayoutItem) -> QRectF:
    """The scene rectangle of the page that holds most of the item."""
    bounds = item.mapRectToScene(item.rect())

    def shared_area(page: QRectF) -> float:
        common = page.intersected(bounds)
        return common.width() * common.height()

    pages = [page.mapRectToScene(page.rect()) for page in item.layout().pageCollection().pages()]
    best = max(pages, key=shared_area, default=QRectF())
    if not shared_area(best):
        raise QgsProcessingException(
            tr("The map “{name}” is not on any page. Move it onto the paper.").format(name=item.displayName())
        )
    return best


def read_room(item: QgsLayoutItemMap, space: ItemSpace, avoid_coordinates: bool) -> Room:
    """Where the labels of a map item may go."""
    frame = QgsGeometry.fromRect(QgsRectangle(0, 0, space.width, space.height))
    page = page_of(item)
    sheet = space.on_paper(QPolygonF(page))
    paper = _grown(sheet, -EDGE_GAP_MM)
    reserved, coordinates = read_grids(item, space)

    shapes = [frame.difference(sheet)]
    for other in _neighbours(item, page):
        outline = _outline(other, space)
        surrounds = _grown(outline, 0.01).contains(frame)
        if surrounds and isinstance(other, _DECORATIONS):
            paper = paper.intersection(_inside_border(outline, space, reserved))
        elif surrounds or not _hides_map(other, item):
            shapes.append(_grown(outline, ITEM_GAP_MM).difference(_grown(frame, 2 * ITEM_GAP_MM)))
        else:
            shapes.append(_grown(outline, ITEM_GAP_MM))
    shapes += _other_labels(item, space, page)

    # The page of a rotated item is not upright here, so the corners that it lacks become obstacles.
    bounds = paper.boundingBox()
    shapes.append(QgsGeometry.fromRect(bounds).difference(paper).difference(frame))
    obstacles = [rect for shape in shapes for rect in cover(shape)]
    return Room(corners(bounds), obstacles + (coordinates if avoid_coordinates else []), reserved)


def _neighbours(item: QgsLayoutItemMap, page: QRectF) -> Iterator[QgsLayoutItem]:
    """The user's other items that print on the page."""
    for other in items_of(item.layout()):
        if (
            not isinstance(other, (QgsLayoutItemPage, QgsLayoutItemGroup))
            and other.uuid() != item.uuid()
            and not is_overlay(other)
            and other.sceneBoundingRect().intersects(page)
            and _prints(other)
        ):
            yield other


def _prints(item: QgsLayoutItem) -> bool:
    excluded, _ = item.dataDefinedProperties().valueAsBool(
        QgsLayoutObject.DataDefinedProperty.ExcludeFromExports,
        item.createExpressionContext(),
        item.excludeFromExports(),
    )
    return item.isVisible() and not excluded


def _hides_map(other: QgsLayoutItem, item: QgsLayoutItemMap) -> bool:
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


def _outline(item: QgsLayoutItem, space: ItemSpace) -> QgsGeometry:
    """What an item takes up, on paper."""
    if isinstance(item, QgsLayoutItemPolyline) and item.nodesSize() > 1:
        return _grown(space.on_paper(item.mapToScene(item.nodes())), ITEM_GAP_MM)
    if isinstance(item, QgsLayoutItemMap):
        item.updateBoundingRect()
        return space.on_paper(item.mapToScene(item.boundingRect()))
    return space.on_paper(item.mapToScene(item.rectWithFrame()))


def _inside_border(border: QgsGeometry, space: ItemSpace, reserved: dict[str, float]) -> QgsGeometry:
    """Where a shape around the frame lets labels stand. Sides that it hugs are added to ``reserved``."""
    left, bottom, right, top = corners(border.boundingBox())
    gaps = dict(zip(SIDES, (top - space.height, right - space.width, -bottom, -left)))
    reach = {}
    for side, gap in gaps.items():
        if gap <= NEATLINE_MM:
            reserved[side] = max(reserved[side], gap)
        reach[side] = 1e6 if gap <= NEATLINE_MM else gap - EDGE_GAP_MM / 2
    if min(gaps.values()) > NEATLINE_MM:
        return _grown(border, -EDGE_GAP_MM / 2)
    return QgsGeometry.fromRect(
        QgsRectangle(
            -reach["left"], -reach["bottom"], space.width + reach["right"], space.height + reach["top"]
        )
    )


def _other_labels(item: QgsLayoutItemMap, space: ItemSpace, page: QRectF) -> Iterator[QgsGeometry]:
    """The boxes and leaders of the page's other labeled maps, on paper."""
    for overlay, main in pairs(item.layout()).items():
        if main is item or not overlay.sceneBoundingRect().intersects(page) or not _prints(overlay):
            continue
        to_paper = ItemSpace(overlay).map_to_scene() * space.scene_to_paper
        for geometry in Overlay(overlay).printed_geometries():
            geometry.transform(to_paper)
            yield _grown(geometry, ITEM_GAP_MM)


def _grown(shape: QgsGeometry, distance: float) -> QgsGeometry:
    """A buffer that keeps corners square."""
    return shape.buffer(distance, 1, Qgis.EndCapStyle.Square, Qgis.JoinStyle.Miter, 2.0)
