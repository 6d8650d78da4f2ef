"""Finds what is broken in a layer's data. GDAL reads what it can of a damaged file, and says nothing."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from qgis.core import QgsFeatureRequest, QgsGeometry, QgsMultiPoint, QgsPoint

from ..support.dbf import whole_records
from ..support.progress import Progress
from .source import Source

_FARTHEST = 1e15
"""No CRS reaches this far, but some formats write -1.8e308 for a missing coordinate."""
_SHX_HEADER = 100


@dataclass
class Damage:
    """Features by their ids."""

    without_geometry: list[int] = field(default_factory=list)
    not_finite: list[int] = field(default_factory=list)
    cut_off: dict[str, list[int]] = field(default_factory=dict)
    """By the name of a shapefile's part, the features that it lacks."""
    unread: int = 0
    """How many features a file of another format promises, and does not give."""


def find_damage(source: Source, progress: Progress) -> Damage:
    """The geometries of a large layer are searched only if its extent is suspect."""
    damage = Damage(cut_off=_cut_off(source.shapefile) if source.shapefile else {})
    extent = source.extent
    if not source.is_small and not extent.isNull() and _are_finite(*extent.toRectF().getCoords()):
        return damage
    read, lost = 0, {each for ids in damage.cut_off.values() for each in ids}
    for feature in progress.watch(source.features(QgsFeatureRequest().setNoAttributes())):
        read += 1
        geometry = feature.geometry()
        if not is_finite(geometry):
            damage.not_finite.append(feature.id())
        elif geometry.isEmpty() and feature.id() not in lost:
            damage.without_geometry.append(feature.id())
    damage.unread = source.unread(read)
    return damage


def is_finite(geometry: QgsGeometry) -> bool:
    """Whether every coordinate is a usable number. An empty geometry has none that is not."""
    shape = geometry.constGet()
    if isinstance(shape, QgsPoint):
        x, y = shape.x(), shape.y()
        return (abs(x) < _FARTHEST and abs(y) < _FARTHEST) or (math.isnan(x) and math.isnan(y))
    if isinstance(shape, QgsMultiPoint):
        return all(map(is_finite, geometry.asGeometryCollection()))
    # A vertex that is infinite or no number makes the length so, where the bounds would skip it.
    return geometry.isEmpty() or _are_finite(shape.length(), shape.perimeter())


def _are_finite(*numbers: float) -> bool:
    return all(abs(number) < _FARTHEST for number in numbers)


def _cut_off(shp: Path) -> dict[str, list[int]]:
    """The index says how many shapes there are, and where each one ends."""
    shx, dbf = (_beside(shp, suffix) for suffix in (".shx", ".dbf"))
    if shx is None:
        return {}
    index = shx.read_bytes()[_SHX_HEADER:]
    records = np.frombuffer(index, ">u4", len(index) // 8 * 2).reshape(-1, 2)
    # Offset and length count pairs of bytes, and leave out the record's own header of eight.
    ends = 2 * records.sum(axis=1, dtype=np.int64) + 8
    lost = {shp.name: np.flatnonzero(ends > shp.stat().st_size).tolist()}
    if dbf is not None:
        lost[dbf.name] = list(range(whole_records(dbf), len(records)))
    return {name: ids for name, ids in lost.items() if ids}


def _beside(shp: Path, suffix: str) -> Path | None:
    return next(filter(Path.is_file, (shp.with_suffix(suffix), shp.with_suffix(suffix.upper()))), None)
