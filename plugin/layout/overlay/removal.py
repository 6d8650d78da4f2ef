"""Takes one set of labels off its map."""

from __future__ import annotations

from qgis.core import QgsLayerTree, QgsProcessingException

from ...messages.translation import tr
from ..read.items import without_undo
from .attachments import drop_unused
from .item import Overlay
from .label_set import LabelSet
from .links import mend_links, pin_reference_map
from .result_layers import own_layers


def remove_set(label_set: LabelSet) -> None:
    """Remove its overlay, and its layers unless a copy of the layout shows them. Files stay on the disk."""
    layout, overlay = label_set.main.layout(), label_set.overlay
    project, others = layout.project(), [each for each in Overlay.all_of(layout.project()) if each != overlay]
    shown = [layer for each in others for layer in each.layers().values()]
    layers = [layer for layer in own_layers(label_set).values() if layer not in shown]
    for layer in layers:
        if layer.isEditable():
            raise QgsProcessingException(
                tr("The layer “{name}” would be removed, but is being edited. Stop editing it first.").format(
                    name=layer.name()
                )
            )
    if overlay is not None:
        mend_links(layout, {overlay.item: label_set.main})
        pin_reference_map(layout)
        with without_undo(layout):
            layout.removeLayoutItem(overlay.item)
    root = project.layerTreeRoot()
    groups = {node.parent() for node in filter(None, map(root.findLayer, layers))}
    project.removeMapLayers([layer.id() for layer in layers])
    for group in groups:
        if group is not root and QgsLayerTree.isGroup(group) and not group.children():
            group.parent().removeChildNode(group)
    drop_unused(project)
    project.setDirty(True)
