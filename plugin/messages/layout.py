"""What the log says about a layout."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import (
    QgsLayoutItemMap,
    QgsLayoutObject,
    QgsLayoutRenderContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from ..layout.read.drawn import as_styled_in, layers_of, shows_layer
from ..layout.read.items import layout_name
from ..layout.read.lookup import quoted
from ..layout.read.own_labels import prints_same_text
from .translation import tr


def hidden_warning(item: QgsLayoutItemMap, layer: QgsVectorLayer) -> str:
    """Why a map does not draw a layer at all."""
    styled, layout = as_styled_in(item, layer), item.layout()
    hides_coverage = layout.renderContext().testFlag(QgsLayoutRenderContext.Flag.FlagHideCoverageLayer)
    if layer in layers_of(item):
        if not styled.isInScaleRange(item.scale()):
            cause = tr("the map's scale is outside the layer's scale range")
        elif not styled.opacity():
            cause = tr("its opacity is 0")
        else:
            cause = tr("the map's time range is outside the layer's")
    elif hides_coverage and layer is layout.reportContext().layer():
        cause = tr("it is the atlas's hidden coverage layer")
    elif item.followVisibilityPreset():
        cause = tr("the map's theme leaves it out")
    elif item.layers() or item.dataDefinedProperties().isActive(
        QgsLayoutObject.DataDefinedProperty.MapLayers
    ):
        cause = tr("it is not among the map's locked layers")
    else:
        cause = tr("it is not checked in the Layers panel")
    return tr(
        "The map does not draw the layer “{layer}”, so none of it is labeled: {cause}. Change that, or "
        "switch off “Label only features that the map draws” [DRAWN_ONLY]."
    ).format(layer=layer.name(), cause=cause)


def warn_of_doubles(
    item: QgsLayoutItemMap, layer: QgsVectorLayer | None, label: str, feedback: QgsProcessingFeedback
) -> None:
    """Say what will print twice, given the run's label expression."""
    if layer is not None and shows_layer(item, layer) and prints_same_text(item, layer, label):
        feedback.pushWarning(
            tr(
                "The layer “{layer}” has its own labels switched on, so names will print twice. Switch them "
                "off; their font and colour can still be used [USE_LAYER_FONT]."
            ).format(layer=layer.name())
        )
    if not item.layout().project().mainAnnotationLayer().isEmpty():
        feedback.pushWarning(
            tr(
                "QGIS draws the project's main annotation layer in every map item, so annotations on this "
                "page print twice, or in the margins. Put them on an annotation layer of their own."
            )
        )


def temporary_warning(layers: Iterable[QgsVectorLayer]) -> str:
    """Names the layers that a saved project will have lost. Empty if there are none."""
    names = [layer.name() for layer in layers if _is_temporary(layer)]
    message = tr(
        "Temporary layers will not survive saving and reopening the project: {names}. "
        "To keep them, write those outputs to files, such as GeoPackages."
    )
    return message.format(names=quoted(names)) if names else ""


def warn_of_parted(maps: Iterable[QgsLayoutItemMap], feedback: QgsProcessingFeedback) -> None:
    """Name the copies that no longer share this map's layers."""
    for item in maps:
        feedback.pushWarning(
            tr(
                "The map “{map}” of the layout “{layout}” showed this map's labels, and the new ones do not "
                "fit it. It keeps the earlier ones in layers of its own. Refresh it to bring them up to date."
            ).format(map=item.displayName(), layout=layout_name(item))
        )


def _is_temporary(layer: QgsVectorLayer) -> bool:
    return layer.providerType() == "memory" or layer.source().startswith(QgsProcessingUtils.tempFolder())
