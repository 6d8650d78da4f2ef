"""The project's layers whose files a run replaces."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgis.core import QgsProcessingException, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, Qt, QThread, pyqtSlot

from ..messages.translation import tr
from .destinations import Destination
from .places import place_of


class _EditWatch(QObject):
    """Knows whether a layer is being edited, so that a worker thread need not ask the layer."""

    def __init__(self, layer: QgsVectorLayer, output: str) -> None:
        super().__init__()
        self.name, self.output = layer.name(), output
        self.is_edited = layer.isEditable()
        layer.editingStarted.connect(self._started, Qt.ConnectionType.DirectConnection)
        layer.editingStopped.connect(self._stopped, Qt.ConnectionType.DirectConnection)

    @pyqtSlot()
    def _started(self) -> None:
        self.is_edited = True

    @pyqtSlot()
    def _stopped(self) -> None:
        self.is_edited = False


class OpenLayers:
    """The layers on a run's destinations."""

    def __init__(self, project: QgsProject, destinations: Sequence[Destination]) -> None:
        self._project = project
        self._changed = {each.output: place for each in destinations if (place := each.changed)}
        self._watches = [_EditWatch(layer, output) for layer, output in self._layers()]

    def check_not_edited(self) -> None:
        """An edit is kept by its feature's id, which after the run is another feature's."""
        for watch in self._watches:
            if watch.is_edited:
                raise QgsProcessingException(
                    tr(
                        "{output} would replace the layer “{name}”, which is being edited. Save or discard "
                        "the edits and stop editing, or choose another file."
                    ).format(output=watch.output, name=watch.name)
                )

    def of(self, output: str) -> list[QgsVectorLayer]:
        """Those on one output's destination."""
        return [layer for layer, its_output in self._layers() if its_output == output]

    def reload(self) -> None:
        """Have them show what their files hold now."""
        if QThread.currentThread() == self._project.thread():
            for layer, _ in self._layers():
                layer.reload()
                layer.updateExtents()
                layer.triggerRepaint()

    def restyle(self, style: Callable[[QgsVectorLayer, str], None]) -> None:
        """Change the style of each, given the name of its output."""
        if QThread.currentThread() == self._project.thread():
            for layer, output in self._layers():
                style(layer, output)

    def _layers(self) -> list[tuple[QgsVectorLayer, str]]:
        found = []
        for layer in self._project.mapLayers().values() if self._changed else []:
            place = place_of(layer) if isinstance(layer, QgsVectorLayer) else None
            found += [
                (layer, output) for output, each in self._changed.items() if place and each.collides(place)
            ]
        return found
