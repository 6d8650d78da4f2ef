"""The dialog's note on a layer that prints its own labels."""

from __future__ import annotations

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

from ..messages.translation import tr


class DoublesNote(QFrame):
    """A run never changes its input, so the user switches those labels off, with one click."""

    def __init__(self) -> None:
        super().__init__()
        self._layer_id = ""
        text = QLabel(tr("This layer's own labels are on, and would print as well."))
        text.setWordWrap(True)
        button = QPushButton(tr("Switch them off"))
        button.setToolTip(tr("Their settings stay in the layer."))
        button.setAutoDefault(False)
        button.clicked.connect(self._switch_off)
        row = QHBoxLayout(self)
        row.addWidget(text, 1)
        row.addWidget(button)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.hide()

    def watch(self, layer: QgsVectorLayer) -> None:
        """Show the note if it is true of this layer."""
        self._layer_id = layer.id()
        self.setVisible(QgsProject.instance().mapLayer(layer.id()) is not None and layer.labelsEnabled())

    def _switch_off(self) -> None:
        layer = QgsProject.instance().mapLayer(self._layer_id)
        if layer is not None:
            layer.setLabelsEnabled(False)
            layer.emitStyleChanged()
            layer.triggerRepaint()
            QgsProject.instance().setDirty(True)
        self.hide()
