"""Runs the layout algorithm again in the background, for one map after another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLayoutItemMap,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsTask,
)
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QObject, pyqtSignal

from ...messages.sets import COUNTS
from ...messages.translation import listing, tr
from ...parameters.definitions import INPUT
from ...support.warnings import Warnings
from ..history.steps import UNRECORDED
from ..overlay.item import Overlay
from ..overlay.last_run import last_selection, lost_layers, parameters_for
from .map_refresh import MapRefresh

ALGORITHM_ID = "boundarylabeling:labellayoutmap"

_running: set[_Run] = set()
"""A task needs its context and feedback until it ends, even if its window has closed by then."""


def is_installing() -> bool:
    """Whether a refresh is putting its result into the project, so that any change now is its own."""
    return any(run.is_installing for run in _running)


class _Run(Warnings):
    """One task, and what it complained of."""

    def __init__(self, leader: Overlay) -> None:
        super().__init__()
        self.set_name, project = leader.set_name, leader.item.layout().project()
        self.context = QgsProcessingContext()
        self.context.setProject(project)
        self.context.setExpressionContext(project.createExpressionContext())
        self.is_installing = False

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
        self._waiting = [MapRefresh(main, is_asked) for main in maps]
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
            current = self._waiting[0]
            if (leader := current.next_leader()) is not None:
                self._start(_Run(leader), leader, current)
                continue
            self._waiting.pop(0)
            if (outcome := current.outcome()) is not None:
                message, level, details = outcome
                which = [tr("Map: “{name}”.").format(name=current.name)] if self._several else []
                self._tell(" ".join([message, *which]), level, details)

    def _start(self, run: _Run, leader: Overlay, current: MapRefresh) -> None:
        parameters = parameters_for(current.main, run.set_name)
        if lost := lost_layers(leader):
            run.pushWarning(
                tr(
                    "The labels no longer heed these layers, which are not in the project: {layers}. "
                    "Choose them anew, or run their model again."
                ).format(layers=listing(lost))
            )
        algorithm = QgsApplication.processingRegistry().algorithmById(ALGORITHM_ID)
        # The task reads its input as it is made.
        selection = nullcontext() if current.takes_selection(leader) else _unselected(leader)
        with selection, last_selection(leader):
            task = QgsProcessingAlgRunnerTask(algorithm, parameters, run.context, run)
        if task.isCanceled():
            # That is how a task says that its parameters were refused.
            current.note_run(run.set_name, {}, run.said)
            return
        self._run = run
        run.setProperty(UNRECORDED, not self.is_asked)
        _running.add(run)
        task.statusChanged.connect(run.note_status)
        task.executed.connect(self._finished)
        task.destroyed.connect(lambda: _running.discard(run))
        QgsApplication.taskManager().addTask(task)

    def _finished(self, succeeded: bool, results: dict[str, Any]) -> None:
        run = self._run
        if run is None:
            return
        try:
            if run.isCanceled():
                del self._waiting[:1]
            elif self._waiting:
                counts = run.property(COUNTS) if succeeded and results else None
                self._waiting[0].note_run(run.set_name, counts or {}, run.said)
            self._start_next()
        finally:
            run.is_installing = False
        if not self.is_running:
            self.ended.emit()


@contextmanager
def _unselected(overlay: Overlay) -> Iterator[None]:
    """Hide from a set that was made from a selection what the user happens to have selected now."""
    source = overlay.recall("parameters")[INPUT]
    layer = overlay.item.layout().project().mapLayer(source.get("layer", ""))
    if layer is None or "selection" not in source:
        yield
        return
    selected = layer.selectedFeatureIds()
    layer.removeSelection()
    try:
        yield
    finally:
        layer.selectByIds(selected)
