"""Refuses, before any work, the places where an output must not or cannot go."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException

from ..messages.translation import tr
from ..parameters.outputs import KEY
from .destinations import Destination
from .formats import GEOPACKAGE, companions
from .geopackage import may_name_table
from .neighbours import owner
from .places import Place, is_among
from .scratch import check_writable

_CAN_BE_LEFT = (".qpj", ".qix", ".sbn", ".sbx", ".idm", ".ind")
"""Companions that no output writes."""


def check_destinations(
    destinations: Sequence[Destination], inputs: Sequence[Place], crs: QgsCoordinateReferenceSystem
) -> None:
    """Refuse outputs that would change an input, another layer or each other, or that cannot be written."""
    files = [(each, place) for each in destinations if (place := each.place or each.sink_place)]
    for destination, place in files:
        if any(place.collides(other) for other in inputs):
            raise QgsProcessingException(
                tr("{output} would overwrite the input “{path}”. Choose another file or table.").format(
                    output=destination.output, path=place.path
                )
            )
        if destination.place:
            _check_file(destination, place.path)
            _check_companions(destination.output, Path(os.path.realpath(place.path)), inputs, crs)
    for (first, place), (second, other) in combinations(files, 2):
        if place.collides(other):
            message = tr(
                "{first} and {second} have the same path, “{path}”. Give each output its own file, or "
                "its own table in a GeoPackage."
            )
        elif _has_style_file(first) and _has_style_file(second) and is_among(place.style, [other.style]):
            message = tr(
                "{first} and {second} have the name of “{path}” but for the extension, so they would "
                "share one style file. Give each output its own name."
            )
        else:
            continue
        raise QgsProcessingException(
            message.format(first=first.output, second=second.output, path=place.path)
        )


def _has_style_file(destination: Destination) -> bool:
    return destination.place is not None and destination.driver != GEOPACKAGE


def _check_file(destination: Destination, path: Path) -> None:
    names = {"output": destination.output, "path": path}
    if os.path.isdir(path) and destination.driver != "OpenFileGDB":
        raise QgsProcessingException(tr("{output} names a folder, “{path}”. Name a file.").format(**names))
    if destination.driver == GEOPACKAGE and not may_name_table(destination.table):
        raise QgsProcessingException(
            tr(
                "{output} cannot be written to “{path}”: a GeoPackage cannot have a layer named "
                "“{table}”. Choose another name for the file or its table."
            ).format(table=destination.table, **names)
        )
    try:
        check_writable(Path(os.path.realpath(path)))
    except OSError as error:
        raise QgsProcessingException(
            tr(
                "{output} cannot be written to “{path}”: the file or its folder is read-only or out of "
                "reach ({reason}). Choose another place."
            ).format(reason=error.strerror, **names)
        ) from error


def _check_companions(
    output: str, path: Path, inputs: Sequence[Place], crs: QgsCoordinateReferenceSystem
) -> None:
    """Refuse an output that needs a file of another layer to say something else."""
    files = companions(path)
    prj = next((file for file in files if file.suffix.lower() == ".prj" and file.is_file()), None)
    prj_will_do = output == KEY or (prj is not None and _states(prj, crs))
    for file in files:
        if file.suffix.lower() in _CAN_BE_LEFT or (file.suffix.lower() == ".prj" and prj_will_do):
            continue
        other = owner(file, path, inputs)
        if other is not None and not is_among(other, [path]):
            raise QgsProcessingException(
                tr(
                    "{output} cannot be written to “{path}”: its file “{file}” would also change the layer "
                    "“{other}”. Give the output another name."
                ).format(output=output, path=path, file=file.name, other=other.name)
            )


def _states(prj: Path, crs: QgsCoordinateReferenceSystem) -> bool:
    return QgsCoordinateReferenceSystem.fromWkt(prj.read_text(encoding="utf-8", errors="replace")) == crs
