"""Where each output goes."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
)

from ..parameters.outputs import KEY
from ..support.versions import is_null
from .formats import GEOPACKAGE, SQLITE, driver_for, known_driver
from .gdal_calls import table_name
from .places import Place, place_in, place_of


@dataclass(frozen=True)
class Destination:
    """One output's destination."""

    output: str
    value: Any
    """As the user gave it."""
    place: Place | None = None
    """None for what Processing itself must write: a temporary layer, a database, a layer to append to."""
    driver: str | None = None
    sink_place: Place | None = None
    """The file that Processing writes, if it is one."""
    is_temporary: bool = False

    @property
    def table(self) -> str:
        return (self.place.table or self.place.path.stem) if self.place else self.output

    @property
    def changed(self) -> Place | None:
        """What writing it changes. Of a GeoPackage, that is one table."""
        if self.place and self.driver == GEOPACKAGE:
            return Place(self.place.path, self.table)
        return Place(self.place.path) if self.place else self.sink_place


def read_destination(output: str, value: Any, context: QgsProcessingContext) -> Destination | None:
    """Make sense of a sink parameter's value. None if the output is not wanted."""
    is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
    text = value.sink if is_definition else value
    if isinstance(text, QgsProperty):
        text = text.valueAsString(context.expressionContext())[0]
    if is_null(text) or text == "":
        return None
    text = str(text)
    if text == QgsProcessing.TEMPORARY_OUTPUT or text.startswith("memory:"):
        return Destination(output, value, is_temporary=True)
    if is_definition and value.useRemapping():
        place = place_of(QgsProcessingUtils.mapLayerFromString(text, context))
        return Destination(output, value, None, (place and known_driver(place.path)) or None, place)
    prefix, colon, rest = text.partition(":")
    if prefix == "ogr":
        uri = QgsDataSourceUri(rest)
        return _file(output, value, *((uri.database(), uri.table()) if uri.database() else (rest, "")))
    if colon and prefix in ("postgis", *QgsProviderRegistry.instance().providerList()):
        return Destination(output, value, sink_place=place_in(prefix, rest.removeprefix("//")))
    if text.startswith("/vsi"):
        return Destination(output, value, sink_place=place_in("ogr", text))
    name, _, table = text.partition("|layername=")
    return _file(output, value, name, table)


def _file(output: str, value: Any, name: str, table: str) -> Destination:
    path = Path(name).absolute()
    if not path.suffix:
        path = path.with_name(f"{path.name}.gpkg")
    if path.suffix.lower() == ".shp":
        # GDAL writes the extension in lower case, and a shapefile without geometry is its table alone.
        path = path.with_suffix(".dbf" if output == KEY else ".shp")
    driver = driver_for(output, path)
    if not table or driver == GEOPACKAGE:
        return Destination(output, value, Place(path, table or None), driver)
    if (
        driver != SQLITE
        and table == path.stem
        and table_name(path, 0) in (None, table)
        and not table_name(path, 1)
    ):
        # A layer's source may name the one table of its file.
        return Destination(output, value, Place(path), driver)
    return Destination(output, _as_table(value, path, table, output != KEY), None, driver, Place(path, table))


def _as_table(value: Any, path: Path, table: str, is_spatial: bool) -> Any:
    """Processing takes this form alone for a table, and “file|layername=table” for the name of a file."""
    is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
    if str(value.sink.staticValue() if is_definition else value).startswith("ogr:"):
        return value
    uri = QgsDataSourceUri()
    uri.setDatabase(str(path))
    uri.setDataSource("", table, "geom" if is_spatial else "")
    return QgsProcessingOutputLayerDefinition(
        f"ogr:{uri.uri()}", value.destinationProject if is_definition else None
    )
