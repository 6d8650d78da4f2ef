"""The file formats: which can hold an output, and which files each is made of."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from qgis.core import QgsProcessingException, QgsVectorFileWriter

from ..messages.translation import tr
from ..parameters.outputs import KEY

CSV = "CSV"
GEOJSON = "GeoJSON"
GEOJSON_LINES = "GeoJSONSeq"
GEOPACKAGE = "GPKG"
SHAPEFILE = "ESRI Shapefile"
SQLITE = "SQLite"

_DRIVERS = {".dbf": SHAPEFILE, ".mif": "MapInfo MIF"}
"""Extensions for which QGIS finds no format, or the wrong one."""
_WITHOUT_FIELDS = ("DGN", "GPX", "INTERLIS 1", "INTERLIS 2", "PDS4", "PGDUMP", "S57")
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf")
_COMPANIONS = {
    **dict.fromkeys(_SHAPEFILE_PARTS, (".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx", ".idm", ".ind")),
    ".csv": (".csvt", ".prj"),
    ".tsv": (".csvt", ".prj"),
    ".asc": (".prj",),
    ".gml": (".xsd", ".gfs"),
    ".mif": (".mid",),
    ".tab": (".dat", ".id", ".map", ".ind"),
}
_DATABASES = (".gpkg", ".sqlite", ".db")
LAYER_SUFFIXES = (*_COMPANIONS, *_DATABASES, ".fgb", ".geojson", ".geojsonl", ".kml", ".tif", ".vrt")
"""Extensions that mark a file as a layer's."""


def known_driver(path: Path) -> str:
    """GDAL's name for the format that a file's name asks for. Empty if there is none."""
    return _DRIVERS.get(path.suffix.lower()) or _driver_of(path.suffix)


@cache
def _driver_of(suffix: str) -> str:
    """QGIS asks every driver in turn."""
    return QgsVectorFileWriter.driverForExtension(suffix)


def driver_for(output: str, path: Path) -> str:
    """The format that a file's name asks for, if it can hold an output."""
    driver = known_driver(path)
    if not driver:
        message = tr("{output} cannot be written to “{path}”: QGIS knows no such format. Try .gpkg.")
    elif driver == "DXF":
        message = tr(
            "{output} cannot be written to “{path}”: DXF holds no attributes. Write a GeoPackage, "
            "then use Project > Import/Export > Export Project to DXF."
        )
    elif driver.upper() in _WITHOUT_FIELDS or (driver == "FlatGeobuf" and output == KEY):
        message = tr(
            "{output} cannot be written to “{path}”: that format does not open as a layer with the "
            "output's fields. Write a GeoPackage."
        )
    else:
        return driver
    raise QgsProcessingException(message.format(output=output, path=path))


def data_files(path: Path) -> list[Path]:
    """The files by which the same data opens. Only a shapefile has several."""
    return _spellings(path, _SHAPEFILE_PARTS) if path.suffix.lower() in _SHAPEFILE_PARTS else [path]


def companions(path: Path) -> list[Path]:
    """The files that are read along with this one if they exist, such as its CRS, index or journal."""
    if path.suffix.lower() in _DATABASES:
        return [path.with_name(path.name + ending) for ending in ("-wal", "-shm", "-journal")]
    return _spellings(path, _COMPANIONS.get(path.suffix.lower(), ()))


def _spellings(path: Path, suffixes: tuple[str, ...]) -> list[Path]:
    """GDAL looks for an extension in lower case, and then in capitals."""
    return [path.with_suffix(spelling) for suffix in suffixes for spelling in (suffix, suffix.upper())]
