"""Runs the layout algorithm again in the background, for one map after another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtCore import QObject

from ...messages.translation import tr
from ...parameters.outputs import LABELED_COUNT, UNLABELED_COUNT

ALGORITHM_ID = "boundarylabeling:labellayoutmap"

_running: set[_Run] = set()
"""A task needs its context and feedback until it ends, even if its window has closed by then."""


class _Run(QgsProcessingFeedback):
    """One task, and what it complained of."""

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        self.context = QgsProcessingContext()
        self.context.setProject(project)
        self.problems: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.problems.append(warning)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.problems.append(error)


class Refresh(QObject):
    """Maps on one page make room for each other, so each run waits for the one before."""

    def __init__(
        self,
        project: QgsProject,
        runs: list[dict[str, Any]],
        tell: Callable[[str, Qgis.MessageLevel, Sequence[str]], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._project, self._waiting, self._tell = project, runs, tell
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
        if not self._waiting:
            return
        run, parameters = _Run(self._project), self._waiting.pop(0)
        algorithm = QgsApplication.processingRegistry().algorithmById(ALGORITHM_ID)
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, run.context, run)
        if task.isCanceled():
            # That is how a task says that its parameters were refused.
            self._tell_failure(run)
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
        if succeeded and results:
            counts = tr("Labeled: {labeled}. Not labeled: {unlabeled}.").format(
                labeled=results[LABELED_COUNT], unlabeled=results[UNLABELED_COUNT]
            )
            level = Qgis.MessageLevel.Warning if run.problems else Qgis.MessageLevel.Success
            self._tell(counts, level, run.problems)
        else:
            self._tell_failure(run)
        self._start_next()

    def _tell_failure(self, run: _Run) -> None:
        self._tell(" ".join(run.problems[-1:]), Qgis.MessageLevel.Critical, run.problems)
