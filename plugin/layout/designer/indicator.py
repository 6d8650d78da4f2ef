"""Shows in a designer window that labels no longer match their map."""

from __future__ import annotations

import html
from typing import Any

from qgis.core import Qgis
from qgis.gui import QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QPushButton

from ...messages.staleness import headline, reasons
from ...messages.translation import tr
from ...support.resources import RESOURCES
from ..read.items import is_on_layout
from ..staleness.survey import Finding
from .watch import LabelWatch


class Indicator(QObject):
    """A bar with a Refresh button, and a mark on the toolbar's button that stays if the bar is closed."""

    def __init__(self, designer: Any, watch: LabelWatch, refresh: QAction, parent: QObject) -> None:
        super().__init__(parent)
        self._designer, self._watch, self._action = designer, watch, refresh
        self._bar: QgsMessageBarItem | None = None
        self._button: QPushButton | None = None
        self._said = ""
        watch.updated.connect(self._update)
        self._update()

    def remove(self) -> None:
        """Take the bar away."""
        if self._bar is not None and not sip.isdeleted(self._bar):
            self._designer.messageBar().popWidget(self._bar)
        self._bar = None

    def _findings(self) -> list[Finding]:
        return [each for each in self._watch.findings if is_on_layout(each.main)]

    def _update(self) -> None:
        findings = self._findings()
        title, text = (headline(findings), " ".join(reasons(findings))) if findings else ("", "")
        said = f"{title}. {text}" if findings else ""
        self._action.setIcon(QIcon(str(RESOURCES / ("stale.svg" if findings else "refresh.svg"))))
        self._action.setToolTip(f"<b>{self._action.text()}</b><br>{html.escape(said)}" if findings else "")
        if said != self._said:
            self._said = said
            self.remove()
            if findings:
                self._show(title, text)
        if self._button is not None and not sip.isdeleted(self._button):
            self._button.setEnabled(not self._watch.is_refreshing)

    def _show(self, title: str, text: str) -> None:
        self._button = QPushButton(tr("Refresh"))
        self._button.setObjectName("boundaryLabelingRefreshStale")
        self._button.clicked.connect(self._refresh)
        level, stays = Qgis.MessageLevel.Warning, 0
        self._bar = QgsMessageBarItem(html.escape(title), html.escape(text), self._button, level, stays)
        self._designer.messageBar().pushItem(self._bar)

    def _refresh(self) -> None:
        self._watch.refresh([each.main for each in self._findings()])
