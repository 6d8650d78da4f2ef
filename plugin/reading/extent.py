"""Reads the extent parameter as a rectangle on the map."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterDefinition,
    QgsProcessingParameters,
    QgsProcessingUtils,
    QgsRectangle,
)

from ..messages.translation import tr

_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*"
_WRITTEN = re.compile(",".join([_NUMBER] * 4) + r"(?:\[(?P<crs>.*)\]\s*)?")


class GivenExtent:
    """An extent as the user gave it: written out, as a rectangle, or as a layer."""

    def __init__(
        self,
        definition: QgsProcessingParameterDefinition,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self._parameter = definition, parameters, context
        self._context = context
        self._value = parameters.get(definition.name())
        self._written = _WRITTEN.fullmatch(self._value) if isinstance(self._value, str) else None

    def layer(self) -> QgsMapLayer | None:
        """The layer whose extent this is, if it is one's."""
        if isinstance(self._value, str) and not self._written:
            return QgsProcessingUtils.mapLayerFromString(self._value, self._context)
        return self._value if isinstance(self._value, QgsMapLayer) else None

    def crs(self) -> QgsCoordinateReferenceSystem:
        """The CRS that the extent names. Bare numbers name none."""
        if type(self._value) is QgsRectangle or (self._written and not self._written["crs"]):
            return QgsCoordinateReferenceSystem()
        if self._written and not QgsCoordinateReferenceSystem(self._written["crs"]).isValid():
            raise QgsProcessingException(
                tr("The CRS “{value}” of the extent [EXTENT] is unknown. Give one such as EPSG:4326.").format(
                    value=self._written["crs"]
                )
            )
        return QgsProcessingParameters.parameterAsExtentCrs(*self._parameter)

    def on_map(self, map_crs: QgsCoordinateReferenceSystem) -> QgsRectangle:
        """The rectangle around the extent in the map's CRS. An extent without a CRS is in that already."""
        extent, crs = QgsProcessingParameters.parameterAsExtent(*self._parameter), self.crs()
        if not _has_area(extent):
            raise QgsProcessingException(no_extent_message())
        crs = crs if crs.isValid() else map_crs
        if (
            crs.isGeographic()
            and self._written
            and 180 < float(self._written[1]) - float(self._written[2]) < 360
        ):
            # "170,-170,…" runs east across the antimeridian, but QGIS has swapped the two.
            extent = QgsRectangle(
                extent.xMaximum(), extent.yMinimum(), extent.xMinimum() + 360, extent.yMaximum()
            )
        return (
            _projected(extent, crs, map_crs, self._context)
            if map_crs.isValid() and crs != map_crs
            else extent
        )


def _projected(
    extent: QgsRectangle,
    extent_crs: QgsCoordinateReferenceSystem,
    map_crs: QgsCoordinateReferenceSystem,
    context: QgsProcessingContext,
) -> QgsRectangle:
    message = tr(
        "The extent [EXTENT] cannot be projected from {source} to {target}. Give it in the map's CRS."
    ).format(source=extent_crs.userFriendlyIdentifier(), target=map_crs.userFriendlyIdentifier())
    to_map = QgsCoordinateTransform(extent_crs, map_crs, context.transformContext())
    try:
        projected = to_map.transformBoundingBox(extent)
        if map_crs.isGeographic() and not extent_crs.isGeographic() and projected.width() > 180:
            across = to_map.transformBoundingBox(extent, handle180Crossover=True)
            # Across the antimeridian, the frame runs on past 180° and not back around the world.
            if across.xMinimum() - across.xMaximum() > 180:
                projected.setXMinimum(across.xMinimum())
                projected.setXMaximum(across.xMaximum() + 360)
    except QgsCsException as error:
        raise QgsProcessingException(message) from error
    if not _has_area(projected):
        raise QgsProcessingException(message)
    return projected


def no_extent_message() -> str:
    """The error for an extent without area."""
    return tr("The extent [EXTENT] is empty. Give a frame with a width and a height, as xmin,xmax,ymin,ymax.")


def _has_area(extent: QgsRectangle) -> bool:
    return extent.isFinite() and extent.width() > 0 and extent.height() > 0
