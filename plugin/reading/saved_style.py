"""The style of a layer that is given by the path of its file."""

from __future__ import annotations

from qgis.core import QgsFeatureRequest, QgsMapLayer, QgsProcessingContext, QgsRenderContext, QgsVectorLayer


def load_saved_style(layer: QgsVectorLayer, context: QgsProcessingContext) -> bool:
    """Load a file's own style, which Processing does not. Say whether the layer has a style of the user's."""
    if context.temporaryLayerStore().mapLayer(layer.id()) is None:
        return True
    if layer.providerType() == "memory":
        return False
    plain = layer.renderer().clone() if layer.renderer() else None
    is_loaded = layer.loadNamedStyle(layer.styleURI(), False, QgsMapLayer.StyleCategory.Symbology)[1]
    if is_loaded and not _has_fields_of_style(layer):
        layer.setRenderer(plain)
        return False
    return is_loaded


def load_saved_labels(layer: QgsVectorLayer, context: QgsProcessingContext) -> None:
    """Load the label settings and the display name of a file's own style."""
    if context.temporaryLayerStore().mapLayer(layer.id()) is not None and layer.providerType() != "memory":
        kinds = QgsMapLayer.StyleCategory.Labeling | QgsMapLayer.StyleCategory.LayerConfiguration
        layer.loadNamedStyle(layer.styleURI(), False, kinds)


def _has_fields_of_style(layer: QgsVectorLayer) -> bool:
    """A style may count on joined or virtual fields, which the bare file lacks."""
    used = layer.renderer().usedAttributes(QgsRenderContext()) if layer.renderer() else ()
    return all(
        layer.fields().lookupField(name) >= 0 for name in used if name != QgsFeatureRequest.ALL_ATTRIBUTES
    )
