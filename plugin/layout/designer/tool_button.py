"""The button that chooses the label tool, in every designer window."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QToolBar

from ...messages.translation import tr
from ...support.dependencies import missing_message
from ...support.resources import RESOURCES
from .watch import LabelWatch


class ToolButtons:
    """Of the designers that are open now or later. Make it after their layouts have got their watches."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._buttons: list[ToolButton] = []
        for designer in iface.openLayoutDesigners():
            self._add_to(designer)
        iface.layoutDesignerOpened.connect(self._add_to)

    def unload(self) -> None:
        """Take the buttons out again."""
        self._iface.layoutDesignerOpened.disconnect(self._add_to)
        for button in self._present():
            button.remove()

    def _present(self) -> list[ToolButton]:
        return [each for each in self._buttons if not sip.isdeleted(each)]

    def _add_to(self, designer: Any) -> None:
        # A report has no watch, and may have no layout yet.
        watch = designer.layout() and designer.layout().findChild(LabelWatch)
        if watch is not None:
            self._buttons = [*self._present(), ToolButton(designer, watch)]


class ToolButton(QAction):
    """In the window's toolbox and in its Items menu."""

    def __init__(self, designer: Any, watch: LabelWatch) -> None:
        super().__init__(QIcon(str(RESOURCES / "edit_labels.svg")), tr("Edit labels"), designer.window())
        self._designer, self._watch = designer, watch
        self._tool: Any = None
        self.setObjectName("boundaryLabelingEditLabels")
        self.setToolTip(tr("Edit labels: drag one, double-click to retype it, or right-click for more"))
        self.setCheckable(True)
        self.triggered.connect(self._choose)
        self._first_tool = designer.window().findChild(QAction, "mActionSelectMoveItem")
        self.setActionGroup(self._first_tool.actionGroup())
        designer.window().findChild(QToolBar, "mToolsToolbar").addAction(self)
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
            self._watch.told.emit(message, Qgis.MessageLevel.Critical, ())
            return
        from .label_tool import LabelTool

        if self._tool is None:
            self._tool = LabelTool(self._designer.view(), self._watch)
            self._tool.setAction(self)
        self._designer.view().setTool(self._tool)
