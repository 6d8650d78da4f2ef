"""Processing's dialog, tidied and filled in."""

from __future__ import annotations

import html
from typing import Any, cast

from qgis.core import Qgis, QgsProcessingAlgorithm, QgsProcessingFeedback
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QBoxLayout, QWidget

from ..support.progress import SUMMARY
from .arrangement import arrange
from .doubles import DoublesNote
from .suggestions import Suggestions

if Qgis.QGIS_VERSION_INT >= 40200:
    from processing.gui.algorithm_widget import AlgorithmWidget as ProcessingDialog
else:
    from processing.gui.AlgorithmDialog import AlgorithmDialog as ProcessingDialog


class LabelingDialog(ProcessingDialog):
    """Every widget is Processing's own, so values, batch mode and the history work as anywhere else."""

    layer_chosen = pyqtSignal(object)
    """The layer to label, whenever that may have changed."""

    def __init__(self, algorithm: QgsProcessingAlgorithm, parent: QWidget | None) -> None:
        super().__init__(algorithm, parent=parent)
        panel = self.mainWidget()
        # From QGIS 4.4 on, the panel lists its wrappers through a method.
        listed = panel.wrappers() if callable(panel.wrappers) else panel.wrappers.values()
        self.wrappers = wrappers = {each.parameterDefinition().name(): each for each in listed}
        # Their parent is no object of Python's, which would forget these two but for the references here.
        self._note = DoublesNote()
        self._groups = arrange(algorithm, wrappers, self._note)
        self._suggestions = Suggestions(wrappers, self)
        self._suggestions.layer_chosen.connect(self._note.watch)
        self._suggestions.layer_chosen.connect(self.layer_chosen)
        self._suggestions.start()

    def add_note(self, note: QWidget) -> None:
        """Show something under the label text."""
        column = cast(QBoxLayout, self._note.parentWidget().layout())
        column.insertWidget(column.indexOf(self._note), note)

    def setParameters(self, parameters: dict[str, Any]) -> None:
        with self._suggestions.giving(parameters):
            super().setParameters(parameters)

    def finish(
        self, successful: bool, result: Any, context: Any, feedback: QgsProcessingFeedback, **more: Any
    ) -> None:
        """Processing ends the log on a long list of results, so the run's summary is repeated below it."""
        summary = feedback.property(SUMMARY) if successful else None
        super().finish(successful, result, context, feedback, **more)
        if summary:
            self.setInfo("<br><b>" + "<br>".join(map(html.escape, summary)) + "</b>", escapeHtml=False)
