"""While the plugin is loaded, keeps new items and new layouts from taking an overlay for a map."""

from __future__ import annotations

from typing import cast

from qgis.core import QgsLayoutItem, QgsPrintLayout
from qgis.PyQt.QtCore import QObject, QTimer

from ..overlay.links import link_new_items, pin_reference_map
from ..overlay.record import is_overlay


class LinkWatch(QObject):
    """One layout's watch. It is deleted with the layout."""

    def __init__(self, layout: QgsPrintLayout) -> None:
        super().__init__(layout)
        self._added: set[str] = set()
        # The designer links an item after it has added it, and sends no signal for that.
        self._soon = QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self._link_added)
        layout.itemAdded.connect(self._note_added)
        # A copy of a layout forgets which map was its reference.
        if is_overlay(layout.referenceMap()):
            pin_reference_map(layout)

    def _note_added(self, item: QgsLayoutItem) -> None:
        self._added.add(item.uuid())
        self._soon.start(0)

    def _link_added(self) -> None:
        layout, added, self._added = cast(QgsPrintLayout, self.parent()), self._added, set()
        for item in link_new_items(layout, added):
            if layout.selectedLayoutItems() == [item]:
                # This makes the designer read the item's properties again.
                layout.deselectAll()
                layout.setSelectedItem(item)
