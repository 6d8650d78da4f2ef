"""What a layout prints within a map's frame without hiding the map. Boxes keep off it; leaders may cross."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import (
    QgsGeometry,
    QgsLayoutItem,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPolygon,
    QgsLayoutItemShape,
    QgsLayoutUtils,
    QgsRectangle,
    QgsSymbol,
    QgsSymbolLayerUtils,
)
from qgis.PyQt.QtGui import QColor, QPainter

from ....solver import Avoid, Page
from ...reading.obstacles import Printed, obstacles_of
from ...reading.stencil import stencil
from ...reading.stroke_ink import BARE, Stroke
from .item_space import ItemSpace, mm_per_unit
from .neighbours import hides_map, neighbours, outline_of
from .room import page_of


def ink_on_map(
    item: QgsLayoutItemMap, space: ItemSpace, shape: QgsGeometry | None, page: Page
) -> list[Avoid]:
    """The map's border and holes, overviews, coordinates inside it, and items that leave it in sight."""
    frame = QgsGeometry.fromRect(QgsRectangle(0, 0, space.width, space.height))
    shapes = [*_overviews(item, space), *_other_items(item, space, frame)]
    if not item.itemClippingSettings().isActive():
        has_edge = shape is not None and item.hasBackground() and item.backgroundColor() != QColor("white")
        if item.frameEnabled() or has_edge:
            shapes.append((frame, Stroke(2 * item.estimatedFrameBleed() * mm_per_unit(item.layout()), False)))
    if shape is not None and not (holes := shape.removeInteriorRings().difference(shape)).isEmpty():
        shapes.append((holes, Stroke(0.0, True)))
    return [ink for each in shapes for ink in obstacles_of(*each, page)] + _coordinates(item, space)


def _other_items(item: QgsLayoutItemMap, space: ItemSpace, frame: QgsGeometry) -> Iterator[Printed]:
    is_clear = not item.hasBackground() or item.backgroundColor().alpha() < 255
    for other in neighbours(item, page_of(item)):
        if hides_map(other, item) or isinstance(other, QgsLayoutItemMap):
            continue
        is_clip = other is item.itemClippingSettings().sourceItem()
        if not (is_clear or is_clip or other.zValue() > item.zValue()):
            continue
        if isinstance(other, (QgsLayoutItemShape, QgsLayoutItemPolygon)):
            edge = other.clipPath()
            edge.transform(space.scene_to_paper)
            if not edge.isEmpty():
                yield edge, _edge(other.symbol(), item)
        elif not (outline := outline_of(other, space)).buffer(0.01, 1).contains(frame):
            yield outline, BARE


def _overviews(item: QgsLayoutItemMap, space: ItemSpace) -> Iterator[Printed]:
    for overview in item.overviews().asList():
        layer = overview.asMapLayer() if overview.enabled() and overview.linkedMap() else None
        for feature in layer.getFeatures() if layer is not None else ():
            if not feature.geometry().isEmpty():
                edge = space.transform.geometry_to_paper(feature.geometry())
                yield edge, _edge(overview.frameSymbol(), item)


def _edge(symbol: QgsSymbol, item: QgsLayoutItem) -> Stroke:
    context = QgsLayoutUtils.createRenderContextForLayout(item.layout(), None)
    return Stroke(
        2 * QgsSymbolLayerUtils.estimateMaxSymbolBleed(symbol, context) / context.scaleFactor(), False
    )


def _coordinates(item: QgsLayoutItemMap, space: ItemSpace) -> list[Avoid]:
    """With the ticks. Text may stand on the lines of a grid, as in any atlas."""
    grids = [(grid, grid.style()) for grid in item.grids().asList() if grid.enabled()]
    if not grids:
        return []

    def paint(painter: QPainter) -> None:
        painter.setTransform(item.sceneTransform() * space.scene_to_paper, True)
        item.grids().drawItems(painter)

    # The item belongs to a copy of the layout.
    for grid, _ in grids:
        grid.setStyle(QgsLayoutItemMapGrid.GridStyle.FrameAnnotationsOnly)
    found = stencil(space.width, space.height, paint)
    for grid, style in grids:
        grid.setStyle(style)
    return found
