"""Writes the outputs with their styles: all of them, or none."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsMemoryProviderUtils,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
)
from qgis.PyQt.QtXml import QDomDocument

from ..messages.translation import tr
from ..support.progress import Progress
from .destinations import GEOJSON, GEOPACKAGE, Destination, Place
from .loading import do_not_load
from .schema import Schema
from .staging import Staging
from .styles import Styler
from .tables import Table


class Writer:
    """Writes one run's outputs."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        context: QgsProcessingContext,
        crs: QgsCoordinateReferenceSystem,
        style: Styler,
        progress: Progress,
    ) -> None:
        self._algorithm, self._context, self._crs = algorithm, context, crs
        self._style, self._progress = style, progress

    def write(
        self, tables: Mapping[str, Table], destinations: Sequence[Destination], inputs: Sequence[Place]
    ) -> dict[str, str]:
        """Write each table to its destination, and give the layers' ids or sources."""
        schemas = {each.output: Schema(tables[each.output], each.driver) for each in destinations}
        sources: dict[str, str] = {}
        try:
            with Staging(self._crs, self._context.transformContext(), self._progress) as staging:
                for each in destinations:
                    schema, kind = schemas[each.output], tables[each.output].geometry_type
                    if each.place is not None:
                        qml = self._qml(each, schema, kind) if self._may_style(each, inputs) else ""
                        staging.add(each, each.place.path, schema.fields, kind, schema.features(), qml)
                for each in destinations:
                    if each.place is None:
                        self._write_sink(each, schemas[each.output], tables[each.output], sources)
                sources.update(staging.commit())
        except OSError as error:
            self._discard(sources)
            raise QgsProcessingException(
                tr(
                    "Could not write “{path}”: {reason}. Check that the disk has room, and that no other "
                    "program has the file open or locked. Earlier results are unchanged."
                ).format(path=error.filename or "", reason=(error.strerror or str(error)).rstrip(". "))
            ) from error
        except Exception:
            self._discard(sources)
            raise
        self._report(schemas, destinations)
        return sources

    def _write_sink(
        self, destination: Destination, schema: Schema, table: Table, sources: dict[str, str]
    ) -> None:
        output = destination.output
        sink, sources[output] = self._algorithm.parameterAsSink(
            {output: destination.value}, output, self._context, schema.fields, table.geometry_type, self._crs
        )
        for feature in schema.features():
            if not sink.addFeature(feature):
                raise OSError(None, sink.lastError(), output)
        if not sink.flushBuffer():
            raise OSError(None, sink.lastError(), output)
        layer = self._context.temporaryLayerStore().mapLayer(sources[output])
        if layer is not None:
            self._style(layer, output)

    def _discard(self, sources: Mapping[str, str]) -> None:
        """Take back the temporary layers of a run that did not finish."""
        do_not_load(self._context, sources)
        for source in sources.values():
            self._context.temporaryLayerStore().removeMapLayer(source)

    def _may_style(self, destination: Destination, inputs: Sequence[Place]) -> bool:
        place = destination.place
        if place and destination.driver != GEOPACKAGE and any(place.shares_style(each) for each in inputs):
            self._progress.feedback.pushWarning(
                tr(
                    "No style is saved with “{path}”, because it would restyle the input of the same name. "
                    "Give the output another name."
                ).format(path=place.path)
            )
            return False
        return True

    def _qml(self, destination: Destination, schema: Schema, geometry_type: object) -> str:
        layer = QgsMemoryProviderUtils.createMemoryLayer("style", schema.fields, geometry_type, self._crs)
        if not layer.isSpatial():
            return ""
        self._style(layer, destination.output)
        document = QDomDocument()
        layer.exportNamedStyle(
            document, categories=QgsMapLayer.StyleCategory.Symbology | QgsMapLayer.StyleCategory.Labeling
        )
        return document.toString()

    def _report(self, schemas: Mapping[str, Schema], destinations: Sequence[Destination]) -> None:
        feedback = self._progress.feedback
        for note in dict.fromkeys(schema.renamed_note() for schema in schemas.values()):
            if note:
                feedback.pushInfo(note)
        for warning in dict.fromkeys(text for schema in schemas.values() for text in schema.warnings()):
            feedback.pushWarning(warning)
        is_named = self._crs.authid().startswith(("EPSG:", "OGC:"))
        if not is_named and any(each.driver == GEOJSON for each in destinations):
            feedback.pushWarning(
                tr("GeoJSON cannot store the map's CRS, so set it on opening. A GeoPackage would keep it.")
            )
