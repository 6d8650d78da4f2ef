"""The button that chooses the label tool in a designer window."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from ...messages.translation import tr
from ...support.dependencies import missing_message
from ...support.resources import RESOURCES


class ToolButton(QAction):
    """In the window's toolbox and in its Items menu."""

    def __init__(self, designer: Any, tell: Callable[[str, Qgis.MessageLevel, Sequence[str]], None]) -> None:
        super().__init__(QIcon(str(RESOURCES / "edit_labels.svg")), tr("Edit labels"), designer.window())
        self._designer, self._tell = designer, tell
        self._tool: Any = None
        self.setObjectName("boundaryLabelingEditLabels")
        self.setToolTip(tr("Edit labels: drag one, double-click to retype it, or right-click for more"))
        self.setCheckable(True)
        self.triggered.connect(self._choose)
        self._first_tool = designer.window().findChild(QAction, "mActionSelectMoveItem")
        self.setActionGroup(self._first_tool.actionGroup())
        designer.toolsToolbar().addAction(self)
        designer.itemsMenu().addAction(self)

    def remove(self) -> None:
        """Leave the window as it was."""
        if self._tool is not None:
            if self._designer.view().tool() is self._tool:
                self._first_tool.trigger()
            sip.delete(self._tool.sketch)
            sip.delete(self._tool)
        sip.delete(self)

    def _choose(self) -> None:
        if message := missing_message():
            self._first_tool.trigger()
            self._tell(message, Qgis.MessageLevel.Critical, ())
            return
        from .label_tool import LabelTool

        if self._tool is None:
            self._tool = LabelTool(self._designer.view(), self._tell)
            self._tool.setAction(self)
        self._designer.view().setTool(self._tool)
