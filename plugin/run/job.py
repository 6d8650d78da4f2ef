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
from ..reading.damage import Damage, find_damage
from ..reading.expressions import Expressions
from ..reading.markers import Markers
from ..reading.obstacles import read_obstacles
from ..reading.sites import SiteReader
from ..reading.source import Source
from ..reading.subject import subject_rings
from ..revising.matching import possible_owners
from ..revising.previous import OldLabel, OldPage
from ..revising.revision import Revision
from ..support.progress import Progress
from ..writing.tables import DrawnFrame
from .steps import Placer, Problem, read_problem, solve_together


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
        if frame.subject:
            rings = subject_rings(frame.subject, frame, self.transforms, progress)
            frame = replace(frame, page=replace(frame.page, subject=rings))
        revision = Revision(
            self.previous.get(frame.key, OldPage()), owners, frame, expressions, self.settings
        )
        return read_problem(frame, reader, expressions, markers, self.settings, placer, revision, progress)

    def report(self, drawn: Sequence[DrawnFrame], damage: Damage, progress: Progress) -> None:
        """Log what was wrong with the source, and what became of the hand edits."""
        unusable: dict[str, dict[int, str]] = {}
        for each in drawn:
            for name, values in each.expressions.unusable.items():
                unusable.setdefault(name, {}).update(values)
        report_reading(self.source, damage, [frame.drawing for frame in drawn], progress.feedback)
        report_unusable(unusable, progress.feedback)
        for each in drawn:
            report_revision(each.drawing, each.revision, self.source.is_partial, progress.feedback)

    def set_aside(self, drawn: Sequence[DrawnFrame]) -> list[tuple[str | None, OldLabel]]:
        """The edits whose page or feature a filter may have left out of this run, with their pages' keys."""
        keys = {frame.key for frame in self.frames}
        absent = {key: page.labels for key, page in self.previous.items() if key not in keys}
        if self.source.is_partial:
            absent.update({each.drawing.frame.key: each.revision.unmatched for each in drawn})
        return [(key, label) for key, labels in absent.items() for label in labels if label.is_edited]


def draw(jobs: Sequence[Job], placer: Placer, bars: Sequence[Progress]) -> list[list[DrawnFrame]]:
    """Label every frame, for each of some jobs that have the same frames. Each job has a log of its own."""
    # Cancelling cuts short the reading of the frames.
    bars[0].check()
    damages = [find_damage(job.source, bar) for job, bar in zip(jobs, bars)]
    owners = [job.owners(bar) for job, bar in zip(jobs, bars)]
    count, pages = len(jobs[0].frames), []
    for index in range(count):
        stretches = [bar.part(index / count, (index + 1) / count) for bar in bars]
        problems = [
            job.read(job.frames[index], own, placer, stretch)
            for job, own, stretch in zip(jobs, owners, stretches)
        ]
        pages.append(solve_together(problems, stretches[0]))
    drawn = [list(frames) for frames in zip(*pages)]
    for job, frames, damage, bar in zip(jobs, drawn, damages, bars):
        job.report(frames, damage, bar)
    return drawn
