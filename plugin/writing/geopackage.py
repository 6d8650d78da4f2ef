"""Changes to a GeoPackage, made in one transaction so that a failure leaves it as it was."""

from __future__ import annotations

import string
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
    """False for what GDAL refuses, and for the tables that hold a file's styles and indexes."""
    return name.lower() != _STYLES and not name.lower().startswith(_RESERVED_STARTS)


def table_name(path: Path, index: int) -> str | None:
    """The table that a source without a table's name stands for. None if that cannot be told."""
    try:
        file = call(path, gdal.OpenEx, str(path), gdal.OF_VECTOR)
    except OSError:
        return None
    table = file.GetLayer(index) if file is not None else None
    return table.GetName() if table is not None else None


class Transaction:
    """An open transaction. Every failure is an OSError with GDAL's own words."""

    def __init__(self, path: Path, unfinished: bool) -> None:
        self._path = path
        self._file = self._call(gdal.OpenEx, str(path), gdal.OF_VECTOR | gdal.OF_UPDATE, ["GPKG"])
        if self._file is None:
            raise OSError(None, tr("it exists, and is not a GeoPackage"), str(path))
        self._sql(f"PRAGMA busy_timeout = {_LOCK_WAIT_MS}")
        if unfinished:
            # Such a file is thrown away after a failure, so it needs no journal and no waiting for the disk.
            self._sql("PRAGMA synchronous = OFF")
            self._sql("PRAGMA journal_mode = MEMORY")
        self._call(self._file.StartTransaction)

    def lock(self) -> None:
        """Take the write lock now, so that another program's lock is noticed before any change."""
        self._sql("UPDATE gpkg_contents SET table_name = table_name WHERE 0")

    def tables(self) -> list[str]:
        """The names of the layers."""
        names = [self._file.GetLayer(index).GetName() for index in range(self._file.GetLayerCount())]
        return [name for name in names if name != _STYLES]

    def replace_table(self, name: str, staged: Path, progress: Progress) -> None:
        """Put the only table of another GeoPackage in the place of the table of this name."""
        for index in reversed(range(self._file.GetLayerCount())):
            if self._file.GetLayer(index).GetName().lower() == name.lower():
                self._call(self._file.DeleteLayer, index)
        source_file = self._call(gdal.OpenEx, str(staged), gdal.OF_VECTOR)
        source = source_file.GetLayer(0)
        table = self._call(
            self._file.CreateLayer, name, source.GetSpatialRef(), source.GetGeomType(), LAYER_OPTIONS
        )
        for field in source.schema:
            self._call(table.CreateField, field)
        for original in source:
            progress.check()
            feature = ogr.Feature(table.GetLayerDefn())
            feature.SetFrom(original)
            self._call(table.CreateFeature, feature)
        self._call(table.SyncToDisk)

    def set_style(self, table: str, qml: str) -> None:
        """Make a style the table's default, in the table where QGIS looks for it."""
        styles = self._file.GetLayerByName(_STYLES) if self._has_styles() else self._create_styles()
        for old in [style for style in styles if (style["f_table_name"] or "").lower() == table.lower()]:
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
        self._file = None

    def close(self) -> None:
        """Undo whatever is not committed."""
        if self._file is not None:
            try:
                self._call(self._file.RollbackTransaction)
            except OSError:
                # SQLite has rolled back by itself, as it does when the disk is full.
                gdal.ErrorReset()
            self._file = None

    def _has_styles(self) -> bool:
        return any(self._file.GetLayer(i).GetName() == _STYLES for i in range(self._file.GetLayerCount()))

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
