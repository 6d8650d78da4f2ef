"""The frame that the dialog suggests for a layer."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsMapSettings,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsVectorLayer,
)

_BORDER = 0.08
"""Around the layer, as a share of its longer side: room for the names of the outermost features."""
_TALLEST = 1.4
"""The frame's height over its width. At the default width, that still fits an upright A4 page."""


def suggested_frame(layer: QgsVectorLayer, canvas: QgsMapSettings) -> QgsReferencedRectangle:
    """What the canvas shows, if that is a part of the layer. Else the whole layer, with a border."""
    view, crs = canvas.visibleExtent(), canvas.destinationCrs()
    try:
        whole = QgsCoordinateTransform(layer.crs(), crs, canvas.transformContext()).transformBoundingBox(
            layer.extent()
        )
    except QgsCsException:
        return QgsReferencedRectangle(view, crs)
    longer = max(whole.width(), whole.height())
    if not (whole.isFinite() and longer > 0) or (view.intersects(whole) and not view.contains(whole)):
        return QgsReferencedRectangle(view, crs)
    width, height = whole.width() + 2 * _BORDER * longer, whole.height() + 2 * _BORDER * longer
    frame = QgsRectangle.fromCenterAndSize(whole.center(), max(width, height / _TALLEST), height)
    return QgsReferencedRectangle(frame, crs)
