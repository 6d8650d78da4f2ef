"""Puts a run's layers into the project, in place of those of the run before."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import (
    QgsDataProvider,
    QgsFeatureRequest,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayerLegendUtils,
    QgsMapLayerStyle,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)

from ...messages.translation import tr
from ..read.items import layout_name
from .attachments import attach
from .item import Overlay, with_set_name
from .label_set import LabelSet

Layers = dict[str, QgsVectorLayer]
"""By output name."""

_MAP, _SET, _OUTPUT = "boundary_labeling/map", "boundary_labeling/set", "boundary_labeling/output"


def open_outputs(
    sources: Mapping[str, str], titles: Mapping[str, str], context: QgsProcessingContext
) -> Layers:
    """The run's layers, owned by the caller. Temporary ones become attachments of the project."""
    layers = {}
    for output, source in sources.items():
        found = QgsProcessingUtils.mapLayerFromString(source, context)
        if found is None or not found.isValid():
            raise QgsProcessingException(
                tr("{output} was written to “{source}”, but cannot be opened. Try a GeoPackage.").format(
                    output=output, source=source
                )
            )
        if found.providerType() == "memory":
            layers[output] = attach(context.takeResultLayer(found.id()), context.project())
        else:
            # Named like this, the layer's id says nothing of where the file is.
            layers[output] = QgsVectorLayer(found.source(), titles[output], found.providerType())
        layers[output].setName(titles[output])
    return layers


def replace_data(layer: QgsVectorLayer, new: QgsVectorLayer) -> None:
    """Give a layer another's features. Its id, its style and all that refers to it stay."""
    options = QgsDataProvider.ProviderOptions()
    layer.setDataSource(new.source(), layer.name(), new.providerType(), options)
    layer.reload()
    layer.setCrs(new.crs())
    layer.updateExtents()


def copy_style(source: QgsVectorLayer, target: QgsVectorLayer) -> None:
    """Style one layer like another."""
    style = QgsMapLayerStyle()
    style.readFromLayer(source)
    style.writeToLayer(target)


def in_memory(layer: QgsVectorLayer) -> QgsVectorLayer:
    """A styled copy that outlasts the layer's file."""
    copy = layer.materialize(QgsFeatureRequest())
    copy_style(layer, copy)
    return copy


def as_attachment(layer: QgsVectorLayer, project: QgsProject) -> QgsVectorLayer:
    """A styled copy that is saved with the project."""
    copy = attach(layer, project)
    copy_style(layer, copy)
    return copy


def add_to_project(layers: Layers, beside: Layers, label_set: LabelSet) -> None:
    """Add layers to the group that holds the set's other results, or to a new one."""
    project = label_set.main.layout().project()
    root = project.layerTreeRoot()
    nodes = filter(None, (root.findLayer(layer) for layer in beside.values()))
    group = next((node.parent() for node in nodes), None)
    if group is None:
        group = _new_group(project, label_set)
    mark(layers, label_set)
    for layer in layers.values():
        project.addMapLayer(layer, False)
        node = QgsLayerTreeLayer(layer)
        # A legend that follows the project would list these layers, and grow into the labels.
        QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
        QgsMapLayerLegendUtils.setLegendNodeOrder(node, [])
        group.addChildNode(node)


def mark(layers: Layers, label_set: LabelSet) -> None:
    """Let a later run find these layers as the set's, even if their overlay is deleted."""
    for output, layer in layers.items():
        layer.setCustomProperty(_MAP, label_set.main.uuid())
        layer.setCustomProperty(_SET, label_set.name)
        layer.setCustomProperty(_OUTPUT, output)


def own_layers(label_set: LabelSet) -> Layers:
    """The earlier layers that a run of this set replaces, even if their overlay has been deleted.

    Those of a copied overlay still belong to the original.
    """
    main, overlay, taken = label_set.main, label_set.overlay, used_elsewhere(label_set)
    if overlay is not None:
        found = overlay.layers()
    else:
        layers = main.layout().project().mapLayers().values()
        found = {
            each.customProperty(_OUTPUT): each
            for each in layers
            if (each.customProperty(_MAP), each.customProperty(_SET) or "") == (main.uuid(), label_set.name)
        }
    return {output: layer for output, layer in found.items() if layer not in taken}


def used_elsewhere(label_set: LabelSet) -> list[QgsVectorLayer]:
    """The result layers of every other set of labels in the project."""
    main = label_set.main
    replaced = [label_set.overlay, *Overlay.strays_beside(main)]
    others = (each for each in Overlay.all_of(main.layout().project()) if each not in replaced)
    return [layer for each in others if not each.is_copy for layer in each.layers().values()]


def _new_group(project: QgsProject, label_set: LabelSet) -> QgsLayerTreeGroup:
    main = label_set.main
    title = tr("Labels: {layout}, {map}").format(layout=layout_name(main), map=main.displayName())
    name = with_set_name(title, label_set.name)
    root = project.layerTreeRoot()
    group = root.findGroup(name) or root.insertGroup(0, name)
    # The overlay draws the layers whether they are checked or not. Unchecked, they stay out of other maps.
    group.setItemVisibilityChecked(False)
    group.setExpanded(False)
    QgsLegendRenderer.setNodeLegendStyle(group, QgsLegendStyle.Style.Hidden)
    return group
