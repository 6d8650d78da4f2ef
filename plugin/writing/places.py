"""Where a layer's data lies on disk."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsMapLayer, QgsProviderRegistry

from .formats import data_files
from .gdal_calls import table_name


@dataclass(frozen=True)
class Place:
    """A file, and perhaps one table of it."""

    path: Path
    table: str | None = None

    def collides(self, other: Place) -> bool:
        """Whether writing one may replace the other."""
        same_table = self.table is None or other.table is None or self.table.lower() == other.table.lower()
        return same_table and not self._identities.isdisjoint(other._identities)

    @functools.cached_property
    def _identities(self) -> set[object]:
        """Kept, because an output is compared with every layer of the project, which may be on a network."""
        return {each for path in data_files(self.path) for each in _identities(path)}

    @property
    def style(self) -> Path:
        """The file that QGIS styles it from, as it does every layer of the same name."""
        return self.path.with_suffix(".qml")


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """Whether a file is one of the others, under any name. It need not exist."""
    known_as = _identities(path)
    return any(not known_as.isdisjoint(_identities(other)) for other in others)


def place_of(layer: QgsMapLayer | None) -> Place | None:
    """The file that a layer is read from, if it is."""
    return None if layer is None else place_in(layer.providerType(), layer.source())


def place_in(provider: str, source: str) -> Place | None:
    """The file that a provider's source names, if it does."""
    parts = QgsProviderRegistry.instance().decodeUri(provider, source)
    if not parts.get("path"):
        return None
    path, table = Path(parts["path"].removeprefix("CSV:")), parts.get("layerName") or None
    if table is None and provider == "ogr" and (path.suffix.lower() == ".gpkg" or os.path.isdir(path)):
        table = table_name(path, parts.get("layerId") or 0)
    # A folder opens as a source whose layers are its files.
    members = [path / f"{table}{suffix}" for suffix in (".dbf", ".DBF", ".csv", ".tab", ".mif")]
    member = next(filter(os.path.exists, members), None) if table and os.path.isdir(path) else None
    return Place(member) if member else Place(path, table)


def _identities(path: Path) -> set[object]:
    """A file's full name, and its number on its disk. Some network disks give every file the number 0."""
    name = os.path.normcase(os.path.realpath(path))
    try:
        status = path.stat()
    except OSError:
        return {name}
    return {name, (status.st_dev, status.st_ino)} if status.st_ino else {name}
