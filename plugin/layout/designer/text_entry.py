"""The field in which a label is retyped on the page."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QRect, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QPlainTextEdit, QWidget

from ...messages.translation import tr

_LEAST_LETTERS = 28


class TextEntry(QPlainTextEdit):
    """Enter or a click elsewhere accepts the text, and Esc drops it. It is deleted then."""

    accepted = pyqtSignal(str)

    def __init__(self, text: str, over: QRect, parent: QWidget) -> None:
        super().__init__(text, parent)
        self._is_open, self._first = True, self.toPlainText()
        self.setToolTip(tr("Enter accepts, Shift+Enter starts a line, and Esc cancels."))
        metrics = self.fontMetrics()
        width = max(over.width(), _LEAST_LETTERS * metrics.averageCharWidth())
        place = QRect(0, 0, width, (text.count("\n") + 2) * metrics.lineSpacing() + 12)
        place.moveCenter(over.center())
        place.moveLeft(max(min(place.left(), parent.width() - place.width()), 0))
        place.moveTop(max(min(place.top(), parent.height() - place.height()), 0))
        self.setGeometry(place)
        self.selectAll()
        self.show()
        self.setFocus()

    def end(self, accept: bool) -> None:
        """Close the field."""
        if self._is_open:
            self._is_open = False
            self.parentWidget().setFocus()
            self.hide()
            self.deleteLater()
            if accept and self.toPlainText() != self._first:
                self.accepted.emit(self.toPlainText())

    def keyPressEvent(self, event: Any) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        elif is_enter or event.key() == Qt.Key.Key_Escape:
            self.end(accept=is_enter)
        else:
            super().keyPressEvent(event)
        # The view would take a space for the start of a pan.
        event.accept()

    def focusOutEvent(self, event: Any) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.end(accept=True)
