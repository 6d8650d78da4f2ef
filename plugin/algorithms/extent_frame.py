"""A frame given as an extent and a printed width."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
    QgsVectorLayer,
)

from ..frame.map_frame import MapFrame
from ..frame.paper import PaperTransform
from ..messages.translation import tr
from ..parameters.definitions import INPUT, USE_LAYER_FONT, advanced, explained, number
from ..parameters.values import read_number
from ..reading.extent import GivenExtent, no_extent_message
from ..reading.saved_style import load_saved_labels
from ..reading.source import source_layer
from .base import LabelingAlgorithm
from .entry import Parameters


class ExtentAlgorithm(LabelingAlgorithm):
    """An algorithm whose one frame is an extent."""

    EXTENT = "EXTENT"
    FRAME_WIDTH = "FRAME_WIDTH"
    MAP_CRS = "MAP_CRS"
    DRAWN_ONLY = "DRAWN_ONLY"

    def add_frame_parameters(self) -> None:
        for parameter, help_text in [
            (
                QgsProcessingParameterExtent(self.EXTENT, tr("Map frame")),
                tr("The extent that the map shows. The margins lie outside it."),
            ),
            (
                number(self.FRAME_WIDTH, tr("Printed width of the frame (mm)"), 160, 1),
                tr("Without the margins. With the extent, this sets the scale."),
            ),
            (
                QgsProcessingParameterCrs(self.MAP_CRS, tr("Map CRS"), optional=True),
                tr("The CRS to print in. By default the project's, else the extent's, else the layer's."),
            ),
            (
                advanced(
                    QgsProcessingParameterBoolean(
                        self.DRAWN_ONLY, tr("Label only features that the map draws"), True, optional=True
                    )
                ),
                tr("Leaves out what a switched-off class, a rule or a marker without size hides."),
            ),
        ]:
            self.addParameter(explained(parameter, help_text))

    def explain_refusal(self, name: str, value: Any) -> str:
        return no_extent_message() if name == self.EXTENT else super().explain_refusal(name, value)

    def input_layers(self, parameters: Parameters, context: QgsProcessingContext) -> list[QgsMapLayer | None]:
        return [*super().input_layers(parameters, context), self._extent(parameters, context).layer()]

    def read_frames(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> list[MapFrame]:
        from ...solver import MAX_FRAME_MM
        from ..reading.view import extent_settings, view_of_extent

        given = self._extent(parameters, context)
        choices = [
            self._chosen_crs(parameters, context),
            context.project().crs() if context.project() else QgsCoordinateReferenceSystem(),
            given.crs(),
        ]
        layer: QgsVectorLayer = source_layer(self.parameterDefinition(INPUT), parameters, context)
        crs = next((choice for choice in choices if choice.isValid()), layer.crs())
        extent = given.on_map(crs)
        width = read_number(self.parameterDefinition(self.FRAME_WIDTH), parameters, context)
        height = round(width * extent.height() / extent.width(), 6)
        if not 0.01 <= height <= MAX_FRAME_MM:
            raise QgsProcessingException(
                tr(
                    "At a width of {width:g} mm the frame would be {height:g} mm high. The limits are 0.01 "
                    "and {limit:g} mm. Change the extent or the frame's width."
                ).format(width=width, height=height, limit=MAX_FRAME_MM)
            )
        if self.parameterAsBoolean(parameters, USE_LAYER_FONT, context):
            load_saved_labels(layer, context)
            self.take_layer_font(layer, extent_settings(extent, crs, width, context), feedback)
        drawn_only = self.parameterAsBoolean(parameters, self.DRAWN_ONLY, context)
        view = view_of_extent(
            layer, extent, crs, width, drawn_only, self.avoided(parameters, context), context
        )
        page = self.settings.page(width, height)
        return [MapFrame(PaperTransform.from_extent(extent, width), crs, page, view)]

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

    def _extent(self, parameters: Parameters, context: QgsProcessingContext) -> GivenExtent:
        return GivenExtent(self.parameterDefinition(self.EXTENT), parameters, context)
