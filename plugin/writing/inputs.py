"""Everything that a run reads: its layers, and the layers and tables behind them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsExpression,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
    QgsVirtualLayerDefinition,
)
from qgis.PyQt.QtCore import QUrl

from ..parameters.definitions import PREVIOUS
from ..reading.source import source_layer
from .formats import GEOPACKAGE, SQLITE, known_driver
from .gdal_calls import open_if_readable
from .places import Place, place_of

_SQL_NAME = re.compile(r'"((?:[^"]|"")+)"|\[([^]]+)]|`([^`]+)`|(\w+)')


def parameter_layers(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> Iterator[QgsMapLayer | None]:
    """The layers that the parameters name: outright, in an expression, or as a layout's atlas.

    The earlier labels are not among them, because the new ones may replace them.
    """
    for definition in algorithm.parameterDefinitions():
        name, kind = definition.name(), definition.type()
        if kind in ("source", "vector") and name != PREVIOUS:
            yield source_layer(definition, parameters, context)
        elif kind == "expression":
            yield from looked_up(algorithm.parameterAsString(parameters, name, context), context.project())
        elif kind == "layout":
            layout = algorithm.parameterAsLayout(parameters, name, context)
            if layout is not None and layout.atlas().enabled():
                yield layout.atlas().coverageLayer()


def places_read(layers: Iterable[QgsMapLayer | None], project: QgsProject) -> list[Place]:
    """The files and tables that these layers' features come from."""
    waiting, seen, places = list(layers), set(), []
    while waiting:
        layer = waiting.pop()
        if layer is None or layer.id() in seen:
            continue
        seen.add(layer.id())
        place = place_of(layer)
        places += [place] if place else []
        if isinstance(layer, QgsVectorLayer) and layer.isValid():
            waiting += _layers_behind(layer, project)
            places += _places_behind(place, layer.subsetString()) if place else []
    return places


def _layers_behind(layer: QgsVectorLayer, project: QgsProject) -> Iterator[QgsMapLayer | None]:
    """Those of its joins, of its virtual fields, and of its query if it is a virtual layer."""
    yield from (join.joinLayer() for join in layer.vectorJoins())
    for index in range(layer.fields().count()):
        yield from looked_up(layer.expressionField(index), project)
    if layer.providerType() == "virtual":
        yield from (project.mapLayer(each.layerId()) for each in layer.dataProvider().dependencies())
        for source in QgsVirtualLayerDefinition.fromUrl(QUrl(layer.source())).sourceLayers():
            if not source.isReferenced():
                options = QgsVectorLayer.LayerOptions(False)
                options.skipCrsValidation = True
                yield QgsVectorLayer(source.source(), source.name(), source.provider(), options)


def looked_up(expression: str, project: QgsProject | None) -> Iterator[QgsMapLayer]:
    """The layers that an expression reads through aggregate(), get_feature() and their like."""
    if not expression or project is None:
        return
    called = QgsExpression(expression).referencedFunctions()
    if any(name.startswith(("aggregate", "get_feature", "overlay_", "raster_")) for name in called):
        yield from (layer for layer in project.mapLayers().values() if _is_named(layer, expression))
    if "relation_aggregate" in called:
        relations = project.relationManager().relations().values()
        yield from (each.referencingLayer() for each in relations if _is_named(each, expression))


def _is_named(item: Any, expression: str) -> bool:
    return any(QgsExpression.quotedString(name) in expression for name in (item.id(), item.name()))


def _places_behind(place: Place, subset: str) -> list[Place]:
    """The files of a VRT, and the tables that a database's view or query selects from."""
    is_vrt = place.path.suffix.lower() == ".vrt"
    is_database = known_driver(place.path) in (GEOPACKAGE, SQLITE)
    file = open_if_readable(place.path) if is_vrt or is_database else None
    if file is None:
        return []
    if is_vrt:
        return [Place(Path(name.removeprefix("CSV:"))) for name in file.GetFileList() or []]
    views = _views(file)
    query = subset if re.search(r"\bselect\b", subset, re.IGNORECASE) else ""
    names: set[str] = set()
    waiting = [query, views.get((place.table or "").lower(), "")]
    while waiting:
        found = {"".join(parts).replace('""', '"').lower() for parts in _SQL_NAME.findall(waiting.pop())}
        waiting += [views[name] for name in found - names if name in views]
        names |= found
    return [Place(place.path, name) for name in names]


def _views(file: gdal.Dataset) -> dict[str, str]:
    rows = file.ExecuteSQL("SELECT lower(name), sql FROM sqlite_master WHERE type = 'view'")
    if rows is None:
        return {}
    views = {row.GetField(0): row.GetField(1) for row in rows}
    file.ReleaseResultSet(rows)
    return views
