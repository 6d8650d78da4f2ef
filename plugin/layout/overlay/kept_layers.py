"""Keeps the layers that a run read, so that a refresh finds them again."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsProcessingContext, QgsProject, QgsVectorLayer

Kept = dict[str, str]


def keep_layers(layers: Iterable[QgsVectorLayer], project: QgsProject) -> list[Kept]:
    """Each by its id or its file. An earlier step's result in a model lasts only while that runs."""
    kept = []
    for layer in layers:
        kept.append({"name": layer.name()})
        if project.mapLayer(layer.id()) is layer:
            kept[-1]["layer"] = layer.id()
        elif layer.providerType() == "ogr":
            kept[-1]["path"] = project.writePath(layer.source())
        else:
            kept[-1]["step"] = layer.id()
    return kept


def find_layer(
    kept: Kept, project: QgsProject, run: QgsProcessingContext | None = None
) -> str | QgsVectorLayer | None:
    """The value of a parameter for a kept layer. None if it is gone. ``run`` may be that of its model."""
    if run is not None and "step" in kept:
        return run.temporaryLayerStore().mapLayer(kept["step"])
    if project.mapLayer(kept.get("layer", "")) is not None:
        return kept["layer"]
    path = project.readPath(kept.get("path", ""))
    return path if path and QgsVectorLayer(path, "", "ogr").isValid() else None
