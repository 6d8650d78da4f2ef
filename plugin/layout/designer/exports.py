"""Tells when a layout may be being exported, which QGIS does not say.

An export holds the main thread, but lets timers run between its pages and behind its dialogs. The designer
and Processing register a task meanwhile. A script does not, but its atlas says when it begins and ends.
"""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsApplication, QgsPrintLayout, QgsProxyProgressTask
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot
from qgis.PyQt.QtWidgets import QApplication


class Exports(QObject):
    """Of one layout. It may take other work for an export, but only for as long as that lasts."""

    beginning = pyqtSignal()

    def __init__(self, layout: QgsPrintLayout, is_previewed: Callable[[], bool], parent: QObject) -> None:
        """``is_previewed`` says whether a designer has Preview Atlas switched on."""
        super().__init__(parent)
        self._layout, self._is_previewed, self._was_previewed = layout, is_previewed, False
        self._atlas_export: QObject | None = None
        layout.atlas().renderBegun.connect(self._atlas_begun)
        layout.atlas().renderEnded.connect(self._atlas_ended)
        QgsApplication.taskManager().taskAdded.connect(self._task_added)

    @property
    def is_under_way(self) -> bool:
        """From the export's first dialog to its last page."""
        tasks = QgsApplication.taskManager().activeTasks()
        return (
            not self._layout.renderContext().isPreviewRender()
            or QApplication.activeModalWidget() is not None
            or any(map(_holds_main_thread, tasks))
            or (self._atlas_export is not None and not sip.isdeleted(self._atlas_export))
        )

    @pyqtSlot()
    def _atlas_begun(self) -> None:
        # Switching the preview on begins the atlas too, and does not end it.
        begins_preview = self._is_previewed() and not self._was_previewed
        self._was_previewed = self._is_previewed()
        if not begins_preview:
            # A failed export does not end the atlas. This goes once its caller is back in the event loop.
            self._atlas_export = QObject(self)
            self._atlas_export.deleteLater()
            self.beginning.emit()

    @pyqtSlot()
    def _atlas_ended(self) -> None:
        self._atlas_export, self._was_previewed = None, self._is_previewed()

    def _task_added(self, number: int) -> None:
        if _holds_main_thread(QgsApplication.taskManager().task(number)):
            self.beginning.emit()


def _holds_main_thread(task: QObject | None) -> bool:
    return task is not None and task.inherits(QgsProxyProgressTask.__name__)
