"""A source of features, as the reading sees it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterDefinition,
    QgsProcessingParameters,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..messages.translation import tr

SMALL_LAYER = 20_000
"""Up to this many features, a layer is cheap to hold in memory, and to search from end to end."""


def source_layer(
    definition: QgsProcessingParameterDefinition, parameters: dict[str, Any], context: QgsProcessingContext
) -> QgsVectorLayer | None:
    """The layer behind a source parameter, also where only its selection is asked for."""
    value = parameters.get(definition.name())
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        name = value.source.valueAsString(context.expressionContext())[0]
        return QgsProcessingUtils.mapLayerFromString(name, context)
    return QgsProcessingParameters.parameterAsVectorLayer(definition, parameters, context)


def check_has_geometry(source: QgsProcessingFeatureSource) -> None:
    """Refuse a plain table, which is how QGIS opens a spreadsheet or most CSV files."""
    if source.wkbType() == QgsWkbTypes.Type.NoGeometry:
        raise QgsProcessingException(
            tr(
                "The layer “{layer}” [INPUT] is a table without geometry. If it has columns of coordinates, "
                "run “Create points layer from table” first."
            ).format(layer=source.sourceName())
        )


def fetches_by_id(layer: QgsVectorLayer | None) -> bool:
    """Whether features may be asked for by id. GDAL 3.6 crashes on that in GeoJSON with a byte-order mark."""
    return layer is not None and layer.storageType() != "GeoJSON"


def is_small(source: QgsProcessingFeatureSource) -> bool:
    """False also where the size is unknown."""
    return 0 <= source.featureCount() <= SMALL_LAYER


def unchecked_features(
    source: QgsProcessingFeatureSource, request: QgsFeatureRequest
) -> Iterable[QgsFeature]:
    """Invalid geometries too, whatever Processing's settings say: they still have a place and a name."""
    return source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)


def without_geometry(source: QgsProcessingFeatureSource) -> list[int]:
    """The ids of features with a NULL or empty geometry. A large layer is not searched."""
    if not is_small(source):
        return []
    request = QgsFeatureRequest().setFilterExpression("is_empty_or_null($geometry)").setNoAttributes()
    return sorted(feature.id() for feature in unchecked_features(source, request))
