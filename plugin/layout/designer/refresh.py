"""Runs the layout algorithm again in the background, for one map after another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLayoutItemMap,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtCore import QObject

from ...messages.layout import temporary_warning
from ...messages.refresh import refresh_summary
from ...messages.translation import listing, tr
from ...parameters.definitions import INPUT
from ...parameters.outputs import LABELED_COUNT, UNLABELED_COUNT
from ..overlay.item import Overlay
from ..overlay.last_run import last_selection, lost_layers, parameters_for
from ..read.items import is_on_layout

ALGORITHM_ID = "boundarylabeling:labellayoutmap"

_running: set[_Run] = set()
"""A task needs its context and feedback until it ends, even if its window has closed by then."""


class _Run(QgsProcessingFeedback):
    """One map's task, and what it complained of."""

    def __init__(self, item: QgsLayoutItemMap) -> None:
        super().__init__()
        self.item, self.name, project = item, item.displayName(), item.layout().project()
        self.context = QgsProcessingContext()
        self.context.setProject(project)
        self.context.setExpressionContext(project.createExpressionContext())
        self.problems: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.problems.append(warning)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.problems.append(error)


class Refresh(QObject):
    """Maps on one page make room for each other, so each run waits for the one before."""

    def __init__(
        self,
        maps: Sequence[QgsLayoutItemMap],
        tell: Callable[[str, Qgis.MessageLevel, Sequence[str]], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._waiting, self._tell, self._several = list(maps), tell, len(maps) > 1
        self._run: _Run | None = None
        self._start_next()

    @property
    def is_running(self) -> bool:
        """Whether a run has yet to end."""
        return self._run is not None

    def cancel(self) -> None:
        """Stop, and leave the maps that are not done as they were."""
        self._waiting = []
        if self._run is not None:
            self._run.cancel()

    def _start_next(self) -> None:
        self._run = None
        while self._waiting and self._run is None:
            item = self._waiting.pop(0)
            overlay = Overlay.of(item) if is_on_layout(item) else None
            if overlay is not None:
                self._start(_Run(item), overlay)

    def _start(self, run: _Run, overlay: Overlay) -> None:
        parameters = parameters_for(run.item)
        if parameters[INPUT] is None:
            gone = tr("The labeled layer is not in the project. Label the map anew, or run its model again.")
            self._report(run, gone, Qgis.MessageLevel.Warning)
            return
        if lost := lost_layers(overlay):
            run.pushWarning(
                tr(
                    "The labels no longer heed these layers, which are not in the project: {layers}. "
                    "Choose them anew, or run their model again."
                ).format(layers=listing(lost))
            )
        algorithm = QgsApplication.processingRegistry().algorithmById(ALGORITHM_ID)
        # The task reads its input as it is made.
        with last_selection(overlay):
            task = QgsProcessingAlgRunnerTask(algorithm, parameters, run.context, run)
        if task.isCanceled():
            # That is how a task says that its parameters were refused.
            self._report_failure(run)
            return
        self._run = run
        _running.add(run)
        task.executed.connect(self._finished)
        task.destroyed.connect(lambda: _running.discard(run))
        QgsApplication.taskManager().addTask(task)

    def _finished(self, succeeded: bool, results: dict[str, Any]) -> None:
        run = self._run
        if run is None or run.isCanceled():
            self._run = None
            return
        overlay = Overlay.of(run.item) if succeeded and results and is_on_layout(run.item) else None
        if overlay is None:
            self._report_failure(run)
        else:
            counts = results[LABELED_COUNT], results[UNLABELED_COUNT]
            reminder = temporary_warning(overlay.layers().values())
            self._report(run, *refresh_summary(*counts, run.problems, reminder))
        self._start_next()

    def _report_failure(self, run: _Run) -> None:
        self._report(run, " ".join(run.problems[-1:]), Qgis.MessageLevel.Critical)

    def _report(self, run: _Run, message: str, level: Qgis.MessageLevel) -> None:
        which = " " + tr("Map: “{name}”.").format(name=run.name) if self._several else ""
        self._tell(message + which, level, run.problems)
