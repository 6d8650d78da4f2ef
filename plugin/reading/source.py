"""A source of features, as the reading sees it."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterDefinition,
    QgsProcessingParameters,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsRectangle,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ..messages.translation import tr

SMALL_LAYER = 20_000
"""Up to this many features, a layer is cheap to hold in memory, and to search from end to end."""
_UNFILTERED = QgsFeatureRequest.FilterType.FilterNone


class Source:
    """A snapshot of a layer, made in the layer's thread. It outlives the layer, and any thread may read it.

    Processing's own sources point at the live layer, and crash QGIS once that has been removed.
    """

    def __init__(self, layer: QgsVectorLayer, only: Iterable[int] | None = None) -> None:
        """``only`` has the ids of the features that count, if not all do."""
        self._snapshot = QgsVectorLayerFeatureSource(layer)
        # A virtual layer's snapshot still asks the layer, and the layers behind it.
        self._copies = list(layer.getFeatures()) if layer.providerType() == "virtual" else None
        self._only = None if only is None else set(only)
        self.layer_id, self.name = layer.id(), layer.name()
        self.fields, self.crs, self.extent = QgsFields(layer.fields()), layer.crs(), _extent(layer)
        self.count = layer.featureCount() if self._only is None else len(self._only)
        self.is_partial = only is not None or bool(layer.subsetString())
        """Whether a selection or a filter may leave features out."""
        self.is_small = 0 <= self.count <= SMALL_LAYER
        """False also where the size is unknown."""
        self.of_points = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
        self.has_every_point = only is None and not QgsWkbTypes.isMultiType(layer.wkbType())
        """Whether each point that the layer draws is a feature of this source."""
        self.by_id = layer.storageType() != "GeoJSON"
        """Whether to ask for features by id. GDAL 3.6 crashes on that in GeoJSON with a byte-order mark."""
        is_file = layer.providerType() == "ogr"
        path = Path(
            QgsProviderRegistry.instance().decodeUri("ogr", layer.source())["path"] if is_file else ""
        )
        self.shapefile = path if path.suffix.lower() == ".shp" and path.is_file() else None
        # A database may estimate its count, and a shapefile's includes deleted records.
        self._is_counted = is_file and only is None and self.shapefile is None

    def unread(self, read: int) -> int:
        """How many features are missing, if a request for all of them gave this many."""
        return max(self.count - read, 0) if self._is_counted else 0

    def features(self, request: QgsFeatureRequest) -> Iterable[QgsFeature]:
        """Invalid geometries too, whatever Processing's settings say: they still have a place and a name."""
        only = self._only
        if only is not None and self.by_id and request.filterType() == _UNFILTERED:
            request = QgsFeatureRequest(request).setFilterFids(list(only))
        if self._copies is None:
            found = self._snapshot.getFeatures(request)
        else:
            found = filter(request.acceptFeature, self._copies)
        return found if only is None else (feature for feature in found if feature.id() in only)


def _extent(layer: QgsVectorLayer) -> QgsRectangle:
    """Null if it is unknown."""
    try:
        return layer.extent()
    except Exception:
        # QGIS raises no finer class for an infinite coordinate. The run finds and names that feature.
        return QgsRectangle()


def read_source(
    definition: QgsProcessingParameterDefinition, parameters: dict[str, Any], context: QgsProcessingContext
) -> Source:
    """A source parameter's features: its layer's, or those that a selection, a filter or a limit leaves."""
    layer, value = source_layer(definition, parameters, context), parameters.get(definition.name())
    if layer is None or not layer.isValid():
        raise QgsProcessingException(
            tr("The layer “{layer}” [{name}] cannot be read. Its file may be missing or damaged.").format(
                layer=value if layer is None else layer.name(), name=definition.name()
            )
        )
    if not layer.isSpatial():
        # That is how QGIS opens a spreadsheet or most CSV files.
        raise QgsProcessingException(
            tr(
                "The layer “{layer}” [INPUT] is a table without geometry. If it has columns of coordinates, "
                "run “Create points layer from table” first."
            ).format(layer=layer.name())
        )
    if not isinstance(value, QgsProcessingFeatureSourceDefinition):
        return Source(layer)
    if value.featureLimit < 0 and not getattr(value, "filterExpression", ""):
        return Source(layer, layer.selectedFeatureIds() if value.selectedFeaturesOnly else None)
    live = QgsProcessingParameters.parameterAsSource(definition, parameters, context)
    features = unchecked_features(live, QgsFeatureRequest().setNoAttributes())
    return Source(layer, [feature.id() for feature in features])


def source_layer(
    definition: QgsProcessingParameterDefinition, parameters: dict[str, Any], context: QgsProcessingContext
) -> QgsVectorLayer | None:
    """The layer behind a source parameter, also where only its selection is asked for."""
    value = parameters.get(definition.name())
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        name = value.source.valueAsString(context.expressionContext())[0]
        return QgsProcessingUtils.mapLayerFromString(name, context)
    return QgsProcessingParameters.parameterAsVectorLayer(definition, parameters, context)


def unchecked_features(
    source: QgsProcessingFeatureSource, request: QgsFeatureRequest
) -> Iterable[QgsFeature]:
    """A live source's features, those with invalid geometries too."""
    return source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
