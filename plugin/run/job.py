"""One run, from the source's features to a drawing for each frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsExpressionContext,
    QgsFeature,
)

from ..frame.map_frame import MapFrame
from ..messages.reading import report_reading
from ..messages.revising import report_revision
from ..messages.warnings import report_unusable
from ..parameters.settings import Settings
from ..reading.damage import find_damage
from ..reading.expressions import Expressions
from ..reading.markers import Markers
from ..reading.obstacles import read_obstacles
from ..reading.sites import SiteReader
from ..reading.source import Source
from ..revising.matching import possible_owners
from ..revising.previous import OldLabel, OldPage
from ..revising.revision import Revision
from ..support.progress import Progress
from ..writing.tables import DrawnFrame
from .steps import Placer, Problem, read_problem


@dataclass(frozen=True)
class Job:
    """A source and the frames to label it in."""

    source: Source
    frames: Sequence[MapFrame]
    settings: Settings
    expression_context: QgsExpressionContext
    transforms: QgsCoordinateTransformContext
    previous: Mapping[str | None, OldPage]
    """The earlier labels, by their frame's key."""

    def expressions(self, frame: MapFrame) -> Expressions:
        """The user's expressions, ready for a frame. A broken one is refused."""
        context = self.expression_context if frame.expression_context is None else frame.expression_context
        return Expressions(self.settings, self.source.fields, context)

    def owners(self, progress: Progress) -> list[QgsFeature]:
        """The features that the hand edits may belong to."""
        earlier = [label for page in self.previous.values() for label in page.labels]
        return possible_owners(earlier, self.source, self.expressions(self.frames[0]), progress)

    def read(
        self, frame: MapFrame, owners: Sequence[QgsFeature], placer: Placer, progress: Progress
    ) -> Problem:
        """All that it takes to label one frame."""
        reader, expressions = SiteReader(self.source, frame, self.transforms), self.expressions(frame)
        markers = Markers(self.source, frame, self.settings, self.transforms, progress)
        if self.settings.on_map:
            avoid = [*frame.page.avoid, *read_obstacles(markers.unread, frame, self.transforms, progress)]
            frame = replace(frame, page=replace(frame.page, avoid=avoid))
        revision = Revision(
            self.previous.get(frame.key, OldPage()), owners, frame, expressions, self.settings
        )
        return read_problem(frame, reader, expressions, markers, self.settings, placer, revision, progress)

    def draw(self, placer: Placer, progress: Progress) -> list[DrawnFrame]:
        """Label every frame."""
        damage = find_damage(self.source, progress)
        owners, drawn = self.owners(progress), []
        unusable: dict[str, dict[int, str]] = {}
        for index, frame in enumerate(self.frames):
            stretch = progress.part(index / len(self.frames), (index + 1) / len(self.frames))
            drawn.append(self.read(frame, owners, placer, stretch).solve(stretch))
            for name, values in drawn[-1].expressions.unusable.items():
                unusable.setdefault(name, {}).update(values)
        report_reading(self.source, damage, [frame.drawing for frame in drawn], progress.feedback)
        report_unusable(unusable, progress.feedback)
        for each in drawn:
            report_revision(each.drawing, each.revision, self.source.is_partial, progress.feedback)
        return drawn

    def set_aside(self, drawn: Sequence[DrawnFrame]) -> list[tuple[str | None, OldLabel]]:
        """The edits whose page or feature a filter may have left out of this run, with their pages' keys."""
        keys = {frame.key for frame in self.frames}
        absent = {key: page.labels for key, page in self.previous.items() if key not in keys}
        if self.source.is_partial:
            absent.update({each.drawing.frame.key: each.revision.unmatched for each in drawn})
        return [(key, label) for key, labels in absent.items() for label in labels if label.is_edited]
