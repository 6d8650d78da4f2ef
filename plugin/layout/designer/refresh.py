"""Runs the layout algorithm again in the background, for one set of labels after another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLayoutItemMap,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsTask,
)
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QObject, pyqtSignal

from ...messages.layout import temporary_warning
from ...messages.refresh import refresh_summary
from ...messages.translation import listing, tr
from ...parameters.definitions import INPUT
from ...parameters.outputs import LABELED_COUNT, UNLABELED_COUNT
from ..history.steps import UNRECORDED
from ..overlay.item import Overlay
from ..overlay.label_set import LabelSet
from ..overlay.last_run import last_selection, lost_layers, parameters_for
from ..read.items import is_on_layout

ALGORITHM_ID = "boundarylabeling:labellayoutmap"

_running: set[_Run] = set()
"""A task needs its context and feedback until it ends, even if its window has closed by then."""


def is_installing() -> bool:
    """Whether a refresh is putting its result into the project, so that any change now is its own."""
    return any(run.is_installing for run in _running)


class _Run(QgsProcessingFeedback):
    """One set's task, and what it complained of."""

    def __init__(self, label_set: LabelSet) -> None:
        super().__init__()
        self.set, self.name, project = (
            label_set,
            label_set.main.displayName(),
            label_set.main.layout().project(),
        )
        self.context = QgsProcessingContext()
        self.context.setProject(project)
        self.context.setExpressionContext(project.createExpressionContext())
        self.problems: list[str] = []
        self.is_installing = False

    def pushWarning(self, warning: str) -> None:
        self.problems.append(warning)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.problems.append(error)

    def note_status(self, status: int) -> None:
        self.is_installing = status in (QgsTask.TaskStatus.Complete, QgsTask.TaskStatus.Terminated)


class Refresh(QObject):
    """Labels on one page make room for each other, so each run waits for the one before."""

    ended = pyqtSignal()
    """Not sent if no run could be started."""

    def __init__(
        self,
        maps: Sequence[QgsLayoutItemMap],
        tell: Callable[[str, Qgis.MessageLevel, Sequence[str]], None],
        parent: QObject,
        is_asked: bool = True,
    ) -> None:
        """``is_asked`` is False where the user did not start it."""
        super().__init__(parent)
        self._waiting = [each for main in maps for each in LabelSet.all_on(main)]
        self._tell, self._several, self.is_asked = tell, len(maps) > 1, is_asked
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

    def cancel_and_wait(self) -> None:
        """Once this returns, the refresh changes nothing more."""
        self.cancel()
        flag = QEventLoop.ProcessEventsFlag
        while self._run is not None and not self._run.is_installing:
            QCoreApplication.processEvents(flag.ExcludeUserInputEvents | flag.WaitForMoreEvents)

    def _start_next(self) -> None:
        self._run = None
        while self._waiting and self._run is None:
            label_set = self._waiting.pop(0)
            overlay = label_set.overlay if is_on_layout(label_set.main) else None
            if overlay is not None:
                self._start(_Run(label_set), overlay)

    def _start(self, run: _Run, overlay: Overlay) -> None:
        parameters = parameters_for(run.set.main, run.set.name)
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
        with self._selection(overlay), last_selection(overlay):
            task = QgsProcessingAlgRunnerTask(algorithm, parameters, run.context, run)
        if task.isCanceled():
            # That is how a task says that its parameters were refused.
            self._report_failure(run)
            return
        self._run = run
        run.setProperty(UNRECORDED, not self.is_asked)
        _running.add(run)
        task.statusChanged.connect(run.note_status)
        task.executed.connect(self._finished)
        task.destroyed.connect(lambda: _running.discard(run))
        QgsApplication.taskManager().addTask(task)

    @contextmanager
    def _selection(self, overlay: Overlay) -> Iterator[None]:
        """Only a refresh that the user asked for takes what they happen to have selected."""
        source = overlay.recall("parameters")[INPUT]
        layer = overlay.item.layout().project().mapLayer(source.get("layer", ""))
        if self.is_asked or layer is None or "selection" not in source:
            yield
            return
        selected = layer.selectedFeatureIds()
        layer.removeSelection()
        try:
            yield
        finally:
            layer.selectByIds(selected)

    def _finished(self, succeeded: bool, results: dict[str, Any]) -> None:
        run = self._run
        if run is None:
            return
        try:
            if not run.isCanceled():
                self._report_end(run, results if succeeded else {})
            self._start_next()
        finally:
            run.is_installing = False
        if not self.is_running:
            self.ended.emit()

    def _report_end(self, run: _Run, results: dict[str, Any]) -> None:
        overlay = run.set.overlay if results and is_on_layout(run.set.main) else None
        if overlay is None:
            self._report_failure(run)
        else:
            counts = results[LABELED_COUNT], results[UNLABELED_COUNT]
            reminder = temporary_warning(overlay.layers().values())
            self._report(run, *refresh_summary(*counts, run.problems, reminder))

    def _report_failure(self, run: _Run) -> None:
        self._report(run, " ".join(run.problems[-1:]), Qgis.MessageLevel.Critical)

    def _report(self, run: _Run, message: str, level: Qgis.MessageLevel) -> None:
        which = [tr("Map: “{name}”.").format(name=run.name)] if self._several else []
        which += [tr("Set: “{name}”.").format(name=run.set.name)] if run.set.name else []
        self._tell(" ".join([message, *which]), level, run.problems)
