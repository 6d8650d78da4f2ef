"""Writes the outputs with their styles: all of them, or none."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFields,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtXml import QDomDocument

from ..messages.translation import tr
from ..support.progress import Progress
from .changes import Changes
from .commit import commit
from .destinations import Destination
from .formats import GEOJSON, GEOPACKAGE
from .loading import do_not_load
from .neighbours import owner
from .open_layers import OpenLayers
from .places import Place
from .schema import Schema
from .staging import Staged, Staging
from .styles import Styler
from .tables import Table
from .verbatim import Verbatim


class Writer:
    """Writes one run's outputs. They can be taken back until :meth:`keep` is called."""

    def __init__(
        self,
        inputs: Sequence[Place],
        open_layers: OpenLayers,
        crs: QgsCoordinateReferenceSystem,
        style: Styler,
        progress: Progress,
    ) -> None:
        self._inputs, self._open_layers = inputs, open_layers
        self._crs, self._style, self._progress = crs, style, progress
        self._changes = Changes()
        self._sources: dict[str, str] = {}
        self._lasting_sinks: list[str] = []

    def write(
        self,
        tables: Mapping[str, Table],
        destinations: Sequence[Destination],
        algorithm: QgsProcessingAlgorithm,
        context: QgsProcessingContext,
    ) -> dict[str, str]:
        """Write each table to its destination, and give the layers' ids or sources.

        The algorithm is not kept. It keeps the writer, and the two would hold the run's files open until some
        thread happened to collect them.
        """
        schemas = {each.output: Schema(tables[each.output], each.driver) for each in destinations}
        texts = {each.output: Verbatim(schemas[each.output], each) for each in destinations}
        staging = Staging(self._changes, self._crs, context.transformContext(), self._progress)

        def write_sink(destination: Destination) -> None:
            output = destination.output
            self._write_sink(destination, schemas[output], tables[output], texts[output], algorithm, context)

        with self.taken_back_on_failure(context):
            staged: list[Staged] = []
            for each in destinations:
                if each.place is not None:
                    schema, kind = schemas[each.output], tables[each.output].geometry_type
                    target = Path(os.path.realpath(each.place.path))
                    qml = self._qml(each, target, schema, kind)
                    staged.append(staging.stage(each, target, schema.fields, kind, texts[each.output], qml))
                elif each.is_temporary:
                    write_sink(each)
            self._open_layers.check_not_edited()
            self._sources.update(commit(staged, self._inputs, self._changes, self._progress))
            self._progress.check()
            # What Processing writes cannot be taken back, so it comes last.
            for each in destinations:
                if each.output not in self._sources:
                    self._lasting_sinks.append(each.output)
                    write_sink(each)
        self._report(schemas, texts, destinations)
        return dict(self._sources)

    @contextmanager
    def taken_back_on_failure(self, context: QgsProcessingContext) -> Iterator[None]:
        """If the block fails or is cancelled, restore the earlier results, and say how that went."""
        try:
            yield
        except Exception as error:
            left = self._take_back(context)
            if isinstance(error, OSError):
                message = tr(
                    "Could not write “{path}”: {reason}. Check that the disk has room, and that no other "
                    "program has the file open or locked."
                ).format(path=error.filename or "", reason=(error.strerror or str(error)).rstrip(". "))
                state = left or tr("Earlier results are unchanged.")
                raise QgsProcessingException(f"{message} {state}") from error
            if left:
                self._progress.feedback.reportError(left)
            raise

    def keep(self) -> None:
        """Let the outputs stand."""
        self._changes.keep()

    def _take_back(self, context: QgsProcessingContext) -> str:
        """Gives what could not be taken back."""
        do_not_load(context, self._sources)
        for source in self._sources.values():
            context.temporaryLayerStore().removeMapLayer(source)
        had_begun = self._changes.has_begun
        left = [self._changes.take_back()]
        if had_begun:
            self._open_layers.reload()
        if self._lasting_sinks:
            outputs = ", ".join(self._lasting_sinks)
            left.append(tr("The table of {outputs} may have been changed.").format(outputs=outputs))
        return " ".join(filter(None, left))

    def _write_sink(
        self,
        destination: Destination,
        schema: Schema,
        table: Table,
        text: Verbatim,
        algorithm: QgsProcessingAlgorithm,
        context: QgsProcessingContext,
    ) -> None:
        output = destination.output
        sink, self._sources[output] = algorithm.parameterAsSink(
            {output: destination.value}, output, context, schema.fields, table.geometry_type, self._crs
        )
        for feature in text.features():
            if not sink.addFeature(feature):
                raise OSError(None, sink.lastError(), output)
        if not sink.flushBuffer():
            raise OSError(None, sink.lastError(), output)
        layer = context.temporaryLayerStore().mapLayer(self._sources[output])
        if layer is not None:
            self._style(layer, output)

    def _qml(self, destination: Destination, target: Path, schema: Schema, geometry_type: object) -> str:
        if geometry_type == QgsWkbTypes.Type.NoGeometry:
            return ""
        other = None if destination.driver == GEOPACKAGE else owner(Place(target).style, target, self._inputs)
        if other is not None:
            self._progress.feedback.pushWarning(
                tr(
                    "No style is saved with “{path}”, because it would restyle the input or other layer "
                    "“{other}”. Give the output another name."
                ).format(path=target, other=other.name)
            )
            return ""
        layer = _empty_layer(schema.fields, geometry_type)
        self._style(layer, destination.output)
        document = QDomDocument()
        layer.exportNamedStyle(
            document, categories=QgsMapLayer.StyleCategory.Symbology | QgsMapLayer.StyleCategory.Labeling
        )
        return document.toString()

    def _report(
        self,
        schemas: Mapping[str, Schema],
        texts: Mapping[str, Verbatim],
        destinations: Sequence[Destination],
    ) -> None:
        feedback = self._progress.feedback
        for note in dict.fromkeys(schema.renamed_note() for schema in schemas.values()):
            if note:
                feedback.pushInfo(note)
        for warning in dict.fromkeys(text for schema in schemas.values() for text in schema.warnings()):
            feedback.pushWarning(warning)
        for each in destinations:
            if each.place is not None:
                for note in texts[each.output].notes(each.place.path):
                    feedback.pushInfo(note)
                for warning in texts[each.output].warnings(each.place.path):
                    feedback.pushWarning(warning)
        is_named = self._crs.authid().startswith(("EPSG:", "OGC:"))
        if not is_named and any(each.driver == GEOJSON for each in destinations):
            feedback.pushWarning(
                tr("GeoJSON cannot store the map's CRS, so set it on opening. A GeoPackage would keep it.")
            )


def _empty_layer(fields: QgsFields, geometry_type: object) -> QgsVectorLayer:
    """Python makes it, and never asks for its provider.

    When a worker destroys a QObject that C++ made, PyQt hears of it late and by address alone, and then takes
    the next object at that address for deleted.
    """
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(QgsWkbTypes.displayString(geometry_type), "style", "memory", options)
    for field in fields:
        layer.addExpressionField("NULL", field)
    return layer
