"""The plugin's actions in the print layout designer."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import Qgis, QgsLayoutItemMap, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from ...messages.sets import set_title
from ...messages.translation import tr
from ...support.resources import ICON, RESOURCES
from ..history.steps import undoable
from ..overlay.item import Overlay
from ..overlay.label_set import LabelSet
from ..overlay.pairing import user_maps
from ..overlay.removal import remove_set
from ..overlay.result_layers import own_layers
from ..read.items import as_print_layout
from ..read.lookup import quoted
from .dialog import open_dialog
from .each_layout import EachLayout
from .indicator import Indicator
from .set_menu import SetMenu
from .watch import LabelWatch, is_automatic, set_automatic


class DesignerActions:
    """Watches the labels of every layout, and adds the actions to every designer, open now or later."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._watches = EachLayout(QgsProject.instance(), LabelWatch)
        self._windows: list[_WindowActions] = []
        for designer in iface.openLayoutDesigners():
            self._add_to(designer)
        iface.layoutDesignerOpened.connect(self._add_to)

    def unload(self) -> None:
        """Take the actions out again."""
        self._iface.layoutDesignerOpened.disconnect(self._add_to)
        for watch in self._watches.all():
            watch.stop_refreshing()
        for window in self._windows:
            if not sip.isdeleted(window):
                window.remove()
        self._windows = []
        self._watches.stop()

    def _add_to(self, designer: Any) -> None:
        self._windows = [window for window in self._windows if not sip.isdeleted(window)]
        layout = as_print_layout(designer.layout())
        # Reports open in the same designer, but Processing cannot name their layouts.
        if layout is not None:
            self._windows.append(_WindowActions(designer, self._watches.of(layout)))


class _WindowActions(QObject):
    """The actions of one window. They are deleted with it."""

    def __init__(self, designer: Any, watch: LabelWatch) -> None:
        super().__init__(designer.window())
        self._designer, self._watch = designer, watch

        separator = QAction(self)
        separator.setSeparator(True)
        label = self._action("LabelMap", tr("Label map…"), self._label_map)
        label.setIcon(QIcon(ICON))
        refresh = self._action("Refresh", tr("Refresh labels"), self._start_refresh)
        refresh.setIcon(QIcon(str(RESOURCES / "refresh.svg")))
        self._automatic = self._action("Automatic", tr("Keep labels up to date"), self._switch_automatic)
        self._automatic.setCheckable(True)
        remove = self._action("Remove", tr("Remove labels"), self._remove_labels)
        self._sets = SetMenu(self._maps, designer.window())
        self._sets.edit_chosen.connect(self._open_dialog)
        self._sets.removal_chosen.connect(self._remove_set)

        on_toolbar = [separator, label, refresh]
        self._placed = [
            (designer.actionsToolbar(), on_toolbar),
            (designer.itemsMenu(), [*on_toolbar, self._sets.menuAction(), self._automatic, remove]),
        ]
        for widget, actions in self._placed:
            widget.addActions(actions)
        designer.itemsMenu().aboutToShow.connect(self._show_state)
        self._indicator = Indicator(designer, watch, refresh, self)
        watch.told.connect(self._tell)
        watch.updated.connect(self._show_state)
        watch.show_in(designer)
        self._show_state()

    def remove(self) -> None:
        """Leave the window as it was."""
        self._indicator.remove()
        for widget, actions in self._placed:
            for action in actions:
                widget.removeAction(action)
        sip.delete(self._sets)
        sip.delete(self)

    def _action(self, name: str, text: str, slot: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.setObjectName(f"boundaryLabeling{name}")
        action.triggered.connect(slot)
        return action

    def _maps(self) -> list[QgsLayoutItemMap]:
        """The selected maps, or all if none is selected. A selected overlay stands for its map."""
        maps = user_maps(self._designer.layout())
        return [
            item
            for item in maps
            if item.isSelected() or any(each.item.isSelected() for each in Overlay.all_over(item))
        ] or maps

    def _labeled_maps(self, otherwise: str) -> list[QgsLayoutItemMap]:
        """Those of the maps that have labels. If there are none, the user is told."""
        labeled = list(filter(Overlay.all_over, self._maps()))
        if not labeled and any(map(Overlay.all_over, user_maps(self._designer.layout()))):
            self._tell(tr("The selected map has no labels. Select a labeled map, or none."))
        elif not labeled:
            self._tell(otherwise)
        return labeled

    def _show_state(self) -> None:
        labeled = list(filter(Overlay.all_over, self._maps()))
        self._automatic.setChecked(bool(labeled) and all(map(is_automatic, labeled)))

    def _label_map(self) -> None:
        maps = self._maps()
        if len(maps) != 1:
            self._tell(tr("Select the one map to label.") if maps else tr("Add a map to the layout first."))
            return
        overlays = sorted(Overlay.all_over(maps[0]), key=lambda each: not each.item.isSelected())
        self._open_dialog(LabelSet(maps[0], overlays[0].set_name if overlays else ""))

    def _open_dialog(self, label_set: LabelSet) -> None:
        try:
            open_dialog(label_set)
        except ImportError:
            self._tell(tr("Enable the Processing plugin first, in Plugins › Manage and Install Plugins."))

    def _start_refresh(self) -> None:
        if maps := self._labeled_maps(tr("There are no labels to refresh. Use “Label map…” first.")):
            self._watch.refresh(maps)

    def _switch_automatic(self) -> None:
        maps = self._labeled_maps(tr("There are no labels to keep up to date. Use “Label map…” first."))
        is_on = not all(map(is_automatic, maps))
        for main in maps:
            set_automatic(main, is_on)
        self._watch.note_change()
        self._show_state()

    def _remove_labels(self) -> None:
        maps = self._labeled_maps(tr("There are no labels to remove."))
        if len(maps) > 1 and not self._designer.layout().selectedLayoutItems():
            self._tell(tr("Select the map whose labels to remove."))
        elif maps and self._remove([each for main in maps for each in LabelSet.all_on(main)]):
            names = quoted(main.displayName() for main in maps)
            self._tell(tr("The labels of {maps} were removed.").format(maps=names), Qgis.MessageLevel.Success)

    def _remove_set(self, label_set: LabelSet) -> None:
        if self._remove([label_set]):
            message = tr("{set} was removed. Refresh to give its room to the map's other labels.")
            if not LabelSet.all_on(label_set.main):
                message = tr("{set} was removed.")
            self._tell(message.format(set=set_title(label_set.name)), Qgis.MessageLevel.Success)

    def _remove(self, sets: Sequence[LabelSet]) -> bool:
        # A refresh that ended later would bring them back.
        self._watch.stop_refreshing()
        layers = (layer for each in sets for layer in own_layers(each).values())
        if edited := [layer.name() for layer in layers if layer.isEditable()]:
            self._tell(
                tr("Stop editing {layers} first.").format(layers=quoted(edited)), Qgis.MessageLevel.Warning
            )
            return False
        history, title = self._designer.layout().undoStack(), tr("Remove Labels")
        history.beginMacro(title)
        try:
            for each in sets:
                with undoable(each, title):
                    remove_set(each)
        finally:
            history.endMacro()
        return True

    def _tell(
        self, message: str, level: Qgis.MessageLevel = Qgis.MessageLevel.Info, details: Sequence[str] = ()
    ) -> None:
        """Show one line in the window's message bar, with the details behind a button."""
        bar, title, text = self._designer.messageBar(), tr("Labels"), html.escape(message)
        if details:
            bar.pushMessage(title, text, "\n\n".join(details), level, -1)
        else:
            bar.pushMessage(title, text, level)
