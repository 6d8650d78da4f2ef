"""Has Processing load and style the outputs when the run ends."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
)
from qgis.PyQt import sip

from .destinations import Destination
from .styles import Styler


class _StyleOnLoad(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, output: str, style: Styler) -> None:
        super().__init__()
        self._output, self._style = output, style

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        self._style(layer, self._output)
        layer.triggerRepaint()


_waiting: set[_StyleOnLoad] = set()
"""A post-processor does nothing once Python lets go of it, so each is kept until its context deletes it."""


def load_on_completion(
    algorithm: QgsProcessingAlgorithm,
    context: QgsProcessingContext,
    destinations: Sequence[Destination],
    sources: Mapping[str, str],
    style: Styler,
) -> None:
    """Register the outputs that the user wants opened."""
    _waiting.difference_update([each for each in list(_waiting) if sip.isdeleted(each)])
    for destination in destinations:
        output, value, source = destination.output, destination.value, sources[destination.output]
        is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
        if destination.place and is_definition and value.destinationProject:
            name = value.destinationName or algorithm.parameterDefinition(output).description()
            details = QgsProcessingContext.LayerDetails(
                name, value.destinationProject, output, QgsProcessingUtils.LayerHint.Vector
            )
            context.addLayerToLoadOnCompletion(source, details)
        if context.willLoadLayerOnCompletion(source) and not (is_definition and value.useRemapping()):
            post_processor = _StyleOnLoad(output, style)
            _waiting.add(post_processor)
            context.layerToLoadOnCompletionDetails(source).setPostProcessor(post_processor)


def do_not_load(context: QgsProcessingContext, sources: Mapping[str, str]) -> None:
    """Keep Processing from opening these layers."""
    to_load = context.layersToLoadOnCompletion()
    context.setLayersToLoadOnCompletion({key: to_load[key] for key in to_load if key not in sources.values()})
