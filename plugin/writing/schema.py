"""An output's fields, named and typed so that its format loses none of the source's attributes."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFeature, QgsField, QgsFieldConstraints, QgsFields, QgsProcessingException
from qgis.PyQt.QtCore import QByteArray

from ..messages.translation import listing, tr
from ..reading.expressions import as_text
from ..support.versions import is_null, make_field, type_name
from .card_names import is_printed
from .formats import CSV, GEOPACKAGE, SHAPEFILE

if TYPE_CHECKING:
    from .tables import Table

_SHAPEFILE_NAME_BYTES = 10
_SHAPEFILE_TEXT_BYTES = 254
_RESERVED = ("fid", "geom", "ogc_fid")
"""Formats give these columns a meaning of their own."""
_NESTED = ("QStringList", "QVariantList", "QVariantMap")


class Schema:
    """Fits a table to a format. ``driver`` is GDAL's name for it, or None for a layer that is no file."""

    def __init__(self, table: Table, driver: str | None) -> None:
        self._table, self._driver = table, driver
        self.fields = QgsFields()
        self._renamed: list[str] = []
        self._as_text: list[int] = []
        self._cut: dict[str, list[int]] = {}
        for name, kind in table.own_fields.items():
            own_name = name[:_SHAPEFILE_NAME_BYTES] if driver == SHAPEFILE else name
            self.fields.append(self._own_field(own_name, kind))
        wanted = table.source_fields.names()
        if driver == CSV:
            # A spreadsheet would run such a heading as a formula.
            wanted = [f"src_{name}" if name.lstrip().startswith(tuple("=+-@")) else name for name in wanted]
        names = _free_names(
            wanted, [*self.fields.names(), *table.own_fields, *_RESERVED], driver == SHAPEFILE
        )
        for field, name in zip(table.source_fields, names):
            if name != field.name():
                self._renamed.append(f"{field.name()} → {name}")
            self.fields.append(self._copied_field(field, name))
        self.own_count = len(table.own_fields)
        self.text_columns = [
            index
            for index, field in enumerate(self.fields)
            if type_name(field) == "QString" and (index not in self._as_text or driver == CSV)
        ]
        """Those that hold text, and not a list or bytes that the format may store as such."""

    def features(self) -> Iterator[QgsFeature]:
        """The table's rows."""
        for geometry, own, source in self._table.rows:
            values = own + source
            for index in self._as_text:
                values[index] = _flattened(values[index])
            if self._driver == SHAPEFILE:
                self._check_lengths(values)
            feature = QgsFeature(self.fields)
            feature.setAttributes(values)
            if geometry is not None:
                feature.setGeometry(geometry)
            yield feature

    def renamed_note(self) -> str:
        """Which of the source's fields have another name here."""
        return tr("Fields renamed: {names}.").format(names=", ".join(self._renamed)) if self._renamed else ""

    def warnings(self) -> list[str]:
        """What the format could not hold, once all features are read."""
        return [
            tr(
                "A shapefile holds {limit} bytes of text, so “{field}” is cut for features {ids}. "
                "A GeoPackage would keep all of it."
            ).format(limit=_SHAPEFILE_TEXT_BYTES, field=field, ids=listing(ids))
            for field, ids in self._cut.items()
        ]

    def _own_field(self, name: str, kind: str) -> QgsField:
        # This format would store true and false as formulas.
        field = make_field(name, "integer" if (kind, self._driver) == ("boolean", "ODS") else kind)
        if self._driver == SHAPEFILE:
            field.setLength({"text": _SHAPEFILE_TEXT_BYTES, "integer": 18, "real": 32, "boolean": 1}[kind])
            field.setPrecision(15 if kind == "real" else 0)
        return field

    def _copied_field(self, original: QgsField, name: str) -> QgsField:
        kind = type_name(original)
        if kind in _NESTED or (kind == "QByteArray" and self._driver not in (None, GEOPACKAGE)):
            self._as_text.append(self.fields.count())
            return self._own_field(name, "text")
        field = QgsField(original)
        field.setName(name)
        field.setConstraints(QgsFieldConstraints())
        if kind == "QString":
            # A width counted in a legacy code page is too narrow for the same text in UTF-8.
            field.setLength(_SHAPEFILE_TEXT_BYTES if self._driver == SHAPEFILE else 0)
        return field

    def _check_lengths(self, values: list[Any]) -> None:
        for index, value in enumerate(values):
            if isinstance(value, str) and len(value.encode(errors="replace")) > _SHAPEFILE_TEXT_BYTES:
                name, source_id = self.fields.at(index).name(), values[self.fields.indexOf("source_id")]
                if is_printed(name) and index < self.own_count:
                    raise QgsProcessingException(
                        tr(
                            "The text of feature {id} is too long for a shapefile's {limit} bytes. "
                            "Write the labels to a GeoPackage."
                        ).format(id=source_id, limit=_SHAPEFILE_TEXT_BYTES)
                    )
                self._cut.setdefault(name, []).append(source_id)


def _free_names(wanted: list[str], ours: list[str], short: bool) -> list[str]:
    """Names that differ from ours and from each other in more than letter case. Most stay as they are."""

    def fitted(stem: str, suffix: str = "") -> str:
        room = _SHAPEFILE_NAME_BYTES - len(suffix)
        return (stem.encode()[:room].decode(errors="ignore").rstrip() if short else stem) + suffix

    taken = {name.lower() for name in ours}
    names: dict[int, str] = {}
    for index, name in enumerate(wanted):
        if fitted(name) == name and name.lower() not in taken:
            names[index] = name
            taken.add(name.lower())
    for index, name in enumerate(wanted):
        if index not in names:
            stem = f"src_{name}" if name.lower() in ours else name
            free, attempt = fitted(stem), 0
            while free.lower() in taken:
                attempt += 1
                free = fitted(stem, f"_{attempt}")
            names[index] = free
            taken.add(free.lower())
    return [names[index] for index in range(len(wanted))]


def _flattened(value: Any) -> str | None:
    """A list or a map as JSON, and bytes in base 64."""
    if is_null(value):
        return None
    if isinstance(value, QByteArray):
        return bytes(value.toBase64()).decode()
    if isinstance(value, str):
        return value
    return json.dumps(
        value, ensure_ascii=False, default=lambda item: None if is_null(item) else as_text(item)
    )
