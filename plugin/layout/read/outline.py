"""The shape of a map item that is clipped to another item, or to the atlas's feature."""

from __future__ import annotations

from qgis.core import QgsGeometry, QgsLayoutItemMap, QgsMapClippingRegion, QgsRectangle, QgsWkbTypes

from .drawn import is_result, layers_of, map_settings
from .item_space import ItemSpace

_ALMOST_ALL = 0.999
"""A clip that leaves this share of the rectangle differs from it by rounding."""


def frame_shape(item: QgsLayoutItemMap, space: ItemSpace) -> QgsGeometry | None:
    """On paper. None if the map fills its rectangle, as it does while any of its layers is not clipped."""
    if not (item.itemClippingSettings().isActive() or item.atlasClippingSettings().enabled()):
        return None
    shape = QgsGeometry.fromRect(QgsRectangle(0, 0, space.width, space.height))
    layers = [layer for layer in layers_of(item) if not is_result(layer)]
    for region in map_settings(item).clippingRegions():
        cuts = region.featureClip() != QgsMapClippingRegion.FeatureClippingType.NoClipping
        if cuts and all(map(region.appliesToLayer, layers)):
            shape = shape.intersection(space.transform.geometry_to_paper(region.geometry()).makeValid())
    if not 0 < shape.area() < _ALMOST_ALL * space.width * space.height:
        return None
    polygons = QgsWkbTypes.GeometryType.PolygonGeometry
    return QgsGeometry.collectGeometry(
        [part for part in shape.asGeometryCollection() if part.type() == polygons]
    )
