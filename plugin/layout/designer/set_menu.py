"""The menu that lists a map's sets of labels."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgis.core import QgsLayoutItemMap
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QMenu, QWidget

from ...messages.translation import tr
from ..overlay.item import Overlay
from ..overlay.label_set import LabelSet
from ..overlay.last_run import labeled_layer


class SetMenu(QMenu):
    """It is filled as it opens, for the maps that the designer's actions are about."""

    edit_chosen = pyqtSignal(object)
    removal_chosen = pyqtSignal(object)

    def __init__(self, maps: Callable[[], Sequence[QgsLayoutItemMap]], parent: QWidget) -> None:
        super().__init__(tr("Sets of labels"), parent)
        self.setObjectName("boundaryLabelingSets")
        self._maps = maps
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        for action in self.actions():
            if action.menu() is not None:
                action.menu().deleteLater()
        self.clear()
        maps = self._maps()
        for main in maps:
            for overlay in Overlay.all_over(main):
                title = f"{main.displayName()}: {_title(overlay)}" if len(maps) > 1 else _title(overlay)
                # A single ampersand would mark a shortcut.
                self._add_choices(self.addMenu(title.replace("&", "&&")), LabelSet(main, overlay.set_name))
        hint = tr("To add a set, choose another layer in “Label map…”")
        self.addAction(tr("No labels yet") if self.isEmpty() else hint).setEnabled(False)

    def _add_choices(self, menu: QMenu, label_set: LabelSet) -> None:
        menu.addAction(tr("Edit…")).triggered.connect(lambda: self.edit_chosen.emit(label_set))
        menu.addAction(tr("Remove")).triggered.connect(lambda: self.removal_chosen.emit(label_set))


def _title(overlay: Overlay) -> str:
    """The set's name, and its layer's if that is another."""
    name, layer = overlay.set_name, labeled_layer(overlay)
    if layer is None or layer.name() == name:
        return name or tr("Unnamed")
    return f"{name} ({layer.name()})" if name else layer.name()
