"""Writes an output beside its destination, and makes sure that it is complete."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFields,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from ..messages.translation import tr
from ..parameters.outputs import UNLABELED
from ..support.dbf import whole_records
from ..support.progress import Progress
from .changes import Changes, blamed_on
from .destinations import Destination
from .formats import CSV, GEOPACKAGE, SHAPEFILE, SQLITE
from .gdal_calls import call, cause
from .geopackage import LAYER_OPTIONS
from .neighbours import STYLE_MARK
from .verbatim import Verbatim

_LAYER_OPTIONS = {
    GEOPACKAGE: LAYER_OPTIONS,
    SHAPEFILE: ["ENCODING=UTF-8"],
    CSV: ["GEOMETRY=AS_WKT", "CREATE_CSVT=YES"],
}


@dataclass(frozen=True)
class Staged:
    """An output that is not yet in its place. A GeoPackage's rows have yet to be counted."""

    destination: Destination
    target: Path
    path: Path
    """It has the target's name, and shares its folder with its companions alone."""
    qml: str
    count: int

    @property
    def scratch(self) -> Path:
        return self.path.parent.parent


@dataclass(frozen=True)
class Staging:
    """Writes files for one run. Failures are OSErrors."""

    changes: Changes
    crs: QgsCoordinateReferenceSystem
    transforms: QgsCoordinateTransformContext
    progress: Progress

    def stage(
        self, destination: Destination, target: Path, fields: QgsFields, kind: Any, text: Verbatim, qml: str
    ) -> Staged:
        """Write one output, and its style if it has one."""
        with blamed_on(target):
            path = self.changes.scratch(target) / "new" / target.name
            path.parent.mkdir()
            written = path.with_suffix(".shp") if destination.driver == SHAPEFILE else path
            count = self._write(destination, written, fields, kind, text.features())
            if not path.exists():
                # QGIS adds a format's usual extension to a rarer one, as in .json.geojson.
                for longer in [each for each in path.parent.iterdir() if each.stem == path.name]:
                    longer.rename(path)
            text.finish(path)
            # A writer does not report what fails while it closes.
            is_read_back = count and destination.driver != GEOPACKAGE
            if _is_cut(path, destination.driver, count) or (is_read_back and self._count(path, text) < count):
                raise OSError(None, tr("the file is incomplete"))
            if qml and destination.driver != GEOPACKAGE:
                path.with_suffix(".qml").write_text(qml + STYLE_MARK, encoding="utf-8")
        return Staged(destination, target, path, qml, count)

    def _write(
        self,
        destination: Destination,
        path: Path,
        fields: QgsFields,
        kind: Any,
        features: Iterable[QgsFeature],
    ) -> int:
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.layerName = destination.driver, destination.table
        options.fileEncoding = "UTF-8"
        options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(destination.driver)
        options.layerOptions = _LAYER_OPTIONS.get(str(destination.driver), [])
        if destination.driver == SHAPEFILE and destination.output != UNLABELED:
            # This rewrites the table on closing, which for a whole layer would keep Cancel waiting.
            options.layerOptions = [*options.layerOptions, "RESIZE=YES"]
        is_spatial = kind != QgsWkbTypes.Type.NoGeometry
        if destination.driver == SQLITE and not is_spatial:
            # A spatial database does not list such a table among its layers.
            options.datasourceOptions = ["METADATA=NO"]
        crs = self.crs if is_spatial else QgsCoordinateReferenceSystem()
        writer = QgsVectorFileWriter.create(str(path), fields, kind, crs, self.transforms, options)
        count = 0
        try:
            if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                raise OSError(None, cause(writer.errorMessage()))
            for feature in self.progress.watch(features):
                if not writer.addFeature(feature):
                    raise OSError(None, cause(writer.errorMessage()))
                count += 1
        finally:
            # The file closes with its last reference, which a traceback would otherwise keep.
            del writer
        return count

    def _count(self, path: Path, text: Verbatim) -> int:
        """Read back what arrived."""
        file = call(path, gdal.OpenEx, str(path), gdal.OF_VECTOR)
        found = 0
        try:
            for index in range(file.GetLayerCount() if file is not None else 0):
                table = file.GetLayer(index)
                while (feature := call(path, table.GetNextFeature)) is not None:
                    self.progress.check()
                    text.read_back(feature)
                    found += 1
        finally:
            del file
        return found


def _is_cut(path: Path, driver: str | None, count: int) -> bool:
    """What still opens with all its rows: a CSV or a DBF that ends early, and a CRS or an encoding lost."""
    companions = [path.with_suffix(suffix) for suffix in (".prj", ".cpg", ".csvt", ".xsd")]
    if any(each.exists() and not each.stat().st_size for each in companions):
        return True
    if driver == SHAPEFILE and path.with_suffix(".dbf").exists():
        return whole_records(path.with_suffix(".dbf")) < count
    if driver != CSV or not path.exists():
        return False
    with path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - 1, 0))
        return file.read() != b"\n"
