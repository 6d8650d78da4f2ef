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

from ....solver import SIDES, Avoid, Point, Rect
from ...messages.translation import tr
from ...reading.subject import outer_rings
from .cover import TOLERANCE_MM, corners, cover
from .grid_text import read_grids
from .item_space import ItemSpace, mm_per_unit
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
    outline: list[list[Point]]
    avoid: list[Avoid]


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
    item: QgsLayoutItemMap,
    space: ItemSpace,
    shape: QgsGeometry | None,
    avoid_coordinates: bool,
    standing: Collection[str] = (),
) -> Room:
    """Where the labels of a map item may go.

    A clipped one has a ``shape``. ``standing`` names those of its sets that stay as they are.
    """
    frame = shape or QgsGeometry.fromRect(QgsRectangle(0, 0, space.width, space.height))
    page = page_of(item)
    sheet = space.on_paper(QPolygonF(page))
    paper = grown(sheet, -EDGE_GAP_MM)
    reserved, coordinates = read_grids(item, space)
    clip = item.itemClippingSettings().sourceItem() if shape else None
    avoid = []
    if shape:
        if any(grid.enabled() for grid in item.grids().asList()):
            # A grid's frame stays a rectangle, which leaders cross and boxes must not lie on.
            width, height = space.width, space.height
            avoid = [
                Avoid(
                    [[(0, 0), (width, 0), (width, height), (0, height), (0, 0)]], 2 * max(reserved.values())
                )
            ]
        stroke = item.estimatedFrameBleed() if item.itemClippingSettings().isActive() else 0.0
        reserved = dict.fromkeys(SIDES, stroke * mm_per_unit(item.layout()))
    # The rectangles that cover what lies around a curve must not reach into it.
    clear = grown(frame, 2 * ITEM_GAP_MM + (TOLERANCE_MM if shape else 0.0))

    shapes = [frame.difference(sheet)]
    for other in (each for each in neighbours(item, page) if each is not clip):
        outline = outline_of(other, space)
        surrounds = grown(outline, 0.01).contains(frame)
        if surrounds and isinstance(other, _DECORATIONS):
            paper = paper.intersection(_inside_border(outline, frame.boundingBox(), reserved))
        elif surrounds or not hides_map(other, item):
            shapes.append(grown(outline, ITEM_GAP_MM).difference(clear))
        else:
            shapes.append(grown(outline, ITEM_GAP_MM))
    shapes += standing_labels(item, space, page, standing)

    # The page of a rotated item is not upright here, so the corners that it lacks become obstacles.
    bounds = paper.boundingBox()
    shapes.append(QgsGeometry.fromRect(bounds).difference(paper).difference(frame))
    obstacles = [rect for each in shapes for rect in cover(each)]
    obstacles += coordinates if avoid_coordinates else []
    return Room(corners(bounds), obstacles, reserved, outer_rings(shape) if shape else [], avoid)


def _inside_border(border: QgsGeometry, frame: QgsRectangle, reserved: dict[str, float]) -> QgsGeometry:
    """Where a shape around the frame lets labels stand. Sides that it hugs are added to ``reserved``."""
    left, bottom, right, top = corners(border.boundingBox())
    x0, y0, x1, y1 = corners(frame)
    gaps = dict(zip(SIDES, (top - y1, right - x1, y0 - bottom, x0 - left)))
    reach = {}
    for side, gap in gaps.items():
        if gap <= NEATLINE_MM:
            reserved[side] = max(reserved[side], gap)
        reach[side] = 1e6 if gap <= NEATLINE_MM else gap - EDGE_GAP_MM / 2
    if min(gaps.values()) > NEATLINE_MM:
        return grown(border, -EDGE_GAP_MM / 2)
    return QgsGeometry.fromRect(
        QgsRectangle(x0 - reach["left"], y0 - reach["bottom"], x1 + reach["right"], y1 + reach["top"])
    )
