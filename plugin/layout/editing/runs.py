"""The layout algorithm, run for a hand edit with a set's last parameters."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsVectorLayer

from ...algorithms.entry import Parameters
from ...algorithms.label_layout_map import LabelLayoutMap
from ...messages.translation import tr
from ...parameters.definitions import INPUT, KEEP
from ...parameters.settings import KEEP_POSITIONS
from ...revising.previous import OldPage
from ...run.job import Job
from ...support.warnings import Warnings
from ..history.snapshot import Snapshot
from ..overlay.label_set import LabelSet
from ..overlay.last_run import last_selection, parameters_for


class _EditRun(LabelLayoutMap):
    """It has read the layout once it is made. Whatever the set's own choice, the other labels hold still."""

    holds_still = True

    def __init__(self, label_set: LabelSet) -> None:
        super().__init__()
        project, overlay = label_set.main.layout().project(), label_set.overlay
        self._given = parameters_for(label_set.main, label_set.name)
        if overlay is None or self._given[INPUT] is None:
            raise QgsProcessingException(
                tr("The labeled layer is not in the project. Label the map anew, or run its model again.")
            )
        self._context, self.warnings = QgsProcessingContext(), Warnings()
        self._context.setProject(project)
        self._context.setExpressionContext(project.createExpressionContext())
        self.initAlgorithm()
        with last_selection(overlay):
            self.prepare({**self._given, KEEP: KEEP_POSITIONS}, self._context, self.warnings)
        if self._refusal:
            raise QgsProcessingException(self._refusal)
        self._parameters[KEEP] = self._given.get(KEEP, KEEP_POSITIONS)


class PageRun(_EditRun):
    """Of the page that is shown. Its caller solves and writes."""

    shown_page_only = True

    @property
    def job(self) -> Job:
        """Without earlier labels."""
        return self._job

    @property
    def before(self) -> list[tuple[LabelSet, Snapshot]]:
        """This set, then the map's others that can make way."""
        return [(run.label_set, run._before) for run in (self, *self.companions)]

    def other_jobs(self) -> list[Job]:
        """Of those other sets, each with the earlier labels of this page alone."""
        jobs, key = [run._job for run in self.companions], self._job.frames[0].key
        return [replace(job, previous={key: job.previous.get(key, OldPage())}) for job in jobs]

    def earlier_labels(self, parameters: Parameters, context: QgsProcessingContext) -> QgsVectorLayer | None:
        return None


class WholeRun(_EditRun):
    """Of all pages, as a refresh."""

    def run_with(self, key: str | None, page: OldPage, title: str) -> None:
        """With other earlier labels on one page."""
        self._title, self._job = title, replace(self._job, previous={**self._job.previous, key: page})
        self.processAlgorithm(self._given, self._context, self.warnings)

    def step_title(self) -> str:
        return self._title
