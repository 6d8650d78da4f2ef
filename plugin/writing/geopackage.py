"""Changes to a GeoPackage, made in one transaction so that a failure leaves it as it was."""

from __future__ import annotations

import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

from ..messages.translation import tr
from ..support.progress import Progress
from .gdal_calls import call

LAYER_OPTIONS = ["SPATIAL_INDEX=NO"]
"""GDAL builds an index while it closes the file, which takes seconds that Cancel cannot interrupt."""

_STYLES = "layer_styles"
_STYLE_TEXT_COLUMNS = [
    "f_table_catalog",
    "f_table_schema",
    "f_table_name",
    "f_geometry_column",
    "styleName",
    "styleQML",
    "styleSLD",
]
_LOCK_WAIT_MS = 700
_RESERVED_STARTS = ("gpkg", "sqlite_", "rtree_", *string.punctuation.replace("_", ""))


def may_name_table(name: str) -> bool:
    """False for what GDAL refuses, and for the tables that hold a file's styles, projects and indexes."""
    return name.lower() not in (_STYLES, "qgis_projects") and not name.lower().startswith(_RESERVED_STARTS)


@dataclass(frozen=True)
class Backup:
    """Some tables as they were."""

    path: Path
    names: Sequence[str]
    """Those that are not in the file at ``path`` did not exist."""
    indexed: Sequence[str]
    styles: list[ogr.Feature] | None
    """None if the file had no table of styles."""


class Transaction:
    """An open transaction. Every failure is an OSError with GDAL's own words."""

    def __init__(self, path: Path, unfinished: bool = False) -> None:
        self._path, self.is_committed = path, False
        self._file = self._call(gdal.OpenEx, str(path), gdal.OF_VECTOR | gdal.OF_UPDATE, ["GPKG"])
        if self._file is None:
            raise OSError(None, tr("it exists, and is not a GeoPackage"), str(path))
        try:
            self._begin(unfinished)
        except OSError:
            self.close()
            raise

    def tables(self) -> list[str]:
        """The names of the layers."""
        return [name for name in self._names() if name != _STYLES]

    def back_up(self, names: Sequence[str], path: Path, progress: Progress) -> Backup:
        """Copy those of the tables that exist to a new file."""
        found = [name for name in self.tables() if name.lower() in map(str.lower, names)]
        if found:
            options = gdal.VectorTranslateOptions(
                options=["-preserve_fid", "-gt", "unlimited"],
                format="GPKG",
                layers=found,
                layerCreationOptions=LAYER_OPTIONS,
                callback=lambda *_: not progress.feedback.isCanceled(),
            )
            try:
                if self._call(lambda: gdal.VectorTranslate(str(path), self._file, options=options) is None):
                    raise OSError(None, tr("the file is incomplete"))
            finally:
                progress.check()
        indexed = [name for name in found if self._has_index(name)]
        return Backup(path, names, indexed, self._styles_of(names) if _STYLES in self._names() else None)

    def restore(self, backup: Backup) -> None:
        """Put the tables and their styles back."""
        for style in self._styles_of(backup.names):
            self._call(self._file.GetLayerByName(_STYLES).DeleteFeature, style.GetFID())
        for name in [*backup.names, *([_STYLES] if backup.styles is None else [])]:
            self._delete(name)
        if backup.path.exists():
            earlier = self._call(gdal.OpenEx, str(backup.path), gdal.OF_VECTOR)
            for table in map(earlier.GetLayer, range(earlier.GetLayerCount())):
                self._copy(table, table.GetName(), table.GetName() in backup.indexed, lambda: None)
        for old in backup.styles or []:
            self._add(self._file.GetLayerByName(_STYLES), old)

    def replace_table(self, name: str, staged: Path, check: Callable[[], None]) -> None:
        """Put the only table of another GeoPackage in the place of the table of this name."""
        self._delete(name)
        source = self._call(gdal.OpenEx, str(staged), gdal.OF_VECTOR)
        try:
            if source is None or not source.GetLayerCount():
                raise OSError(None, tr("the file is incomplete"))
            self._copy(source.GetLayer(0), name, False, check)
        finally:
            # The file closes with its last reference, which a traceback would otherwise keep.
            del source

    def check_count(self, name: str, count: int) -> None:
        """Make sure that a table has so many rows."""
        table = self._file.GetLayerByName(name)
        if table is None or self._call(table.GetFeatureCount) < count:
            raise OSError(None, tr("the file is incomplete"))

    def set_style(self, table: str, qml: str) -> None:
        """Make a style the table's default, in the table where QGIS looks for it."""
        styles = self._file.GetLayerByName(_STYLES) if _STYLES in self._names() else self._create_styles()
        for old in self._styles_of([table]):
            if old["styleName"] == table:
                self._call(styles.DeleteFeature, old.GetFID())
            else:
                old["useAsDefault"] = 0
                self._call(styles.SetFeature, old)
        style = ogr.Feature(styles.GetLayerDefn())
        geometry_column = self._file.GetLayerByName(table).GetGeometryColumn()
        for column, value in zip(_STYLE_TEXT_COLUMNS, ["", "", table, geometry_column, table, qml, ""]):
            style.SetField(column, value)
        style.SetField("useAsDefault", 1)
        self._call(styles.CreateFeature, style)

    def commit(self) -> None:
        """Make the changes last, and close the file."""
        self._call(self._file.CommitTransaction)
        self._file, self.is_committed = None, True

    def close(self) -> None:
        """Undo whatever is not committed."""
        if self._file is not None:
            try:
                self._call(self._file.RollbackTransaction)
            except OSError:
                # SQLite has rolled back by itself, as it does when the disk is full.
                gdal.ErrorReset()
            self._file = None

    def _begin(self, unfinished: bool) -> None:
        self._sql(f"PRAGMA busy_timeout = {_LOCK_WAIT_MS}")
        if unfinished:
            # Such a file is thrown away after a failure, so it needs no journal and no waiting for the disk.
            self._sql("PRAGMA synchronous = OFF")
            self._sql("PRAGMA journal_mode = MEMORY")
        self._call(self._file.StartTransaction)
        # GDAL's own transaction would meet another program's lock, even a reader's, only as it commits.
        self._sql("END")
        self._sql("BEGIN EXCLUSIVE")

    def _names(self) -> list[str]:
        return [self._file.GetLayer(index).GetName() for index in range(self._file.GetLayerCount())]

    def _has_index(self, name: str) -> bool:
        return bool(self._file.GetLayerByName(name).TestCapability(ogr.OLCFastSpatialFilter))

    def _delete(self, name: str) -> None:
        for index, each in reversed(list(enumerate(self._names()))):
            if each.lower() == name.lower():
                self._call(self._file.DeleteLayer, index)

    def _copy(self, source: ogr.Layer, name: str, indexed: bool, check: Callable[[], None]) -> None:
        options = [f"FID={source.GetFIDColumn() or 'fid'}", *([] if indexed else LAYER_OPTIONS)]
        options += [f"GEOMETRY_NAME={source.GetGeometryColumn() or 'geom'}"]
        table = self._call(
            self._file.CreateLayer, name, source.GetSpatialRef(), source.GetGeomType(), options
        )
        for field in source.schema:
            self._call(table.CreateField, field)
        for original in source:
            check()
            self._add(table, original)
        self._call(table.SyncToDisk)

    def _add(self, table: ogr.Layer, original: ogr.Feature) -> None:
        feature = ogr.Feature(table.GetLayerDefn())
        feature.SetFrom(original)
        feature.SetFID(original.GetFID())
        self._call(table.CreateFeature, feature)

    def _styles_of(self, tables: Sequence[str]) -> list[ogr.Feature]:
        styles = self._file.GetLayerByName(_STYLES) if _STYLES in self._names() else []
        return [each for each in styles if (each["f_table_name"] or "").lower() in map(str.lower, tables)]

    def _create_styles(self) -> Any:
        styles = self._call(self._file.CreateLayer, _STYLES, None, ogr.wkbNone, ["FID=id"])
        default = ogr.FieldDefn("useAsDefault", ogr.OFTInteger)
        default.SetSubType(ogr.OFSTBoolean)
        updated = ogr.FieldDefn("update_time", ogr.OFTDateTime)
        updated.SetDefault("CURRENT_TIMESTAMP")
        before, after = _STYLE_TEXT_COLUMNS, ["description", "owner", "ui"]
        texts = [[ogr.FieldDefn(name, ogr.OFTString) for name in names] for names in (before, after)]
        for field in [*texts[0], default, *texts[1], updated]:
            self._call(styles.CreateField, field)
        return styles

    def _sql(self, statement: str) -> None:
        rows = self._call(self._file.ExecuteSQL, statement)
        if rows is not None:
            self._file.ReleaseResultSet(rows)

    def _call(self, function: Any, *arguments: Any) -> Any:
        return call(self._path, function, *arguments)
