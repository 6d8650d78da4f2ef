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
from .pairing import user_maps
from .record import read_record

BLEED_MM = 2.0
"""Room around the boxes, for outlines and text buffers."""
PLAY_MM = 25.0
"""Room to move a box in, where the overlay cannot have the whole page: about the width of a name."""

_GRID_MM = 25.4 / 50
"""A whole number of pixels at 100, 150, 200, 300 and 600 dpi."""
_SAME_MM, _SAME_DEGREES = 0.05, 0.01
"""Views that differ by less print alike, and by more than what saving a project rounds off."""
_CROP_SETTINGS = ("imageCropToContents", "svgCropToContents")
"""Where the designer's export dialogs keep “Crop to content”."""
_VIEWS = "boundary_labeling_views"
_Property = QgsLayoutObject.DataDefinedProperty
_VIEW_PROPERTIES = (
    _Property.MapXMin,
    _Property.MapYMin,
    _Property.MapXMax,
    _Property.MapYMax,
    _Property.MapRotation,
)


def align(overlay: QgsLayoutItemMap, bounds: QRectF, spaces: Sequence[tuple[str | None, ItemSpace]]) -> None:
    """Place the overlay, given each page's key and frame. It is never rotated itself: its view turns."""
    properties = overlay.dataDefinedProperties()
    for key in _VIEW_PROPERTIES:
        properties.setProperty(key, QgsProperty())
    overlay.setItemRotation(0)
    overlay.attemptSetSceneRect(bounds)
    views = {key: _view(space, bounds) for key, space in spaces}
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


def overlay_bounds(
    main: QgsLayoutItemMap, page: QRectF, labeled: Sequence[tuple[ItemSpace, LabeledFrame]], fitted: bool
) -> QRectF:
    """The scene rectangle for a map's overlay: the whole page, so that a box prints wherever it is moved.

    Two things need a smaller one. Cropping to content crops to the overlay. And a GeoPDF opens with the
    coordinates of its largest map item, which must not be the overlay of an inset.
    """
    layout = main.layout()
    step = _GRID_MM / mm_per_unit(layout)
    # An item on the very edge may count as part of the page before.
    bounds = page.adjusted(step / 2, step / 2, 0, 0)
    crops = fitted or any(str(layout.customProperty(name)).lower() == "true" for name in _CROP_SETTINGS)
    if crops or not _is_largest_on_page(main):
        reach = QRectF()
        for space, drawing in labeled:
            reach = reach.united(_reach(space, drawing, BLEED_MM if crops else PLAY_MM))
        bounds = bounds.intersected(reach)
    return _on_pixel_grid(bounds, page, step)


def lines_up(
    overlay: QgsLayoutItemMap, main: QgsLayoutItemMap, spaces: Sequence[tuple[str | None, ItemSpace]]
) -> bool:
    """Whether another overlay was made for a frame of this map's size, with the same view on every page."""
    views = stored_views(overlay)
    return (
        has_size_of(overlay, main)
        and set(views) == {key for key, _ in spaces}
        and all(continues(overlay, views[key], space) for key, space in spaces)
    )


def stored_views(overlay: QgsLayoutItemMap) -> dict[str | None, list[float]]:
    """The overlay's extent and map rotation, by the page's key."""
    stored = overlay.createExpressionContext().variable(_VIEWS)
    if stored:
        return json.loads(stored)
    return {None: [*overlay.extent().toRectF().getCoords(), overlay.mapRotation()]}


def has_size_of(overlay: QgsLayoutItemMap, main: QgsLayoutItemMap) -> bool:
    """Whether the overlay was made for a frame of this map's size."""
    return math.dist(read_record(overlay)["map_size"], (main.rect().width(), main.rect().height())) < _SAME_MM


def continues(overlay: QgsLayoutItemMap, view: Sequence[float], space: ItemSpace) -> bool:
    """Whether the overlay, where it lies and with one of its views, shows the ground that a frame does."""
    wanted = _view(space, overlay.mapRectToScene(overlay.rect()))
    return (
        math.dist(view[:4], wanted[:4]) < _SAME_MM * space.transform.units_per_mm
        and abs((view[4] - wanted[4] + 180) % 360 - 180) < _SAME_DEGREES
    )


def _is_largest_on_page(main: QgsLayoutItemMap) -> bool:
    def area(item: QgsLayoutItemMap) -> float:
        return item.rect().width() * item.rect().height()

    return max((each for each in user_maps(main.layout()) if each.page() == main.page()), key=area) is main


def _reach(space: ItemSpace, drawing: LabeledFrame, around_mm: float) -> QRectF:
    """The scene rectangle that holds the frame and its boxes, with room around them."""
    points = [(0.0, 0.0), (space.width, space.height)]
    points += [corner for box in drawing.placement.boxes for corner in box.corners]
    xs, ys = zip(*points)
    on_paper = QRectF(QPointF(min(xs), min(ys)), QPointF(max(xs), max(ys)))
    return space.paper_to_scene.mapRect(on_paper.adjusted(-around_mm, -around_mm, around_mm, around_mm))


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
