"""Sizes an overlay to hold the labels, and lines its view up with the user's map on every page."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence

from qgis.core import (
    QgsExpressionContextUtils,
    QgsLayoutItemMap,
    QgsLayoutObject,
    QgsProperty,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QPointF, QRectF

from ...run.result import LabeledFrame
from ..read.item_space import ItemSpace, mm_per_unit
from .page_filter import PAGE_VARIABLE

BLEED_MM = 2.0
"""Room around the boxes, for outlines and text buffers."""

_GRID_MM = 25.4 / 50
"""A whole number of pixels at 100, 150, 200, 300 and 600 dpi."""
_VIEWS = "boundary_labeling_views"
_Property = QgsLayoutObject.DataDefinedProperty
_VIEW_PROPERTIES = (
    _Property.MapXMin,
    _Property.MapYMin,
    _Property.MapXMax,
    _Property.MapYMax,
    _Property.MapRotation,
)


def align(overlay: QgsLayoutItemMap, page: QRectF, labeled: Sequence[tuple[ItemSpace, LabeledFrame]]) -> None:
    """Place the overlay. It is never rotated itself: its view turns instead."""
    bounds = QRectF()
    for space, drawing in labeled:
        bounds = bounds.united(_reach(space, drawing))
    bounds = _on_pixel_grid(bounds.intersected(page), page, _GRID_MM / mm_per_unit(overlay.layout()))
    overlay.setItemRotation(0)
    overlay.attemptSetSceneRect(bounds)
    views = {drawing.frame.key: _view(space, bounds) for space, drawing in labeled}

    properties = overlay.dataDefinedProperties()
    for key in _VIEW_PROPERTIES:
        properties.setProperty(key, QgsProperty())
    *extent, rotation = next(iter(views.values()))
    overlay.setMapRotation(rotation)
    overlay.setExtent(QgsRectangle(*extent))

    # Each atlas page's view is stored. One that follows the user's map is a page behind after reopening.
    QgsExpressionContextUtils.setLayoutItemVariable(
        overlay, _VIEWS, "" if None in views else json.dumps(views)
    )
    if None not in views:
        for index, key in enumerate(_VIEW_PROPERTIES):
            lookup = f"array_get(map_get(from_json(@{_VIEWS}), eval(@{PAGE_VARIABLE})), {index})"
            properties.setProperty(key, QgsProperty.fromExpression(lookup))
    overlay.refresh()


def _reach(space: ItemSpace, drawing: LabeledFrame) -> QRectF:
    """The scene rectangle that holds the frame and its boxes."""
    points = [(0.0, 0.0), (space.width, space.height)]
    points += [corner for box in drawing.placement.boxes for corner in box.corners]
    xs, ys = zip(*points)
    on_paper = QRectF(QPointF(min(xs), min(ys)), QPointF(max(xs), max(ys)))
    return space.paper_to_scene.mapRect(on_paper.adjusted(-BLEED_MM, -BLEED_MM, BLEED_MM, BLEED_MM))


def _on_pixel_grid(rect: QRectF, page: QRectF, step: float) -> QRectF:
    """The rectangle, shrunk to the grid. QGIS rounds a map's size to whole pixels, which would shift it."""
    left, top, right, bottom = (value / step for value in rect.translated(-page.topLeft()).getCoords())
    first, last = QPointF(math.ceil(left), math.ceil(top)), QPointF(math.floor(right), math.floor(bottom))
    return QRectF(first * step, last * step).translated(page.topLeft())


def _view(space: ItemSpace, bounds: QRectF) -> list[float]:
    """The extent and the map rotation with which an item in that place continues the user's map."""
    x, y = space.to_map(bounds.center())
    right_x, right_y = space.to_map(QPointF(bounds.right(), bounds.center().y()))
    half_width = math.hypot(right_x - x, right_y - y)
    half_height = half_width * bounds.height() / bounds.width()
    rotation = round(math.degrees(math.atan2(right_y - y, right_x - x)), 7) + 0.0
    return [x - half_width, y - half_height, x + half_width, y + half_height, rotation]
