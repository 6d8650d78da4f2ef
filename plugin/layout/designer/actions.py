"""The plugin's actions in the print layout designer."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import Any

from qgis.core import Qgis, QgsLayoutItemMap
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from ...messages.translation import tr
from ...support.resources import ICON, RESOURCES
from ..overlay.item import Overlay
from ..overlay.last_run import parameters_for
from ..overlay.pairing import user_maps
from ..read.items import as_print_layout
from .refresh import ALGORITHM_ID, Refresh

_dialogs: list[Any] = []
"""Python owns the dialogs until they are closed. They may outlive their designer, as their runs do."""


class DesignerActions:
    """Adds the actions to every designer window, open now or later."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._windows: list[_WindowActions] = []
        for designer in iface.openLayoutDesigners():
            self._add_to(designer)
        iface.layoutDesignerOpened.connect(self._add_to)

    def unload(self) -> None:
        """Take the actions out again."""
        self._iface.layoutDesignerOpened.disconnect(self._add_to)
        for window in self._windows:
            if not sip.isdeleted(window):
                window.remove()
        self._windows = []

    def _add_to(self, designer: Any) -> None:
        self._windows = [window for window in self._windows if not sip.isdeleted(window)]
        # Reports open in the same designer, but Processing cannot name their layouts.
        if as_print_layout(designer.layout()) is not None:
            self._windows.append(_WindowActions(designer))


class _WindowActions(QObject):
    """The two actions of one window. They are deleted with it."""

    def __init__(self, designer: Any) -> None:
        super().__init__(designer.window())
        self._designer = designer
        self._refresh: Refresh | None = None

        label = QAction(QIcon(ICON), tr("Label map…"), self)
        label.setObjectName("boundaryLabelingLabelMap")
        label.triggered.connect(self._open_dialog)
        refresh = QAction(QIcon(str(RESOURCES / "refresh.svg")), tr("Refresh labels"), self)
        refresh.setObjectName("boundaryLabelingRefresh")
        refresh.triggered.connect(self._start_refresh)
        separator = QAction(self)
        separator.setSeparator(True)

        self._actions = [separator, label, refresh]
        self._widgets = [designer.itemsMenu(), designer.actionsToolbar()]
        for widget in self._widgets:
            widget.addActions(self._actions)

    def remove(self) -> None:
        """Leave the window as it was."""
        if self._refresh is not None:
            self._refresh.cancel()
        for widget in self._widgets:
            for action in self._actions:
                widget.removeAction(action)
        self.setParent(None)

    def _maps(self) -> list[QgsLayoutItemMap]:
        """The selected maps, or all if none is selected. A selected overlay stands for its map."""
        maps = user_maps(self._designer.layout())
        overlays = ((item, Overlay.of(item)) for item in maps)
        return [
            item for item, own in overlays if item.isSelected() or (own and own.item.isSelected())
        ] or maps

    def _open_dialog(self) -> None:
        maps = self._maps()
        if len(maps) != 1:
            self._tell(tr("Select the one map to label.") if maps else tr("Add a map to the layout first."))
            return
        try:
            import processing
        except ImportError:
            self._tell(tr("Enable the Processing plugin first, in Plugins › Manage and Install Plugins."))
            return
        dialog = processing.createAlgorithmDialog(ALGORITHM_ID, parameters_for(maps[0]))
        # Owned by the main window, the dialog would bring that to the front and hide the layout.
        dialog.setParent(None, dialog.windowFlags())
        _dialogs[:] = [dialog, *(each for each in _dialogs if not sip.isdeleted(each))]
        dialog.show()

    def _start_refresh(self) -> None:
        if self._refresh is not None and self._refresh.is_running:
            return
        maps = self._maps()
        labeled = [item for item in maps if Overlay.of(item) is not None]
        if labeled:
            self._refresh = Refresh(labeled, self._tell, self)
        elif any(map(Overlay.of, user_maps(self._designer.layout()))):
            self._tell(tr("The selected map has no labels. Select a labeled map, or none."))
        else:
            self._tell(tr("There are no labels to refresh. Use “Label map…” first."))

    def _tell(
        self, message: str, level: Qgis.MessageLevel = Qgis.MessageLevel.Info, details: Sequence[str] = ()
    ) -> None:
        """Show one line in the window's message bar, with the details behind a button."""
        bar, title, text = self._designer.messageBar(), tr("Labels"), html.escape(message)
        if details:
            bar.pushMessage(title, text, "\n\n".join(details), level, -1)
        else:
            bar.pushMessage(title, text, level)
