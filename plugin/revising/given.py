"""The layer of earlier labels that a parameter names."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsVectorLayer

from ..messages.translation import tr
from ..parameters.definitions import PREVIOUS
from ..support.versions import is_null


def given_labels(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> QgsVectorLayer | None:
    """None if the parameter is not set."""
    value = parameters.get(PREVIOUS)
    if is_null(value) or value == "":
        return None
    layer = algorithm.parameterAsVectorLayer(parameters, PREVIOUS, context)
    if layer is None or not layer.isValid():
        raise QgsProcessingException(
            tr(
                "The earlier labels “{layer}” [PREVIOUS] cannot be read. Choose the Labels output of a run, "
                "or none for a first run."
            ).format(layer=value if layer is None else layer.name())
        )
    is_opened_for_run = context.temporaryLayerStore().mapLayer(layer.id()) is not None
    if is_opened_for_run and layer.providerType() == "ogr" and isinstance(value, str) and value != layer.id():
        # Left there, it would hold its file open, and be taken for the new labels that replace it.
        return context.takeResultLayer(layer.id())
    return layer
