"""Writes files beside their destinations, and puts them in place only when all are complete."""

from __future__ import annotations

import os
import shutil
import tempfile
import threading
from collections.abc import Iterable
from contextlib import ExitStack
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
)

from ..messages.translation import tr
from ..parameters.outputs import UNLABELED
from ..support.progress import Progress
from .destinations import GEOJSON, GEOPACKAGE, SHAPEFILE, Destination
from .gdal_calls import call, cause
from .geopackage import LAYER_OPTIONS, Transaction

_SHAPEFILE_EXTRAS = (".qix", ".sbn", ".sbx", ".prj", ".qpj", ".cpg")
"""Files of an earlier shapefile that would be wrong for the new one."""
_LAYER_OPTIONS = {
    GEOPACKAGE: LAYER_OPTIONS,
    SHAPEFILE: ["ENCODING=UTF-8"],
    "CSV": ["GEOMETRY=AS_WKT", "CREATE_CSVT=YES"],
}
if int(gdal.VersionInfo()) >= 3_08_00_00:
    _LAYER_OPTIONS[GEOJSON] = ["AUTODETECT_JSON_STRINGS=NO"]
_COMMITTING = threading.Lock()
"""Two runs that both find no GeoPackage at a path would each put their own there."""


@dataclass(frozen=True)
class _Staged:
    destination: Destination
    target: Path
    path: Path
    qml: str


class Staging(ExitStack):
    """A set of files that replace their destinations together or not at all. Failures are OSErrors."""

    def __init__(
        self, crs: QgsCoordinateReferenceSystem, transforms: QgsCoordinateTransformContext, progress: Progress
    ) -> None:
        super().__init__()
        self._crs, self._transforms, self._progress = crs, transforms, progress
        self._staged: list[_Staged] = []

    def add(
        self,
        destination: Destination,
        target: Path,
        fields: QgsFields,
        geometry_type: Any,
        features: Iterable[QgsFeature],
        qml: str,
    ) -> None:
        """Write one output, and its style if it has one."""
        target = target.resolve()
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            folder = Path(tempfile.mkdtemp(prefix=".unfinished-", dir=target.parent))
            self.callback(shutil.rmtree, folder, ignore_errors=True)
            path = folder / target.name
            written = path.with_suffix(".shp") if destination.driver == SHAPEFILE else path
            count = self._write(destination, written, fields, geometry_type, features)
            if not path.exists():
                # QGIS adds a format's usual extension to a rarer one, as in .json.geojson.
                for longer in [each for each in folder.iterdir() if each.stem == path.name]:
                    longer.rename(path)
            _check_complete(path, destination.driver, count, self._progress)
            if qml and destination.driver != GEOPACKAGE:
                path.with_suffix(".qml").write_text(qml, encoding="utf-8")
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from error
        self._staged.append(_Staged(destination, target, path, qml))

    def commit(self) -> dict[str, str]:
        """Put everything in place, and give each output's source."""
        while not _COMMITTING.acquire(timeout=0.1):
            self._progress.check()
        self.callback(_COMMITTING.release)
        sources, moves = {}, []
        existing: dict[Path, Transaction] = {}
        new: dict[Path, Transaction] = {}
        for staged in self._staged:
            destination, target = staged.destination, staged.target
            shown = str(destination.place.path if destination.place else target)
            sources[destination.output] = shown
            if destination.driver != GEOPACKAGE:
                moves.append(staged)
                continue
            transaction = existing.get(target) or new.get(target)
            if transaction is None and not (target.exists() and target.stat().st_size):
                transaction = new[target] = self._begin(staged.path, unfinished=True)
                moves.append(staged)
            else:
                transaction = transaction or existing.setdefault(
                    target, self._begin(target, unfinished=False)
                )
                transaction.replace_table(destination.table, staged.path, self._progress)
            if staged.qml:
                transaction.set_style(destination.table, staged.qml)
            if (destination.place and destination.place.table) or len(transaction.tables()) > 1:
                sources[destination.output] = f"{shown}|layername={destination.table}"
        for transaction in new.values():
            transaction.commit()
        self._progress.check()
        with ExitStack() as undo:
            for staged in moves:
                _move(staged, undo)
            for transaction in existing.values():
                transaction.commit()
            undo.pop_all()
        return sources

    def _begin(self, path: Path, unfinished: bool) -> Transaction:
        transaction = Transaction(path, unfinished)
        self.callback(transaction.close)
        transaction.lock()
        return transaction

    def _write(
        self,
        destination: Destination,
        path: Path,
        fields: QgsFields,
        geometry_type: Any,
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
        writer = QgsVectorFileWriter.create(
            str(path), fields, geometry_type, self._crs, self._transforms, options
        )
        count = 0
        try:
            if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                raise OSError(None, cause(writer.errorMessage()))
            for feature in features:
                if not writer.addFeature(feature):
                    raise OSError(None, cause(writer.errorMessage()))
                count += 1
        finally:
            # The file closes with its last reference, which a traceback would otherwise keep.
            del writer
        return count


def _check_complete(path: Path, driver: str | None, count: int, progress: Progress) -> None:
    """A writer does not report what fails while it closes, so read back what arrived."""
    if not count:
        return
    file = call(path, gdal.OpenEx, str(path), gdal.OF_VECTOR)
    found = 0
    for index in range(file.GetLayerCount() if file is not None else 0):
        table = file.GetLayer(index)
        if driver == GEOPACKAGE:
            found += call(path, table.GetFeatureCount)
            continue
        while call(path, table.GetNextFeature) is not None:
            progress.check()
            found += 1
    if found < count:
        raise OSError(None, tr("the file is incomplete"))


def _move(staged: _Staged, undo: ExitStack) -> None:
    """Move a staged file and its companions into place, keeping the earlier ones until all is done."""
    folder, target = staged.path.parent, staged.target
    names = [path.name for path in folder.iterdir()]
    stale = (
        [target.stem + extra for extra in _SHAPEFILE_EXTRAS] if staged.destination.driver == SHAPEFILE else []
    )
    earlier = Path(tempfile.mkdtemp(dir=folder))
    for name in {*names, *stale}:
        if (target.parent / name).exists():
            os.replace(target.parent / name, earlier / name)
            undo.callback(os.replace, earlier / name, target.parent / name)
    for name in names:
        os.replace(folder / name, target.parent / name)
        undo.callback(os.replace, target.parent / name, folder / name)
