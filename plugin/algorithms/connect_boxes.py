"""Leaders to boxes that the user drew."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
)

from ..frame.map_frame import MapFrame
from ..messages.translation import tr
from ..parameters.definitions import explained, optional
from ..run.result import LabeledFrame
from .entry import Parameters
from .extent_frame import ExtentAlgorithm

if TYPE_CHECKING:
    from ..run.given_boxes import SlotPlacer


class ConnectBoxes(ExtentAlgorithm):
    """The frame is an extent, and the labels stand in the user's own boxes."""

    SLOTS = "SLOTS"
    PORTS = "PORTS"

    boxes_given = True
    omitted = (
        *("SIDES", "TEXT_ANGLE", "MAX_DEPTH", "SPACING", "DISTANCE"),
        *("PLACEMENT", "AVOID", "SUBJECT", "MAX_LEADER", "OFFSET", "NUMBER_LEFTOVERS"),
        *("PREVIOUS", "KEEP", "FEATURE_KEY"),
    )
    _placer: SlotPlacer

    def name(self) -> str:
        return "connectboxes"

    def displayName(self) -> str:
        return tr("Connect points to drawn boxes")

    def shortDescription(self) -> str:
        return tr("Joins points to label boxes that you drew on a map or around it, without crossings.")

    def shortHelpString(self) -> str:
        return tr(
            "Joins as many points as it can to boxes that you drew, with leaders that never cross, and fills "
            "in the text.\n"
            "Draw each box as a rectangle, either inside the frame, such as in the sea, or outside it and "
            "facing one side. A box across the frame's edge, at a corner or on another box is refused. "
            "Inside the frame, a box that would cover a marker stays empty.\n"
            "A leader ends at the middle of its box's edge, or with sliding ports anywhere along that edge, "
            "which gives more and straighter leaders. Text is wrapped to fit its box, and the log names the "
            "boxes that are still too small."
        )

    def initAlgorithm(self, configuration: Parameters | None = None) -> None:
        super().initAlgorithm(configuration)
        # Models saved by the first release give this algorithm no leader style.
        optional(self.parameterDefinition("LEADER_STYLE"))

    def add_frame_parameters(self) -> None:
        polygons = [QgsProcessing.SourceType.TypeVectorPolygon]
        self.addParameter(
            explained(
                QgsProcessingParameterFeatureSource(self.SLOTS, tr("Boxes"), polygons),
                tr("Rectangles inside the frame or around it, one for each label."),
            )
        )
        super().add_frame_parameters()
        ports = [tr("Middle of the edge"), tr("Sliding")]
        self.addParameter(
            explained(
                QgsProcessingParameterEnum(self.PORTS, tr("Where leaders meet their boxes"), ports, False, 0),
                tr("A sliding port may lie anywhere along the edge that its leader meets."),
            )
        )

    def read_frames(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> list[MapFrame]:
        from ..reading.slots import read_slots
        from ..run.given_boxes import SlotPlacer

        frames = super().read_frames(parameters, context, feedback)
        source = self.parameterAsSource(parameters, self.SLOTS, context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, self.SLOTS))
        slots = read_slots(source, frames[0], context.transformContext(), feedback)
        self._placer = SlotPlacer(slots, sliding=self.parameterAsEnum(parameters, self.PORTS, context) == 1)
        return frames

    def placer(self) -> SlotPlacer:
        return self._placer

    def report(self, drawing: LabeledFrame, feedback: QgsProcessingFeedback) -> None:
        super().report(drawing, feedback)
        self._placer.report(drawing, feedback)
