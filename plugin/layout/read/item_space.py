"""Converts between a layout's scene, a map item's paper millimetres and its map units.

The scene is in layout units, which may be inches, with y pointing down and the pages one below the other.
"""

from __future__ import annotations

import math

from qgis.core import QgsGeometry, QgsLayout, QgsLayoutItemMap, QgsUnitTypes
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QPolygonF, QTransform

from ...frame.paper import PaperTransform


def mm_per_unit(layout: QgsLayout) -> float:
    """How many millimetres one unit of the scene has."""
    return layout.convertFromLayoutUnits(1.0, QgsUnitTypes.LayoutUnit.LayoutMillimeters).length()


class ItemSpace:
    """A map item's frame as it stands now.

    Of a rotated item, "bottom" is the edge that is nearest to level at the bottom of the page, so that
    the sides are what the reader calls them and no text stands on its head.
    """

    def __init__(self, item: QgsLayoutItemMap) -> None:
        rect = item.rect()
        local = (rect.bottomLeft(), rect.bottomRight(), rect.topRight(), rect.topLeft())
        scene = [item.mapToScene(corner) for corner in local]
        ground = _ground_corners(item)

        edges = [scene[(index + 1) % 4] - scene[index] for index in range(4)]
        first = max(range(4), key=lambda index: edges[index].x() / _length(edges[index]))
        right, up = edges[first], -edges[first - 1]
        self.width = _length(right) * mm_per_unit(item.layout())
        self.height = _length(up) * mm_per_unit(item.layout())

        right, up, origin = right / self.width, up / self.height, scene[first]
        self.paper_to_scene = QTransform(right.x(), right.y(), up.x(), up.y(), origin.x(), origin.y())
        self.scene_to_paper = self.paper_to_scene.inverted()[0]
        self.transform = PaperTransform.from_corners(
            ground[first], ground[(first + 1) % 4], ground[first - 1], self.width, self.height
        )

    def on_paper(self, scene_polygon: QPolygonF) -> QgsGeometry:
        """A polygon of the scene, in paper millimetres."""
        return QgsGeometry.fromQPolygonF(self.scene_to_paper.map(scene_polygon))

    def to_map(self, scene_point: QPointF) -> tuple[float, float]:
        """The map position under a point of the scene, inside the frame or not."""
        paper = self.scene_to_paper.map(scene_point)
        return self.transform.to_map(paper.x(), paper.y())

    def map_to_scene(self) -> QTransform:
        """The inverse of :meth:`to_map`."""
        x, y = self.transform.origin
        steps = [self.transform.to_paper(x + 1, y), self.transform.to_paper(x, y + 1)]
        to_paper = QTransform.fromTranslate(-x, -y) * QTransform(*steps[0], *steps[1], 0, 0)
        return to_paper * self.paper_to_scene


def _ground_corners(item: QgsLayoutItemMap) -> list[tuple[float, float]]:
    """The item's corners on the map, anticlockwise from its bottom left.

    The item's own visibleExtentPolygon() is the clipping shape, if it has one.
    """
    extent, turn = item.extent(), QTransform().rotate(item.mapRotation())
    x, y, right, up = extent.center().x(), extent.center().y(), extent.width() / 2, extent.height() / 2
    offsets = [turn.map(QPointF(*each)) for each in ((-right, -up), (right, -up), (right, up), (-right, up))]
    return [(x + offset.x(), y + offset.y()) for offset in offsets]


def _length(vector: QPointF) -> float:
    return math.hypot(vector.x(), vector.y())
