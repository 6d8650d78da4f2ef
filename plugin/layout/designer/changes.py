"""Hears of whatever may leave a layout's labels out of date. A survey then finds whether it did."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from qgis.core import QgsLayoutItemMap, QgsPrintLayout, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal, pyqtSlot

from ..overlay.record import is_overlay
from ..read.items import items_of

_LAYER_SIGNALS = (
    *("dataChanged", "dataSourceChanged", "subsetStringChanged", "crsChanged", "updatedFields"),
    *("editingStarted", "layerModified", "afterRollBack", "editingStopped"),
    *("styleChanged", "rendererChanged"),
)


class Changes(QObject):
    """Its connections end when it is deleted."""

    of_layout = pyqtSignal()
    of_data = pyqtSignal()
    """Features may have changed, so what was read of them no longer holds."""
    repainted = pyqtSignal()
    """A layer is drawn anew. Mostly nothing has changed, but a script may have written to its provider."""

    def __init__(self, layout: QgsPrintLayout, parent: QObject) -> None:
        super().__init__(parent)
        self._layout, project, atlas, items = layout, layout.project(), layout.atlas(), layout.itemsModel()
        _connect(
            self._layout_changed,
            *(layout.changed, layout.variablesChanged, layout.undoStack().stack().indexChanged),
            *(layout.pageCollection().changed, items.rowsRemoved, items.dataChanged),
            *(atlas.changed, atlas.toggled, atlas.coverageLayerChanged),
            *(project.crsChanged, project.customVariablesChanged, project.layerTreeRoot().visibilityChanged),
            project.mapThemeCollection().mapThemeChanged,
        )
        _connect(self._data_changed, project.layersWillBeRemoved, project.layersRemoved)
        # View › Refresh is how a user tells QGIS that another program has changed a file.
        _connect(self._repainted, layout.refreshed)
        _connect(self._hear_items, layout.itemAdded, items.rowsInserted)
        _connect(self._hear_layers, project.layersAdded)
        self._hear_items()
        self._hear_layers()

    @pyqtSlot()
    def _hear_items(self) -> None:
        for item in items_of(self._layout):
            _connect(self._layout_changed, item.sizePositionChanged, item.rotationChanged)
            if isinstance(item, QgsLayoutItemMap) and not is_overlay(item):
                _connect(self._layout_changed, item.changed, item.extentChanged, item.mapRotationChanged)
        self.of_layout.emit()

    @pyqtSlot()
    def _hear_layers(self) -> None:
        for layer in self._layout.project().mapLayers().values():
            if isinstance(layer, QgsVectorLayer):
                _connect(self._data_changed, *_signals(layer, _LAYER_SIGNALS))
                _connect(self._repainted, layer.repaintRequested)
        self.of_layout.emit()

    @pyqtSlot()
    def _layout_changed(self) -> None:
        self.of_layout.emit()

    @pyqtSlot()
    def _data_changed(self) -> None:
        self.of_data.emit()

    @pyqtSlot()
    def _repainted(self) -> None:
        self.repainted.emit()


def _signals(sender: QObject, names: Iterable[str]) -> list[Any]:
    return [getattr(sender, name) for name in names]


def _connect(slot: Any, *signals: Any) -> None:
    for signal in signals:
        # That is how PyQt says that the connection is there already.
        with suppress(TypeError):
            signal.connect(slot, Qt.ConnectionType.UniqueConnection)
