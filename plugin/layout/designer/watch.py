"""Surveys a layout's labels shortly after each change, and refreshes those that are to stay up to date."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsLayoutItemMap, QgsPrintLayout, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QApplication

from ...support.dependencies import missing_message
from ..overlay.item import AUTOMATIC, Overlay
from ..staleness.layer_state import features_digest
from ..staleness.survey import Finding, Survey
from .changes import Changes
from .exports import Exports
from .refresh import Refresh, is_installing
from .text_entry import TextEntry

QUIET_MS = 600
"""Longer than the pause between two notches of a mouse wheel, or two presses of an arrow key."""
_SLICE_SECONDS = 0.03
"""For how long a survey may hold the window at a time."""


def is_automatic(main: QgsLayoutItemMap) -> bool:
    """Whether the map's labels keep themselves up to date."""
    return any(each.recall(AUTOMATIC) for each in Overlay.all_over(main))


def set_automatic(main: QgsLayoutItemMap, is_on: bool) -> None:
    """The choice is saved with the project."""
    for overlay in Overlay.all_over(main):
        overlay.remember(**{AUTOMATIC: is_on})
    main.layout().project().setDirty(True)


class LabelWatch(QObject):
    """One layout's watch. It is deleted with the layout, and does nothing unless someone needs it.

    It cannot loop: only a change that is not a refresh's own permits an automatic refresh, and only one.
    """

    updated = pyqtSignal()
    """The findings, or whether a refresh is running, may have changed."""
    told = pyqtSignal(str, object, object)
    """How a refresh or a hand edit went: a line, its level and the details."""

    def __init__(self, layout: QgsPrintLayout) -> None:
        super().__init__(layout)
        self.findings: list[Finding] = []
        """Without those that an automatic refresh is mending."""
        self._layout = layout
        self._designer: Any = None
        self._refresh: Refresh | None = None
        self._survey: tuple[Survey, Iterator[None]] | None = None
        self._digests: dict[tuple[Any, ...], str] = {}
        self._may_refresh, self._is_working = True, False

        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._work)
        self._exports = Exports(layout, self._is_previewed, self)
        self._exports.beginning.connect(self.make_way)
        changes = Changes(layout, self)
        changes.of_layout.connect(self.note_change)
        changes.of_data.connect(self._note_new_data)
        changes.repainted.connect(self._note_repaint)
        self._timer.start(QUIET_MS)

    @property
    def is_refreshing(self) -> bool:
        """Whether a refresh has yet to end."""
        return self._refresh is not None and self._refresh.is_running

    def show_in(self, designer: Any) -> None:
        """Survey for as long as this window is open."""
        self._designer = designer
        self._note_new_data()

    def refresh(self, maps: Sequence[QgsLayoutItemMap]) -> None:
        """At the user's request, which goes before an automatic one."""
        self.make_way()
        if not self.is_refreshing:
            self._start(maps, is_asked=True)

    def stop_refreshing(self) -> None:
        """Cancel a refresh, and wait until it can change nothing more."""
        if self._refresh is not None:
            self._refresh.cancel_and_wait()

    def make_way(self) -> None:
        """Put off an automatic refresh that is running."""
        if self._refresh is not None and self._refresh.is_running and not self._refresh.is_asked:
            self.stop_refreshing()
            self._may_refresh = True

    def note_change(self) -> None:
        """Survey again once things are quiet."""
        if self._is_working:
            return
        if not is_installing():
            self._may_refresh = True
            if self._refresh is not None and not self._refresh.is_asked:
                # It would bring labels that are stale already, or replace a layer that is being edited.
                self._refresh.cancel()
        self._survey = None
        self._timer.start(QUIET_MS)

    def _note_new_data(self) -> None:
        if not self._is_working:
            self._digests.clear()
        self.note_change()

    def _note_repaint(self) -> None:
        """A layer that repaints itself every moment must not put off the survey for ever."""
        if not self._is_working:
            self._digests.clear()
            self._may_refresh |= not is_installing()
            self._survey = None
            if not self._timer.isActive():
                self._timer.start(QUIET_MS)

    def _is_open(self) -> bool:
        return self._designer is not None and not sip.isdeleted(self._designer)

    def _is_previewed(self) -> bool:
        return self._is_open() and self._designer.atlasPreviewEnabled()

    def _work(self) -> None:
        overlays = Overlay.all_in(self._layout)
        if self.is_refreshing or not (self._is_open() or any(each.recall(AUTOMATIC) for each in overlays)):
            return
        if self._is_working or self._exports.is_under_way or _is_user_busy():
            self._timer.start(QUIET_MS)
            return
        if self._survey is None:
            survey = Survey(self._layout, self._features_digest)
            self._survey = survey, iter(survey)
        (survey, steps), end = self._survey, time.monotonic() + _SLICE_SECONDS
        self._is_working = True
        try:
            is_done = all(time.monotonic() < end for _ in steps)
        finally:
            self._is_working = False
        if is_done:
            self._survey = None
            self._conclude(survey.findings)
        else:
            self._timer.start(0)

    def _conclude(self, findings: list[Finding]) -> None:
        may_refresh, self._may_refresh = self._may_refresh, False
        due = [each for each in findings if may_refresh and each.is_curable and _can_follow(each.main)]
        self.findings = [each for each in findings if each not in due]
        if due:
            self._start([each.main for each in due], is_asked=False)
        self.updated.emit()

    def _start(self, maps: Sequence[QgsLayoutItemMap], is_asked: bool) -> None:
        def tell(message: str, level: Qgis.MessageLevel, details: Sequence[str]) -> None:
            if is_asked or level == Qgis.MessageLevel.Critical:
                self.told.emit(message, level, details)

        if self._refresh is not None:
            self._refresh.deleteLater()
        self._refresh, self._survey, self._is_working = None, None, True
        try:
            self._refresh = Refresh(maps, tell, self, is_asked)
        finally:
            self._may_refresh = self._is_working = False
        self._refresh.ended.connect(self._refresh_ended)
        if self._refresh.is_running:
            self.updated.emit()
        else:
            self._refresh_ended()

    def _refresh_ended(self) -> None:
        self._digests.clear()
        self._timer.start(QUIET_MS if self._may_refresh else 0)
        self.updated.emit()

    def _features_digest(
        self, layer: QgsVectorLayer, window: Sequence[float] | None, columns: Sequence[str]
    ) -> str:
        key = layer.source(), layer.id(), tuple(window or ()), tuple(columns)
        if key not in self._digests:
            self._digests[key] = features_digest(layer, window, columns)
        return self._digests[key]


def _is_user_busy() -> bool:
    """Whether they are dragging, choosing or retyping, or have started a run that may be for this layout."""
    tasks = QgsApplication.taskManager().activeTasks()
    is_running = any(task.inherits("QgsProcessingAlgRunnerTask") for task in tasks)
    is_editing = QApplication.activePopupWidget() or isinstance(QApplication.focusWidget(), TextEntry)
    return is_running or bool(is_editing) or QApplication.mouseButtons() != Qt.MouseButton.NoButton


def _can_follow(main: QgsLayoutItemMap) -> bool:
    """A run cannot replace a layer that is being edited."""
    layers = [layer for each in Overlay.all_over(main) for layer in each.layers().values()]
    return is_automatic(main) and not any(each.isEditable() for each in layers) and not missing_message()
