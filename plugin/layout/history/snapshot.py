"""One set of labels as it is at a moment: its overlay, and its layers with their rows and styles."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import (
    QgsLayoutItemMap,
    QgsMapLayerStyle,
    QgsProject,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from ..overlay.attachments import attach, drop_unused, is_attached
from ..overlay.closing_warning import avert_closing_warning
from ..overlay.item import AUTOMATIC
from ..overlay.label_set import LabelSet
from ..overlay.links import pin_reference_map
from ..overlay.record import update_record
from ..overlay.removal import remove_set
from ..overlay.result_layers import add_to_project, own_layers, replace_data
from ..read.items import without_undo
from .rows import Rows


@dataclass(frozen=True)
class _Layer:
    id: str
    name: str
    file: str
    """The layer's source. Empty if its rows are stored in the project."""
    style: QgsMapLayerStyle
    rows: Rows

    @classmethod
    def of(cls, layer: QgsVectorLayer, project: QgsProject) -> _Layer:
        style = QgsMapLayerStyle()
        style.readFromLayer(layer)
        is_file = layer.providerType() == "ogr" and not is_attached(layer, project)
        return cls(layer.id(), layer.name(), layer.source() if is_file else "", style, Rows.of(layer))

    def opened(self, project: QgsProject) -> QgsVectorLayer:
        """A new layer with the rows: on their file, or stored in the project if that cannot be changed."""
        layer = QgsVectorLayer(self.file, self.name, "ogr") if self.file else None
        if layer is not None and layer.isValid():
            subset = layer.subsetString()
            layer.setSubsetString("")
            if self.rows.write_to(layer):
                layer.setSubsetString(subset)
                layer.setCrs(self.rows.crs)
                return layer
        return attach(self.rows.in_memory(), project)

    def with_id(self, layer: QgsVectorLayer) -> QgsVectorLayer:
        """The layer under the id that the overlay knows. Before QGIS 3.38 only XML can set one."""
        document, context, twin = QDomDocument(), QgsReadWriteContext(), QgsVectorLayer()
        element = document.createElement("maplayer")
        layer.writeLayerXml(element, document, context)
        element.firstChildElement("id").firstChild().setNodeValue(self.id)
        twin.readLayerXml(element, context)
        twin.setName(self.name)
        return twin


@dataclass(frozen=True)
class Snapshot:
    """It holds no layer and no item, so it may outlive them."""

    overlay: QDomDocument | None
    layers: dict[str, _Layer]
    """By output name."""

    @classmethod
    def of(cls, label_set: LabelSet) -> Snapshot:
        project, overlay, document = label_set.main.layout().project(), label_set.overlay, None
        if overlay is not None:
            document = QDomDocument()
            document.appendChild(document.createElement("overlay"))
            overlay.item.writeXml(document.documentElement(), document, QgsReadWriteContext())
        layers = {name: layer for name, layer in own_layers(label_set).items() if layer.isValid()}
        return cls(document, {name: _Layer.of(layer, project) for name, layer in layers.items()})

    def restore(self, label_set: LabelSet, with_styles: bool) -> None:
        """Make the set what it was. Edits that are not saved are dropped, so take a snapshot first."""
        project = label_set.main.layout().project()
        for layer in own_layers(label_set).values():
            layer.rollBack()
        if self.overlay is None:
            remove_set(label_set)
        present, kept = own_layers(label_set), {layer.id for layer in self.layers.values()}
        for output, saved in self.layers.items():
            layer, new = project.mapLayer(saved.id), saved.opened(project)
            if layer is None:
                layer = saved.with_id(new)
                saved.style.writeToLayer(layer)
                add_to_project({output: layer}, present, label_set)
            else:
                replace_data(layer, new)
                if with_styles:
                    saved.style.writeToLayer(layer)
            layer.triggerRepaint()
        if self.overlay is not None:
            self._restore_overlay(self.overlay, label_set)
        project.removeMapLayers([layer.id() for layer in present.values() if layer.id() not in kept])
        drop_unused(project)
        avert_closing_warning(project)
        project.setDirty(True)

    def _restore_overlay(self, document: QDomDocument, label_set: LabelSet) -> None:
        layout, overlay = label_set.main.layout(), label_set.overlay
        # Switching this is no step of the history.
        kept = {} if overlay is None else {AUTOMATIC: bool(overlay.recall(AUTOMATIC))}
        with without_undo(layout):
            item = QgsLayoutItemMap(layout) if overlay is None else overlay.item
            if overlay is None:
                layout.addLayoutItem(item)
            item.readXml(document.documentElement().firstChildElement(), document, QgsReadWriteContext())
            item.finalizeRestoreFromXml()
            update_record(item, kept)
            pin_reference_map(layout)
        item.refresh()
