"""Keeps text from being taken for a formula, a date or a list, and names what a format still changes."""

from __future__ import annotations

import json
import re
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import QgsFeature

from ..messages.translation import listing, tr
from .card_names import is_printed
from .destinations import Destination
from .formats import CSV, GEOJSON, GEOJSON_LINES, GEOPACKAGE, SHAPEFILE
from .gdal_calls import call
from .schema import Schema

_INVISIBLE = "\u200b"
_DISGUISE = uuid.uuid4().hex
"""GDAL writes text in brackets as a JSON list or object, unless something stands before it."""
_FORMULA = re.compile(r"(?!-\d+([.,]\d+)?\Z)(\s*[-+=@＝＋－＠]|[\t\r])")
_MAYBE_DATE = re.compile(r"\s*[-+]?\d+[-/:]\d")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d(T[-+:.\dZ]+)?")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_XML = ("GML", "GeoRSS", "KML", "LIBKML", "ODS", "XLSX")
_SAFE_ANYWHERE = re.compile(r"[\w .,'()-]{0,60}")
"""Text that need not be read back. At four bytes a letter, it fits a field of 254."""


class Verbatim:
    """The text of one output, on its way into a format."""

    def __init__(self, schema: Schema, destination: Destination) -> None:
        self._schema, self._driver = schema, destination.driver
        self._can_mend = destination.place is not None
        self._names = schema.fields.names()
        self._marked: dict[str, None] = {}
        self._awaited: dict[str, dict[str, list[Any]]] = {}
        """For each field, the texts that have yet to be read back, with their features."""
        self._disguised = False

    def features(self) -> Iterable[QgsFeature]:
        """The schema's features, fit to be written."""
        features: Iterable[QgsFeature] = self._schema.features()
        if self._driver in (None, GEOPACKAGE, SHAPEFILE):
            # The schema itself says what a shapefile cuts.
            return features
        if self._driver in (GEOJSON, GEOJSON_LINES):
            features = list(features)
            for index in self._schema.text_columns:
                self._keep_from_dates(features, index)
        return self._guarded(features)

    def finish(self, path: Path) -> None:
        """Mend the written file."""
        if self._disguised:
            path.write_bytes(path.read_bytes().replace(f'"{_DISGUISE}'.encode(), b'"'))

    def read_back(self, feature: ogr.Feature) -> None:
        """Take note of a feature of the written file."""
        for name, texts in self._awaited.items():
            index = feature.GetFieldIndex(name)
            if index < 0:
                # The format has renamed the field.
                texts.clear()
            elif texts:
                texts.pop(_plain(feature.GetFieldAsString(index)), None)

    def notes(self, path: Path) -> list[str]:
        """Where a mark was added."""
        message = (
            tr("In “{path}”, text in {fields} that a spreadsheet would run has an apostrophe before it.")
            if self._driver == CSV
            else tr("In “{path}”, text in {fields} has a zero-width space before it, so that it stays text.")
        )
        return [message.format(path=path, fields=", ".join(self._marked))] if self._marked else []

    def warnings(self, path: Path) -> list[str]:
        """What did not come back as it was written."""
        return [
            tr(
                "“{path}” changes the text in “{field}” for features {ids}. A GeoPackage would keep it."
            ).format(path=path, field=name, ids=listing([each for ids in texts.values() for each in ids]))
            for name, texts in self._awaited.items()
            if texts
        ]

    def _guarded(self, features: Iterable[QgsFeature]) -> Iterator[QgsFeature]:
        id_column = self._schema.fields.indexOf("source_id")
        for number, feature in enumerate(features, 1):
            values = feature.attributes()
            for index in self._schema.text_columns:
                text, name = values[index], self._names[index]
                if not isinstance(text, str):
                    continue
                marked = self._mark(text, name) + text
                if not _SAFE_ANYWHERE.fullmatch(marked):
                    ids = self._awaited.setdefault(name, {}).setdefault(_plain(marked), [])
                    ids.append(values[id_column] if id_column >= 0 else number)
                written = self._writable(marked)
                if written != text:
                    feature.setAttribute(index, written)
            yield feature

    def _mark(self, text: str, name: str) -> str:
        """What must stand before a text that a spreadsheet would run."""
        is_formula = (
            _FORMULA.match(text) if self._driver == CSV else self._driver == "ODS" and text[:4] == "of:="
        )
        if not is_formula:
            return ""
        if is_printed(name) and self._names.index(name) < self._schema.own_count:
            # An apostrophe would print.
            return _INVISIBLE
        self._marked[name] = None
        return "'" if self._driver == CSV else _INVISIBLE

    def _writable(self, text: str) -> str:
        if self._driver in (GEOJSON, GEOJSON_LINES) and text.startswith(("[", "{")):
            self._disguised = True
            return (_DISGUISE if self._can_mend else _INVISIBLE) + text
        return _NOT_IN_XML.sub(" ", text) if self._driver in _XML else text

    def _keep_from_dates(self, features: list[QgsFeature], index: int) -> None:
        """GeoJSON has no types: GDAL reads a field as dates or times if all its values look so."""
        texts = {each[index] for each in features if isinstance(each[index], str)}
        if not texts or not all(_MAYBE_DATE.match(text) for text in texts if text):
            return
        if index >= self._schema.own_count and all(map(_ISO_DATE.fullmatch, texts)):
            # That is how GeoJSON holds a date, so other programs rely on these attributes as they are.
            return
        rows = [{"type": "Feature", "properties": {"text": text}, "geometry": None} for text in sorted(texts)]
        sample = call(Path(), gdal.OpenEx, json.dumps({"type": "FeatureCollection", "features": rows}))
        if sample.GetLayer(0).schema[0].GetType() != ogr.OFTString:
            self._marked[self._names[index]] = None
            for feature in features:
                if isinstance(feature[index], str):
                    feature.setAttribute(index, _INVISIBLE + feature[index])


def unmarked(text: str, driver: str) -> str:
    """A text that was read from a format, without the mark that it was written with."""
    if driver == CSV and text.startswith("'") and _FORMULA.match(text[1:]):
        return text[1:]
    return text.removeprefix(_INVISIBLE)


def _plain(text: str) -> str:
    """Without the differences in white space that many formats make."""
    return " ".join(text.split())
