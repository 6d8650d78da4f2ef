"""One run, from the source's features to a drawing for each frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsExpressionContext,
)

from ..frame.map_frame import MapFrame
from ..messages.reading import report_reading
from ..messages.translation import listing, tr
from ..messages.warnings import report_unusable
from ..parameters.settings import Settings
from ..reading.expressions import Expressions
from ..reading.markers import Markers
from ..reading.sites import SiteReader
from ..reading.source import Source, without_geometry
from ..support.progress import Progress
from ..writing.tables import DrawnFrame
from .steps import Placer, draw


@dataclass(frozen=True)
class Job:
    """A source and the frames to label it in."""

    source: Source
    frames: Sequence[MapFrame]
    settings: Settings
    expression_context: QgsExpressionContext
    transforms: QgsCoordinateTransformContext

    def expressions(self, frame: MapFrame) -> Expressions:
        """The user's expressions, ready for a frame. A broken one is refused."""
        context = self.expression_context if frame.expression_context is None else frame.expression_context
        return Expressions(self.settings, self.source.fields, context)

    def draw(self, placer: Placer, progress: Progress) -> list[DrawnFrame]:
        """Label every frame."""
        self._warn_about_source(progress)
        drawn = []
        unusable: dict[str, dict[int, str]] = {}
        for index, frame in enumerate(self.frames):
            stretch = progress.part(index / len(self.frames), (index + 1) / len(self.frames))
            reader = SiteReader(self.source, frame, self.transforms)
            expressions = self.expressions(frame)
            markers = Markers(self.source, frame, self.settings, self.transforms, stretch)
            drawing = draw(frame, reader, expressions, markers, self.settings, placer, stretch)
            drawn.append(DrawnFrame(drawing, reader, expressions, markers, self.settings.look))
            for name, values in expressions.unusable.items():
                unusable.setdefault(name, {}).update(values)
        report_reading(self.source.name, [frame.drawing for frame in drawn], progress.feedback)
        report_unusable(unusable, progress.feedback)
        return drawn

    def _warn_about_source(self, progress: Progress) -> None:
        if not self.source.crs.isValid():
            progress.feedback.pushWarning(
                tr("The layer has no CRS, so it is taken to be in the map's. Assign one if it is not.")
            )
        nowhere = without_geometry(self.source)
        if nowhere:
            progress.feedback.pushWarning(
                tr("These features have a NULL or empty geometry, and are left out: {ids}.").format(
                    ids=listing(nowhere)
                )
            )
