"""Where each output goes, and the refusal of places where it must not."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorFileWriter,
)

from ..messages.translation import tr
from ..parameters.outputs import KEY
from ..support.versions import is_null
from .geopackage import may_name_table, table_name

GEOJSON = "GeoJSON"
GEOPACKAGE = "GPKG"
SHAPEFILE = "ESRI Shapefile"
_DRIVERS = {".dbf": SHAPEFILE, ".mif": "MapInfo MIF"}
"""Extensions for which QGIS finds no format, or the wrong one."""
_WITHOUT_FIELDS = ("DGN", "GPX", "INTERLIS 1", "INTERLIS 2", "PGDUMP", "S57")


@dataclass(frozen=True)
class Place:
    """A file, and perhaps one table of it."""

    path: Path
    table: str | None = None

    def shares_file(self, other: Place) -> bool:
        one, two = self._main_file(), other._main_file()
        if one.exists() and two.exists():
            return one.samefile(two)
        return os.path.normcase(one.resolve()) == os.path.normcase(two.resolve())

    def collides(self, other: Place) -> bool:
        """Whether writing one may replace the other."""
        same_table = self.table is None or other.table is None or self.table.lower() == other.table.lower()
        return self.shares_file(other) and same_table

    def shares_style(self, other: Place) -> bool:
        """Whether one .qml file styles both."""
        return Place(self.path.with_suffix(".qml")).shares_file(Place(other.path.with_suffix(".qml")))

    def _main_file(self) -> Path:
        """A shapefile opens by any of its parts, and as a layer of its folder. All forms have its table."""
        if self.table and self.path.is_dir() and (self.path / f"{self.table}.dbf").exists():
            return self.path / f"{self.table}.dbf"
        suffix = self.path.suffix
        if suffix.lower() in (".shp", ".shx"):
            return self.path.with_suffix(".DBF" if suffix.isupper() else ".dbf")
        return self.path


@dataclass(frozen=True)
class Destination:
    """One output's destination."""

    output: str
    value: Any
    """As the user gave it."""
    place: Place | None = None
    """None for what Processing itself must write: a temporary layer, a database, a layer to append to."""
    driver: str | None = None

    @property
    def table(self) -> str:
        return (self.place.table or self.place.path.stem) if self.place else self.output


def read_destination(output: str, value: Any, context: QgsProcessingContext) -> Destination | None:
    """Make sense of a sink parameter's value. None if the output is not wanted."""
    text = value
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        if value.useRemapping():
            return Destination(output, value)
        text = value.sink
    if isinstance(text, QgsProperty):
        text = text.valueAsString(context.expressionContext())[0]
    if is_null(text) or text == "":
        return None
    text = str(text)
    if text.startswith("ogr:"):
        uri = QgsDataSourceUri(text[len("ogr:") :])
        name, table = (uri.database(), uri.table()) if uri.database() else (text[len("ogr:") :], "")
    elif text == QgsProcessing.TEMPORARY_OUTPUT or _names_provider(text) or text.startswith("/vsi"):
        return Destination(output, value)
    else:
        name, _, table = text.partition("|layername=")
    path = Path(name).absolute()
    if not path.suffix:
        path = path.with_name(f"{path.name}.gpkg")
    if path.suffix.lower() == ".shp":
        # GDAL writes the extension in lower case, and a shapefile without geometry is its table alone.
        path = path.with_suffix(".dbf" if output == KEY else ".shp")
    driver = _driver_for(output, path)
    if table and driver != GEOPACKAGE:
        return Destination(output, value)
    return Destination(output, value, Place(path, table or None), driver)


def place_of(layer: QgsMapLayer | None) -> Place | None:
    """The file that a layer is read from, if it is."""
    if layer is None:
        return None
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    if not parts.get("path"):
        return None
    path, table = Path(parts["path"]), parts.get("layerName") or None
    if table is None and path.suffix.lower() == ".gpkg" and layer.providerType() == "ogr":
        table = table_name(path, parts.get("layerId") or 0)
    return Place(path, table)


def check_destinations(destinations: Iterable[Destination], inputs: Sequence[Place]) -> None:
    """Refuse outputs that would replace an input or each other, or that cannot be written."""
    files = [(destination, destination.place) for destination in destinations if destination.place]
    for destination, place in files:
        names = {"output": destination.output, "path": place.path}
        if any(place.collides(other) for other in inputs):
            raise QgsProcessingException(
                tr("{output} would overwrite the input “{path}”. Choose another file or table.").format(
                    **names
                )
            )
        if place.path.is_dir() and destination.driver != "OpenFileGDB":
            raise QgsProcessingException(
                tr("{output} names a folder, “{path}”. Name a file.").format(**names)
            )
        if destination.driver == GEOPACKAGE and not may_name_table(destination.table):
            raise QgsProcessingException(
                tr(
                    "{output} cannot be written to “{path}”: a GeoPackage cannot have a layer named "
                    "“{table}”. Choose another name for the file or its table."
                ).format(table=destination.table, **names)
            )
        folder = next(parent for parent in place.path.parents if parent.exists())
        if not (folder.is_dir() and all(os.access(p, os.W_OK) for p in (folder, place.path) if p.exists())):
            raise QgsProcessingException(
                tr(
                    "{output} cannot be written to “{path}”: the file or its folder is read-only. "
                    "Choose another place."
                ).format(**names)
            )
    for (first, place), (second, other) in combinations(files, 2):
        names = {"first": first.output, "second": second.output, "path": place.path}
        if place.collides(other):
            raise QgsProcessingException(
                tr(
                    "{first} and {second} have the same path, “{path}”. Give each output its own file, or "
                    "its own table in a GeoPackage."
                ).format(**names)
            )
        if GEOPACKAGE not in (first.driver, second.driver) and place.shares_style(other):
            raise QgsProcessingException(
                tr(
                    "{first} and {second} have the name of “{path}” but for the extension, so they would "
                    "share one style file. Give each output its own name."
                ).format(**names)
            )


def _driver_for(output: str, path: Path) -> str:
    """The format that a file's name asks for, if it can hold an output."""
    driver = _DRIVERS.get(path.suffix.lower()) or QgsVectorFileWriter.driverForExtension(path.suffix)
    if not driver:
        message = tr("{output} cannot be written to “{path}”: QGIS knows no such format. Try .gpkg.")
    elif driver == "DXF":
        message = tr(
            "{output} cannot be written to “{path}”: DXF holds no attributes. Write a GeoPackage, "
            "then use Project > Import/Export > Export Project to DXF."
        )
    elif driver.upper() in _WITHOUT_FIELDS:
        message = tr(
            "{output} cannot be written to “{path}”: that format does not open as a layer with the "
            "output's fields. Write a GeoPackage."
        )
    else:
        return driver
    raise QgsProcessingException(message.format(output=output, path=path))


def _names_provider(text: str) -> bool:
    prefix, colon, _ = text.partition(":")
    return bool(colon) and prefix in ("postgis", *QgsProviderRegistry.instance().providerList())
