"""A frame given as an extent and a printed width."""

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
    QgsProcessingFeedback,
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
    QgsProcessingUtils,
    QgsRectangle,
)

from ..i18n import tr
from ..map_frame import MapFrame
from ..paper import PaperTransform
from ..parameter_values import read_number
from ..parameters import INPUT, explained, number
from .base import LabelingAlgorithm, Parameters

_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*"
_EXTENT_TEXT = re.compile(",".join([_NUMBER] * 4) + r"(?:\[(?P<crs>.*)\]\s*)?")


class ExtentAlgorithm(LabelingAlgorithm):
    """An algorithm whose one frame is an extent."""

    EXTENT = "EXTENT"
    FRAME_WIDTH = "FRAME_WIDTH"
    MAP_CRS = "MAP_CRS"

    def add_frame_parameters(self) -> None:
        for parameter, help_text in [
            (
                QgsProcessingParameterExtent(self.EXTENT, tr("Map frame")),
                tr("The extent that the map shows. Labels stand outside it."),
            ),
            (
                number(self.FRAME_WIDTH, tr("Printed width of the frame (mm)"), 160, 1),
                tr("Without the margins. With the extent, this sets the scale."),
            ),
            (
                QgsProcessingParameterCrs(self.MAP_CRS, tr("Map CRS"), optional=True),
                tr("The CRS to print in. By default the project's, else the extent's, else the layer's."),
            ),
        ]:
            self.addParameter(explained(parameter, help_text))

    def explain_refusal(self, name: str, value: Any) -> str:
        return _no_extent_message() if name == self.EXTENT else super().explain_refusal(name, value)

    def input_layers(self, parameters: Parameters, context: QgsProcessingContext) -> list[QgsMapLayer | None]:
        value = parameters.get(self.EXTENT)
        if isinstance(value, str) and not _EXTENT_TEXT.fullmatch(value):
            value = QgsProcessingUtils.mapLayerFromString(value, context)
        return [*super().input_layers(parameters, context), value if isinstance(value, QgsMapLayer) else None]

    def read_frames(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> list[MapFrame]:
        from ...solver.placement.model import MAX_FRAME_MM

        extent_crs = self._extent_crs(parameters, context)
        choices = [
            self._chosen_crs(parameters, context),
            context.project().crs() if context.project() else QgsCoordinateReferenceSystem(),
            extent_crs,
        ]
        layer_crs = self.parameterAsSource(parameters, INPUT, context).sourceCrs()
        crs = next((choice for choice in choices if choice.isValid()), layer_crs)
        extent = self.parameterAsExtent(parameters, self.EXTENT, context)
        if (extent_crs if extent_crs.isValid() else crs).isGeographic():
            extent = _eastward(extent, parameters[self.EXTENT])
        extent = _on_map(extent, extent_crs, crs, context)
        width = read_number(self.parameterDefinition(self.FRAME_WIDTH), parameters, context)
        height = round(width * extent.height() / extent.width(), 6)
        if not 0.01 <= height <= MAX_FRAME_MM:
            raise QgsProcessingException(
                tr(
                    "At a width of {width:g} mm the frame would be {height:g} mm high. The limits are 0.01 "
                    "and {limit:g} mm. Change the extent or the frame's width."
                ).format(width=width, height=height, limit=MAX_FRAME_MM)
            )
        return [MapFrame(PaperTransform.from_extent(extent, width), crs, self.settings.page(width, height))]

    def _chosen_crs(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> QgsCoordinateReferenceSystem:
        crs, value = self.parameterAsCrs(parameters, self.MAP_CRS, context), parameters.get(self.MAP_CRS)
        if not crs.isValid() and isinstance(value, str) and value.strip() not in ("", "ProjectCrs"):
            raise QgsProcessingException(
                tr("The map CRS [MAP_CRS] “{value}” is unknown. Give one such as EPSG:3035.").format(
                    value=value
                )
            )
        return crs

    def _extent_crs(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> QgsCoordinateReferenceSystem:
        """The CRS that the extent names. Bare numbers name none, and are taken as the map's."""
        value: Any = parameters.get(self.EXTENT)
        written = _EXTENT_TEXT.fullmatch(value) if isinstance(value, str) else None
        if type(value) is QgsRectangle or (written and not written["crs"]):
            return QgsCoordinateReferenceSystem()
        if written and not QgsCoordinateReferenceSystem(written["crs"]).isValid():
            raise QgsProcessingException(
                tr("The CRS “{value}” of the extent [EXTENT] is unknown. Give one such as EPSG:4326.").format(
                    value=written["crs"]
                )
            )
        return self.parameterAsExtentCrs(parameters, self.EXTENT, context)


def _eastward(extent: QgsRectangle, value: Any) -> QgsRectangle:
    """Read "170,-170,…" in degrees as a frame across the antimeridian. QGIS would swap the two."""
    written = _EXTENT_TEXT.fullmatch(value) if isinstance(value, str) else None
    if written is None or not 180 < float(written[1]) - float(written[2]) < 360:
        return extent
    return QgsRectangle(extent.xMaximum(), extent.yMinimum(), extent.xMinimum() + 360, extent.yMaximum())


def _on_map(
    extent: QgsRectangle,
    extent_crs: QgsCoordinateReferenceSystem,
    map_crs: QgsCoordinateReferenceSystem,
    context: QgsProcessingContext,
) -> QgsRectangle:
    if not _has_area(extent):
        raise QgsProcessingException(_no_extent_message())
    if not (extent_crs.isValid() and map_crs.isValid()) or extent_crs == map_crs:
        return extent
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


def _no_extent_message() -> str:
    return tr("The extent [EXTENT] is empty. Give a frame with a width and a height, as xmin,xmax,ymin,ymax.")


def _has_area(extent: QgsRectangle) -> bool:
    return extent.isFinite() and extent.width() > 0 and extent.height() > 0
