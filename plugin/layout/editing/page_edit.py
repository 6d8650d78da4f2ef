"""Makes a hand edit, and has the other labels of its page make way."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

from qgis.core import QgsProcessingException

from ...messages.revising import report_revision
from ...messages.translation import listing, named_feature, tr
from ...parameters.outputs import BOXES
from ...revising.previous import OldLabel, read_page
from ...run.steps import solve_together
from ...support.progress import Progress
from ...support.warnings import Warnings
from ...writing.tables import DrawnFrame
from ..history.steps import add_step
from ..overlay.label_set import LabelSet
from ..staleness.survey import Survey
from .in_place import write_in_place
from .runs import PageRun, WholeRun
from .shown import shown_page


class PageEdit:
    """All reading is done when this is made, so that finishing is quick. Nothing changes until then."""

    def __init__(
        self, label_set: LabelSet, rows: Collection[int], change: Callable[[OldLabel], OldLabel]
    ) -> None:
        """``rows`` are ids in the set's Labels layer."""
        self.label_set, self._run = label_set, PageRun(label_set)
        job, overlay = self._run.job, label_set.overlay
        frame = job.frames[0]
        if overlay is None or BOXES not in overlay.layers() or (frame.key or "") != shown_page(overlay):
            raise QgsProcessingException(tr("These labels belong to another page. Refresh the labels first."))
        self._page = page = read_page(overlay.layers()[BOXES], frame, job.transforms)
        page.labels = [change(label) if label.row in rows else label for label in page.labels]
        self._job, self._progress = replace(job, previous={frame.key: page}), Progress(Warnings())
        self._jobs, placer = [self._job, *self._run.other_jobs()], self._run.placer()
        self.problems = [
            each.read(each.frames[0], each.owners(self._progress), placer, self._progress)
            for each in self._jobs
        ]
        """Of the edited set, then of the map's other sets."""
        self.problem = self.problems[0]
        # Whatever else has changed concerns the other pages, the style or the overlay too.
        self._is_current = not Survey(label_set.main.layout(), only=label_set.main).complete()

    def move(self, feature_id: int, label: OldLabel) -> None:
        """Give a fixed label another box of the same size, which needs nothing to be read again."""
        edits = self.problem.revision.edits
        self._page.labels[self._page.labels.index(edits[feature_id])] = label
        edits[feature_id] = label

    def finish(self, title: str) -> list[str]:
        """Show the result, as one step of the undo history. Gives the warnings."""
        sets, warnings = [label_set for label_set, _ in self._run.before], Warnings()
        pages = solve_together(self.problems, self._progress)
        drawn = pages[0]
        if self._is_current and write_in_place(list(zip(sets, self._jobs, pages)), self._progress):
            add_step(self._run.before, title, with_styles=False)
        else:
            WholeRun(self.label_set).run_with(self.problem.frame.key, self._page, title)
        report_revision(drawn.drawing, drawn.revision, self._job.source.is_partial, warnings)
        return [*warnings.said, *(warning for page in pages for warning in _lost(page))]


def _lost(page: DrawnFrame) -> list[str]:
    had = {label.record.identity.id for label in page.revision.old.labels if label.has_place or label.pin}
    lost = [page.drawing.candidates[label] for label in page.drawing.placement.dropped]
    names = [named_feature(each.feature.id(), each.text) for each in lost if each.feature.id() in had]
    return [tr("No room was left for: {labels}.").format(labels=listing(names))] if names else []
