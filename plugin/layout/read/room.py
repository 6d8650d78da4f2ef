"""Reads the room around a map item: the paper, and what already stands on it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from qgis.core import (
    QgsGeometry,
    QgsLayoutItem,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemPolygon,
    QgsLayoutItemShape,
    QgsProcessingException,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QPolygonF

from ....solver import SIDES, Rect
from ...messages.translation import tr
from .cover import corners, cover
from .grid_text import read_grids
from .item_space import ItemSpace
from .neighbours import ITEM_GAP_MM, grown, hides_map, neighbours, outline_of
from .standing import standing_labels

EDGE_GAP_MM = 2.0
"""Kept free along the paper's edge and inside a page border."""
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


def read_room(
    item: QgsLayoutItemMap, space: ItemSpace, avoid_coordinates: bool, standing: Collection[str] = ()
) -> Room:
    """Where the labels of a map item may go. ``standing`` names those of its sets that stay as they are."""
    frame = QgsGeometry.fromRect(QgsRectangle(0, 0, space.width, space.height))
    page = page_of(item)
    sheet = space.on_paper(QPolygonF(page))
    paper = grown(sheet, -EDGE_GAP_MM)
    reserved, coordinates = read_grids(item, space)

    shapes = [frame.difference(sheet)]
    for other in neighbours(item, page):
        outline = outline_of(other, space)
        surrounds = grown(outline, 0.01).contains(frame)
        if surrounds and isinstance(other, _DECORATIONS):
            paper = paper.intersection(_inside_border(outline, space, reserved))
        elif surrounds or not hides_map(other, item):
            shapes.append(grown(outline, ITEM_GAP_MM).difference(grown(frame, 2 * ITEM_GAP_MM)))
        else:
            shapes.append(grown(outline, ITEM_GAP_MM))
    shapes += standing_labels(item, space, page, standing)

    # The page of a rotated item is not upright here, so the corners that it lacks become obstacles.
    bounds = paper.boundingBox()
    shapes.append(QgsGeometry.fromRect(bounds).difference(paper).difference(frame))
    obstacles = [rect for shape in shapes for rect in cover(shape)]
    return Room(corners(bounds), obstacles + (coordinates if avoid_coordinates else []), reserved)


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
        return grown(border, -EDGE_GAP_MM / 2)
    return QgsGeometry.fromRect(
        QgsRectangle(
            -reach["left"], -reach["bottom"], space.width + reach["right"], space.height + reach["top"]
        )
    )
